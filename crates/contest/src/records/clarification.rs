//! Messages between teams and the jury.

use podium_rules::{ContestId, Moment, ProblemId, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Team;

/// A team's question, or the jury's answer or announcement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Clarification {
    pub number: u64,
    /// The id that a client of the Contest API chose for the message.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub given_id: Option<String>,
    pub contest: ContestId,
    pub problem: Option<ProblemId>,
    /// Never set beside `problem`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub category: Option<String>,
    /// Set on a question.
    pub from_team: Option<TeamId>,
    /// A message from the jury goes to `to_team` if set, else to `to_group` if set, else to all
    /// teams.
    pub to_team: Option<TeamId>,
    pub to_group: Option<String>,
    pub reply_to: Option<u64>,
    pub text: String,
    /// The question, as an answer shows it to teams that did not ask it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub question: Option<String>,
    pub at: Moment,
    /// The judge who wrote the message, or who is handling the question. Teams do not see this.
    pub handler: Option<String>,
    /// Whether the question has been answered or dismissed.
    pub is_answered: bool,
}

impl Clarification {
    /// Whether this team may read the message. With no team, whether every team may.
    pub fn reaches(&self, team: Option<&Team>) -> bool {
        match (
            self.from_team.as_ref().or(self.to_team.as_ref()),
            &self.to_group,
        ) {
            (Some(only_team), _) => team.is_some_and(|team| team.id == *only_team),
            (None, Some(group)) => team.is_some_and(|team| team.groups.contains(group)),
            (None, None) => true,
        }
    }

    /// The text, after the question that it shows. For readers that know only one text.
    pub fn text_with_question(&self) -> String {
        let Some(question) = &self.question else {
            return self.text.clone();
        };
        let quoted = question.lines().map(|line| format!("> {line}\n"));
        format!("{}\n{}", String::from_iter(quoted), self.text)
    }

    pub fn awaits_answer(&self) -> bool {
        self.from_team.is_some() && !self.is_answered
    }
}

//! What passes between teams and the jury's desk, besides submissions.

use podium_rules::{ContestId, Moment, ProblemId, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Team;

/// A team's question, or the jury's answer or announcement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Clarification {
    pub number: u64,
    pub contest: ContestId,
    pub problem: Option<ProblemId>,
    /// Set on a question.
    pub from_team: Option<TeamId>,
    /// A message of the jury's goes to this team, or else to this group, or else to all.
    pub to_team: Option<TeamId>,
    pub to_group: Option<String>,
    pub reply_to: Option<u64>,
    pub text: String,
    pub at: Moment,
    /// The judge who wrote it, or who is handling the question. Teams are not told.
    pub handler: Option<String>,
    /// A question has been answered, or set aside.
    pub is_answered: bool,
}

impl Clarification {
    /// Whether this team may read it. With no team, whether everyone may.
    pub fn reaches(&self, team: Option<&Team>) -> bool {
        match (
            self.from_team.as_ref().or(self.to_team.as_ref()),
            &self.to_group,
        ) {
            (Some(party), _) => team.is_some_and(|team| team.id == *party),
            (None, Some(group)) => team.is_some_and(|team| team.groups.contains(group)),
            (None, None) => true,
        }
    }

    pub fn awaits_answer(&self) -> bool {
        self.from_team.is_some() && !self.is_answered
    }
}

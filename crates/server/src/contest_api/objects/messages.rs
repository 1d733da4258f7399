//! The clarification objects.

use podium_contest::Clarification;
use podium_rules::{Moment, TeamId};
use serde_json::{Value, json};

use super::extensions::extend;
use crate::contest_api::ObjectKind;
use crate::contest_api::names::{clarification_id, contest_time, id};
use crate::contest_api::projection::Projection;

impl Projection<'_> {
    pub(super) fn clarification_objects(&self) -> Vec<Value> {
        let messages = self.clarifications();
        messages.iter().flat_map(|it| self.copies_of(it)).collect()
    }

    /// A message as the caller reads it. Of a message to a group, this is the first copy.
    pub fn clarification_object(&self, it: &Clarification) -> Value {
        let object = self.copies_of(it).into_iter().next().unwrap_or_default();
        self.dialect.object(ObjectKind::Clarifications, object)
    }

    /// Where the release has no messages to a group, one that named no team would look public. So
    /// each team in the group gets a copy.
    pub fn copies_of(&self, it: &Clarification) -> Vec<Value> {
        let object = self.message(it);
        let Some(group) = it.to_group.as_ref().filter(|_| it.to_team.is_none()) else {
            return vec![object];
        };
        let mut teams = self.teams();
        teams.retain(|team| {
            (self.is_judge() || self.caller.team() == Some(&team.id)) && it.reaches(Some(team))
        });
        // A group exists only while it has a team in the contest.
        if self.dialect.release.addresses_groups() && !teams.is_empty() {
            return vec![extend(object, json!({"to_group_ids": [id(group)]}))];
        }
        let copies = teams.into_iter().map(|team| {
            let own_id = id(&format!("{}-{}", clarification_id(it), team.id));
            let own = json!({"id": own_id, "to_team_id": id(team.id.as_str())});
            extend(object.clone(), own)
        });
        copies.collect()
    }

    fn message(&self, it: &Clarification) -> Value {
        let team = |team: &Option<TeamId>| team.as_ref().map(|it| id(it.as_str()));
        let question = it
            .reply_to
            .and_then(|it| self.state.clarifications.get(&it));
        let object = json!({
            "id": clarification_id(it),
            "from_team_id": team(&it.from_team),
            "to_team_id": team(&it.to_team),
            "reply_to_id": question.map(|it| clarification_id(it)),
            "problem_id": it.problem.as_ref().map(|it| id(it.as_str())),
            "text": it.text_with_question(),
            "time": it.at.to_string(),
            "contest_time": contest_time(&self.contest.schedule, it.at),
        });
        let to_teams = team(&it.to_team).map(|it| [it]);
        extend(object, json!({"to_team_ids": to_teams}))
    }

    /// The time of the caller's last message, if it is later than `at`. Teams can still ask, and
    /// the jury announce, when the results are final.
    pub(super) fn last_message_after(&self, at: Moment) -> Option<Moment> {
        let messages = self.state.clarifications.values();
        let later = messages.filter(|it| {
            it.at > at && it.contest == self.contest.id && self.viewer.reads(self.state, it)
        });
        later.map(|it| it.at).max()
    }
}

//! A contest's collected folders, and who was absent.

use std::sync::Arc;

use podium_rules::{ContestId, TeamId};

use crate::{Collection, State, Submission};

impl State {
    pub fn collection(&self, contest: &ContestId) -> Option<&Arc<Collection>> {
        self.collections.get(contest).map(|it| &it.0)
    }

    /// The submissions that the contest's collected folders stand for now.
    pub fn collected_submissions(
        &self,
        contest: &ContestId,
    ) -> impl Iterator<Item = &Arc<Submission>> + use<'_> {
        let ids = self.collection(contest).into_iter();
        let ids = ids.flat_map(|it| &it.submissions);
        ids.filter_map(|id| self.submission(id).ok())
    }

    /// Whether the contest's folders were collected, and this team has none.
    pub(super) fn lacks_folder(&self, contest: &ContestId, team: &TeamId) -> bool {
        let collection = self.collections.get(contest);
        collection.is_some_and(|(_, present)| !present.contains(team))
    }

    /// Whether the team has neither a collected folder nor a submission that could count, in a
    /// contest whose folders were collected. An absent team has no rank.
    pub fn is_absent(&self, contest: &ContestId, team: &TeamId) -> bool {
        let could_count = |it: &Arc<Submission>| {
            it.contest == *contest && it.ignored.is_none() && (it.is_admitted || !it.is_practice)
        };
        self.lacks_folder(contest, team) && !self.submissions_of(team).any(could_count)
    }
}

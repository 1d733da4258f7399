//! Released names of methods that still work.

use std::sync::Arc;

use podium_rules::{ContestId, TeamId};

use crate::{Contest, Eligibility, Participation, State, Submission};

impl State {
    #[deprecated(note = "use participation")]
    pub fn entry(&self, contest: &ContestId, team: &TeamId) -> Option<&Arc<Participation>> {
        self.participation(contest, team)
    }

    #[deprecated(note = "use participations")]
    pub fn entries(
        &self,
        contest: &ContestId,
    ) -> impl Iterator<Item = &Arc<Participation>> + use<'_> {
        self.participations(contest)
    }

    #[deprecated(note = "use eligibility")]
    pub fn standing(&self, contest: &Contest, submission: &Submission) -> Eligibility {
        self.eligibility(contest, submission)
    }
}

//! Released names of methods that still work.

use std::sync::Arc;

use podium_rules::{ContestId, Moment, TeamId};

use crate::{BoardKind, Contest, Eligibility, Participation, Refusal, State, Submission, Viewer};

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

/// These are not told the time, so they take a contest in which teams have their own time to be
/// still waiting for its teams.
impl Viewer<'_> {
    #[deprecated(note = "use check_reads_board")]
    pub fn check_sees_board(
        self,
        state: &State,
        id: &ContestId,
        kind: BoardKind,
    ) -> Result<(), Refusal> {
        self.check_reads_board(state, id, kind, Moment(0))
    }

    #[deprecated(note = "use reads_public_board")]
    pub fn sees_public_board(self, state: &State, id: &ContestId) -> bool {
        self.reads_public_board(state, id, Moment(0))
    }
}

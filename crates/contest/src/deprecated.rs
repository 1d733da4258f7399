//! Released names of methods that still work.

use std::sync::Arc;

use podium_rules::{ContestId, Moment, TeamId};

use crate::{
    Action, Contest, Eligibility, Judgement, Participation, Rejudge, Results, Review, State,
    Submission, Viewer,
};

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

// The names below are in no release, and can go once no crate uses them.

impl State {
    #[deprecated(note = "use last_run_judgement")]
    pub fn run_behind(&self, submission: &Submission) -> Option<&Arc<Judgement>> {
        self.last_run_judgement(submission)
    }

    #[deprecated(note = "use next_clock_change")]
    pub fn next_turn(&self, now: Moment) -> Option<Moment> {
        self.next_clock_change(now)
    }

    #[deprecated(note = "use boards_before_and_after")]
    pub fn boards_around(
        &self,
        contest: &Contest,
        rejudge: &Rejudge,
        review: &Review,
    ) -> [Vec<podium_rules::board::Row>; 2] {
        self.boards_before_and_after(contest, rejudge, review)
    }
}

impl Viewer<'_> {
    #[deprecated(note = "use public_attempts")]
    pub fn tries_on_the_board<'s>(
        self,
        results: &Results<'s>,
        now: Moment,
    ) -> Vec<(&'s Arc<Submission>, Option<&'s Arc<Judgement>>)> {
        self.public_attempts(results, now)
    }
}

impl Action {
    #[deprecated(note = "use Action::PutParticipations")]
    #[allow(non_snake_case)]
    pub fn PutEntries(participations: Vec<Participation>) -> Self {
        Self::PutParticipations(participations)
    }
}

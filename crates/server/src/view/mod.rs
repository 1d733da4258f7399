//! What each kind of caller is shown. Routes and sockets share these, so that they hide alike.

mod contest;
mod excerpt;
mod report;
mod submission;

use podium_rules::{Moment, Phase};
use podium_store::{Clarification, State};

pub use contest::ContestView;
pub use excerpt::Excerpt;
pub use report::{report_for_team, sample_for_team};
pub use submission::{JudgementView, SubmissionView};

/// Names no judge, and no problem before the start.
pub fn clarification_for_teams(
    state: &State,
    clarification: &Clarification,
    now: Moment,
) -> Clarification {
    let contest = state.contests.get(&clarification.contest);
    let has_started = contest.is_some_and(|it| it.phase(now) != Phase::Waiting);
    Clarification {
        handler: None,
        problem: clarification.problem.clone().filter(|_| has_started),
        ..clarification.clone()
    }
}

//! What an action would reveal or hide, so that the jury can be told first.

use podium_rules::Moment;
use serde::Serialize;
use utoipa::ToSchema;

use crate::{Results, State, Submission, Viewer};

/// How many verdicts an action would reveal or hide, over all contests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
pub struct Disclosure {
    /// Verdicts that a board would show to people who cannot see them yet.
    pub revealed_on_board: usize,
    /// Verdicts that the submitting teams would learn.
    pub revealed_to_teams: usize,
    /// Verdicts that a board shows, and would hide from some or all of its viewers.
    pub hidden_from_board: usize,
}

/// Who can read a verdict on the public board, from the smallest audience to the largest.
#[derive(PartialEq, PartialOrd)]
enum Visibility {
    Nobody,
    Teams,
    Everyone,
}

impl Disclosure {
    pub fn between(before: &State, after: &State, now: Moment) -> Self {
        let mut disclosure = Self::default();
        for id in before.contests.keys() {
            let (Ok(old), Ok(new)) = (before.results(id), after.results(id)) else {
                continue;
            };
            for old_submission in before.submissions_in(id) {
                let new_submission = after
                    .submissions
                    .get(&old_submission.number)
                    .unwrap_or(old_submission);
                let (old_visibility, new_visibility) = (
                    visibility(&old, old_submission, now),
                    visibility(&new, new_submission, now),
                );
                let team_learns = !team_knows(before, old_submission, now)
                    && team_knows(after, new_submission, now);
                disclosure.revealed_on_board += usize::from(new_visibility > old_visibility);
                disclosure.hidden_from_board += usize::from(new_visibility < old_visibility);
                disclosure.revealed_to_teams += usize::from(team_learns);
            }
        }
        disclosure
    }
}

fn visibility(results: &Results, submission: &Submission, now: Moment) -> Visibility {
    let sees = |viewer: Viewer| viewer.reads_public_board(results.state, &submission.contest, now);
    if !results.contest.has_started(now) || results.public_judgement(submission).is_none() {
        Visibility::Nobody
    } else if sees(Viewer::Public) {
        Visibility::Everyone
    } else if sees(Viewer::Team(&submission.team)) {
        Visibility::Teams
    } else {
        Visibility::Nobody
    }
}

fn team_knows(state: &State, submission: &Submission, now: Moment) -> bool {
    let team = Viewer::Team(&submission.team);
    team.sees_submission(state, submission, now) && team.judgement(state, submission).is_some()
}

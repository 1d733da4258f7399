//! What an action would reveal or hide, so that the jury can be told first.

use podium_rules::Moment;
use serde::Serialize;
use utoipa::ToSchema;

use crate::{Results, State, Submission, Viewer};

/// Counts of submissions, in all contests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
pub struct Disclosure {
    /// Their verdicts would show on a board to people who cannot see them now.
    pub revealed_on_board: usize,
    /// Their own teams would learn their verdicts.
    pub revealed_to_teams: usize,
    /// Their verdicts are on a board now, and would leave it for some or for all.
    pub hidden_from_board: usize,
}

/// How many can read a verdict from the public board.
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
            for was in before.submissions_in(id) {
                let is = after.submissions.get(&was.number).unwrap_or(was);
                let (had, has) = (reach(&old, was, now), reach(&new, is, now));
                let is_news = !team_knows(before, was, now) && team_knows(after, is, now);
                disclosure.revealed_on_board += usize::from(has > had);
                disclosure.hidden_from_board += usize::from(has < had);
                disclosure.revealed_to_teams += usize::from(is_news);
            }
        }
        disclosure
    }
}

fn reach(results: &Results, submission: &Submission, now: Moment) -> Visibility {
    let sees = |viewer: Viewer| viewer.sees_public_board(results.state, &submission.contest);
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

//! Gives an event of format 1 the records that it lacks, so that its boards stay as they were.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use podium_rules::Moment;

use crate::results::seal_results;
use crate::{Change, Contest, Judgement, Rejudge, RejudgeState, State, Submission};

#[derive(Debug, Default)]
pub struct Upgrade {
    pub changes: Vec<Change>,
    /// Judgements that were copied, each with the number of its copy. Their reports must follow.
    pub copies: Vec<(u64, u64)>,
}

/// `standing` is the judgement that format 1 recorded as standing, by its submission's number.
/// The changes have been applied to `state` on return.
pub fn upgrade_from_format_1(
    state: &mut State,
    standing: &BTreeMap<u64, u64>,
    now: Moment,
) -> Upgrade {
    let mut upgrade = Upgrade::default();
    let changes = rejudges_with_their_effects(state, standing);
    upgrade.make(state, changes);
    let changes = upgrade.restate(state, standing);
    upgrade.make(state, changes);
    let changes = retired_ids(state)
        .chain(trials(state))
        .chain(thaws_taken_back(state, now))
        .collect();
    upgrade.make(state, changes);
    let contests = state.contests.values();
    let seals = contests.filter_map(|it| Some(seal_results(state, it, now.max(it.finalized?))));
    let changes = seals.map(|it| Change::Seal(it.into())).collect();
    upgrade.make(state, changes);
    upgrade
}

impl Upgrade {
    fn make(&mut self, state: &mut State, changes: Vec<Change>) {
        for change in changes {
            state.apply(&change);
            self.changes.push(change);
        }
    }

    /// Format 1 could leave the result of an undone rejudge standing. A copy of it stands on.
    fn restate(&mut self, state: &State, standing: &BTreeMap<u64, u64>) -> Vec<Change> {
        let astray = standing.iter().filter(|&(submission, judgement)| {
            let submission = state.submissions.get(submission);
            submission.is_some_and(|it| it.judgement != Some(*judgement))
        });
        let originals = astray.filter_map(|(_, judgement)| state.judgements.get(judgement));
        let first = state
            .judgements
            .keys()
            .next_back()
            .map_or(1, |last| last + 1);
        let copies = originals.zip(first..).map(|(original, number)| {
            self.copies.push((original.number, number));
            Change::Judgement(Arc::new(Judgement {
                number,
                rejudge: None,
                ..Judgement::clone(original)
            }))
        });
        copies.collect()
    }
}

/// Format 1 did not record which submissions a rejudge replaced. It has replaced those whose
/// standing judgement is no older than its result.
fn rejudges_with_their_effects(state: &State, standing: &BTreeMap<u64, u64>) -> Vec<Change> {
    let rejudges = state.rejudges.values();
    let applied =
        rejudges.filter(|it| matches!(it.state, RejudgeState::Applied | RejudgeState::Undone));
    let completed = applied.map(|rejudge| {
        let replaced = rejudge.items.iter().filter(|item| {
            state
                .rejudged(rejudge.number, item.submission)
                .is_some_and(|result| {
                    rejudge.state == RejudgeState::Undone
                        || standing.get(&item.submission) >= Some(&result.number)
                })
        });
        Change::Rejudge(Arc::new(Rejudge {
            replaced: replaced.copied().collect(),
            ..Rejudge::clone(rejudge)
        }))
    });
    completed.collect()
}

fn trials(state: &State) -> impl Iterator<Item = Change> {
    let is_early = |it: &&Arc<Submission>| {
        let contest = state.contests.get(&it.contest);
        contest.is_some_and(|contest| !contest.has_started(it.at))
    };
    let early = state.submissions.values().filter(is_early);
    early.map(|it| {
        Change::Submission(Arc::new(Submission {
            is_trial: true,
            ..Submission::clone(it)
        }))
    })
}

/// Of removed teams, only those that left something behind are known.
fn retired_ids(state: &State) -> impl Iterator<Item = Change> {
    let messages = state.clarifications.values();
    let parties = messages.flat_map(|it| it.from_team.iter().chain(&it.to_team));
    let cells = state.openings.keys().chain(state.deliveries.keys());
    let printers = state.printouts.values().map(|it| &it.team);
    let named: BTreeSet<_> = parties
        .chain(cells.map(|it| &it.1))
        .chain(printers)
        .collect();
    let removed = named.into_iter().filter(|id| !state.teams.contains_key(id));
    removed.map(|id| Change::TeamIdRetired(id.clone()))
}

/// Format 1 left a contest thawed that ran again. What it has shown until now stays shown.
fn thaws_taken_back(state: &State, now: Moment) -> impl Iterator<Item = Change> {
    state.contests.values().filter_map(move |old| {
        let mut contest = Contest::clone(old);
        contest.freeze_if_running(state.last_clock(old).extra_time, now);
        contest.freeze.shown_until = Some(contest.freeze.shown_until?.max(now));
        old.finalized
            .is_none()
            .then(|| Change::Contest(contest.into()))
    })
}

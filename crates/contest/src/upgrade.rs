//! Gives an event of format 1 the records that it lacks, so that its boards stay as they were.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use podium_rules::Moment;

use crate::results::seal_results;
use crate::{Change, Contest, Judgement, Rejudge, RejudgeState, Seal, State, Submission};

/// What the store must save to complete an upgrade.
#[derive(Debug, Default)]
pub struct Upgrade {
    pub changes: Vec<Change>,
    /// The numbers of copied judgements, as (original, copy). The store must copy their reports
    /// too.
    pub copies: Vec<(u64, u64)>,
}

/// `current` maps a submission's number to the judgement that format 1 stored as its current one.
/// The returned changes have already been applied to `state`.
pub fn upgrade_from_format_1(
    state: &mut State,
    current: &BTreeMap<u64, u64>,
    now: Moment,
) -> Upgrade {
    let mut upgrade = Upgrade::default();
    let changes = rejudges_with_replaced_items(state, current);
    upgrade.apply(state, changes);
    let changes = upgrade.copy_current_judgements(state, current);
    upgrade.apply(state, changes);
    let changes = retired_ids(state)
        .chain(trials(state))
        .chain(cancelled_thaws(state, now))
        .collect();
    upgrade.apply(state, changes);
    let contests = state.contests.values();
    let seals = contests.filter_map(|it| Some(seal_results(state, it, now.max(it.finalized?))));
    let seals = seals.map(|it| Seal {
        has_scaled_scores: false,
        ..it
    });
    let changes = seals.map(|it| Change::Seal(it.into())).collect();
    upgrade.apply(state, changes);
    upgrade
}

impl Upgrade {
    fn apply(&mut self, state: &mut State, changes: Vec<Change>) {
        for change in changes {
            state.apply(&change);
            self.changes.push(change);
        }
    }

    /// In format 1, the result of an undone rejudge could remain a submission's current judgement.
    /// A copy that belongs to no rejudge keeps that verdict in effect.
    fn copy_current_judgements(
        &mut self,
        state: &State,
        current: &BTreeMap<u64, u64>,
    ) -> Vec<Change> {
        let mismatched = current.iter().filter(|&(submission, judgement)| {
            let submission = state.submissions.get(submission);
            submission.is_some_and(|it| it.judgement != Some(*judgement))
        });
        let originals = mismatched.filter_map(|(_, judgement)| state.judgements.get(judgement));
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

/// Format 1 did not record which submissions a rejudge replaced. An applied rejudge has replaced
/// those whose current judgement is no older than the rejudge's result.
fn rejudges_with_replaced_items(state: &State, current: &BTreeMap<u64, u64>) -> Vec<Change> {
    let rejudges = state.rejudges.values();
    let applied =
        rejudges.filter(|it| matches!(it.state, RejudgeState::Applied | RejudgeState::Undone));
    let completed = applied.map(|rejudge| {
        let replaced = rejudge.items.iter().filter(|item| {
            state
                .rejudged(rejudge.number, item.submission)
                .is_some_and(|result| {
                    rejudge.state == RejudgeState::Undone
                        || current.get(&item.submission) >= Some(&result.number)
                })
        });
        Change::Rejudge(Arc::new(Rejudge {
            replaced: replaced.copied().collect(),
            ..Rejudge::clone(rejudge)
        }))
    });
    completed.collect()
}

/// Marks the submissions from before the start as jury trials.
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

/// Format 1 kept no list of removed teams, so only ids that other records mention can be retired.
fn retired_ids(state: &State) -> impl Iterator<Item = Change> {
    let messages = state.clarifications.values();
    let message_teams = messages.flat_map(|it| it.from_team.iter().chain(&it.to_team));
    let cells = state.openings.keys().chain(state.deliveries.keys());
    let printout_teams = state.printouts.values().map(|it| &it.team);
    let named: BTreeSet<_> = message_teams
        .chain(cells.map(|it| &it.1))
        .chain(printout_teams)
        .collect();
    let removed = named.into_iter().filter(|id| !state.teams.contains_key(id));
    removed.map(|id| Change::TeamIdRetired(id.clone()))
}

/// In format 1, a thawed contest that ran again stayed thawed. Freeze it again, but keep showing
/// the results up to `now`.
fn cancelled_thaws(state: &State, now: Moment) -> impl Iterator<Item = Change> {
    state.contests.values().filter_map(move |old| {
        let mut contest = Contest::clone(old);
        contest.freeze_if_running(state.last_clock(old).extra_time, now);
        contest.freeze.shown_until = Some(contest.freeze.shown_until?.max(now));
        old.finalized
            .is_none()
            .then(|| Change::Contest(contest.into()))
    })
}

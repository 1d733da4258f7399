//! The rules that must hold after every action: final results do not change, and no edit reveals a
//! hidden verdict. They are enforced on the action's changes, so a new action cannot skip them.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use podium_rules::{ContestId, Moment, Schedule, Span, TeamId};

use super::DecisionBuilder;
use crate::{Change, Contest, Participation, Refusal, Sitting, State, Submission};

impl DecisionBuilder<'_> {
    pub(super) fn enforce_invariants(&mut self, may_reveal: bool) -> Result<(), Refusal> {
        let changes = &self.decision.changes;
        if changes
            .iter()
            .any(|it| alters_final_results(self.state, it))
        {
            return Err(results_are_final());
        }
        let edited = changes.iter().filter_map(|change| match change {
            Change::Contest(contest) => Some(contest.id.clone()),
            Change::Entry(participation) => Some(participation.contest.clone()),
            _ => None,
        });
        for id in edited.collect::<BTreeSet<ContestId>>() {
            self.adjust_freeze(&id, may_reveal);
        }
        Ok(())
    }

    fn adjust_freeze(&mut self, id: &ContestId, may_reveal: bool) {
        let Ok(before) = self.state.results(id).map(|it| it.contest) else {
            return;
        };
        let mut edits = self
            .decision
            .changes
            .iter()
            .filter_map(|change| match change {
                Change::Contest(contest) if contest.id == *id => Some(contest),
                _ => None,
            });
        let edited = edits.next_back().unwrap_or(&before);
        if edited.finalized.is_some() {
            return;
        }
        let mut adjusted = Contest::clone(edited);
        adjusted.freeze_if_running(self.overrun(edited), self.now);
        if !may_reveal {
            keep_hidden(&mut adjusted, &before, self.state, self.now);
        }
        if adjusted.schedule.thawed != edited.schedule.thawed {
            self.put_contest(adjusted);
            self.audit("contest.refreeze", &before.settings.name);
        } else if adjusted.freeze != edited.freeze {
            if let Some(since) = adjusted.freeze.hidden_since {
                let name = &before.settings.name;
                let detail = format!("{name}: the scoreboard stays frozen from {since}");
                self.audit("contest.hold_freeze", detail);
            }
            self.put_contest(adjusted);
        }
    }

    /// How long after the contest's end its last team ends, with this decision's changes.
    fn overrun(&self, contest: &Contest) -> Span {
        let id = &contest.id;
        let edited = self
            .decision
            .changes
            .iter()
            .filter_map(|change| match change {
                Change::Entry(participation) if participation.contest == *id => Some(participation),
                _ => None,
            });
        let participations = self.state.participations(id).chain(edited);
        let times: HashMap<&TeamId, Span> =
            participations.map(|it| (&it.team, it.extra_time)).collect();
        self.state.overrun(contest, times)
    }
}

/// Keeps the freeze where it was `before`, if the edit would otherwise reveal a verdict.
fn keep_hidden(edited: &mut Contest, before: &Contest, state: &State, now: Moment) {
    let has_moved = edited.freezes_at() != before.freezes_at();
    if !has_moved || edited.schedule.thawed.is_some() || !before.has_started(now) {
        return;
    }
    let submissions = state.submissions_in(&before.id);
    let mut known = submissions.filter(|it| it.is_admitted || !it.is_trial);
    if known.any(|it| before.hides(it.at) && !edited.hides(it.at)) {
        edited.freeze.hidden_since = before.freezes_at();
    }
}

pub(super) fn results_are_final() -> Refusal {
    Refusal::conflict("The results of this contest are final. Reopen it to change them.")
}

/// Whether a change alters data that a seal depends on but has no copy of.
fn alters_final_results(state: &State, change: &Change) -> bool {
    let is_final = |id: &ContestId| state.seal(id).is_some();
    match change {
        Change::Contest(new) => {
            let old = state.contests.get(&new.id).filter(|_| is_final(&new.id));
            new.finalized.is_some() && old.is_some_and(|old| !ranks_alike(old, new))
        }
        Change::ContestRemoved(id) | Change::EntryRemoved(id, _) => is_final(id),
        // Anyone may join a final contest to practise.
        Change::Entry(new) => {
            let joined = || Arc::new(Participation::new(new.contest.clone(), new.team.clone()));
            let old = state.participation(&new.contest, &new.team).cloned();
            is_final(&new.contest) && *new != old.unwrap_or_else(joined)
        }
        Change::Sitting(new) => {
            let old = state.sitting(&new.contest, &new.team).map(|it| it.times());
            let unset = || Sitting::new(new.contest.clone(), new.team.clone());
            is_final(&new.contest) && new.times() != old.unwrap_or_else(unset)
        }
        Change::Submission(new) => is_final(&new.contest) && !leaves_results_unchanged(state, new),
        Change::Judgement(new) => {
            let submission = state.submissions.get(&new.submission);
            new.is_override() && submission.is_some_and(|it| is_final(&it.contest))
        }
        Change::Version(new) => is_final(&new.contest),
        Change::Collection(new) => is_final(&new.contest),
        Change::Rejudge(new) => is_final(&new.contest),
        Change::Seal(new) => is_final(&new.contest),
        _ => false,
    }
}

/// Whether a submission is a new practice submission, or differs from the stored one only in its
/// handler.
fn leaves_results_unchanged(state: &State, new: &Submission) -> bool {
    state
        .submissions
        .get(&new.number)
        .map_or(new.is_practice, |old| {
            let handler = old.handler.clone();
            **old
                == Submission {
                    handler,
                    ..new.clone()
                }
        })
}

/// Whether both contests would rank the same submissions alike. A thaw is not a difference.
fn ranks_alike(old: &Contest, new: &Contest) -> bool {
    let basis = |it: &Contest| {
        let schedule = Schedule {
            thawed: None,
            ..it.schedule.clone()
        };
        let problems = it
            .problems
            .iter()
            .map(|it| (it.id.clone(), it.version, it.settings.points));
        (
            schedule,
            it.freeze,
            (
                it.settings.own_time,
                it.shift_starts.clone(),
                it.settings.counted,
            ),
            it.finalized,
            it.settings.rules,
            (it.settings.medals, it.settings.awarding.clone()),
            Vec::from_iter(problems),
        )
    };
    basis(old) == basis(new)
}

//! Turns collected folders into submissions, and replaces those of the collection before.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use podium_rules::{ContestId, Moment, Span, SubmissionId, TeamId};

use super::invariants::results_are_final;
use super::{DecisionBuilder, next_number, require};
use crate::{
    Change, Collection, Contest, Eligibility, NewSubmission, Owner, Refusal, State, Submission,
};

const REPLACED: &str = "Replaced when the folders were collected again.";
const WITHDRAWN: &str = "No longer handed in when the folders were collected again.";

impl State {
    pub fn check_can_collect(&self, contest: &Contest, now: Moment) -> Result<(), Refusal> {
        match contest.schedule.start {
            _ if contest.finalized.is_some() => Err(results_are_final()),
            Some(start) if !contest.has_started(now) => Err(Refusal::conflict(format!(
                "The contest is set to start at {start}. To collect its folders now, start it or \
                 take that start back."
            ))),
            _ => Ok(()),
        }
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn collect(
        &mut self,
        mut collection: Collection,
        handed_in: Vec<(SubmissionId, NewSubmission)>,
    ) -> Result<(), Refusal> {
        let (state, id) = (self.state, collection.contest.clone());
        state.check_can_collect(state.contest(&id)?, self.now)?;
        state.check_is_no_shadow(&id)?;
        self.check_collection(&collection, &handed_in)?;
        let contest = self.hold_if_never_started(state.contest(&id)?);
        let at = self.time_of_collected(&contest);
        let before = state.collected_submissions(&id);
        let mut before: HashMap<_, _> = before.map(|it| ((&it.team, &it.problem), it)).collect();
        let (first, mut added) = (next_number(&state.submissions), 0);
        collection.submissions.clear();
        for (new_id, new) in &handed_in {
            match before.remove(&(&new.team, &new.problem)) {
                Some(old) if is_same(old, new) => {
                    collection.submissions.push(old.id.clone());
                    if state.needs_decision(&contest, old) {
                        self.put_job(self.new_job(old)?);
                    }
                    continue;
                }
                Some(old) => self.set_aside(old, REPLACED),
                None => {}
            }
            state.check_program(new)?;
            let submission = Arc::new(Submission {
                is_admitted: true,
                at,
                ..Submission::of(first + added, new_id.clone(), new.clone())
            });
            added += 1;
            collection.submissions.push(new_id.clone());
            self.put(Change::Submission(submission.clone()));
            self.put_job(self.new_job(&submission)?);
        }
        let mut withdrawn = Vec::from_iter(before.into_values());
        withdrawn.sort_by_key(|it| it.number);
        withdrawn
            .iter()
            .for_each(|it| self.set_aside(it, WITHDRAWN));
        let detail = format!(
            "{}: {:.200}. New submissions: {added}, withdrawn: {}",
            contest.settings.name,
            collection.source,
            withdrawn.len()
        );
        self.audit("contest.collect", detail);
        self.put(Change::Collection(collection.into()));
        Ok(())
    }

    fn check_collection(
        &self,
        collection: &Collection,
        handed_in: &[(SubmissionId, NewSubmission)],
    ) -> Result<(), Refusal> {
        let present: HashSet<&TeamId> = collection.present().collect();
        for team in &present {
            let participation = self.state.participation(&collection.contest, team);
            participation.ok_or_else(|| Refusal::not_found("team in this contest", team))?;
        }
        let (mut cells, mut ids) = (HashSet::new(), HashSet::new());
        require(
            handed_in.iter().all(|(id, new)| {
                new.contest == collection.contest
                    && present.contains(&new.team)
                    && cells.insert((&new.team, &new.problem))
                    && ids.insert(id)
                    && self.state.submission(id).is_err()
            }),
            "A team with a folder hands in at most one solution to a problem.",
        )
    }

    /// A contest that never started was held away from Podium, and is taken to have just ended.
    fn hold_if_never_started(&mut self, contest: &Contest) -> Contest {
        let mut held = contest.clone();
        if contest.schedule.start.is_some() {
            return held;
        }
        let extra_times = self
            .state
            .participations(&contest.id)
            .map(|it| it.extra_time);
        let length = contest.schedule.duration + extra_times.max().unwrap_or_default();
        let start = self.now + (Span::ZERO - length);
        held.schedule.start = Some(start);
        // Collected work counts from the start, so a freeze that begins later has nothing to hide.
        if held.is_frozen(self.now) && !held.hides(start) {
            held.schedule.thawed = Some(self.now);
        }
        let detail = format!("{}: taken as held, from {start}", contest.settings.name);
        self.audit("contest.clock", detail);
        self.put_contest(held.clone());
        held
    }

    /// Files carry no time that could be trusted, so all count as sent at the start. Beside
    /// submissions that came over the network, they count as the last, and gain nothing on those.
    fn time_of_collected(&self, contest: &Contest) -> Moment {
        let state = self.state;
        let collected = state.collected_submissions(&contest.id);
        let collected: HashSet<u64> = collected.map(|it| it.number).collect();
        let has_others = state.submissions_in(&contest.id).any(|it| {
            state.eligibility(contest, it) == Eligibility::Official
                && !collected.contains(&it.number)
        });
        let schedule = &contest.schedule;
        let at = match has_others {
            true => schedule.moment_of((schedule.duration - Span(1)).max(Span::ZERO)),
            false => schedule.start,
        };
        at.unwrap_or(self.now).min(self.now)
    }

    fn set_aside(&mut self, old: &Submission, reason: &str) {
        let job = self.state.jobs.get(&old.number);
        if job.is_some_and(|it| it.rejudge.is_none()) {
            self.put(Change::JobEnded(old.number));
        }
        if old.ignored.is_none() {
            self.put(Change::Submission(Arc::new(Submission {
                ignored: Some(reason.to_owned()),
                ..old.clone()
            })));
        }
    }

    /// Leaves the folders of teams that are taken out of the contest to nobody.
    pub(super) fn disown_folders(&mut self, contest: &ContestId, team: &TeamId) {
        let collection = self.state.collection(contest);
        if let Some(collection) = collection.filter(|it| it.present().any(|it| it == team)) {
            let mut collection = Collection::clone(collection);
            let own = collection.folders.iter_mut();
            own.filter(|it| it.team() == Some(team))
                .for_each(|it| it.owner = Owner::Nobody);
            collection.added.retain(|it| it != team);
            self.put(Change::Collection(collection.into()));
        }
    }

    /// Takes over the collection of a contest that was played elsewhere, as far as its teams and
    /// its submissions' files came with it.
    pub(super) fn restore_collection(
        &mut self,
        id: &ContestId,
        collection: &Collection,
        submissions: &[&Submission],
    ) {
        let files = submissions.iter().flat_map(|it| &it.files);
        let mut collection = collection.with_only(&files.map(|it| it.blob).collect());
        collection.contest = id.clone();
        let ids: HashSet<&SubmissionId> = submissions.iter().map(|it| &it.id).collect();
        collection.submissions.retain(|it| ids.contains(it));
        let takes_part = |team: &TeamId| self.state.participation(id, team).is_some();
        (collection.folders).retain(|it| it.team().is_some_and(takes_part));
        collection.added.retain(takes_part);
        self.put(Change::Collection(collection.into()));
    }
}

/// A file that was only moved or renamed is the same work.
fn is_same(old: &Submission, new: &NewSubmission) -> bool {
    let [old_blobs, new_blobs] = [&old.files, &new.files].map(|it| it.iter().map(|it| it.blob));
    old.language == new.language && old_blobs.eq(new_blobs)
}

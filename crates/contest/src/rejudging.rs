//! Which submissions a rejudge selects, and what applying or undoing it would do. Previews and
//! actions use the same functions, so they always agree.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use podium_problem_core::BlobId;
use podium_rules::Score;
use podium_rules::board::{Audience, Row, Subtask};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    Contest, Job, Judgement, NewRejudge, Refusal, Rejudge, RejudgeItem, RejudgeState, Selection,
    Skip, SkipReason, State, Submission,
};

const FINGERPRINT_CHARS: usize = 16;

/// A submission's judgement before and after a rejudge.
#[derive(Clone, Copy, Debug)]
pub struct Replacement<'a> {
    pub before: Option<&'a Arc<Judgement>>,
    pub after: &'a Arc<Judgement>,
}

/// What an open rejudge would do if it were applied now, or what a closed one did.
#[derive(Clone, Debug, Default)]
pub struct Review<'a> {
    /// In the order of their submissions.
    pub replacements: Vec<Replacement<'a>>,
    /// Submissions that keep a ruling or a verdict which the rejudge was not asked to replace.
    pub kept: usize,
    /// Submissions whose job ended with no result.
    pub unjudged: usize,
    /// Results that were judged on a problem version which has since been replaced.
    pub outdated: usize,
}

/// How far an open rejudge is from being ready to apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Readiness {
    Judging,
    /// Every job that is left waits for a paused problem, or all judging is paused.
    Paused,
    /// A problem has changed since some of the results were judged.
    OutOfDate,
    /// Every job ended with no result.
    Cancelled,
    /// Some jobs ended with no result, or with a host fault.
    Incomplete,
    Ready,
}

impl Replacement<'_> {
    /// Whether the two judgements differ in anything that affects a board.
    pub fn is_change(&self) -> bool {
        let result = |it: &Judgement| {
            let outcome = &it.outcome;
            let is_partial = |it: &&Subtask| {
                it.split.is_some() || (it.score > Score::ZERO && outcome.score < outcome.max_score)
            };
            let subtasks: Vec<Subtask> = outcome
                .subtasks
                .iter()
                .filter(is_partial)
                .cloned()
                .collect();
            let max_score = (outcome.score > Score::ZERO).then_some(outcome.max_score);
            (outcome.verdict, outcome.score, max_score, subtasks)
        };
        self.before.map(|it| result(it)) != Some(result(self.after))
    }
}

impl<'a> Review<'a> {
    /// The replacements that affect a board.
    pub fn changes(&self) -> impl Iterator<Item = &Replacement<'a>> {
        self.replacements.iter().filter(|it| it.is_change())
    }

    /// A short hash of the replacements and of how many are outdated, to detect that a review has
    /// changed.
    pub fn fingerprint(&self) -> String {
        let pairs = self.replacements.iter();
        let numbers = pairs.flat_map(|it| [it.before.map_or(0, |it| it.number), it.after.number]);
        let numbers = numbers.chain([self.outdated as u64]);
        let bytes: Vec<u8> = numbers.flat_map(u64::to_le_bytes).collect();
        format!("{:.FINGERPRINT_CHARS$}", BlobId::of(&bytes).to_string())
    }

    /// How many results are host faults.
    pub fn faults(&self) -> usize {
        let results = self.replacements.iter();
        results.filter(|it| !it.after.is_verdict()).count()
    }

    /// Whether the rejudge may apply itself: no result is missing, outdated or a host fault.
    pub(crate) fn needs_no_review(&self) -> bool {
        self.unjudged + self.outdated + self.faults() == 0
    }
}

/// Whether a rejudge must leave the `current` judgement in place: a ruling that the rejudge was not
/// asked to replace, or a verdict that came after the rejudge began.
fn is_kept(current: &Judgement, item: &RejudgeItem) -> bool {
    let is_new = current.rejudge.is_none() && Some(current.number) > item.before;
    is_new || (current.is_override() && Some(current.number) != item.before)
}

impl State {
    /// The submissions that a rejudge would take, and those that it would skip.
    pub fn select(
        &self,
        contest: &Contest,
        selection: &Selection,
    ) -> (Vec<&Arc<Submission>>, Vec<Skip>) {
        let rejudges = self.rejudges.values();
        let open = rejudges.filter(|it| it.state == RejudgeState::Open);
        let items = open.flat_map(|it| &it.items);
        let in_others: HashSet<u64> = items.map(|it| it.submission).collect();
        let (mut taken, mut skipped) = (Vec::new(), Vec::new());
        let submissions = self.submissions.values();
        // A repeated rejudge lists all of its submissions, which are too many to search one by one.
        let mut selection = selection.clone();
        let listed: HashSet<_> = selection.submissions.drain(..).collect();
        let own = submissions.filter(|it| {
            it.contest == contest.id && (listed.is_empty() || listed.contains(&it.id))
        });
        for submission in own.filter(|it| self.is_selected(contest, it, &selection)) {
            let is_overridden = self
                .judgement_of(submission)
                .is_some_and(|it| it.is_override());
            let reason = if contest.problem(&submission.problem).is_none() {
                SkipReason::ProblemRemoved
            } else if in_others.contains(&submission.number) {
                SkipReason::InAnotherRejudge
            } else if self.jobs.contains_key(&submission.number) {
                SkipReason::BeingJudged
            } else if is_overridden && !selection.includes_overridden {
                SkipReason::Overridden
            } else {
                taken.push(submission);
                continue;
            };
            let submission = submission.id.clone();
            skipped.push(Skip { submission, reason });
        }
        (taken, skipped)
    }

    /// Whether a submission meets a selection's conditions. The jury's list of submissions is
    /// filtered by this too, so a rejudge of a filtered list takes what the list shows.
    pub fn is_selected(
        &self,
        contest: &Contest,
        submission: &Submission,
        selection: &Selection,
    ) -> bool {
        fn allows<T: PartialEq>(listed: &[T], value: Option<&T>) -> bool {
            listed.is_empty() || value.is_some_and(|value| listed.contains(value))
        }
        let judgement = self.judgement_of(submission);
        let time = self.clock(contest, &submission.team).elapsed(submission.at);
        let mut runners = judgement.into_iter().flat_map(|it| &it.runners);
        allows(&selection.submissions, Some(&submission.id))
            && allows(&selection.problems, Some(&submission.problem))
            && allows(&selection.teams, Some(&submission.team))
            && allows(&selection.languages, Some(&submission.language))
            && allows(&selection.verdicts, judgement.map(|it| &it.outcome.verdict))
            && (selection.runners.is_empty() || runners.any(|it| selection.runners.contains(it)))
            && selection.from.is_none_or(|from| from <= time)
            && selection.to.is_none_or(|to| time <= to)
            && (selection.standings.is_empty()
                || selection
                    .standings
                    .contains(&self.eligibility(contest, submission)))
            && selection
                .needs_decision
                .is_none_or(|it| it == self.needs_decision(contest, submission))
            && selection
                .borderline
                .is_none_or(|it| it == judgement.is_some_and(|it| it.is_borderline))
    }

    /// Whether a job for this submission has to wait until the jury resumes judging.
    pub fn is_judging_paused_for(&self, submission: &Submission) -> bool {
        let problem = self.problem(&submission.contest, &submission.problem);
        self.event.is_judging_paused || problem.is_ok_and(|(it, _)| it.settings.is_paused)
    }

    /// How many of a rejudge's jobs wait until the jury resumes judging.
    pub fn paused_jobs_in(&self, rejudge: u64) -> usize {
        let jobs = self.jobs_in(rejudge);
        let waiting = jobs.filter_map(|job| self.submissions.get(&job.submission));
        waiting.filter(|it| self.is_judging_paused_for(it)).count()
    }

    /// `None` unless the rejudge is open. `review` is the rejudge's own.
    pub fn readiness(&self, rejudge: &Rejudge, review: &Review) -> Option<Readiness> {
        (rejudge.state == RejudgeState::Open).then(|| match self.jobs_in(rejudge.number).count() {
            _ if review.outdated > 0 => Readiness::OutOfDate,
            0 if review.unjudged == rejudge.items.len() => Readiness::Cancelled,
            0 if review.needs_no_review() => Readiness::Ready,
            0 => Readiness::Incomplete,
            jobs if jobs == self.paused_jobs_in(rejudge.number) => Readiness::Paused,
            _ => Readiness::Judging,
        })
    }

    /// The rejudge to start in place of an open one: of the same submissions, without those that
    /// have had a ruling or verdict since.
    pub fn repetition_of(&self, rejudge: &Rejudge) -> Result<NewRejudge, Refusal> {
        let items = rejudge.items.iter().filter(|item| {
            let current = self.current_judgement(item.submission);
            !current.is_some_and(|it| is_kept(it, item))
        });
        let submissions = items.filter_map(|it| self.submissions.get(&it.submission));
        let selection = Selection {
            submissions: submissions.map(|it| it.id.clone()).collect(),
            // The only rulings left are those that the first rejudge was asked to replace.
            includes_overridden: true,
            ..Selection::default()
        };
        if selection.submissions.is_empty() {
            return Err(Refusal::conflict(
                "Each submission of this rejudge has had another verdict since. Discard it.",
            ));
        }
        Ok(NewRejudge {
            selection,
            reason: Some(rejudge.reason.clone()),
            is_full: rejudge.is_full,
            runs_all_tests: rejudge.runs_all_tests,
            applies_itself: rejudge.applies_itself,
            away_from: rejudge.away_from.clone(),
        })
    }

    /// The jobs that a rejudge is waiting for.
    pub fn jobs_in(&self, rejudge: u64) -> impl Iterator<Item = &Arc<Job>> {
        let jobs = self.jobs.values();
        jobs.filter(move |job| job.rejudge == Some(rejudge))
    }

    /// The judgement that a rejudge has produced for a submission, if any yet.
    pub fn rejudged(&self, rejudge: u64, submission: u64) -> Option<&Arc<Judgement>> {
        let mut judgements = self.judgements_of(submission);
        judgements.rfind(|judgement| judgement.rejudge == Some(rejudge))
    }

    /// The judgement that applying an open rejudge would give to one of its submissions. `None` if
    /// there is no result yet, or if the submission keeps a later ruling or verdict.
    pub fn replacement(&self, rejudge: u64, item: &RejudgeItem) -> Option<&Arc<Judgement>> {
        let is_kept = self
            .current_judgement(item.submission)
            .is_some_and(|it| is_kept(it, item));
        self.rejudged(rejudge, item.submission).filter(|_| !is_kept)
    }

    pub fn review(&self, rejudge: &Rejudge) -> Review<'_> {
        let items = match rejudge.state {
            RejudgeState::Open => return self.review_open(rejudge, None),
            RejudgeState::Applied | RejudgeState::Undone => &rejudge.replaced,
            RejudgeState::Discarded => &rejudge.items,
        };
        let replacements = items.iter().filter_map(|item| {
            Some(Replacement {
                before: item.before.and_then(|number| self.judgements.get(&number)),
                after: self.rejudged(rejudge.number, item.submission)?,
            })
        });
        Review {
            replacements: replacements.collect(),
            ..Review::default()
        }
    }

    /// Reviews an open rejudge. `ending` describes a job that ends in the decision being built,
    /// which the state does not show yet: the submission's number, and its new judgement if it gets
    /// one.
    pub(crate) fn review_open<'a>(
        &'a self,
        rejudge: &Rejudge,
        ending: Option<(u64, Option<&'a Arc<Judgement>>)>,
    ) -> Review<'a> {
        let mut review = Review::default();
        for item in &rejudge.items {
            let ending = ending.filter(|it| it.0 == item.submission);
            let newest = ending.and_then(|it| it.1);
            let before = newest.filter(|it| it.rejudge.is_none());
            let before = before.or_else(|| self.current_judgement(item.submission));
            let job = self.jobs.get(&item.submission).filter(|_| ending.is_none());
            if before.is_some_and(|it| is_kept(it, item)) {
                review.kept += 1;
            } else if let Some(after) = newest.or(self.rejudged(rejudge.number, item.submission)) {
                review.outdated += usize::from(self.is_outdated(after));
                review.replacements.push(Replacement { before, after });
            } else if job.is_none_or(|job| job.rejudge != Some(rejudge.number)) {
                review.unjudged += 1;
            }
        }
        review
    }

    /// Whether the problem has a newer version than the one that the judgement used.
    pub fn is_outdated(&self, judgement: &Judgement) -> bool {
        let submission = self.submissions.get(&judgement.submission);
        let problem = submission.and_then(|it| self.problem(&it.contest, &it.problem).ok());
        problem.is_some_and(|(problem, _)| problem.version != judgement.version)
    }

    /// Whether the rejudge is applied, and a later judgement has replaced this result of it.
    pub fn is_superseded(&self, rejudge: &Rejudge, it: &Replacement) -> bool {
        rejudge.state == RejudgeState::Applied
            && self.current_judgement(it.after.submission) != Some(it.after)
    }

    /// The jury's board without and with the replacements in `review`. For an applied rejudge, only
    /// the results that are still current count.
    pub fn boards_before_and_after(
        &self,
        contest: &Contest,
        rejudge: &Rejudge,
        review: &Review,
    ) -> [Vec<Row>; 2] {
        let replacements = review.replacements.iter();
        let replacements = replacements.filter(|it| !self.is_superseded(rejudge, it));
        let replacements: HashMap<u64, _> =
            replacements.map(|it| (it.after.submission, it)).collect();
        let marks = self.marks_among(contest, self.submissions.values());
        [false, true].map(|is_after| {
            let standings = self.standings_with(contest, |submission| {
                let judgement = match replacements.get(&submission.number) {
                    Some(it) if is_after => Some(it.after),
                    Some(it) => it.before,
                    None => self.judgement_of(submission),
                };
                judgement.map(AsRef::as_ref)
            });
            standings.marked_board(Audience::Jury, &marks)
        })
    }

    /// The judgement that becomes current if the applied rejudge's `result` is undone.
    pub(crate) fn judgement_before(&self, result: &Judgement) -> Option<&Arc<Judgement>> {
        let mut judgements = self.judgements_in_effect(result.submission);
        judgements.rfind(|it| it.number < result.number)
    }

    /// The later judgements that prevent an undo from restoring the verdicts that a rejudge
    /// changed.
    pub fn obstacles_to_undoing(&self, rejudge: &Rejudge) -> Vec<&Arc<Judgement>> {
        let replaced = rejudge.replaced.iter();
        let replaced = replaced.filter(|_| rejudge.state == RejudgeState::Applied);
        let obstacles = replaced.filter_map(|item| {
            let result = self.rejudged(rejudge.number, item.submission)?;
            let later = self
                .current_judgement(item.submission)
                .filter(|it| it.number != result.number)?;
            let earlier = item.before.and_then(|number| self.judgements.get(&number));
            let is_same = |other: &Judgement| earlier.is_some_and(|it| it.outcome == other.outcome);
            let was_changed = !is_same(result) || earlier.is_some_and(|it| it.is_override());
            (was_changed && (later.rejudge.is_some() || !is_same(later))).then_some(later)
        });
        obstacles.collect()
    }

    fn current_judgement(&self, submission: u64) -> Option<&Arc<Judgement>> {
        self.judgement_of(self.submissions.get(&submission)?)
    }
}

//! Actions on rejudges: starting, applying, discarding and undoing.

use std::sync::Arc;

use podium_rules::ContestId;

use super::{DecisionBuilder, MAX_REASON_CHARS, check_name, next_number};
use crate::{
    Change, Job, Judgement, NewRejudge, Refusal, Rejudge, RejudgeItem, RejudgeState, Review, Skip,
    SkipReason, check_text,
};

const MAX_AVOIDED_MACHINES: usize = 64;

impl<'a> DecisionBuilder<'a> {
    pub(super) fn start_rejudge(&mut self, id: &ContestId, new: NewRejudge) -> Result<(), Refusal> {
        let reason = new.reason.filter(|reason| !reason.trim().is_empty());
        reason
            .iter()
            .try_for_each(|it| check_text("The reason", it, MAX_REASON_CHARS))?;
        if new.away_from.len() > MAX_AVOIDED_MACHINES {
            return Err(Refusal::invalid(format!(
                "A rejudge can avoid at most {MAX_AVOIDED_MACHINES} machines."
            )));
        }
        new.away_from.iter().try_for_each(|it| check_name(it))?;
        let (taken, skipped) = self.state.select(self.state.contest(id)?, &new.selection);
        if taken.is_empty() {
            return Err(Refusal::conflict(nothing_to_rejudge(&skipped)));
        }
        let number = next_number(&self.state.rejudges);
        // Selecting by runner means that the runner is suspect, so reuse none of its results.
        let is_full = new.is_full || !new.selection.runners.is_empty() || !new.away_from.is_empty();
        for submission in &taken {
            self.put_job(Job {
                rejudge: Some(number),
                is_full,
                runs_all_tests: new.runs_all_tests,
                ..self.new_job(submission)?
            });
        }
        let items = taken.iter().map(|submission| RejudgeItem {
            submission: submission.number,
            before: submission.judgement,
        });
        let rejudge = Rejudge {
            number,
            contest: id.clone(),
            reason: reason.unwrap_or_default(),
            by: self.by.to_owned(),
            created: self.now,
            state: RejudgeState::Open,
            applies_itself: new.applies_itself,
            is_full,
            runs_all_tests: new.runs_all_tests,
            away_from: new.away_from,
            items: items.collect(),
            skipped,
            replaced: Vec::new(),
        };
        self.put_rejudge(rejudge, RejudgeState::Open, "rejudge.start");
        Ok(())
    }

    pub(super) fn apply_rejudge(
        &mut self,
        number: u64,
        fingerprint: Option<String>,
    ) -> Result<(), Refusal> {
        let rejudge = self.rejudge_in(number, RejudgeState::Open)?;
        let (review, waiting) = (
            self.state.review(rejudge),
            self.state.jobs_in(number).count(),
        );
        let refusal = if waiting > 0 {
            format!("Submissions still being rejudged: {waiting}.")
        } else if review.unjudged == rejudge.items.len() {
            format!("Rejudge {number} has no results, since its jobs were cancelled. Discard it.")
        } else if fingerprint.is_some_and(|it| it != review.fingerprint()) {
            format!(
                "What rejudge {number} would change is no longer what you saw. Look at it again."
            )
        } else {
            self.apply(rejudge, &review);
            return Ok(());
        };
        Err(Refusal::conflict(refusal))
    }

    pub(super) fn discard_rejudge(&mut self, number: u64) -> Result<(), Refusal> {
        let rejudge = self.rejudge_in(number, RejudgeState::Open)?;
        for job in self.state.jobs_in(number) {
            self.put(Change::JobEnded(job.submission));
        }
        self.put_rejudge(rejudge.clone(), RejudgeState::Discarded, "rejudge.discard");
        Ok(())
    }

    pub(super) fn undo_rejudge(
        &mut self,
        number: u64,
        keeps_later_verdicts: bool,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let rejudge = self.rejudge_in(number, RejudgeState::Applied)?;
        let obstacles = state.obstacles_to_undoing(rejudge);
        if let Some(later) = obstacles.iter().filter_map(|it| it.rejudge).max() {
            return Err(Refusal::conflict(format!(
                "Rejudge {later} has since been applied to submissions that rejudge \
                 {number} changed. Undo that one first."
            )));
        }
        if let Some(first) = obstacles.first().filter(|_| !keeps_later_verdicts) {
            return Err(Refusal::conflict(format!(
                "The earlier board cannot come back, since submissions that rejudge {number} \
                 changed have had another verdict: {}, such as submission {}. To undo the rest, \
                 ask to keep those verdicts.",
                obstacles.len(),
                first.submission
            )));
        }
        // If this rejudge gave a host fault and the submission was queued again, end that job. Its
        // result would replace the verdict that the undo restores.
        for job in state.jobs.values().filter(|job| job.rejudge.is_none()) {
            let current = state.judgements_in_effect(job.submission).next_back();
            let undone = current.filter(|it| it.rejudge == Some(number));
            if undone
                .and_then(|it| state.judgement_before(it))
                .is_some_and(|it| it.is_verdict())
            {
                self.put(Change::JobEnded(job.submission));
            }
        }
        self.put_rejudge(rejudge.clone(), RejudgeState::Undone, "rejudge.undo");
        Ok(())
    }

    /// Applies a rejudge that has `applies_itself` set, once its last job ends. Called as the job
    /// of `submission` ends, with the judgement that the submission gets in this decision.
    pub(super) fn apply_if_complete(
        &mut self,
        number: u64,
        submission: u64,
        judgement: Option<&Arc<Judgement>>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let rejudge = state.rejudge(number)?;
        if rejudge.applies_itself && state.jobs_in(number).all(|it| it.submission == submission) {
            let review = state.review_open(rejudge, Some((submission, judgement)));
            if review.needs_no_review() {
                self.apply(rejudge, &review);
            }
        }
        Ok(())
    }

    fn apply(&mut self, rejudge: &Rejudge, review: &Review) {
        let replaced = review.replacements.iter().map(|it| RejudgeItem {
            submission: it.after.submission,
            before: it.before.map(|it| it.number),
        });
        let applied = Rejudge {
            replaced: replaced.collect(),
            ..rejudge.clone()
        };
        self.put_rejudge(applied, RejudgeState::Applied, "rejudge.apply");
    }

    fn rejudge_in(&self, number: u64, expected: RejudgeState) -> Result<&'a Rejudge, Refusal> {
        let rejudge = self.state.rejudge(number)?;
        let actual = match rejudge.state {
            state if state == expected => return Ok(rejudge),
            RejudgeState::Open => "has not been applied",
            RejudgeState::Applied => "has been applied",
            RejudgeState::Discarded => "has been discarded",
            RejudgeState::Undone => "has been undone",
        };
        Err(Refusal::conflict(format!("Rejudge {number} {actual}.")))
    }

    fn put_rejudge(&mut self, rejudge: Rejudge, state: RejudgeState, action: &str) {
        let (number, count) = (rejudge.number, rejudge.items.len());
        let detail = format!("Rejudge {number}, submissions: {count}. {}", rejudge.reason);
        self.audit(action, detail.trim_end());
        self.put(Change::Rejudge(Arc::new(Rejudge { state, ..rejudge })));
    }
}

fn nothing_to_rejudge(skipped: &[Skip]) -> String {
    let reasons = [
        (SkipReason::InAnotherRejudge, "In another open rejudge"),
        (SkipReason::BeingJudged, "Still being judged"),
        (SkipReason::Overridden, "Set by hand"),
        (SkipReason::ProblemRemoved, "For a problem that was removed"),
    ];
    let mut message = "There is no submission to rejudge.".to_owned();
    for (reason, words) in reasons {
        let count = skipped.iter().filter(|skip| skip.reason == reason).count();
        if count > 0 {
            message += &format!(" {words}: {count}.");
        }
    }
    message
}

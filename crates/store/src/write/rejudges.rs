use std::collections::HashSet;
use std::sync::Arc;

use podium_rules::ContestId;

use super::{MAX_REASON_CHARS, Transaction, next_number};
use crate::{
    Change, Contest, Job, Judgement, Refusal, Rejudge, RejudgeItem, RejudgeState, Selection, Skip,
    SkipReason, State, Submission, check_text,
};

#[derive(Clone, Debug, Default)]
pub struct NewRejudge {
    pub selection: Selection,
    pub reason: Option<String>,
    /// Tests that have not changed are run again too.
    pub is_full: bool,
    pub runs_all_tests: bool,
    pub applies_itself: bool,
}

impl State {
    /// The submissions that a rejudge would take, and those that it would skip.
    pub fn select(
        &self,
        contest: &Contest,
        selection: &Selection,
    ) -> (Vec<&Arc<Submission>>, Vec<Skip>) {
        let open = (self.rejudges.values()).filter(|it| it.state == RejudgeState::Open);
        let in_others: HashSet<u64> = open
            .flat_map(|it| &it.items)
            .map(|it| it.submission)
            .collect();
        let (mut taken, mut skipped) = (Vec::new(), Vec::new());
        let submissions = self
            .submissions
            .values()
            .filter(|it| it.contest == contest.id);
        for submission in submissions.filter(|it| self.meets(contest, it, selection)) {
            let is_overridden = self
                .judgement_of(submission)
                .is_some_and(|it| it.overridden.is_some());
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

    fn meets(&self, contest: &Contest, submission: &Submission, selection: &Selection) -> bool {
        fn allows<T: PartialEq>(listed: &[T], value: Option<&T>) -> bool {
            listed.is_empty() || value.is_some_and(|value| listed.contains(value))
        }
        let judgement = self.judgement_of(submission);
        let time = contest.schedule.contest_time(submission.at);
        let mut runners = judgement.into_iter().flat_map(|it| &it.runners);
        allows(&selection.submissions, Some(&submission.id))
            && allows(&selection.problems, Some(&submission.problem))
            && allows(&selection.teams, Some(&submission.team))
            && allows(&selection.languages, Some(&submission.language))
            && allows(&selection.verdicts, judgement.map(|it| &it.outcome.verdict))
            && (selection.runners.is_empty() || runners.any(|it| selection.runners.contains(it)))
            && selection.from.is_none_or(|from| from <= time)
            && selection.to.is_none_or(|to| time <= to)
    }

    /// The jobs that a rejudge is waiting for.
    pub fn jobs_in(&self, rejudge: u64) -> impl Iterator<Item = &Arc<Job>> {
        (self.jobs.values()).filter(move |job| job.rejudge == Some(rejudge))
    }

    /// The judgement that applying an open rejudge would give to one of its submissions. One that
    /// a judge has ruled on since the rejudge began keeps that ruling.
    pub fn replacement(&self, rejudge: u64, item: &RejudgeItem) -> Option<&Arc<Judgement>> {
        let is_untouched = self.submissions.get(&item.submission)?.judgement == item.before;
        (self.rejudged(rejudge, item.submission)).filter(|_| is_untouched)
    }
}

impl Transaction<'_> {
    pub fn start_rejudge(&mut self, id: &ContestId, new: NewRejudge) -> Result<u64, Refusal> {
        let reason = new.reason.filter(|reason| !reason.trim().is_empty());
        (reason.iter()).try_for_each(|it| check_text("The reason", it, MAX_REASON_CHARS))?;
        let contest = self.unfinalized(id)?;
        let (taken, skipped) = self.state.select(contest, &new.selection);
        if taken.is_empty() {
            return Err(Refusal::conflict(nothing_to_rejudge(&skipped)));
        }
        let number = next_number(&self.state.rejudges);
        for submission in &taken {
            self.put_job(Job {
                rejudge: Some(number),
                // A machine that is in doubt must not have its results reused.
                is_full: new.is_full || !new.selection.runners.is_empty(),
                runs_all_tests: new.runs_all_tests,
                ..self.first_job(submission)?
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
            by: self.by.clone(),
            created: self.now,
            state: RejudgeState::Open,
            applies_itself: new.applies_itself,
            items: items.collect(),
            skipped,
        };
        self.put_rejudge(&rejudge, RejudgeState::Open, "rejudge.start");
        Ok(number)
    }

    /// Replaces all of its submissions' judgements at once.
    pub fn apply_rejudge(&mut self, number: u64) -> Result<(), Refusal> {
        let rejudge = self.rejudge_in(number, RejudgeState::Open)?.clone();
        let waiting = self.state.jobs_in(number).count();
        if waiting > 0 {
            return Err(Refusal::conflict(format!(
                "Submissions still being rejudged: {waiting}."
            )));
        }
        self.apply(&rejudge, None);
        Ok(())
    }

    pub fn discard_rejudge(&mut self, number: u64) -> Result<(), Refusal> {
        let rejudge = self.rejudge_in(number, RejudgeState::Open)?.clone();
        for job in self.state.jobs_in(number) {
            self.put(Change::JobEnded(job.submission));
        }
        self.put_rejudge(&rejudge, RejudgeState::Discarded, "rejudge.discard");
        Ok(())
    }

    /// Brings back the earlier judgements, except where a later ruling or rejudge stands.
    pub fn undo_rejudge(&mut self, number: u64) -> Result<(), Refusal> {
        let state = self.state;
        let rejudge = self.rejudge_in(number, RejudgeState::Applied)?.clone();
        for item in &rejudge.items {
            let submission = state.submissions.get(&item.submission);
            let standing = submission.and_then(|submission| state.judgement_of(submission));
            if standing.is_some_and(|judgement| judgement.rejudge == Some(number)) {
                self.let_stand(item.submission, item.before);
            }
        }
        self.put_rejudge(&rejudge, RejudgeState::Undone, "rejudge.undo");
        Ok(())
    }

    /// Called as the job of `submission` ends. A rejudge that met a fault waits for a judge.
    pub(super) fn apply_if_complete(
        &mut self,
        number: u64,
        submission: u64,
        result: Option<&Arc<Judgement>>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let rejudge = state.rejudge(number)?;
        if !rejudge.applies_itself || state.jobs_in(number).any(|it| it.submission != submission) {
            return Ok(());
        }
        let earlier = (rejudge.items.iter()).filter_map(|item| state.replacement(number, item));
        if !(earlier.chain(result)).any(|it| it.outcome.verdict.is_host_fault()) {
            self.apply(rejudge, result);
        }
        Ok(())
    }

    /// `last` is a result of this same transaction, which the state does not show yet.
    fn apply(&mut self, rejudge: &Rejudge, last: Option<&Arc<Judgement>>) {
        let state = self.state;
        let earlier = (rejudge.items.iter()).filter_map(|it| state.replacement(rejudge.number, it));
        for judgement in earlier.chain(last) {
            self.let_stand(judgement.submission, Some(judgement.number));
        }
        self.put_rejudge(rejudge, RejudgeState::Applied, "rejudge.apply");
    }

    fn rejudge_in(&self, number: u64, expected: RejudgeState) -> Result<&Rejudge, Refusal> {
        let rejudge = self.state.rejudge(number)?;
        self.unfinalized(&rejudge.contest)?;
        let actual = match rejudge.state {
            state if state == expected => return Ok(rejudge),
            RejudgeState::Open => "has not been applied",
            RejudgeState::Applied => "has been applied",
            RejudgeState::Discarded => "has been discarded",
            RejudgeState::Undone => "has been undone",
        };
        Err(Refusal::conflict(format!("Rejudge {number} {actual}.")))
    }

    fn put_rejudge(&mut self, rejudge: &Rejudge, state: RejudgeState, action: &str) {
        let (number, count) = (rejudge.number, rejudge.items.len());
        let detail = format!("Rejudge {number}, submissions: {count}. {}", rejudge.reason);
        self.audit(action, detail.trim_end());
        self.put(Change::Rejudge(Arc::new(Rejudge {
            state,
            ..rejudge.clone()
        })));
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

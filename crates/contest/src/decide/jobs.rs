//! Jobs, and the judgements that end them.

use std::sync::Arc;

use podium_rules::SubmissionId;

use super::{DecisionBuilder, next_number};
use crate::{Change, Job, JobResult, Judgement, Refusal, Submission};

impl DecisionBuilder<'_> {
    pub(super) fn finish_job(&mut self, job: &Job, result: JobResult) -> Result<(), Refusal> {
        let current = self.state.jobs.get(&job.submission);
        if current.is_none_or(|current| current.number != job.number) {
            return Ok(());
        }
        let judgement = Arc::new(Judgement {
            number: next_number(&self.state.judgements),
            submission: job.submission,
            version: job.version,
            rejudge: job.rejudge,
            outcome: result.outcome,
            time_ms: result.time_ms,
            memory_kib: result.memory_kib,
            runners: result.runners,
            started: result.started,
            ended: self.now,
            flag: result.flag,
            is_borderline: result.is_borderline,
            overridden: None,
        });
        self.put(Change::Judgement(judgement.clone()));
        self.end_job(job, Some(&judgement))
    }

    pub(super) fn cancel_job(&mut self, id: &SubmissionId) -> Result<(), Refusal> {
        let state = self.state;
        let submission = state.submission(id)?;
        let job = state.jobs.get(&submission.number);
        let job = job.ok_or_else(|| Refusal::conflict("This submission is not being judged."))?;
        self.audit("job.cancel", self.describe(submission));
        self.end_job(job, None)
    }

    pub(super) fn enqueue(&mut self, id: &SubmissionId) -> Result<(), Refusal> {
        let submission = self.state.submission(id)?;
        let job = self.new_job(submission)?;
        if self.state.jobs.contains_key(&submission.number) {
            return Err(Refusal::conflict(
                "This submission is already being judged.",
            ));
        }
        let judgement = self.state.judgement_of(submission);
        if judgement.is_some_and(|it| it.is_verdict()) {
            return Err(Refusal::conflict(
                "This submission has a verdict. Rejudge it instead.",
            ));
        }
        self.audit("job.enqueue", self.describe(submission));
        self.put_job(job);
        Ok(())
    }

    /// A job for the problem's current version. [`Self::put_job`] assigns its number.
    pub(super) fn new_job(&self, submission: &Submission) -> Result<Job, Refusal> {
        let (problem, _) = self
            .state
            .problem(&submission.contest, &submission.problem)?;
        Ok(Job {
            number: 0,
            submission: submission.number,
            version: problem.version,
            rejudge: None,
            queued: self.now,
            is_full: true,
            runs_all_tests: false,
        })
    }

    /// Replaces any job that the submission has.
    pub(super) fn put_job(&mut self, mut job: Job) {
        self.last_job += 1;
        job.number = self.last_job;
        self.put(Change::Job(job.into()));
    }

    /// Ends a job. `judgement` is the judgement that the submission gets in this decision, if any.
    pub(super) fn end_job(
        &mut self,
        job: &Job,
        judgement: Option<&Arc<Judgement>>,
    ) -> Result<(), Refusal> {
        self.put(Change::JobEnded(job.submission));
        match job.rejudge {
            Some(rejudge) => self.apply_if_complete(rejudge, job.submission, judgement),
            None => Ok(()),
        }
    }
}

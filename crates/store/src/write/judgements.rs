//! Jobs, and the judgements that end them.

use std::sync::Arc;

use podium_rules::board::Outcome;
use podium_rules::{Moment, Score, SubmissionId, Verdict};

use super::{MAX_REASON_CHARS, Transaction, next_number, require};
use crate::{Change, Job, Judgement, PackedReport, Refusal, Submission, check_text};

/// What the grader made of a job.
#[derive(Clone, Debug)]
pub struct NewJudgement {
    pub outcome: Outcome,
    pub time_ms: u64,
    pub memory_kib: u64,
    pub runners: Vec<String>,
    pub started: Moment,
    pub flag: Option<String>,
    pub report: PackedReport,
}

impl Transaction<'_> {
    /// Ends a job with its judgement. The result of a job that has already ended, or has been
    /// replaced, is dropped: that is why a job may run twice and never counts twice.
    pub fn finish_job(&mut self, job: &Job, new: NewJudgement) -> Result<(), Refusal> {
        let current = self.state.jobs.get(&job.submission);
        if current.is_none_or(|current| current.number != job.number) {
            return Ok(());
        }
        let judgement = Arc::new(Judgement {
            number: next_number(&self.state.judgements),
            submission: job.submission,
            version: job.version,
            rejudge: job.rejudge,
            outcome: new.outcome,
            time_ms: new.time_ms,
            memory_kib: new.memory_kib,
            runners: new.runners,
            started: new.started,
            ended: self.now,
            flag: new.flag,
            overridden: None,
        });
        self.writes.reports.push((judgement.number, new.report));
        self.put(Change::Judgement(judgement.clone()));
        if job.rejudge.is_none() {
            self.let_stand(job.submission, Some(judgement.number));
        }
        self.end_job(job, Some(&judgement))
    }

    /// The submission keeps the judgement that it has, or stays without one.
    pub fn cancel_job(&mut self, id: &SubmissionId) -> Result<(), Refusal> {
        let state = self.state;
        let submission = state.submission(id)?;
        let job = state.jobs.get(&submission.number);
        let job = job.ok_or_else(|| Refusal::conflict("This submission is not being judged."))?;
        self.audit("job.cancel", self.describe(submission));
        self.end_job(job, None)
    }

    /// Queues a submission whose job was cancelled, or ended in a fault of the host's.
    pub fn enqueue(&mut self, id: &SubmissionId) -> Result<(), Refusal> {
        let submission = self.state.submission(id)?;
        if self.state.jobs.contains_key(&submission.number) {
            return Err(Refusal::conflict(
                "This submission is already being judged.",
            ));
        }
        let judgement = self.state.judgement_of(submission);
        if judgement.is_some_and(|it| !it.outcome.verdict.is_host_fault()) {
            return Err(Refusal::conflict(
                "This submission has a verdict. Rejudge it instead.",
            ));
        }
        self.audit("job.enqueue", self.describe(submission));
        self.put_job(self.first_job(submission)?);
        Ok(())
    }

    /// Sets the verdict by hand. The score is full for AC, and nothing otherwise, unless it is given.
    pub fn override_verdict(
        &mut self,
        id: &SubmissionId,
        verdict: Verdict,
        score: Option<Score>,
        reason: &str,
    ) -> Result<(), Refusal> {
        check_text("The reason", reason, MAX_REASON_CHARS)?;
        require(
            !verdict.is_host_fault(),
            "JE and VE cannot be given by hand.",
        )?;
        let state = self.state;
        let submission = self.rulable(id)?.clone();
        let version = state.problem(&submission.contest, &submission.problem)?.1;
        let max_score = version.content.max_score();
        let is_full = verdict == Verdict::Accepted;
        let score = score.unwrap_or(if is_full { max_score } else { Score::ZERO });
        require(
            (Score::ZERO..=max_score).contains(&score),
            &format!("The score must be from 0 to {max_score}."),
        )?;
        let number = next_number(&state.judgements);
        self.put(Change::Judgement(Arc::new(Judgement {
            number,
            submission: submission.number,
            version: version.number,
            rejudge: None,
            outcome: Outcome {
                verdict,
                score,
                max_score,
                subtasks: Vec::new(),
            },
            time_ms: 0,
            memory_kib: 0,
            runners: Vec::new(),
            started: self.now,
            ended: self.now,
            flag: None,
            overridden: Some(format!("{}: {reason}", self.by)),
        })));
        self.let_stand(submission.number, Some(number));
        let subject = self.describe(&submission);
        self.audit(
            "submission.override",
            format!("{subject} is {verdict}: {reason}"),
        );
        match state.jobs.get(&submission.number) {
            Some(job) => self.end_job(job, None),
            None => Ok(()),
        }
    }

    /// A job for the version in use. [`Self::put_job`] numbers it.
    pub(super) fn first_job(&self, submission: &Submission) -> Result<Job, Refusal> {
        let (problem, _) = (self.state).problem(&submission.contest, &submission.problem)?;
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

    pub(super) fn let_stand(&mut self, submission: u64, judgement: Option<u64>) {
        if let Some(submission) = self.state.submissions.get(&submission) {
            self.put(Change::Submission(Arc::new(Submission {
                judgement,
                ..Submission::clone(submission)
            })));
        }
    }

    fn end_job(&mut self, job: &Job, result: Option<&Arc<Judgement>>) -> Result<(), Refusal> {
        self.put(Change::JobEnded(job.submission));
        match job.rejudge {
            Some(rejudge) => self.apply_if_complete(rejudge, job.submission, result),
            None => Ok(()),
        }
    }
}

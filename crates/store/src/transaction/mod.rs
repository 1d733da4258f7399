//! A transaction collects the changes of one write. `podium_contest` decides each of its actions.

mod actions;

use std::sync::Arc;

use podium_contest::{
    Action, AuditEntry, Change, Code, Job, JobResult, NewSubmission, Refusal, State, Submission,
    decide,
};
use podium_rules::board::Outcome;
use podium_rules::{Moment, SubmissionId};

use crate::PackedReport;
use crate::writes::Writes;

/// One all-or-nothing write. Each of its actions is decided on the state that the earlier actions
/// left.
pub struct Transaction<'state> {
    /// The state before the write. [`Self::current`] includes the write's own changes.
    pub state: &'state State,
    pub now: Moment,
    by: String,
    /// A copy of the state, and how many of the write's changes have been applied to it. Most
    /// writes have one action, so the copy is made only when the state is read after a change.
    copy: Option<(State, usize)>,
    writes: Writes,
}

/// The answer to [`Transaction::submit`].
#[derive(Clone, Debug)]
pub struct SubmissionReceipt {
    pub submission: Arc<Submission>,
    /// The upload is a retry, and `submission` was stored earlier.
    pub is_repeat: bool,
}

/// The grader's result for a job, with its report.
#[derive(Clone, Debug)]
pub struct NewJudgement {
    pub outcome: Outcome,
    pub time_ms: u64,
    pub memory_kib: u64,
    pub runners: Vec<String>,
    pub started: Moment,
    pub flag: Option<String>,
    pub is_borderline: bool,
    pub report: PackedReport,
}

impl<'state> Transaction<'state> {
    pub(crate) fn new(state: &'state State, now: Moment, by: String) -> Self {
        Self {
            state,
            now,
            by,
            copy: None,
            writes: Writes::default(),
        }
    }

    pub(crate) fn into_writes(self, has_succeeded: bool) -> Writes {
        if has_succeeded {
            self.writes
        } else {
            Writes::default()
        }
    }

    /// The state with this write's changes so far.
    pub fn current(&mut self) -> &State {
        if self.writes.changes.is_empty() {
            return self.state;
        }
        let (state, applied) = self.copy.get_or_insert_with(|| (self.state.clone(), 0));
        for change in &self.writes.changes[*applied..] {
            state.apply(change);
        }
        *applied = self.writes.changes.len();
        state
    }

    /// Decides an action and adds its changes to the write. A refused action adds nothing, even if
    /// the write continues.
    pub fn perform(&mut self, action: Action) -> Result<(), Refusal> {
        self.changes_of(action).map(drop)
    }

    /// Performs an action, and returns the changes that it made.
    fn changes_of(&mut self, action: Action) -> Result<&[Change], Refusal> {
        let (by, now) = (self.by.clone(), self.now);
        let decision = decide(self.current(), action, &by, now)?;
        let first = self.writes.changes.len();
        self.writes.changes.extend(decision.changes);
        self.writes.audit.extend(decision.audit);
        Ok(&self.writes.changes[first..])
    }

    /// Adds an audit entry for something that the jury did outside the event's records.
    pub fn audit(&mut self, action: &str, detail: impl Into<String>) {
        let entry = AuditEntry::new(self.now, &self.by, action, detail);
        self.writes.audit.push(entry);
    }

    /// [`Action::Submit`], under a random id.
    pub fn submit(&mut self, new: NewSubmission) -> Result<SubmissionReceipt, Refusal> {
        self.submit_as(new_submission_id(), new)
    }

    /// [`Action::Submit`], under an id that no other submission of the event has.
    pub fn submit_as(
        &mut self,
        id: SubmissionId,
        new: NewSubmission,
    ) -> Result<SubmissionReceipt, Refusal> {
        if let Some(earlier) = self.current().repeat_of(&new) {
            return Ok(SubmissionReceipt {
                submission: earlier.clone(),
                is_repeat: true,
            });
        }
        if self.current().submission(&id).is_ok() {
            let message = format!("Another submission has the id \"{id}\".");
            return Err(Refusal::conflict(message));
        }
        let submission = self.record_of(Action::Submit(id, new), |change| match change {
            Change::Submission(it) => Some(it.clone()),
            _ => None,
        })?;
        Ok(SubmissionReceipt {
            submission,
            is_repeat: false,
        })
    }

    /// [`Action::FinishJob`], with the report that is stored beside the judgement.
    pub fn finish_job(&mut self, job: &Job, new: NewJudgement) -> Result<(), Refusal> {
        let result = JobResult {
            outcome: new.outcome,
            time_ms: new.time_ms,
            memory_kib: new.memory_kib,
            runners: new.runners,
            started: new.started,
            flag: new.flag,
            is_borderline: new.is_borderline,
        };
        let changes = self.changes_of(Action::FinishJob(job.clone(), result))?;
        let judgement = changes.iter().find_map(|change| match change {
            Change::Judgement(it) => Some(it.number),
            _ => None,
        });
        let report = judgement.map(|number| (number, new.report));
        self.writes.reports.extend(report);
        Ok(())
    }

    /// Performs an action, and returns the value of `pick` for the last change where it is `Some`.
    fn record_of<T>(
        &mut self,
        action: Action,
        pick: impl Fn(&Change) -> Option<T>,
    ) -> Result<T, Refusal> {
        let record = self.changes_of(action)?.iter().rev().find_map(pick);
        record.ok_or_else(|| Refusal::new(Code::Internal, "The action made no record."))
    }
}

/// Random, so that it tells a team nothing of how much others have submitted.
pub fn new_submission_id() -> SubmissionId {
    random_id().parse().expect("hexadecimal digits make an id")
}

pub(crate) fn random_id() -> String {
    format!("{:016x}", rand::random::<u64>())
}

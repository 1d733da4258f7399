//! Every way to change an event, each with the rules that it must keep.

mod contests;
mod desk;
mod judgements;
mod problems;
mod rejudges;
mod roster;
mod submissions;

use std::collections::BTreeMap;

use podium_rules::{ContestId, Moment};

pub use desk::NewClarification;
pub use judgements::NewJudgement;
pub use problems::NewVersion;
pub use rejudges::NewRejudge;
pub use roster::Member;
pub use submissions::{Accepted, NewSubmission};

use crate::{
    AuditEntry, Change, Contest, Event, PackedReport, Refusal, RunnerAccount, State, check_text,
};

const MAX_NAME_CHARS: usize = 200;
const MAX_REASON_CHARS: usize = 1000;

/// One all-or-nothing write. `state` is as it was before, and does not show its changes.
pub struct Transaction<'state> {
    pub state: &'state State,
    pub now: Moment,
    by: String,
    last_job: u64,
    writes: Writes,
}

#[derive(Default)]
pub(crate) struct Writes {
    pub changes: Vec<Change>,
    pub reports: Vec<(u64, PackedReport)>,
    pub audit: Vec<AuditEntry>,
}

impl Writes {
    pub fn of(change: Change) -> Self {
        Self {
            changes: vec![change],
            ..Self::default()
        }
    }

    pub fn append(&mut self, other: Self) {
        self.changes.extend(other.changes);
        self.reports.extend(other.reports);
        self.audit.extend(other.audit);
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.audit.is_empty()
    }
}

impl<'state> Transaction<'state> {
    pub(crate) fn new(state: &'state State, now: Moment, by: String) -> Self {
        Self {
            state,
            now,
            by,
            last_job: state.last_job,
            writes: Writes::default(),
        }
    }

    pub(crate) fn into_writes(self, is_kept: bool) -> Writes {
        if is_kept {
            self.writes
        } else {
            Writes::default()
        }
    }

    pub fn audit(&mut self, action: &str, detail: impl Into<String>) {
        self.writes.audit.push(AuditEntry {
            number: 0,
            at: self.now,
            by: self.by.clone(),
            action: action.to_owned(),
            detail: detail.into(),
        });
    }

    pub fn rename_event(&mut self, name: &str) -> Result<(), Refusal> {
        check_name(name)?;
        self.edit_event(|event| event.name = name.trim().to_owned());
        Ok(())
    }

    pub fn pause_judging(&mut self, is_paused: bool) {
        self.edit_event(|event| event.is_judging_paused = is_paused);
        let action = if is_paused {
            "judging.pause"
        } else {
            "judging.resume"
        };
        self.audit(action, "All problems");
    }

    pub fn put_runner(&mut self, runner: RunnerAccount) -> Result<(), Refusal> {
        check_name(&runner.name)?;
        self.audit("runner.admit", &runner.name);
        self.put(Change::Runner(runner.into()));
        Ok(())
    }

    pub fn revoke_runner(&mut self, id: &str) -> Result<(), Refusal> {
        let runner = self.state.runners.get(id);
        let runner = runner.ok_or_else(|| Refusal::not_found("runner", id))?;
        self.audit("runner.revoke", &runner.name);
        self.put(Change::RunnerRevoked(id.to_owned()));
        Ok(())
    }

    fn edit_event(&mut self, edit: impl FnOnce(&mut Event)) {
        let mut event = Event::clone(&self.state.event);
        edit(&mut event);
        self.put(Change::Event(event.into()));
    }

    fn put(&mut self, change: Change) {
        self.writes.changes.push(change);
    }

    /// A contest whose results may still change.
    fn unfinalized(&self, id: &ContestId) -> Result<&'state Contest, Refusal> {
        let contest = self.state.contest(id)?;
        match contest.finalized {
            Some(_) => Err(Refusal::conflict(
                "The results of this contest are final. Reopen it to change them.",
            )),
            None => Ok(contest),
        }
    }
}

pub(crate) fn check_name(name: &str) -> Result<(), Refusal> {
    check_text("A name", name, MAX_NAME_CHARS)
}

/// Refuses with `message` unless the rule `holds`.
fn require(holds: bool, message: &str) -> Result<(), Refusal> {
    holds.then_some(()).ok_or_else(|| Refusal::invalid(message))
}

fn next_number<T>(records: &BTreeMap<u64, T>) -> u64 {
    records.last_key_value().map_or(1, |(last, _)| last + 1)
}

pub(crate) fn random_id() -> String {
    format!("{:016x}", rand::random::<u64>())
}

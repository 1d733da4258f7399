//! The tasks that verify a problem and check the machine.

use std::sync::Arc;

use podium_contest::Refusal;
use podium_rules::{ContestId, ProblemId};
use podium_runner::verify::verify;
use podium_runner::{Slot, Watch, doctor};
use podium_setup::recovery::examine_event;
use podium_store::blocking;

use super::Tasks;
use super::verifications::Verification;
use crate::http::addresses::lan_addresses;
use crate::view::{TaskKind, TaskResult, TaskView};

impl Tasks {
    /// Judges the jury's solutions of a problem.
    pub fn verify(
        self: &Arc<Self>,
        contest: ContestId,
        problem: ProblemId,
        runs_all_tests: bool,
    ) -> Result<TaskView, Refusal> {
        let version = self.store.read().problem(&contest, &problem)?.1.clone();
        let (tasks, subject) = (self.clone(), problem.to_string());
        let work = move |_, watch: Watch| {
            blocking(move || {
                let (blobs, slots) = (tasks.store.blobs(), tasks.spare_slots());
                let solutions = verify(&version.content, blobs, &slots, runs_all_tests, &watch);
                let solutions = solutions.map_err(Refusal::invalid)?;
                let verification = Verification {
                    contest: version.contest.clone(),
                    problem,
                    version: version.number,
                    solutions,
                };
                if let Err(error) = verification.save(&tasks.store) {
                    tracing::warn!(%error, "a verification will be forgotten at the next start");
                }
                Ok(verification.into_result())
            })
        };
        self.start(TaskKind::Verification, subject, Some(contest), work)
    }

    /// Checks the host with real runs.
    pub fn check_machine(self: &Arc<Self>) -> Result<TaskView, Refusal> {
        let tasks = self.clone();
        let work = move |_, watch: Watch| {
            blocking(move || {
                let mut progress =
                    |it: doctor::DoctorProgress| watch.report(it.title, it.done, it.total);
                let (runner, folder) = (tasks.grader.runner(), tasks.store.folder());
                let mut report =
                    doctor::examine(&runner, Some(folder), &lan_addresses(), &mut progress);
                examine_event(folder, &mut report);
                Ok(TaskResult::Doctor { report })
            })
        };
        self.start(TaskKind::Doctor, "host".into(), None, work)
    }

    /// Slots for a task, in addition to the grader's slots. During a contest a task gets only one
    /// slot, so that teams' runs are not slowed.
    pub(super) fn spare_slots(&self) -> Vec<Slot> {
        let is_under_way = self.store.read().is_under_way(self.store.now());
        self.grader.runner().slots(is_under_way.then_some(1))
    }
}

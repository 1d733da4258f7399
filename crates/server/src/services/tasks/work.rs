//! The kinds of task: importing a package, verifying a problem, and checking the machine.

use std::path::PathBuf;
use std::sync::Arc;

use podium_contest::Refusal;
use podium_rules::{ContestId, ProblemId};
use podium_runner::verify::verify;
use podium_runner::{Slot, Watch, doctor};
use podium_setup::problems::{Import, packages_in};
use podium_setup::recovery::examine_event;
use podium_store::blocking;
use tempfile::TempDir;

use super::Tasks;
use super::verifications::Verification;
use crate::auth::User;
use crate::http::addresses::lan_addresses;
use crate::view::{TaskKind, TaskResult, TaskView};

const MAX_PACKAGES: usize = 200;

impl Tasks {
    /// Starts a task for each package that is at, or directly inside, one of the host's paths.
    pub fn import_paths(
        self: &Arc<Self>,
        user: &User,
        contest: &ContestId,
        paths: &[String],
        links: bool,
    ) -> Result<Vec<TaskView>, Refusal> {
        self.store.read().contest(contest)?;
        let packages: Vec<PathBuf> = paths
            .iter()
            .flat_map(|it| packages_in(it.as_ref()))
            .collect();
        if !(1..=MAX_PACKAGES).contains(&packages.len()) {
            return Err(Refusal::invalid("Import from 1 to 200 packages at a time."));
        }
        packages
            .into_iter()
            .map(|path| self.import(user, contest, path, links, None))
            .collect()
    }

    /// Imports the folder that a problem is linked to again.
    pub fn reimport(
        self: &Arc<Self>,
        user: &User,
        contest: &ContestId,
        problem: &ProblemId,
    ) -> Result<TaskView, Refusal> {
        let linked = self
            .store
            .read()
            .problem(contest, problem)?
            .0
            .linked
            .clone();
        let folder =
            linked.ok_or_else(|| Refusal::conflict("This problem is linked to no folder."))?;
        self.import(user, contest, folder, true, None)
    }

    /// `upload` is the temporary folder that holds the package. The folder is kept until the task
    /// has ended.
    pub fn import(
        self: &Arc<Self>,
        user: &User,
        contest: &ContestId,
        path: PathBuf,
        links: bool,
        upload: Option<TempDir>,
    ) -> Result<TaskView, Refusal> {
        let subject = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let import = Import {
            contest: contest.clone(),
            packages: vec![path],
            by: user.name.clone(),
            is_admin: user.is_admin(),
            links,
            discards_edits: false,
        };
        let tasks = self.clone();
        let work = async move |watch: Watch| {
            let _upload = upload;
            let mut summaries = import.run(&tasks.store, tasks.spare_slots(), watch).await?;
            let summary = summaries
                .pop()
                .ok_or_else(|| Refusal::internal("an import gave nothing"))?;
            Ok(TaskResult::Import { summary })
        };
        self.start(TaskKind::Import, subject, Some(contest.clone()), work)
    }

    /// Judges the jury's solutions of a problem.
    pub fn verify(
        self: &Arc<Self>,
        contest: ContestId,
        problem: ProblemId,
        runs_all_tests: bool,
    ) -> Result<TaskView, Refusal> {
        let version = self.store.read().problem(&contest, &problem)?.1.clone();
        let (tasks, subject) = (self.clone(), problem.to_string());
        let work = move |watch: Watch| {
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
        let work = move |watch: Watch| {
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
    fn spare_slots(&self) -> Vec<Slot> {
        let is_under_way = self.store.read().is_under_way(self.store.now());
        self.grader.runner().slots(is_under_way.then_some(1))
    }
}

//! Keeps each problem's last verification in the event's folder, so that it outlives a restart.
//! A verification measures one machine, so it is not in the database or in backups.

use std::fs;
use std::io;
use std::path::PathBuf;

use podium_problem_core::BlobId;
use podium_rules::{ContestId, ProblemId};
use podium_runner::Progress;
use podium_runner::verify::{Agreement, Verified};
use podium_store::Store;
use serde::{Deserialize, Serialize};

use crate::view::{TaskKind, TaskResult, TaskState, TaskView};

const FOLDER: &str = "verifications";

#[derive(Serialize, Deserialize)]
pub(super) struct Verification {
    pub contest: ContestId,
    pub problem: ProblemId,
    pub version: u64,
    pub solutions: Vec<Verified>,
}

impl Verification {
    pub fn save(&self, store: &Store) -> io::Result<()> {
        fs::create_dir_all(store.folder().join(FOLDER))?;
        let path = path_of(store, &self.contest, &self.problem);
        let part = path.with_extension("part");
        fs::write(&part, serde_json::to_vec(self)?)?;
        fs::rename(part, path)
    }

    /// A problem whose file is missing or damaged counts as not verified.
    pub fn load_all(store: &Store) -> Vec<Self> {
        let state = store.read();
        let load = |contest: &ContestId, problem: &ProblemId| {
            let bytes = fs::read(path_of(store, contest, problem)).ok()?;
            let stored: Self = serde_json::from_slice(&bytes).ok()?;
            let mut versions = state.versions_of(contest, problem);
            versions
                .any(|it| it.number == stored.version)
                .then_some(stored)
        };
        let all = state.contests.values().flat_map(|contest| {
            let problems = contest.problems.iter();
            problems.filter_map(|it| load(&contest.id, &it.id))
        });
        all.collect()
    }

    pub fn into_result(self) -> TaskResult {
        let solutions = || self.solutions.iter();
        let count = |agreement| solutions().filter(|it| it.agreement == agreement).count();
        TaskResult::Verification {
            disagreements: count(Agreement::Disagrees),
            accepted: solutions().filter(|it| it.is_accepted()).count(),
            not_judged: count(Agreement::NotJudged),
            problem: self.problem,
            version: self.version,
            solutions: self.solutions.into(),
        }
    }

    pub fn into_task(self, number: u64) -> TaskView {
        TaskView {
            number,
            kind: TaskKind::Verification,
            subject: self.problem.to_string(),
            contest: Some(self.contest.clone()),
            state: TaskState::Done,
            progress: Progress::default(),
            error: None,
            result: Some(self.into_result()),
        }
    }
}

/// The name is a hash, because two ids together can be too long for a file name.
fn path_of(store: &Store, contest: &ContestId, problem: &ProblemId) -> PathBuf {
    let hash = BlobId::of(format!("{contest}/{problem}").as_bytes());
    store.folder().join(FOLDER).join(format!("{hash}.json"))
}

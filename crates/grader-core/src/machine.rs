//! What the grader needs of a machine that judges.

use std::collections::BTreeMap;
use std::sync::Arc;

use futures_util::future::BoxFuture;
use podium_runner::judging::{Job, StepResult, Task};
use podium_runner::{IsolationFault, LanguageSettings, Runner};
use serde::{Deserialize, Serialize};
use tokio_util::sync::CancellationToken;
use utoipa::ToSchema;

use crate::speed;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct MachineInfo {
    /// Judgements record it.
    pub name: String,
    pub slots: usize,
    pub cores: usize,
    pub memory_bytes: u64,
    /// The version of each installed language, by its id.
    pub languages: BTreeMap<String, String>,
    /// Greater is faster. It is measured only where there are machines to compare.
    pub speed: Option<f64>,
}

/// One step, lent to one slot until it ends or is cancelled.
#[derive(Clone, Debug)]
pub struct Lease {
    pub slot: usize,
    pub job: Arc<Job>,
    pub task: Task,
    pub languages: Arc<LanguageSettings>,
    pub cancel: CancellationToken,
}

/// Why a step has no result. None of these is the team's fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    /// It was cancelled, or its machine went away. That costs the job no try.
    Withdrawn,
    /// This machine lacks something that the job needs, and leaves it to others.
    Unable(String),
    /// The machine rests, and the job waits.
    DiskFull,
    NoIsolation(IsolationFault),
    /// Costs the job one of its tries.
    Host(String),
}

pub trait Performer: Send + Sync {
    /// Resolves when the slot is free again, which must be soon after the lease is cancelled.
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>>;
}

impl MachineInfo {
    /// Describes this machine. It blocks while toolchains are looked for.
    pub fn here(name: impl Into<String>, runner: &Runner, slots: usize) -> Self {
        let installed = runner.languages().iter().filter(|it| it.is_installed());
        let languages = installed.map(|it| (it.id().to_owned(), it.version().to_owned()));
        Self {
            name: name.into(),
            slots,
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            memory_bytes: memory_bytes().unwrap_or(0),
            languages: languages.collect(),
            speed: speed::measured(),
        }
    }
}

fn memory_bytes() -> Option<u64> {
    let info = std::fs::read_to_string("/proc/meminfo").ok()?;
    let total = info
        .lines()
        .find_map(|line| line.strip_prefix("MemTotal:"))?;
    let kib: u64 = total.split_whitespace().next()?.parse().ok()?;
    Some(kib * 1024)
}

//! The interface between the grader and a machine that judges.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::sync::Arc;

use futures_util::future::BoxFuture;
use podium_problem_core::{BlobId, BlobStore};
use podium_runner::judging::{JudgingRequest, StepRequest, StepResult};
use podium_runner::{IsolationFault, LanguageSettings, Runner};
use serde::{Deserialize, Serialize};
use tokio_util::sync::CancellationToken;
use utoipa::ToSchema;

use crate::speed;

/// The name of the grader's own machine in the status and in judgements. Code that attaches another
/// machine must not give it this name.
pub const LOCAL_MACHINE_NAME: &str = "host";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct MachineInfo {
    /// Each judgement records the names of the machines that worked on it.
    pub name: String,
    pub slots: usize,
    pub cores: usize,
    pub memory_bytes: u64,
    /// The version of each installed language, by its id.
    pub languages: BTreeMap<String, String>,
    /// Greater is faster. The speed is measured only where there are machines to compare.
    pub speed: Option<f64>,
}

/// One step of a job, given to one slot until the step ends or is cancelled.
#[derive(Clone, Debug)]
pub struct Lease {
    pub slot: usize,
    pub job: Arc<JudgingRequest>,
    pub task: StepRequest,
    pub languages: Arc<LanguageSettings>,
    pub cancel: CancellationToken,
}

/// Why a step has no result. None of these is the team's fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    /// The step was cancelled, or its machine went away. The job loses none of its tries.
    Withdrawn,
    /// The machine lacks something that the job needs, so the job is left to other machines.
    Unable(String),
    /// The machine gets no work for a while. The job loses none of its tries.
    DiskFull,
    /// The machine cannot isolate programs. The grader treats this as it does a full disk.
    NoIsolation(IsolationFault),
    /// A file is missing or does not match its hash. The job is held until the host has the file
    /// intact, and loses none of its tries.
    Damaged(BlobId),
    /// A known program has failed on the machine, which is set aside for that language until it
    /// passes a proof. The job loses none of its tries.
    Unfit { language: String, reason: String },
    /// The machine runs under a limit that is lower than the problem's. The grader treats this as
    /// it does [`Self::Unable`], and also raises an alarm.
    Limited(String),
    /// Any other fault of the machine. The job loses one of its tries.
    Host(String),
}

/// A machine that performs steps.
pub trait Performer: Send + Sync {
    /// Resolves when the slot is free again, which must be soon after the lease is cancelled.
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>>;

    /// Mends a file in `blobs` from this machine's copy. Resolves to whether it did.
    fn copy_back(&self, _blob: BlobId, _blobs: BlobStore) -> BoxFuture<'static, bool> {
        Box::pin(std::future::ready(false))
    }
}

impl MachineInfo {
    /// Describes this machine. Blocks while the runner looks for its toolchains.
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

    /// Adds this machine's speed. The first call in a process blocks for 0.2 s of CPU time.
    pub fn with_measured_speed(self) -> Self {
        Self {
            speed: Some(speed::measure()),
            ..self
        }
    }
}

impl Failure {
    /// [`Self::DiskFull`] if the error is a full disk or quota, or else [`Self::Host`] with
    /// `message`.
    pub fn from_io(error: &io::Error, message: String) -> Self {
        match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Host(message),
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

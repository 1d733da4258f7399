//! The public items of `podium_grader` at commit 46e9465.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use futures_util::future::BoxFuture;
use podium_grader::link::{
    self, GivenBroker, InvalidCode, JoinCode, Link, LinkError, LinkSettings, LinkStatus,
    RunnerOptions, RunnerStatus, judge_for_host,
};
use podium_grader::{
    Alarm, AlarmKind, Attachment, Failure, Grader, GraderSettings, GraderStatus, JobProgress,
    JobState, Lease, LocalSlots, MachineInfo, MachineStatus, Performer, QueueLength, SlotWork,
};
use podium_problem::BlobStore;
use podium_rules::queue::Queue;
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId, TeamId};
use podium_runner::doctor::IsolationFault;
use podium_runner::judging::{Job, Step, StepResult, Task, TestReport};
use podium_runner::{LanguageSettings, Runner, Slot, SlotError};
use podium_store::{Store, StoreError};
use prometheus_client::registry::Registry;
use tokio::sync::broadcast::Receiver;
use tokio_util::sync::CancellationToken;

variants! {
    InvalidCode: Address, Length, Mistyped;
    AlarmKind: Isolation, Disk, NoMachine, MachinesDiffer, Link, JudgeError, Backup, Battery, Clock;
    Failure: Withdrawn, Unable, DiskFull, NoIsolation, Host;
    JobState: Queued, Paused, InProgress, Remote;
}

fields! {
    GivenBroker { address: SocketAddr, reload_command: Vec<String> }
    LinkSettings { enabled: bool, port: Option<NonZeroU16>, program: Option<PathBuf>,
        given: Option<GivenBroker> }
    LinkStatus { is_enabled: bool, is_running: bool, fault: Option<String>, join_codes: Vec<String>,
        runners: Vec<RunnerStatus> }
    RunnerStatus { id: String, name: String, joined: Moment, info: Option<MachineInfo>,
        is_online: bool, fault: Option<String>, bytes_sent: u64 }
    RunnerOptions { code: JoinCode, name: String, slots: Option<usize>, folder: PathBuf,
        cache_size: ByteSize }
    Alarm { kind: AlarmKind, message: String }
    GraderSettings { slots: Option<usize>, deadline: Duration, keeps_files: bool,
        languages: Arc<LanguageSettings> }
    Lease { slot: usize, job: Arc<Job>, task: Task, languages: Arc<LanguageSettings>,
        cancel: CancellationToken }
    MachineInfo { name: String, slots: usize, cores: usize, memory_bytes: u64,
        languages: BTreeMap<String, String>, speed: Option<f64> }
    GraderStatus { is_paused: bool, queues: Vec<QueueLength>, slots: usize, available_slots: usize,
        machines: Vec<MachineStatus>, jobs: Vec<JobProgress>, alarms: Vec<Alarm> }
    JobProgress { submission: SubmissionId, number: u64, contest: ContestId, team: TeamId,
        problem: ProblemId, language: String, queue: Queue, queued: Moment, rejudge: Option<u64>,
        state: JobState, steps: Vec<Step>, tests_done: usize, tests: usize, failed_tries: u32 }
    MachineStatus { info: MachineInfo, is_local: bool, slots: Vec<Option<SlotWork>> }
    QueueLength { queue: Queue, waiting: usize, running: usize }
    SlotWork { submission: Option<SubmissionId>, step: Option<Step>, since: Moment }
}

functions! {
    Link::new(Grader, IpAddr) -> Link;
    Link::status(&Link, &[IpAddr]) -> LinkStatus;
    Link::alarms(&Link) -> Vec<Alarm>;
    LinkSettings::validate(&LinkSettings) -> Result<(), &'static str>;
    LinkSettings::runs_the_same_as(&LinkSettings, &LinkSettings) -> bool;
    Alarm::new(AlarmKind, String) -> Alarm;
    Alarm::without_isolation(&IsolationFault) -> Alarm;
    Grader::attach(&Grader, MachineInfo, Arc<dyn Performer>) -> Attachment;
    Grader::move_to_front(&Grader, u64) -> ();
    Grader::runner(&Grader) -> Runner;
    Grader::settings(&Grader) -> Arc<GraderSettings>;
    Grader::store(&Grader) -> &Store;
    Grader::subscribe(&Grader) -> Receiver<u64>;
    Grader::watch(&Grader) -> tokio::sync::watch::Receiver<()>;
    Grader::registry(&Grader) -> Registry;
    Grader::status(&Grader) -> GraderStatus;
    Grader::alarms(&Grader) -> Vec<Alarm>;
    Grader::progress(&Grader, u64) -> Option<JobProgress>;
    Grader::samples(&Grader, u64) -> Option<Vec<TestReport>>;
    Grader::languages(&Grader) -> BTreeMap<String, String>;
    LocalSlots::new(Vec<Slot>, BlobStore) -> LocalSlots;
    MachineInfo::here(String, &Runner, usize) -> MachineInfo;
    Performer::perform(&dyn Performer, Lease) -> BoxFuture<Result<StepResult, Failure>>;
}

async_functions! {
    Link::configure(&Link, &LinkSettings) -> ();
    Link::stop(&Link) -> ();
    Link::follow(&Link, fn()) -> ();
    Link::renew_code(&Link, &str) -> Result<(), StoreError>;
    Link::revoke(&Link, &str, String) -> Result<(), StoreError>;
    judge_for_host(RunnerOptions, std::future::Ready<()>, fn(&str)) -> Result<(), LinkError>;
    Grader::start(Store, GraderSettings) -> Result<Grader, SlotError>;
    Grader::configure(&Grader, GraderSettings) -> Result<(), SlotError>;
    Grader::errand(&Grader, fn(&Slot) -> ()) -> Option<()>;
    Grader::stop(&Grader, Duration) -> ();
}

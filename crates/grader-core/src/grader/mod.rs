//! The running grader: it follows the store's jobs, and keeps every machine's slots busy.

mod commit;
mod errands;
mod health;
mod holding;
mod steps;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::{Mutex, MutexGuard};
use podium_runner::judging::TestReport;
use podium_runner::{LanguageSettings, Runner, Slot, SlotError};
use podium_store::Store;
use prometheus_client::registry::Registry;
use tokio::runtime::Handle;
use tokio::sync::{broadcast, oneshot, watch};
use tokio_util::sync::CancellationToken;

pub use self::errands::TrialError;
use crate::alarms::{self, Alarm};
use crate::dispatch::{Dispatcher, Machine};
use crate::jobs::JobStage;
use crate::local::LocalSlots;
use crate::machine::{LOCAL_MACHINE_NAME, MachineInfo, Performer};
use crate::metrics::Metrics;
use crate::speed;
use crate::status::{GraderStatus, JobProgress};

/// How far a subscriber may fall behind before it misses progress notices.
const PROGRESS_BUFFER: usize = 4096;

#[derive(Clone, Debug, PartialEq)]
pub struct GraderSettings {
    /// How many slots this machine judges with. By default, as many as it has cores for.
    pub slots: Option<usize>,
    /// The time that one try of a job may take. A job whose own limits allow more gets more.
    pub deadline: Duration,
    /// Whether to save each job's sources and results under `debug/` in the event's folder.
    pub keeps_files: bool,
    pub languages: Arc<LanguageSettings>,
}

/// A handle to the grader, which is cheap to clone. Its methods never read the store while they
/// hold the grader's lock, so they may be called while [`Store::read`] is held.
#[derive(Clone)]
pub struct Grader(Arc<Shared>);

struct Shared {
    store: Store,
    runtime: Handle,
    dispatcher: Mutex<Dispatcher>,
    /// The settings, and a runner that has their languages.
    setup: Mutex<(Arc<GraderSettings>, Runner)>,
    local: tokio::sync::Mutex<Option<Attachment>>,
    metrics: Metrics,
    progressed: broadcast::Sender<u64>,
    changed: watch::Sender<()>,
    stopped: CancellationToken,
}

/// Keeps a machine attached to the grader. Dropping it moves the machine's work to other machines.
pub struct Attachment {
    grader: Grader,
    machine_id: u64,
}

impl Drop for Attachment {
    fn drop(&mut self) {
        let id = self.machine_id;
        if let Some(machine) = self.grader.update(|it| it.machines.remove(&id)) {
            machine.cancel.cancel();
        }
    }
}

impl Grader {
    /// Starts this machine's slots, and resumes every job that the store holds.
    pub async fn start(store: Store, settings: GraderSettings) -> Result<Self, SlotError> {
        let runner = Runner::new(&settings.languages)?;
        let grader = Self(Arc::new(Shared {
            store: store.clone(),
            runtime: Handle::current(),
            dispatcher: Mutex::default(),
            setup: Mutex::new((Arc::new(settings), runner)),
            local: tokio::sync::Mutex::default(),
            metrics: Metrics::new(),
            progressed: broadcast::Sender::new(PROGRESS_BUFFER),
            changed: watch::Sender::new(()),
            stopped: CancellationToken::new(),
        }));
        grader.attach_local().await;
        let mut commits = store.subscribe();
        {
            let state = store.read();
            grader.update(|dispatcher| {
                dispatcher.follow(state.event.clone());
                dispatcher.jobs.refresh(&state, state.jobs.keys().copied());
            });
        }
        let follower = grader.clone();
        grader.spawn(async move {
            while let Some(changes) = commits.recv().await {
                let state = store.read();
                follower.update(|dispatcher| {
                    dispatcher.follow(state.event.clone());
                    dispatcher.jobs.apply(&state, &changes);
                });
            }
        });
        Ok(grader)
    }

    /// Applies new settings. If the slots or the languages change, the steps that are running on
    /// this machine start again.
    pub async fn configure(&self, settings: GraderSettings) -> Result<(), SlotError> {
        let old = self.settings();
        let runner = match old.languages == settings.languages {
            true => self.runner(),
            // Each language is warmed up by its first compile.
            false => Runner::new(&settings.languages).inspect(|it| it.warm_up(Vec::new()))?,
        };
        // Looking for the toolchains blocks, so it is done before any task can use the runner.
        let searcher = runner.clone();
        let _ = tokio::task::spawn_blocking(move || searcher.languages().len()).await;
        let keeps_slots = (&old.languages, old.slots) == (&settings.languages, settings.slots);
        *self.0.setup.lock() = (Arc::new(settings), runner);
        if !keeps_slots {
            self.attach_local().await;
        }
        Ok(())
    }

    /// Lets another machine judge, until the result is dropped.
    pub fn attach(&self, info: MachineInfo, performer: Arc<dyn Performer>) -> Attachment {
        self.add_machine(info, performer, None)
    }

    /// Adds this machine's speed to its [`MachineInfo`]. Call this before attaching other machines,
    /// so that the jury is warned if their speeds differ. A host that judges alone saves the time.
    pub async fn measure_local_speed(&self) {
        let speed = tokio::task::spawn_blocking(speed::measure).await.ok();
        self.update(|dispatcher| {
            let machines = dispatcher.machines.values_mut();
            for machine in machines.filter(|it| it.local.is_some()) {
                machine.info.speed = speed;
            }
        });
    }

    /// Runs short work on one of this machine's slots, as soon as no job needs the slot.
    /// `None` if this machine has no slot, or the grader stops first.
    pub async fn run_on_idle_slot<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Slot) -> T + Send + 'static,
    ) -> Option<T> {
        let (reply, result) = oneshot::channel();
        let call = move |slot: &Slot| {
            if !reply.is_closed() {
                let _ = reply.send(work(slot));
            }
        };
        if self.settings().slots == Some(0) {
            return None;
        }
        self.update(|dispatcher| dispatcher.waiting_calls.push_back(Box::new(call)));
        result.await.ok()
    }

    /// Puts the submission's job before all other jobs, whatever its queue.
    pub fn move_to_front(&self, submission: u64) {
        self.update(|dispatcher| dispatcher.jobs.queues.move_to_front(submission));
    }

    /// Starts no more jobs, and waits at most `grace` for the started jobs to end. Unfinished jobs
    /// stay in the store for the next start.
    pub async fn stop(&self, grace: Duration) {
        let mut changed = self.watch();
        self.update(|dispatcher| dispatcher.is_stopping = true);
        let is_busy = || {
            let dispatcher = self.dispatcher();
            let mut jobs = dispatcher.jobs.by_submission.values();
            dispatcher.busy_slots().next().is_some()
                || jobs.any(|job| matches!(job.stage, JobStage::Committing))
        };
        let drained = async { while is_busy() && changed.changed().await.is_ok() {} };
        let _ = tokio::time::timeout(grace, drained).await;
        self.0.local.lock().await.take();
        self.0.stopped.cancel();
        self.dispatcher().waiting_calls.clear();
    }

    pub fn runner(&self) -> Runner {
        self.0.setup.lock().1.clone()
    }

    pub fn settings(&self) -> Arc<GraderSettings> {
        self.0.setup.lock().0.clone()
    }

    pub fn store(&self) -> &Store {
        &self.0.store
    }

    pub fn status(&self) -> GraderStatus {
        GraderStatus::of(&self.dispatcher())
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        alarms::current(&self.dispatcher())
    }

    /// `None` if the submission has no job.
    pub fn progress(&self, submission: u64) -> Option<JobProgress> {
        JobProgress::of(&self.dispatcher(), submission)
    }

    /// The results of a job's samples, from when they have run until the job has its verdict.
    pub fn samples(&self, submission: u64) -> Option<Vec<TestReport>> {
        match &self.dispatcher().jobs.by_submission.get(&submission)?.stage {
            JobStage::Judging(judging) => judging.samples(),
            _ => None,
        }
    }

    /// Each language that any machine has, with its version on the first machine that has it.
    pub fn languages(&self) -> BTreeMap<String, String> {
        let dispatcher = self.dispatcher();
        let machines = dispatcher.machines.values().rev();
        machines.flat_map(|it| it.info.languages.clone()).collect()
    }

    /// Whether the other machines in use can judge in every language that these machines have.
    pub fn can_do_without(&self, names: &[String]) -> bool {
        let dispatcher = self.dispatcher();
        let (named, others): (Vec<&Machine>, Vec<&Machine>) = dispatcher
            .machines
            .values()
            .partition(|it| names.contains(&it.info.name));
        let records = names
            .iter()
            .filter_map(|it| dispatcher.event.machines.get(it));
        let languages = named.iter().flat_map(|it| it.info.languages.keys());
        let mut languages = languages.chain(records.flat_map(|it| it.languages.keys()));
        languages.all(|language| others.iter().any(|it| it.takes_language(language)))
    }

    /// As [`Self::languages`], for every runner that has joined and has not been revoked, whether
    /// or not it is attached.
    pub fn languages_of_runners(&self) -> BTreeMap<String, String> {
        let dispatcher = self.dispatcher();
        let records = dispatcher.event.machines.values();
        records.flat_map(|it| it.languages.clone()).collect()
    }

    /// The Prometheus metrics, with the queues and slots as they are at this call.
    pub fn registry(&self) -> Registry {
        self.registry_with(self.alarms())
    }

    /// As [`Self::registry`], for a host that has more alarms than the grader's own.
    pub fn registry_with(&self, alarms: Vec<Alarm>) -> Registry {
        let status = self.status();
        self.0.metrics.registry(&GraderStatus { alarms, ..status })
    }

    /// Gets a submission's number when its job starts, has compiled, or has run its samples.
    pub fn subscribe(&self) -> broadcast::Receiver<u64> {
        self.0.progressed.subscribe()
    }

    /// Is notified whenever [`Self::status`] or the languages of [`Self::settings`] may have
    /// changed.
    pub fn watch(&self) -> watch::Receiver<()> {
        self.0.changed.subscribe()
    }

    /// Notifies the receivers of [`Self::watch`]. This is for code whose own state is shown
    /// together with the grader's, such as the alarms of the link to other machines.
    pub fn notify_watchers(&self) {
        self.0.changed.send_replace(());
    }

    /// Attaches this machine with the current settings, in place of its earlier slots.
    async fn attach_local(&self) {
        let mut attachment = self.0.local.lock().await;
        if attachment.take().is_some() {
            LocalSlots::wait_for_core_release().await;
        }
        let (runner, count) = (self.runner(), self.settings().slots);
        let blobs = self.store().blobs().clone();
        let creating = tokio::task::spawn_blocking(move || {
            let slots = runner.slots(count);
            let info = MachineInfo::here(LOCAL_MACHINE_NAME, &runner, slots.len());
            (info, Arc::new(LocalSlots::new(slots, blobs)))
        });
        if let Ok((info, slots)) = creating.await {
            *attachment = Some(self.add_machine(info, slots.clone(), Some(slots)));
        }
    }

    fn add_machine(
        &self,
        info: MachineInfo,
        performer: Arc<dyn Performer>,
        local: Option<Arc<LocalSlots>>,
    ) -> Attachment {
        let machine = Machine {
            slots: (0..info.slots).map(|_| None).collect(),
            info,
            performer,
            local,
            is_backing_off: false,
            fault: None,
            failures_in_a_row: Default::default(),
            set_aside: BTreeMap::new(),
            lower_limit: None,
            is_drained: false,
            cancel: self.0.stopped.child_token(),
        };
        let machine_id = self.update(|dispatcher| {
            dispatcher.last_machine_id += 1;
            let id = dispatcher.last_machine_id;
            dispatcher.machines.insert(id, machine);
            dispatcher.follow(dispatcher.event.clone());
            id
        });
        let grader = self.clone();
        Attachment { grader, machine_id }
    }

    /// Changes the dispatcher's state, and then gives work to every slot that can take some.
    fn update<T>(&self, change: impl FnOnce(&mut Dispatcher) -> T) -> T {
        let mut dispatcher = self.dispatcher();
        let result = change(&mut dispatcher);
        self.fill_slots(&mut dispatcher);
        drop(dispatcher);
        self.notify_watchers();
        result
    }

    fn dispatcher(&self) -> MutexGuard<'_, Dispatcher> {
        self.0.dispatcher.lock()
    }

    fn announce_progress(&self, submission: u64) {
        let _ = self.0.progressed.send(submission);
    }

    /// Spawns a task that is cancelled when the grader stops.
    fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        let stopped = self.0.stopped.clone();
        self.0
            .runtime
            .spawn(stopped.run_until_cancelled_owned(task));
    }
}

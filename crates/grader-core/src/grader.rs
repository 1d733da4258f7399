use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use podium_runner::{LanguageSettings, Runner, Slot, SlotError};
use podium_store::Store;
use tokio::runtime::Handle;
use tokio::sync::{broadcast, oneshot, watch};
use tokio_util::sync::CancellationToken;

use crate::dispatch::{Dispatch, Machine};
use crate::jobs::Stage;
use crate::local::RELEASE_CORES;
use crate::metrics::Metrics;
use crate::{LocalSlots, MachineInfo, Performer, speed};

pub const LOCAL_NAME: &str = "host";
const SIGNALS_KEPT: usize = 4096;

#[derive(Clone, Debug, PartialEq)]
pub struct GraderSettings {
    /// How many of this machine's slots judge. By default, as many as it has cores for.
    pub slots: Option<usize>,
    /// A job whose own limits need longer gets longer.
    pub deadline: Duration,
    /// Each job's sources and results are written under `debug/` in the event.
    pub keeps_files: bool,
    pub languages: Arc<LanguageSettings>,
}

/// It is cheap to clone. Its methods never read the store under their own lock, so they may be
/// called while [`Store::read`] is held.
#[derive(Clone)]
pub struct Grader(Arc<Shared>);

struct Shared {
    store: Store,
    runtime: Handle,
    dispatch: Mutex<Dispatch>,
    setup: Mutex<(Arc<GraderSettings>, Runner)>,
    local: tokio::sync::Mutex<Option<Attachment>>,
    metrics: Metrics,
    signals: broadcast::Sender<u64>,
    changed: watch::Sender<()>,
    stopped: CancellationToken,
}

/// A machine judges until this is dropped. Then its work moves to others.
pub struct Attachment {
    grader: Grader,
    id: u64,
}

impl Drop for Attachment {
    fn drop(&mut self) {
        let machine = self.grader.change(|it| it.machines.remove(&self.id));
        machine.inspect(|machine| machine.cancel.cancel());
    }
}

impl Grader {
    /// Resumes every job that the store holds.
    pub async fn start(store: Store, settings: GraderSettings) -> Result<Self, SlotError> {
        let runner = Runner::new(&settings.languages)?;
        let grader = Self(Arc::new(Shared {
            store: store.clone(),
            runtime: Handle::current(),
            dispatch: Mutex::default(),
            setup: Mutex::new((Arc::new(settings), runner)),
            local: tokio::sync::Mutex::default(),
            metrics: Metrics::new(),
            signals: broadcast::Sender::new(SIGNALS_KEPT),
            changed: watch::Sender::new(()),
            stopped: CancellationToken::new(),
        }));
        grader.attach_local().await;
        let mut commits = store.subscribe();
        {
            let state = store.read();
            grader.change(|it| it.jobs.refresh(&state, state.jobs.keys().copied()));
        }
        let follower = grader.clone();
        grader.spawn(async move {
            while let Some(changes) = commits.recv().await {
                let state = store.read();
                follower.change(|dispatch| dispatch.jobs.follow(&state, &changes));
            }
        });
        Ok(grader)
    }

    /// Steps that are under way on this machine start over if its slots or languages change.
    pub async fn configure(&self, settings: GraderSettings) -> Result<(), SlotError> {
        let old = self.settings();
        let runner = match old.languages == settings.languages {
            true => self.runner(),
            false => Runner::new(&settings.languages)?,
        };
        let sought = runner.clone();
        let _ = tokio::task::spawn_blocking(move || sought.languages().len()).await;
        let is_same = (&old.languages, old.slots) == (&settings.languages, settings.slots);
        *lock(&self.0.setup) = (Arc::new(settings), runner);
        if !is_same {
            self.attach_local().await;
        }
        Ok(())
    }

    async fn attach_local(&self) {
        let mut attachment = self.0.local.lock().await;
        if attachment.take().is_some() {
            tokio::time::sleep(RELEASE_CORES).await;
        }
        let (runner, count) = (self.runner(), self.settings().slots);
        let blobs = self.store().blobs().clone();
        let made = tokio::task::spawn_blocking(move || {
            let slots = runner.slots(count);
            let info = MachineInfo::here(LOCAL_NAME, &runner, slots.len());
            (info, Arc::new(LocalSlots::new(slots, blobs)))
        });
        if let Ok((info, slots)) = made.await {
            *attachment = Some(self.add_machine(info, slots.clone(), Some(slots)));
        }
    }

    /// Lets another machine judge.
    pub fn attach(&self, info: MachineInfo, performer: Arc<dyn Performer>) -> Attachment {
        self.add_machine(info, performer, None)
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
            is_resting: false,
            fault: None,
            cancel: self.0.stopped.child_token(),
        };
        let id = self.change(|dispatch| {
            dispatch.last_machine += 1;
            dispatch.machines.insert(dispatch.last_machine, machine);
            dispatch.last_machine
        });
        let grader = self.clone();
        Attachment { grader, id }
    }

    /// Measures this machine, now that there may be others to compare it with.
    pub async fn measure_speed(&self) {
        let speed = tokio::task::spawn_blocking(speed::measure).await.ok();
        self.change(|dispatch| {
            let machines = dispatch.machines.values_mut();
            (machines.filter(|it| it.local.is_some())).for_each(|it| it.info.speed = speed);
        });
    }

    pub async fn languages_differ_from(&self, languages: &LanguageSettings) {
        let mut changed = self.watch();
        while *self.settings().languages == *languages && changed.changed().await.is_ok() {}
    }

    /// Runs short work on one of this machine's slots, once no job needs it.
    /// There is no result if this machine has no slot, or the grader stops first.
    pub async fn run_on_idle_slot<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Slot) -> T + Send + 'static,
    ) -> Option<T> {
        let (reply, result) = oneshot::channel();
        let errand = move |slot: &Slot| {
            if !reply.is_closed() {
                let _ = reply.send(work(slot));
            }
        };
        if self.settings().slots == Some(0) {
            return None;
        }
        self.change(|dispatch| dispatch.errands.push_back(Box::new(errand)));
        result.await.ok()
    }

    pub fn move_to_front(&self, submission: u64) {
        self.change(|dispatch| dispatch.jobs.queues.move_to_front(submission));
    }

    /// Begins no more jobs, and gives those that have begun `grace` to end. The store keeps the
    /// others for the next start.
    pub async fn stop(&self, grace: Duration) {
        let mut changed = self.watch();
        self.change(|dispatch| dispatch.is_stopping = true);
        let is_busy = || {
            let dispatch = self.dispatch();
            let mut entries = dispatch.jobs.entries.values();
            dispatch.holders().next().is_some()
                || entries.any(|it| matches!(it.stage, Stage::Committing))
        };
        let drained = async { while is_busy() && changed.changed().await.is_ok() {} };
        let _ = tokio::time::timeout(grace, drained).await;
        self.0.local.lock().await.take();
        self.0.stopped.cancel();
        self.dispatch().errands.clear();
    }

    pub fn runner(&self) -> Runner {
        lock(&self.0.setup).1.clone()
    }

    pub fn settings(&self) -> Arc<GraderSettings> {
        lock(&self.0.setup).0.clone()
    }

    pub fn store(&self) -> &Store {
        &self.0.store
    }

    /// The submissions whose jobs have just begun, been compiled, or run their samples.
    pub fn subscribe(&self) -> broadcast::Receiver<u64> {
        self.0.signals.subscribe()
    }

    /// Marked whenever [`Self::status`] may have changed.
    pub fn watch(&self) -> watch::Receiver<()> {
        self.0.changed.subscribe()
    }

    /// Marks [`Self::watch`], for a change that is shown with the grader's status but kept elsewhere.
    pub fn notify_watchers(&self) {
        self.change(|_| ());
    }

    /// Makes a change, then fills the slots that it has freed or found work for.
    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut Dispatch) -> T) -> T {
        let mut dispatch = self.dispatch();
        let result = change(&mut dispatch);
        self.fill(&mut dispatch);
        drop(dispatch);
        self.0.changed.send_replace(());
        result
    }

    pub(crate) fn dispatch(&self) -> MutexGuard<'_, Dispatch> {
        lock(&self.0.dispatch)
    }

    pub(crate) fn metrics(&self) -> &Metrics {
        &self.0.metrics
    }

    pub(crate) fn signal(&self, submission: u64) {
        let _ = self.0.signals.send(submission);
    }

    /// The task ends with the grader.
    pub fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        (self.0.runtime).spawn(self.0.stopped.clone().run_until_cancelled_owned(task));
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

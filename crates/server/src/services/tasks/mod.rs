//! The queue of the jury's background tasks, which run one at a time. `imports` and `work` implement
//! the kinds of task.

mod collections;
mod imports;
mod verifications;
mod work;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use podium_contest::{Code, Refusal, Role};
use podium_grader_core::Grader;
use podium_rules::ContestId;
use podium_runner::{Progress, Watch};
use podium_setup::collect::Gathering;
use podium_store::Store;
use tokio::sync::mpsc;

pub use self::collections::Collecting;
use self::imports::HeldImport;
pub use self::imports::ImportRequest;
use self::verifications::Verification;
use crate::background::Background;
use crate::live::{Hub, ServerMessage};
use crate::view::{TaskKind, TaskResult, TaskState, TaskView};

const MAX_TASKS: usize = 300;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(150);

pub struct Tasks {
    store: Store,
    grader: Grader,
    hub: Arc<Hub>,
    background: Background,
    registry: Mutex<Registry>,
}

#[derive(Default)]
struct Registry {
    tasks: BTreeMap<u64, (TaskView, Watch)>,
    /// The imports that wait to be confirmed, by their tasks' numbers.
    held: BTreeMap<u64, HeldImport>,
    /// The folders that were read last, with their task's number, until they are confirmed.
    gathering: Option<(u64, Gathering)>,
    last_number: u64,
    /// This channel closes when the most recently queued task has ended. The next task waits for
    /// that.
    latest: Option<mpsc::Receiver<()>>,
}

impl Tasks {
    pub fn new(store: Store, grader: Grader, hub: Arc<Hub>, background: Background) -> Arc<Self> {
        let mut registry = Registry::default();
        for verification in Verification::load_all(&store) {
            registry.last_number += 1;
            let task = verification.into_task(registry.last_number);
            registry.tasks.insert(task.number, (task, Watch::default()));
        }
        Arc::new(Self {
            store,
            grader,
            hub,
            background,
            registry: Mutex::new(registry),
        })
    }

    pub fn list(&self) -> Vec<TaskView> {
        self.registry
            .lock()
            .tasks
            .values()
            .map(|(task, _)| task.brief())
            .collect()
    }

    pub fn get(&self, number: u64) -> Result<TaskView, Refusal> {
        let registry = self.registry.lock();
        let task = registry.tasks.get(&number).map(|(task, _)| task.clone());
        task.ok_or_else(|| Refusal::not_found("task", number))
    }

    /// Cancels an unfinished task, or removes a finished task from the list.
    pub fn dismiss(&self, number: u64) -> Result<(), Refusal> {
        let has_ended = self.get(number)?.has_ended();
        let mut registry = self.registry.lock();
        registry
            .tasks
            .get(&number)
            .inspect(|(_, watch)| watch.cancel());
        registry
            .tasks
            .retain(|&other, _| other != number || !has_ended);
        let held = (
            registry.held.remove(&number),
            registry.gathering.take_if(|it| it.0 == number),
        );
        // Dropping an import removes its files, which can take a while.
        drop(registry);
        drop(held);
        Ok(())
    }

    pub fn cancel_all(&self) {
        self.registry
            .lock()
            .tasks
            .values()
            .for_each(|(_, watch)| watch.cancel());
    }

    /// Queues `work` behind the earlier tasks.
    fn start<F>(
        self: &Arc<Self>,
        kind: TaskKind,
        subject: String,
        contest: Option<ContestId>,
        work: impl FnOnce(u64, Watch) -> F + Send + 'static,
    ) -> Result<TaskView, Refusal>
    where
        F: Future<Output = Result<TaskResult, Refusal>> + Send,
    {
        let mut registry = self.registry.lock();
        if registry.tasks.len() >= MAX_TASKS {
            let oldest = registry.tasks.values().find(|(task, _)| task.has_ended());
            let full = || {
                Refusal::new(
                    Code::TooSoon,
                    "300 tasks are waiting. Let some of them end first.",
                )
            };
            let oldest = oldest.ok_or_else(full)?.0.number;
            registry.tasks.remove(&oldest);
            registry.held.remove(&oldest);
        }
        registry.last_number += 1;
        let number = registry.last_number;
        let task = TaskView {
            number,
            kind,
            subject,
            contest,
            state: TaskState::Waiting,
            progress: Progress::default(),
            error: None,
            result: None,
        };
        let watch = self.watch_task(number);
        registry.tasks.insert(number, (task.clone(), watch.clone()));
        let (running, ended) = mpsc::channel(1);
        let (before, tasks) = (registry.latest.replace(ended), self.clone());
        self.background.spawn(async move {
            tasks.update_task(number, |_| {});
            if let Some(mut before) = before {
                before.recv().await;
            }
            tasks.update_task(number, |task| task.state = TaskState::Running);
            let result = match watch.is_cancelled() {
                true => Err(Refusal::conflict("It was cancelled.")),
                false => work(number, watch.clone()).await,
            };
            if let Err(error) = &result
                && error.code == Code::Internal
            {
                tracing::error!(%error, "a task failed");
            }
            tasks.update_task(number, |task| match result {
                Ok(result) => (task.state, task.result) = (TaskState::Done, Some(result)),
                Err(_) if watch.is_cancelled() => task.state = TaskState::Cancelled,
                Err(error) => (task.state, task.error) = (TaskState::Failed, Some(error.message)),
            });
            drop(running);
        });
        Ok(task)
    }

    fn watch_task(self: &Arc<Self>, number: u64) -> Watch {
        // The registry holds the watch, so a strong reference here would be a cycle.
        let (tasks, last_sent) = (Arc::downgrade(self), Mutex::new(None::<Instant>));
        Watch::new(move |progress| {
            let mut last_sent = last_sent.lock();
            if last_sent.is_none_or(|at| at.elapsed() >= PROGRESS_INTERVAL)
                && let Some(tasks) = tasks.upgrade()
            {
                *last_sent = Some(Instant::now());
                tasks.update_task(number, |task| task.progress = progress);
            }
        })
    }

    fn update_task(&self, number: u64, update: impl FnOnce(&mut TaskView)) {
        let mut registry = self.registry.lock();
        if let Some((task, _)) = registry.tasks.get_mut(&number) {
            update(task);
            self.hub.send_to(
                Role::Judge,
                &ServerMessage::Task {
                    task: task.brief().into(),
                },
            );
        }
    }
}

//! The jury's long work: importing, verifying and checking the machine. One runs at a time.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use podium_rules::{ContestId, ProblemId};
use podium_runner::doctor::DoctorReport;
use podium_runner::verify::Verified;
use podium_runner::{Progress, Watch};
use podium_store::{Code, Refusal, Role};
use serde::Serialize;
use tokio::sync::mpsc;
use utoipa::ToSchema;

use crate::app::{App, lock};
use crate::error::ApiError;
use crate::live::ServerMessage;
use crate::setup::ImportSummary;

const MAX_TASKS: usize = 300;
const PROGRESS_PAUSE: Duration = Duration::from_millis(150);

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct TaskView {
    pub number: u64,
    pub kind: TaskKind,
    /// The package's or the problem's name.
    pub subject: String,
    pub contest: Option<ContestId>,
    pub state: TaskState,
    pub progress: Progress,
    /// Why it failed.
    pub error: Option<String>,
    /// Lists and live messages leave out a verification's solutions.
    pub result: Option<TaskResult>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum TaskKind {
    Import,
    Verification,
    Doctor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum TaskState {
    Waiting,
    Running,
    Done,
    Failed,
    Cancelled,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum TaskResult {
    Import {
        summary: ImportSummary,
    },
    Verification {
        problem: ProblemId,
        version: u64,
        disagreements: usize,
        #[schema(value_type = Vec<Verified>)]
        solutions: Arc<Vec<Verified>>,
    },
    Doctor {
        report: DoctorReport,
    },
}

#[derive(Default)]
pub struct Tasks(Mutex<Registry>);

#[derive(Default)]
struct Registry {
    tasks: BTreeMap<u64, (TaskView, Watch)>,
    last_number: u64,
    /// Closed when the latest task has ended.
    latest: Option<mpsc::Receiver<()>>,
}

impl TaskView {
    fn has_ended(&self) -> bool {
        !matches!(self.state, TaskState::Waiting | TaskState::Running)
    }

    fn brief(&self) -> Self {
        let mut brief = self.clone();
        if let Some(TaskResult::Verification { solutions, .. }) = &mut brief.result {
            *solutions = Arc::default();
        }
        brief
    }
}

impl Tasks {
    pub fn list(&self) -> Vec<TaskView> {
        lock(&self.0)
            .tasks
            .values()
            .map(|(task, _)| task.brief())
            .collect()
    }

    pub fn get(&self, number: u64) -> Result<TaskView, Refusal> {
        let registry = lock(&self.0);
        let task = registry.tasks.get(&number).map(|(task, _)| task.clone());
        task.ok_or_else(|| Refusal::not_found("task", number))
    }

    /// Cancels a task that has not ended, and forgets one that has.
    pub fn dismiss(&self, number: u64) -> Result<(), Refusal> {
        let has_ended = self.get(number)?.has_ended();
        let mut registry = lock(&self.0);
        registry
            .tasks
            .get(&number)
            .inspect(|(_, watch)| watch.cancel());
        registry
            .tasks
            .retain(|&other, _| other != number || !has_ended);
        Ok(())
    }

    pub fn cancel_all(&self) {
        lock(&self.0)
            .tasks
            .values()
            .for_each(|(_, watch)| watch.cancel());
    }
}

impl App {
    pub fn start_task<F>(
        &self,
        kind: TaskKind,
        subject: String,
        contest: Option<ContestId>,
        work: impl FnOnce(Watch) -> F + Send + 'static,
    ) -> Result<TaskView, Refusal>
    where
        F: Future<Output = Result<TaskResult, ApiError>> + Send,
    {
        let mut registry = lock(&self.tasks.0);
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
        let (before, app) = (registry.latest.replace(ended), self.clone());
        self.spawn(async move {
            app.update_task(number, |_| {});
            if let Some(mut before) = before {
                before.recv().await;
            }
            app.update_task(number, |task| task.state = TaskState::Running);
            let result = match watch.is_cancelled() {
                true => Err(Refusal::conflict("It was cancelled.").into()),
                false => work(watch.clone()).await,
            };
            app.update_task(number, |task| match result {
                Ok(result) => (task.state, task.result) = (TaskState::Done, Some(result)),
                Err(_) if watch.is_cancelled() => task.state = TaskState::Cancelled,
                Err(error) => (task.state, task.error) = (TaskState::Failed, Some(error.0.message)),
            });
            drop(running);
        });
        Ok(task)
    }

    fn watch_task(&self, number: u64) -> Watch {
        let (app, told) = (self.clone(), Mutex::new(None::<Instant>));
        Watch::new(move |progress| {
            let mut told = lock(&told);
            if told.is_none_or(|at| at.elapsed() >= PROGRESS_PAUSE) {
                *told = Some(Instant::now());
                app.update_task(number, |task| task.progress = progress);
            }
        })
    }

    fn update_task(&self, number: u64, update: impl FnOnce(&mut TaskView)) {
        let mut registry = lock(&self.tasks.0);
        if let Some((task, watch)) = registry.tasks.get_mut(&number) {
            update(task);
            if task.has_ended() {
                // Its listener holds the app.
                *watch = Watch::default();
            }
            self.hub.send_to(
                Role::Judge,
                &ServerMessage::Task {
                    task: task.brief().into(),
                },
            );
        }
    }
}

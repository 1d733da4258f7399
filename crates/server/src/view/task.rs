//! A background task of the jury: an import, a verification or a check of the machine.

use std::sync::Arc;

use podium_rules::{ContestId, ProblemId};
use podium_runner::Progress;
use podium_runner::doctor::DoctorReport;
use podium_runner::verify::Verified;
use podium_setup::collect::Summary;
use podium_setup::problems::{ImportPlan, ImportSummary};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct TaskView {
    pub number: u64,
    pub kind: TaskKind,
    /// The package's or the problem's name.
    pub subject: String,
    pub contest: Option<ContestId>,
    pub state: TaskState,
    pub progress: Progress,
    /// Why the task failed.
    pub error: Option<String>,
    /// Lists and live messages leave out a verification's solutions.
    pub result: Option<TaskResult>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum TaskKind {
    Import,
    /// Reading the contestants' folders.
    Collection,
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
    /// A whole contest, or several problems.
    Imports {
        plan: Box<ImportPlan>,
    },
    /// An import that has been read, and that changes nothing until it is confirmed.
    ImportReview {
        /// Only an admin may confirm it.
        is_admins: bool,
    },
    /// Folders that have been read, and that change nothing until an admin confirms them.
    CollectionReview,
    Collection {
        summary: Summary,
    },
    Verification {
        problem: ProblemId,
        version: u64,
        disagreements: usize,
        /// How many solutions got AC. With none, nothing shows that the problem can be solved.
        accepted: usize,
        /// How many solutions are in a language that this machine lacks.
        not_judged: usize,
        #[schema(value_type = Vec<Verified>)]
        solutions: Arc<Vec<Verified>>,
    },
    Doctor {
        report: DoctorReport,
    },
}

impl TaskView {
    pub fn has_ended(&self) -> bool {
        !matches!(self.state, TaskState::Waiting | TaskState::Running)
    }

    /// The task without a verification's solutions, which can be large.
    pub fn brief(&self) -> Self {
        let mut brief = self.clone();
        if let Some(TaskResult::Verification { solutions, .. }) = &mut brief.result {
            *solutions = Arc::default();
        }
        brief
    }
}

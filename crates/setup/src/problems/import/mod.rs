//! Adds packages to a contest, or a whole contest with its settings and teams.
//!
//! [`Opened`] is what was found at the paths. Reading its problems gives a [`Prepared`] import,
//! which has changed nothing yet: it shows an [`ImportPlan`] for the organizer's [`Choices`], and is
//! then saved.

mod arranging;
mod identity;
mod plan;
mod played;
mod reading;
mod rehearsal;
mod saving;
mod settings;
mod teams;

use std::path::{Path, PathBuf};

use podium_contest::{Refusal, State};
use podium_rules::{ContestId, ProblemId};
use podium_runner::{Slot, Watch};
use podium_store::Store;
use serde::Serialize;
use utoipa::ToSchema;

use super::{History, points};
pub use identity::{Doubt, DoubtKind};
pub use plan::{Choices, ContestPlan, ImportPlan, PlannedProblem, Taking};
pub use played::SubmissionsPlan;
pub use reading::{Failure, Opened, Prepared};
pub use saving::ImportReport;
pub use settings::SettingChange;
pub use teams::{JuryAccount, TeamsPlan};

#[derive(Clone)]
pub struct Import {
    pub contest: ContestId,
    pub packages: Vec<PathBuf>,
    pub by: String,
    /// Only an admin may import a package that has a controller, or a contest's settings and teams.
    pub is_admin: bool,
    /// Links each folder to its problem, so that the folder is watched for changes.
    pub links: bool,
    /// A new version is the package as it is. Otherwise it keeps what the jury has edited.
    pub discards_edits: bool,
}

/// What an import found.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct ImportSummary {
    pub problem: ProblemId,
    pub name: String,
    pub format: String,
    /// The problem was there already, and this is its new version.
    pub is_update: bool,
    pub tests: usize,
    pub samples: usize,
    pub solutions: usize,
    pub has_statement: bool,
    pub time_limit_ms: u64,
    pub memory_limit_bytes: u64,
    pub warnings: Vec<String>,
    /// The parts that stay as the jury edited them, such as `the time limit`.
    pub kept_edits: Vec<String>,
    /// How a plain folder's tests share the points, as a sentence.
    pub shared_points: Option<String>,
}

/// The folders and archives of the problems in a folder, or else the path itself.
pub fn packages_in(path: &Path) -> Vec<PathBuf> {
    let contents = path
        .is_dir()
        .then(|| podium_formats::contests::open(path).ok());
    let several = contents.flatten().filter(|it| it.problems.len() > 1);
    let paths = several.and_then(|it| it.problems.into_iter().map(|it| it.path).collect());
    paths.unwrap_or_else(|| vec![path.to_owned()])
}

impl Import {
    /// Imports all of the packages or none, with the usual choices.
    pub async fn run(
        self,
        store: &Store,
        slots: Vec<Slot>,
        watch: Watch,
    ) -> Result<Vec<ImportSummary>, Refusal> {
        let prepared = self.open(None).await?.read(store, slots, watch).await?;
        let report = prepared.save(store, Choices::default()).await?;
        Ok(report
            .plan
            .problems
            .into_iter()
            .map(|it| it.summary)
            .collect())
    }
}

impl ImportSummary {
    fn new(
        state: &State,
        contest: &ContestId,
        id: &ProblemId,
        is_update: bool,
    ) -> Result<Self, Refusal> {
        let version = state.problem(contest, id)?.1;
        let problem = &version.content;
        Ok(Self {
            problem: version.problem.clone(),
            name: problem.name.clone(),
            format: version.format.clone(),
            is_update,
            tests: problem.tests.len(),
            samples: problem.samples.len(),
            solutions: problem.solutions.len(),
            has_statement: !problem.statements.is_empty(),
            time_limit_ms: problem.limits.time.as_millis() as u64,
            memory_limit_bytes: problem.limits.memory.as_u64(),
            warnings: version.warnings.clone(),
            kept_edits: History::of(state, contest, id).edited_parts(),
            shared_points: points::are_shared(problem).then(|| points::describe(problem)),
        })
    }
}

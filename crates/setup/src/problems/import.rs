//! Adds packages to a contest: all of them, or none.

use std::path::{Path, PathBuf};

use podium_contest::{NewVersion, Refusal, State};
use podium_formats::text::natural_order;
use podium_problem_core::BlobStore;
use podium_rules::{ContestId, ProblemId};
use podium_runner::{Slot, Watch, import};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::history::IMPORT_NOTE;
use super::{History, reimport, warnings};

/// A folder that has a file with one of these names is a package, whatever else it holds.
const MANIFESTS: [&str; 7] = [
    "problem.yaml",
    "problem.xml",
    "task.yaml",
    "config.yml",
    "problem.json",
    "settings.json",
    "domjudge-problem.ini",
];

pub struct Import {
    pub contest: ContestId,
    pub packages: Vec<PathBuf>,
    pub by: String,
    /// Only an admin may import a package that has a controller.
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
}

/// The packages in a folder that holds a contest's problems, or else the path itself.
pub fn packages_in(path: &Path) -> Vec<PathBuf> {
    let is_package = |path: &Path| MANIFESTS.iter().any(|name| path.join(name).is_file());
    let entries = std::fs::read_dir(path).into_iter().flatten().flatten();
    let mut inner: Vec<PathBuf> = entries
        .map(|it| it.path())
        .filter(|it| is_package(it))
        .collect();
    if is_package(path) || inner.len() < 2 {
        return vec![path.to_owned()];
    }
    inner.sort_by(|a, b| natural_order(&a.to_string_lossy(), &b.to_string_lossy()));
    inner
}

impl Import {
    pub async fn run(
        self,
        store: &Store,
        slots: Vec<Slot>,
        watch: Watch,
    ) -> Result<Vec<ImportSummary>, Refusal> {
        let (contest, by) = (
            store.read().contest(&self.contest)?.clone(),
            self.by.clone(),
        );
        let (blobs, rules) = (store.blobs().clone(), contest.settings.rules);
        let reader = store.clone();
        let reading = blocking(move || {
            let staging = blobs.staging()?;
            let mut versions: Vec<NewVersion> = Vec::new();
            for path in &self.packages {
                let mut version = self.read(path, &staging, &slots, &watch)?;
                if versions.iter().any(|it| it.problem == version.problem) {
                    return Err(refused(
                        path,
                        format!(
                            "another of these packages has the id \"{}\"; rename one",
                            version.problem
                        ),
                    ));
                }
                version
                    .warnings
                    .extend(warnings::of_rounding(&version.content, rules));
                versions.push(version);
            }
            blobs.adopt(&staging, versions.iter().flat_map(|it| it.content.blobs()))?;
            let ids = Vec::from_iter(versions.iter().map(|it| it.problem.clone()));
            if self.discards_edits {
                return Ok((ids, versions));
            }
            let mut with_edits = Vec::new();
            for version in versions {
                let history = History::of(&reader.read(), &self.contest, &version.problem);
                with_edits.extend(reimport::versions_for(version, &history, &blobs, rules)?);
            }
            Ok((ids, with_edits))
        });
        let (ids, versions) = reading.await?;
        let writing = store.write(&by, move |it| {
            let before = it.state.contest(&contest.id)?;
            it.put_versions(&contest.id, versions)?;
            let state = it.current();
            let summaries = ids
                .iter()
                .map(|id| ImportSummary::new(state, &contest.id, id, before.problem(id).is_some()));
            summaries.collect()
        });
        Ok(writing.await?)
    }

    fn read(
        &self,
        path: &Path,
        staging: &BlobStore,
        slots: &[Slot],
        watch: &Watch,
    ) -> Result<NewVersion, Refusal> {
        let imported =
            import::import(path, staging, slots, watch).map_err(|error| refused(path, error))?;
        if imported.problem.has_controller() && !self.is_admin {
            return Err(Refusal::forbidden(
                "Only an admin can import a problem that has a controller.",
            ));
        }
        Ok(NewVersion {
            problem: imported
                .id
                .parse()
                .map_err(|error| refused(path, format!("{error}; rename the package")))?,
            content: imported.problem.into(),
            note: format!("{IMPORT_NOTE}{}", name_of(path)),
            format: imported.format,
            warnings: imported.warnings,
            base: None,
            linked: path
                .canonicalize()
                .ok()
                .filter(|it| self.links && it.is_dir()),
        })
    }
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

fn refused(path: &Path, cause: impl std::fmt::Display) -> Refusal {
    // An upload's path is in the event's scratch folder, which means nothing to the sender.
    let cause = cause
        .to_string()
        .replace(&*path.to_string_lossy(), &name_of(path));
    Refusal::invalid(format!("{} cannot be imported: {cause}", name_of(path)))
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
        })
    }
}

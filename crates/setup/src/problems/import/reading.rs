//! Finds the problems at an import's paths, and reads them into a temporary blob store.

use std::path::Path;
use std::sync::Arc;

use podium_contest::{NewVersion, Refusal};
use podium_formats::contests::{self, Contents, FoundContest, FoundProblem, Listing};
use podium_problem_core::BlobStore;
use podium_rules::ProblemId;
use podium_runner::{Slot, Watch, import};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::Import;
use super::played::Played;
use crate::problems::history::IMPORT_NOTE;

const MAX_PROBLEMS: usize = 200;

/// An import whose problems have been found, and not yet read.
pub struct Opened {
    import: Import,
    problems: Vec<FoundProblem>,
    contest: Option<FoundContest>,
    played: Played,
    warnings: Vec<String>,
    /// The organizer gave the one problem's id.
    has_id: bool,
}

/// An import that has been read, and has changed nothing yet.
#[derive(Clone)]
pub struct Prepared {
    pub(super) import: Import,
    /// Holds the problems' files until they are saved.
    pub(super) staging: BlobStore,
    pub(super) problems: Vec<ReadProblem>,
    pub(super) failures: Vec<Failure>,
    pub(super) contest: Option<Arc<FoundContest>>,
    pub(super) played: Arc<Played>,
    pub(super) warnings: Vec<String>,
    pub(super) has_id: bool,
}

#[derive(Clone)]
pub(super) struct ReadProblem {
    pub version: NewVersion,
    pub source: String,
    pub listing: Listing,
}

/// A package that cannot be imported.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ImportFailure)]
pub struct Failure {
    /// The id that its problem would have had.
    pub id: String,
    pub message: String,
    #[serde(skip)]
    pub(super) refusal: Refusal,
}

impl Import {
    /// With `id`, the packages must be one problem, which gets that id.
    pub async fn open(self, id: Option<ProblemId>) -> Result<Opened, Refusal> {
        blocking(move || {
            let mut opened = Opened {
                import: self.clone(),
                problems: Vec::new(),
                contest: None,
                played: Played::default(),
                warnings: Vec::new(),
                has_id: id.is_some(),
            };
            for path in &self.packages {
                let contents = match id {
                    Some(_) => contests::open_as_one(path),
                    None => contests::open(path),
                };
                opened.add(path, contents.map_err(|error| refused_at(path, error))?)?;
            }
            match (id, &mut opened.problems[..]) {
                (None, _) => {}
                (Some(id), [only]) => only.id = id.to_string(),
                (Some(_), all) => {
                    let count = all.len();
                    let message = format!("An id is for one problem, and here are {count}.");
                    return Err(Refusal::invalid(message));
                }
            }
            Ok(opened)
        })
        .await
    }
}

impl Opened {
    fn add(&mut self, path: &Path, mut contents: Contents) -> Result<(), Refusal> {
        if self.contest.is_some() && contents.contest.is_some() {
            let cause = "it is a second contest; import each into a contest of its own";
            return Err(refused_at(path, cause));
        }
        if contents.contest.is_some() {
            self.played = Played::open(&mut contents).map_err(|error| refused_at(path, error))?;
        }
        self.contest = self.contest.take().or(contents.contest);
        self.problems.extend(contents.problems);
        self.warnings.extend(contents.warnings);
        if self.problems.len() > MAX_PROBLEMS {
            return Err(Refusal::invalid("Import from 1 to 200 packages at a time."));
        }
        Ok(())
    }

    /// Takes the problems with these ids out of the import.
    pub fn leave_out(&mut self, ids: &[String]) -> Result<(), Refusal> {
        let all = Vec::from_iter(self.problems.iter().map(|it| it.id.clone()));
        if let Some(id) = ids.iter().find(|id| !all.contains(id)) {
            let all = all.join(", ");
            let message = format!("There is no problem {id} to leave out. There are: {all}.");
            return Err(Refusal::invalid(message));
        }
        self.problems.retain(|it| !ids.contains(&it.id));
        Ok(())
    }

    /// An import for each problem, with its package's name. A contest stays whole, with no name.
    pub fn split(mut self) -> Vec<(Option<String>, Self)> {
        if self.contest.is_some() || self.problems.len() < 2 {
            return vec![(None, self)];
        }
        let alone = |problem: FoundProblem| {
            let name = Some(problem.source.clone());
            let part = Self {
                import: self.import.clone(),
                problems: vec![problem],
                contest: None,
                played: Played::default(),
                warnings: std::mem::take(&mut self.warnings),
                has_id: false,
            };
            (name, part)
        };
        self.problems.into_iter().map(alone).collect()
    }

    /// Reads every problem, and notes those that cannot be imported. Fails only if none can.
    pub async fn read(
        self,
        store: &Store,
        slots: Vec<Slot>,
        watch: Watch,
    ) -> Result<Prepared, Refusal> {
        store.read().contest(&self.import.contest)?;
        let blobs = store.blobs().clone();
        blocking(move || {
            let (staging, mut played, mut warnings) =
                (blobs.staging()?, self.played, self.warnings);
            if let Some(contest) = &self.contest {
                warnings.extend(played.store_sources(&contest.files, &staging, &watch)?);
            }
            let mut prepared = Prepared {
                import: self.import,
                staging,
                played: Arc::new(played),
                problems: Vec::new(),
                failures: Vec::new(),
                contest: self.contest.map(Arc::new),
                warnings,
                has_id: self.has_id,
            };
            let count = self.problems.len();
            for (index, found) in self.problems.into_iter().enumerate() {
                let id = found.id.clone();
                let watch = match count {
                    1 => watch.clone(),
                    _ => watch.for_part(&id, index, count),
                };
                match prepared.read_problem(found, &slots, &watch) {
                    Ok(problem) => prepared.problems.push(problem),
                    Err(refusal) if watch.is_cancelled() => return Err(refusal),
                    Err(refusal) => prepared.failures.push(Failure {
                        id,
                        message: refusal.message.clone(),
                        refusal,
                    }),
                }
            }
            if prepared.problems.is_empty() {
                prepared.check_is_whole()?;
            }
            Ok(prepared)
        })
        .await
    }
}

impl Prepared {
    fn read_problem(
        &self,
        found: FoundProblem,
        slots: &[Slot],
        watch: &Watch,
    ) -> Result<ReadProblem, Refusal> {
        let source = found.source;
        let problem: ProblemId = found
            .id
            .parse()
            .map_err(|error| refused(&source, format!("{error}; rename the package")))?;
        if self.problems.iter().any(|it| it.version.problem == problem) {
            let cause = format!("another of these packages has the id \"{problem}\"; rename one");
            return Err(refused(&source, cause));
        }
        let package = found.package.map_err(|error| refused(&source, error))?;
        let imported = import::import_listed(&package, &found.listing, &self.staging, slots, watch);
        let imported = imported.map_err(|error| refused(&source, error))?;
        if imported.problem.has_controller() && !self.import.is_admin {
            return Err(Refusal::forbidden(
                "Only an admin can import a problem that has a controller.",
            ));
        }
        // A linked folder is read again without its contest's list.
        let is_linked = self.import.links && !found.listing.has_content();
        let folder = found.path.and_then(|it| it.canonicalize().ok());
        let version = NewVersion {
            problem,
            content: imported.problem.into(),
            note: format!("{IMPORT_NOTE}{source}"),
            format: imported.format,
            warnings: imported.warnings,
            base: None,
            linked: folder.filter(|it| is_linked && it.is_dir()),
        };
        Ok(ReadProblem {
            version,
            source,
            listing: found.listing,
        })
    }

    pub fn is_contest(&self) -> bool {
        self.contest.is_some()
    }

    /// Whether an admin began the import, so that it may do what only an admin may.
    pub fn is_admins(&self) -> bool {
        self.import.is_admin
    }

    /// The ids of the packages that could not be read.
    pub fn failed_ids(&self) -> impl Iterator<Item = &str> {
        self.failures.iter().map(|it| it.id.as_str())
    }

    /// Refuses with every failure's message, if there are any.
    pub fn check_is_whole(&self) -> Result<(), Refusal> {
        let Some(first) = self.failures.first() else {
            return Ok(());
        };
        let messages = self.failures.iter().map(|it| it.message.as_str());
        let mut refusal = first.refusal.clone();
        refusal.message = Vec::from_iter(messages).join("\n");
        Err(refusal)
    }
}

fn refused_at(path: &Path, cause: impl std::fmt::Display) -> Refusal {
    let name = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    // An upload's path is in the event's scratch folder, which means nothing to the sender.
    refused(
        &name,
        cause.to_string().replace(&*path.to_string_lossy(), &name),
    )
}

fn refused(name: &str, cause: impl std::fmt::Display) -> Refusal {
    Refusal::invalid(format!("{name} cannot be imported: {cause}"))
}

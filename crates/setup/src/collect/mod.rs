//! Grades the folders that a teacher has gathered from contestants.
//!
//! `reading` takes stock of a source, `layout` finds the contestants' folders in it, and `owners`
//! says whose they are. That makes a `Collection`, which the event keeps. `matching` derives the
//! submissions from a collection, so the jury's [`Assignment`]s need no stick. [`Report`] shows the
//! outcome.

mod assignments;
mod layout;
mod left_out;
mod matching;
mod names;
mod owners;
mod reading;
mod report;
mod roster;
mod saving;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use podium_contest::{CollectedFile, CollectedFolder, Collection, Content, Owner, Refusal, State};
use podium_formats::package::gathered::folder_name;
use podium_problem_core::BlobStore;
use podium_rules::{ContestId, Moment};
use podium_runner::{Runner, Watch};
use podium_store::{Store, blocking};

pub use self::assignments::{Assignment, FolderOwner, assign};
use self::layout::{Found, Layout};
pub use self::left_out::{LeftOut, LeftOutReason};
use self::names::{ProblemNames, file_name};
use self::owners::Incoming;
use self::reading::{Inventory, Reader};
pub use self::report::{CollectedProblem, CollectedTeam, FolderReport, Report};
use self::roster::RosterNames;
use self::saving::Draft;
pub use self::saving::Summary;

const MAX_FOLDERS: usize = 5000;

/// A folder or an archive that has been read, and has changed nothing yet.
#[derive(Clone)]
pub struct Gathering {
    contest: ContestId,
    source: String,
    /// Where the source lies on the host, if it can be read from there again.
    pub path: Option<PathBuf>,
    /// The contestants who were collected before and are not in this source become absent.
    pub is_whole: bool,
    /// Made after those that the collection has already.
    pub assignments: Vec<Assignment>,
    /// Holds the files until they are saved.
    staging: BlobStore,
    inventory: Arc<Inventory>,
}

/// What reads a source.
pub struct Collector<'a> {
    pub store: &'a Store,
    pub runner: &'a Runner,
    pub contest: &'a ContestId,
    pub watch: &'a Watch,
}

impl Collector<'_> {
    /// This function blocks.
    pub fn read(&self, path: &Path) -> Result<Gathering, Refusal> {
        let state = self.store.read().clone();
        state.check_can_collect(state.contest(self.contest)?, self.store.now())?;
        if state.contest(self.contest)?.problems.is_empty() {
            let message = "The contest has no problems yet. Import them first, then collect.";
            return Err(Refusal::conflict(message));
        }
        let read = self.read_with(&state, path, false).and_then(|gathering| {
            let gathering = gathering.ok_or_else(|| Refusal::invalid("It is a package."))?;
            gathering.folders(&state).map(|_| gathering)
        });
        read.map_err(|mut refusal| {
            refusal.message = format!("{} cannot be collected. {refusal}", source_name(path));
            refusal
        })
    }

    /// For something that was dropped with no word on what it is. `None` unless several contestants'
    /// folders in it have a program for one of the contest's problems. This function blocks.
    pub fn recognize(&self, path: &Path) -> Option<Gathering> {
        let state = self.store.read().clone();
        let contest = state.contest(self.contest).ok()?;
        let problems = ProblemNames::of(&state, contest);
        if contest.problems.is_empty() || problems.named(&source_name(path)).is_some_and(|it| !it.1)
        {
            return None;
        }
        let gathering = self.read_with(&state, path, true).ok()??;
        let collection = gathering
            .draft(&state, self.store.now(), "")
            .ok()?
            .collection;
        let own = Collection {
            folders: Vec::from_iter(collection.folders.into_iter().filter(|it| !it.is_kept)),
            ..collection
        };
        let mut solved = Vec::from_iter(matching::of(&state, contest, &own).handed_in);
        solved.sort_by(|one, other| one.submission.problem.cmp(&other.submission.problem));
        let mut by_problem =
            solved.chunk_by(|one, other| one.submission.problem == other.submission.problem);
        by_problem.any(|it| it.len() > 1).then_some(gathering)
    }

    fn read_with(
        &self,
        state: &State,
        path: &Path,
        is_guess: bool,
    ) -> Result<Option<Gathering>, Refusal> {
        let staging = self.store.blobs().staging()?;
        let reader = Reader {
            problems: &ProblemNames::of(state, state.contest(self.contest)?),
            runner: self.runner,
            staging: &staging,
            watch: self.watch,
            is_guess,
            signatures: reading::signatures(self.runner),
        };
        Ok(reader.read(path)?.map(|inventory| Gathering {
            contest: self.contest.clone(),
            source: source_name(path),
            // A path that is not UTF-8 cannot be stored.
            path: path.canonicalize().ok().filter(|it| it.to_str().is_some()),
            is_whole: false,
            assignments: Vec::new(),
            staging,
            inventory: inventory.into(),
        }))
    }
}

fn source_name(path: &Path) -> String {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let name = real.file_name().unwrap_or(real.as_os_str());
    folder_name(&name.to_string_lossy()).to_owned()
}

impl Gathering {
    /// What saving would do, and the state that it would leave.
    pub fn preview(&self, state: &State, now: Moment) -> Result<(Summary, State), Refusal> {
        let after = state.after(self.draft(state, now, "")?.into_actions()?, now)?;
        Ok((Summary::between(state, &after, &self.contest, now)?, after))
    }

    /// One write. Work that is unchanged is judged again only if its problem has changed.
    pub async fn save(&self, store: &Store, by: &str) -> Result<Summary, Refusal> {
        let (gathering, reader) = (self.clone(), store.clone());
        let storing = blocking(move || {
            let (state, now) = (reader.read().clone(), reader.now());
            let draft = gathering.draft(&state, now, "")?;
            let own = draft.collection.folders.iter().filter(|it| !it.is_kept);
            let blobs =
                Vec::from_iter(own.flat_map(|it| &it.files).filter_map(CollectedFile::blob));
            state.after(draft.into_actions()?, now)?;
            reader.blobs().adopt(&gathering.staging, blobs)?;
            crate::passwords::unknown()
        });
        let (password_hash, gathering) = (storing.await?, self.clone());
        let writing = store.write(by, move |it| {
            let (before, now, contest) = (it.state, it.now, &gathering.contest);
            let actions = gathering
                .draft(before, now, &password_hash)?
                .into_actions()?;
            actions
                .into_iter()
                .try_for_each(|action| it.perform(action))?;
            let rejudged = saving::rejudge_outdated(it, contest)?;
            Ok(Summary {
                rejudged,
                ..Summary::between(before, it.current(), contest, now)?
            })
        });
        Ok(writing.await?)
    }

    fn draft<'s>(
        &self,
        state: &'s State,
        now: Moment,
        password_hash: &str,
    ) -> Result<Draft<'s>, Refusal> {
        let (mut incoming, loose) = self.folders(state)?;
        let earlier = state.collection(&self.contest);
        let roster = RosterNames::of(state, &self.contest);
        let earlier_folders = earlier.map_or(&[][..], |it| &it.folders);
        let kept = owners::settle(&mut incoming, earlier_folders, &roster);
        let new = Vec::from_iter(
            incoming
                .iter()
                .enumerate()
                .filter(|it| it.1.is_new)
                .map(|it| it.0),
        );
        let kept = kept.into_iter().filter(|_| !self.is_whole);
        let collection = Collection {
            contest: self.contest.clone(),
            source: self.source.clone(),
            path: self.path.clone(),
            at: now,
            folders: incoming
                .into_iter()
                .map(|it| it.folder)
                .chain(kept)
                .collect(),
            loose,
            added: earlier.map(|it| it.added.clone()).unwrap_or_default(),
            submissions: Vec::new(),
        };
        let mut draft = Draft::new(state, collection, password_hash);
        draft.add_teams(&new)?;
        self.assignments
            .iter()
            .try_for_each(|it| it.apply(&mut draft))?;
        Ok(draft)
    }

    /// The contestants' folders, and the files outside them.
    fn folders(&self, state: &State) -> Result<(Vec<Incoming>, Vec<CollectedFile>), Refusal> {
        let layout = Layout {
            problems: &ProblemNames::of(state, state.contest(&self.contest)?),
            roster: &RosterNames::of(state, &self.contest),
        };
        let found = layout.contestants(&self.source, &self.inventory);
        if found.len() > MAX_FOLDERS {
            let message = format!(
                "It has more than {MAX_FOLDERS} contestants' folders. Collect it in parts."
            );
            return Err(Refusal::invalid(message));
        }
        let mut rest = self.inventory.files.clone();
        let folders = Vec::from_iter(found.into_iter().map(|Found { path, classes }| {
            // `0` is the character after `/`. An archive that cannot be read has the folder's own path.
            let inside = rest.extract_if(format!("{path}/")..format!("{path}0"), |_, _| true);
            let mut files = Vec::from_iter(inside.map(|(inner, it)| within(&path, &inner, it)));
            files.extend(rest.remove(&path).map(|it| within(&path, &path, it)));
            let folder = CollectedFolder {
                source: self.source.clone(),
                name: folder_name(file_name(&path)).to_owned(),
                class: classes.last().cloned(),
                path,
                owner: Owner::Nobody,
                is_kept: false,
                files,
                assigned: Default::default(),
            };
            Incoming::new(folder, classes)
        }));
        let mut files = folders.iter().flat_map(|it| &it.folder.files);
        if !files.any(|it| it.blob().is_some()) {
            return Err(Refusal::invalid(
                "It should hold a folder or a zip for each contestant, as in Ana/sum.cpp, and none there has a program.",
            ));
        }
        let loose = rest
            .into_iter()
            .map(|(path, content)| CollectedFile { path, content });
        Ok((folders, loose.collect()))
    }
}

/// The file at `path`, with its paths made relative to `folder`.
fn within(folder: &str, path: &str, mut content: Content) -> CollectedFile {
    let relative = |path: &str| path.get(folder.len() + 1..).unwrap_or_default().to_owned();
    if let Content::Stored { needs, .. } = &mut content {
        needs.iter_mut().for_each(|it| *it = relative(it));
    }
    CollectedFile {
        path: relative(path),
        content,
    }
}

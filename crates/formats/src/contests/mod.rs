//! Finds what a folder or an archive holds: one problem, several, or a whole contest.
//!
//! `search` tells problems from each other and from groups of tests. Where it meets a contest's own
//! files, that contest's reader (`icpc`, `polygon`, `cms` or `lemon`) lists the problems, and
//! `listed` finds their packages. No problem is read here.

mod cms;
mod cms_rations;
mod icpc;
mod layout;
mod lemon;
mod listed;
mod listing;
mod logos;
mod people;
mod polygon;
mod revision;
mod search;
mod settings;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bytesize::ByteSize;

use crate::error::ReadError;
use crate::message::list_names;
use crate::package::{Package, PackageLimits, file_name_of};
pub use cms_rations::{ScoreMode, StatedRations};
pub use listing::Listing;
pub use people::{Entrant, RosterSource};
pub use revision::revision_stem;
use search::{Hit, HitKind, Search};
pub use settings::{StatedRules, StatedSettings};

/// As many as a contest can have.
const MAX_PROBLEMS: usize = 200;
/// For a folder, and again for all the archives inside one folder or archive.
const MAX_SIZE: ByteSize = ByteSize::gib(32);

/// What a folder or an archive holds.
#[derive(Default)]
#[non_exhaustive]
pub struct Contents {
    /// In the contest's order, or else in that of their names.
    pub problems: Vec<FoundProblem>,
    pub contest: Option<FoundContest>,
    /// What is left out, each as a sentence.
    pub warnings: Vec<String>,
}

#[non_exhaustive]
pub struct FoundProblem {
    pub id: String,
    /// The name of its folder or archive, for messages.
    pub source: String,
    /// An error if the package is missing or cannot be opened.
    pub package: Result<Package, ReadError>,
    /// Its folder or archive on the disk, if opening only that gives the same package.
    pub path: Option<PathBuf>,
    pub listing: Listing,
}

#[non_exhaustive]
pub struct FoundContest {
    /// The format's name as users see it, such as `CMS contest`.
    pub format: &'static str,
    /// The contest's folder, with all its files.
    pub files: Package,
    pub settings: StatedSettings,
    pub roster: Option<RosterSource>,
    /// Paths in `files`, by the organization's name.
    pub logos: BTreeMap<String, String>,
}

/// A contest as its own files describe it.
struct Description {
    format: &'static str,
    settings: StatedSettings,
    roster: Option<RosterSource>,
    /// The file that lists the problems, and its entries. With no list, every package counts.
    list: Option<(String, Vec<listed::Entry>)>,
    /// The files and folders at the top that are used, or that are of no use to a contest.
    known: Vec<String>,
    warnings: Vec<String>,
}

struct ContestReader {
    is_manifest: fn(&str) -> bool,
    /// Gets the contest's folder and the name of its manifest.
    read: fn(&Package, &str) -> Result<Description, ReadError>,
}

const READERS: [ContestReader; 3] = [
    ContestReader {
        is_manifest: icpc::is_manifest,
        read: icpc_or_cms,
    },
    ContestReader {
        is_manifest: polygon::is_manifest,
        read: polygon::read,
    },
    ContestReader {
        is_manifest: crate::readers::lemon::is_manifest,
        read: lemon::read,
    },
];

/// Both call their file `contest.yaml`.
fn icpc_or_cms(folder: &Package, _: &str) -> Result<Description, ReadError> {
    cms::read(folder)?.map_or_else(|| icpc::read(folder), Ok)
}

fn is_manifest(name: &str) -> bool {
    !name.starts_with('.') && READERS.iter().any(|reader| (reader.is_manifest)(name))
}

/// Finds the problems at `path`, which is a folder, an archive, or a contest's own file such as
/// `contest.yaml`. Whatever holds no problem is returned as one package, which no reader knows.
pub fn open(path: &Path) -> Result<Contents, ReadError> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if path.is_file() && is_manifest(&name) {
        let parent = path.parent().filter(|it| !it.as_os_str().is_empty());
        let parent = parent.unwrap_or(Path::new("."));
        let whole = Hit::whole(parent, open_whole(parent)?);
        return read_contest(&whole, Some(&name), &mut Search::default());
    }
    let whole = Hit::whole(path, open_whole(path)?);
    let mut search = Search::default();
    let (mut hits, mut warnings) = search.run(&whole);
    let contests = Vec::from_iter(hits.iter().filter(|it| it.kind == HitKind::Contest));
    match contests[..] {
        [] => {}
        [contest] => {
            let mut contents = read_contest(contest, None, &mut search)?;
            // One problem's tests can have a file with such a name beside them.
            if contents.problems.is_empty() && layout::has_own_tests(&contest.files) {
                let problems = search::problems_of(vec![whole], &mut warnings);
                return Ok(Contents {
                    problems,
                    ..Contents::default()
                });
            }
            let others = hits.iter().filter(|it| it.kind != HitKind::Contest);
            warnings.extend(others.map(|it| {
                format!(
                    "The package {} is left out, since it is outside the contest's folder.",
                    it.place
                )
            }));
            contents.warnings.extend(warnings);
            return Ok(contents);
        }
        _ => {
            let places = Vec::from_iter(contests.iter().map(|it| &it.place));
            let fault = format!("it holds the contests {}; import each", list_names(&places));
            return Err(ReadError::invalid(name, fault));
        }
    }
    if hits.is_empty() {
        (hits, warnings) = (vec![whole], Vec::new());
    }
    check_count(&name, hits.len())?;
    Ok(Contents {
        problems: search::problems_of(hits, &mut warnings),
        contest: None,
        warnings,
    })
}

/// As [`open`], for what the organizer says is one problem. Folders of tests that look like separate
/// problems are then that problem's.
pub fn open_as_one(path: &Path) -> Result<Contents, ReadError> {
    let whole = Hit::whole(path, open_whole(path)?);
    let (mut hits, mut warnings) = Search::default().run(&whole);
    if hits.iter().any(|it| it.kind == HitKind::Contest) {
        return open(path);
    }
    if hits.len() != 1 && hits.iter().all(|it| it.kind == HitKind::Plain) {
        (hits, warnings) = (vec![whole.joined_with(&hits)], Vec::new());
    }
    Ok(Contents {
        problems: search::problems_of(hits, &mut warnings),
        contest: None,
        warnings,
    })
}

fn open_whole(path: &Path) -> Result<Package, ReadError> {
    let mut limits = PackageLimits::default();
    if path.is_dir() {
        limits.size = MAX_SIZE;
    }
    Ok(Package::open_whole(path, limits)?)
}

fn check_count(name: &str, problems: usize) -> Result<(), ReadError> {
    if problems > MAX_PROBLEMS {
        let fault = format!("it has {problems} problems, and a contest has at most {MAX_PROBLEMS}");
        return Err(ReadError::invalid(name, fault));
    }
    Ok(())
}

/// `chosen` is the manifest that the organizer gave.
fn read_contest(
    contest: &Hit,
    chosen: Option<&str>,
    search: &mut Search,
) -> Result<Contents, ReadError> {
    let folder = &contest.files;
    let files = folder.list("").into_iter().filter(|it| !it.is_dir);
    let names = Vec::from_iter(files.map(|it| it.name).filter(|it| is_manifest(it)));
    let found = READERS.iter().find_map(|reader| {
        let is_own = |name: &&String| {
            (reader.is_manifest)(name) && chosen.is_none_or(|chosen| chosen == *name)
        };
        let own = Vec::from_iter(names.iter().filter(is_own));
        (!own.is_empty()).then_some((reader, own))
    });
    let (reader, manifests) = found.ok_or(ReadError::UnknownFormat)?;
    if manifests.len() > 1 && crate::readers::lemon::is_manifest(manifests[0]) {
        let fault = format!("it holds {}; import one of them", list_names(&manifests));
        return Err(ReadError::invalid(folder.name(), fault));
    }
    let mut description = (reader.read)(folder, manifests[0])?;
    if let Some((file, entries)) = &description.list {
        check_count(file, entries.len())?;
    }
    let problems = listed::problems(contest, &mut description, search)?;
    check_count(file_name_of(folder.name()), problems.len())?;
    description.warnings.extend(folder.guessed_code_pages());
    Ok(Contents {
        problems,
        contest: Some(FoundContest {
            format: description.format,
            files: folder.clone(),
            settings: description.settings,
            roster: description.roster,
            logos: logos::find(folder, &mut description.warnings)?,
        }),
        warnings: description.warnings,
    })
}

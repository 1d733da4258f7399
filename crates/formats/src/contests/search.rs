//! Finds the problems and contests in a tree of folders and archives.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{FoundProblem, Listing, MAX_SIZE, is_manifest, layout, revision_stem};
use crate::error::ReadError;
use crate::message::list_names;
use crate::package::{
    Assembly, DirEntry, Package, PackageError, PackageLimits, file_name_of, folder_of,
    is_archive_name, join, without_archive_extension,
};
use crate::readers;
use crate::text::natural_order;

const MAX_ARCHIVES: usize = 1000;
/// How many archives may lie one inside the other, below what was given.
const MAX_NESTING: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HitKind {
    Contest,
    /// A problem whose files say what format it has.
    Described,
    /// Test files, which may be a problem or only some of a problem's tests.
    Plain,
}

/// A folder or an archive that holds a problem or a contest, or that is being searched.
#[derive(Clone)]
pub(super) struct Hit {
    pub kind: HitKind,
    pub name: String,
    /// Its path below what was given, which can lead through archives.
    pub place: String,
    pub files: Package,
    /// Why an archive could not be opened. `files` is then empty.
    pub fault: Option<String>,
    pub on_disk: Option<PathBuf>,
    /// How many archives `place` leads through.
    nesting: usize,
    /// Archives in this folder have been unpacked in place.
    is_joined: bool,
}

impl Hit {
    pub fn whole(path: &Path, files: Package) -> Self {
        Self {
            kind: HitKind::Plain,
            name: files.name().to_owned(),
            place: String::new(),
            files,
            fault: None,
            on_disk: Some(path.to_owned()),
            nesting: 0,
            is_joined: false,
        }
    }

    pub fn is_archive(&self) -> bool {
        is_archive_name(&self.place)
    }

    /// Whether it has only tests, and nothing that says that it is a problem.
    fn is_bare(&self) -> bool {
        self.kind == HitKind::Plain && !layout::has_statement(&self.files)
    }

    /// Whether this is in an archive, and `other` is a folder with the same problem.
    fn is_copy_of(&self, other: &Self) -> bool {
        let sizes = |files: &Package| {
            let files = files.unwrapped("");
            Vec::from_iter(files.files("").map(|it| (it.to_owned(), files.size(it))))
        };
        self.name == other.name
            && self.nesting > other.nesting
            && (folder_of(&self.place) == folder_of(&other.place)
                || sizes(&self.files) == sizes(&other.files))
    }

    fn of_kind(&self, kind: HitKind) -> Self {
        Self {
            kind,
            ..self.clone()
        }
    }

    /// This folder as one problem, with those of `parts` that are archives unpacked in place.
    pub fn joined_with(&self, parts: &[Self]) -> Self {
        if let [same] = parts
            && same.place == self.place
        {
            return same.clone();
        }
        let start = join(&self.place, "").len();
        let archives = parts
            .iter()
            .filter(|it| it.is_joined || it.nesting > self.nesting);
        let archives = Vec::from_iter(archives.map(|it| (&it.place[start..], &it.files)));
        if archives.is_empty() {
            return self.of_kind(HitKind::Plain);
        }
        let is_unpacked = |path: &str| {
            let path = join(path, "");
            let mut places = archives.iter().map(|(it, _)| join(it, ""));
            places.any(|place| place.starts_with(&path) || path.starts_with(&place))
        };
        let mut joined = Assembly::default();
        for path in self.files.files("").filter(|path| !is_unpacked(path)) {
            joined.add(path, &self.files, path);
        }
        for (place, files) in &archives {
            let folders = place.split('/').map(without_ending);
            joined.add_folder(&Vec::from_iter(folders).join("/"), files, "");
        }
        Self {
            files: joined.finish(self.files.name(), self.files.folder_name()),
            is_joined: true,
            ..self.of_kind(HitKind::Plain)
        }
    }

    pub fn into_problem(self, id: String, listing: Listing) -> FoundProblem {
        let files = self.files.unwrapped(&id);
        // What was given is the same package whenever it is opened again.
        let path = self.on_disk.clone().filter(|path| {
            let real = path.canonicalize().unwrap_or_default();
            self.place.is_empty() || path.is_file() || files.lies_in(&real)
        });
        let given = self.on_disk.as_deref().and_then(Path::file_name);
        let source = match (self.place.as_str(), given) {
            ("", Some(name)) => name.to_string_lossy().into_owned(),
            ("", None) => self.name,
            (place, _) => place.to_owned(),
        };
        let package = match self.fault {
            Some(fault) => Err(ReadError::invalid(file_name_of(&source), fault)),
            None => files
                .check_within(PackageLimits::default())
                .map(|()| files)
                .map_err(ReadError::from),
        };
        FoundProblem {
            id,
            source,
            package,
            path,
            listing,
        }
    }
}

/// Counts the inner archives that have been unpacked.
#[derive(Default)]
pub(super) struct Search {
    archives: usize,
    unpacked_bytes: u64,
}

/// The problems and contests in a folder, and sentences on what is in none of them.
pub(super) type Findings = (Vec<Hit>, Vec<String>);

impl Search {
    pub fn run(&mut self, folder: &Hit) -> Findings {
        let files = &folder.files;
        let only = |kind| (vec![folder.of_kind(kind)], Vec::new());
        if folder.fault.is_some() || layout::has_manifest(files) {
            return only(HitKind::Described);
        }
        let entries = visible_entries(files);
        if entries.iter().any(|it| !it.is_dir && is_manifest(&it.name)) {
            return only(HitKind::Contest);
        }
        if !layout::has_manifest_below(files) {
            if readers::has_own_format(files) {
                return only(HitKind::Described);
            }
            if layout::has_own_tests(files) && !layout::has_statements_below(files) {
                return only(HitKind::Plain);
            }
        }
        let mut children = Vec::new();
        for are_folders in [true, false] {
            let is_wanted = |it: &&DirEntry| it.is_dir == are_folders;
            for entry in entries.iter().filter(is_wanted) {
                let Some(child) = self.enter(folder, entry) else {
                    continue;
                };
                let (hits, warnings) = self.run(&child);
                if !hits.is_empty() {
                    children.push((entry, hits, warnings));
                }
            }
            // Archives beside one problem's folders of tests are not more problems.
            let hits = Vec::from_iter(children.iter().flat_map(|it| it.1.iter().cloned()));
            let names = Vec::from_iter(children.iter().map(|it| stem_of(it.0)));
            if are_parts_of_one(files, &names, &hits) {
                return (vec![folder.joined_with(&hits)], Vec::new());
            }
        }
        // Contests hand out their problems' samples in a folder or an archive of their own.
        let is_handout = |(entry, hits, _): &(&DirEntry, Vec<Hit>, _)| {
            layout::is_sample_name(stem_of(entry)) && hits.iter().all(Hit::is_bare)
        };
        if children.iter().flat_map(|it| &it.1).any(|it| !it.is_bare()) {
            children.retain(|it| !is_handout(it));
        }
        children.sort_by(|one, other| natural_order(&one.0.name, &other.0.name));
        let used = Vec::from_iter(children.iter().map(|it| it.0.name.clone()));
        let (mut hits, mut warnings) = (Vec::new(), Vec::new());
        for (_, own_hits, own_warnings) in children {
            hits.extend(own_hits);
            warnings.extend(own_warnings);
        }
        match &mut hits[..] {
            [] if readers::is_recognized(files) => return only(HitKind::Plain),
            [] => return (hits, Vec::new()),
            [lone] if lone.kind == HitKind::Plain && lone.nesting == folder.nesting => {
                if lone.is_bare() || layout::has_problem_files(files) {
                    return (vec![folder.joined_with(&hits)], Vec::new());
                }
                if folder.place.is_empty()
                    || folder.is_archive()
                    || layout::is_generic_name(&lone.name)
                    || layout::is_group_name(&lone.name)
                {
                    lone.name.clone_from(&folder.name);
                }
            }
            [lone] if lone.kind != HitKind::Contest => name_after_wrapper(lone, folder),
            _ => {}
        }
        warnings.extend(unused_warning(folder, &used));
        (hits, warnings)
    }

    /// The subfolder or the archive `entry`. `None` for any other file.
    pub fn enter(&mut self, folder: &Hit, entry: &DirEntry) -> Option<Hit> {
        let on_disk = folder.on_disk.as_ref().map(|it| it.join(&entry.path));
        let mut child = Hit {
            kind: HitKind::Plain,
            name: stem_of(entry).to_owned(),
            place: join(&folder.place, &entry.path),
            files: folder.files.part(&entry.path),
            fault: None,
            on_disk: on_disk.filter(|it| it.exists()),
            nesting: folder.nesting,
            is_joined: false,
        };
        if entry.is_dir {
            return Some(child);
        }
        if !is_archive_name(&entry.name) || folder.nesting == MAX_NESTING {
            return None;
        }
        child.nesting += 1;
        match self.unpack(&folder.files, &entry.path) {
            Ok(files) => child.files = files,
            Err(error) => child.fault = Some(error.to_string()),
        }
        Some(child)
    }

    fn unpack(&mut self, folder: &Package, path: &str) -> Result<Package, PackageError> {
        self.archives += 1;
        if self.archives > MAX_ARCHIVES {
            return Err(PackageError::TooManyEntries(MAX_ARCHIVES));
        }
        let mut limits = PackageLimits::default();
        limits.size.0 = limits
            .size
            .0
            .min(MAX_SIZE.0.saturating_sub(self.unpacked_bytes));
        let files = folder.open_inner(path, limits)?;
        self.unpacked_bytes += files.total_size().0;
        Ok(files)
    }
}

pub(super) fn visible_entries(folder: &Package) -> Vec<DirEntry> {
    let mut entries = folder.list("");
    entries.retain(|entry| !entry.name.starts_with('.'));
    entries.sort_by(|one, other| natural_order(&one.name, &other.name));
    entries
}

pub(super) fn stem_of(entry: &DirEntry) -> &str {
    match entry.is_dir {
        true => &entry.name,
        false => without_ending(&entry.name),
    }
}

/// An archive's name without its extension, and any other name as it is.
fn without_ending(name: &str) -> &str {
    match is_archive_name(name) {
        true => without_archive_extension(name),
        false => name,
    }
}

/// Whether `hits`, which are in the subfolders and archives `names`, are one problem's tests.
fn are_parts_of_one(folder: &Package, names: &[&str], hits: &[Hit]) -> bool {
    let count = |test: &dyn Fn(&Hit) -> bool| hits.iter().filter(|it| test(it)).count();
    if hits.is_empty()
        || count(&|it| !it.is_bare()) > 0
        || count(&|it| layout::has_problem_files(&it.files)) > 1
    {
        return false;
    }
    let are_all = |test: &dyn Fn(&Hit) -> bool| hits.len() > 1 && count(test) == hits.len();
    if are_all(&|it| layout::is_problem(&it.files)) {
        return false;
    }
    let groups = names.iter().filter(|it| layout::is_group_name(it)).count();
    let has_samples = names.iter().any(|it| layout::is_sample_name(it));
    match names {
        _ if layout::has_problem_files(folder) => true,
        // A folder such as `data` may just as well hold several problems.
        [_] => groups == 1 && hits.len() == 1,
        _ if are_all(&|it| layout::is_one_test(&it.files)) => true,
        _ if count(&|it| layout::has_whole_test(&it.files)) < 2 => groups > 0,
        _ => groups * 2 > names.len() || (groups * 2 == names.len() && has_samples),
    }
}

/// A problem that is alone in a folder or an archive can go by that wrapper's name.
fn name_after_wrapper(lone: &mut Hit, folder: &Hit) {
    let count = |files: &Package| files.files("").count();
    let is_wrapped = lone.nesting == folder.nesting
        && count(&folder.files.unwrapped("")) == count(&lone.files.unwrapped(""));
    if is_wrapped && (folder.place.is_empty() || folder.is_archive()) {
        *lone = folder.of_kind(lone.kind);
    } else if layout::is_generic_name(&lone.name) {
        lone.name.clone_from(&folder.name);
    }
}

/// Names what `folder` has besides the entries `used`, and the files that those link to.
pub(super) fn unused_warning(folder: &Hit, used: &[String]) -> Option<String> {
    let files = &folder.files;
    let ids_in = |path: &str| {
        let paths = files.files(path).chain([path]);
        Vec::from_iter(paths.filter_map(|it| files.file_id(it)))
    };
    let linked: HashSet<_> = used.iter().flat_map(|it| ids_in(it)).collect();
    let unused = visible_entries(files).into_iter().filter(|entry| {
        !used.contains(&entry.name)
            && !layout::is_harmless(&entry.name)
            && !ids_in(&entry.path).iter().any(|it| linked.contains(it))
    });
    let unused = Vec::from_iter(unused.map(|it| join(&folder.place, &it.name)));
    let shown = Vec::from_iter(unused.chunks(5).take(8).map(list_names)).join(", ");
    let more = if unused.len() > 40 { " and others" } else { "" };
    (!unused.is_empty()).then(|| {
        format!(
            "Not imported: {shown}{more}. If one of them belongs to a problem, move it into that \
             problem's folder."
        )
    })
}

/// Names a problem that may be several, and problems that may be one.
fn doubts_about(hits: &[Hit]) -> Vec<String> {
    let mut doubts = Vec::new();
    for (index, hit) in hits.iter().enumerate() {
        let is_only_tests = hit.kind == HitKind::Plain && !layout::has_problem_files(&hit.files);
        let families = is_only_tests.then(|| layout::test_families(&hit.files.unwrapped("")));
        doubts.extend(families.filter(|it| it.len() > 1).map(|it| {
            format!(
                "The tests called {} all belong to the problem {}. If those are separate problems, \
                 import each from a folder of its own.",
                list_names(&it),
                hit.name
            )
        }));
        let is_revision =
            |it: &&Hit| it.name != hit.name && revision_stem(&it.name) == revision_stem(&hit.name);
        doubts.extend(hits[..index].iter().find(is_revision).map(|it| {
            format!(
                "{} and {} look like revisions of one problem, and are both imported. If they are, \
                 remove the older.",
                it.place, hit.place
            )
        }));
    }
    doubts
}

/// Gives each problem an id of its own, and leaves out those in archives that repeat a folder.
pub(super) fn problems_of(mut hits: Vec<Hit>, warnings: &mut Vec<String>) -> Vec<FoundProblem> {
    let all = hits.clone();
    hits.retain(|hit| {
        let original = all.iter().find(|it| hit.is_copy_of(it));
        warnings.extend(original.map(|it| {
            format!(
                "The package {} is left out, since {} is imported.",
                hit.place, it.place
            )
        }));
        original.is_none()
    });
    if hits.len() > 1 && hits.iter().all(Hit::is_bare) {
        warnings.push(format!(
            "The tests in {} are taken for separate problems. If they are parts of one, call the folders \
             subtask1, subtask2 and so on, or give podium import an --id.",
            list_names(&Vec::from_iter(hits.iter().map(|it| &it.place)))
        ));
    }
    warnings.extend(doubts_about(&hits));
    let (mut names, mut repeated) = (HashSet::new(), HashSet::new());
    for hit in &hits {
        if !names.insert(&hit.name) {
            repeated.insert(hit.name.clone());
        }
    }
    let problem = |hit: Hit| {
        let id = match (
            repeated.contains(&hit.name),
            file_name_of(folder_of(&hit.place)),
        ) {
            (false, _) | (_, "") => hit.name.clone(),
            (true, parent) => format!("{}-{}", without_ending(parent), hit.name),
        };
        hit.into_problem(id, Listing::default())
    };
    hits.into_iter().map(problem).collect()
}

//! The rule for every package: each file is used, or is harmless, or is named to the jury.
//!
//! A file is used if a reader has read it. [`harmless`] knows the files that take no part in a
//! contest, and [`kinds`] guesses what the others are. A guess only chooses a warning's words.

pub(crate) mod documents;
mod harmless;
pub(crate) mod kinds;

use std::collections::{BTreeMap, HashSet};

use bytesize::ByteSize;
use podium_problem_core::{BlobId, FileKind, NamedFile, Problem, Test, UnusedFile};

pub(crate) use self::harmless::Layout;
use self::harmless::UsedFiles;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::message::list_names;
use crate::package::{Package, PackageLimits, file_name_of, folder_of, split_extension};
use crate::pairing::{self, TestPair};
use crate::source_files::language_of;

/// Further files are only counted.
const MAX_LISTED: usize = 200;
/// The listed files are kept until they take this much together.
const MAX_KEPT: ByteSize = ByteSize::mib(256);
/// The archives inside a package are unpacked until they hold this much together.
const MAX_UNPACKED: ByteSize = ByteSize::gib(2);
const MAX_ARCHIVES: usize = 10;

/// Lists the files that the reader has left, in the draft's problem.
pub(crate) fn list(
    loader: &PackageLoader<'_>,
    layout: &Layout,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let package = loader.package;
    let used = UsedFiles::of(package, draft);
    let mut unread = Vec::from_iter(package.files("").filter(|path| !used.contains(path)));
    for path in unread
        .iter()
        .filter(|path| layout.may_be_judging_folder(path))
    {
        package.check_is_reachable(path)?;
    }
    let mut collector = Collector {
        loader,
        known_inputs: draft.problem.tests.iter().map(|it| it.input).collect(),
        kept: 0,
        unpacked: 0,
        archives: 0,
    };
    let mut unused = collector.loose_tests(layout, &mut unread)?;
    let mut left = Vec::new();
    for path in unread {
        let kind = kinds::of(package, path);
        if !used.is_harmless(layout, path, kind) {
            left.push((kind.unwrap_or_default(), path));
        }
    }
    left.sort();
    let rest = left.split_off(left.len().min(MAX_LISTED));
    for (kind, path) in left {
        unused.extend(collector.file(kind, path)?);
    }
    if !rest.is_empty() {
        let names = list_names(&Vec::from_iter(rest.iter().map(|(_, path)| path)));
        let warning = format!("Too many files are unused to keep them all. Left out: {names}.");
        draft.warnings.push(warning);
    }
    draft.warnings.extend(revealing_attachments(&draft.problem));
    let all = &mut draft.problem.unused_files;
    unused.retain(|new| all.iter().all(|old| old.path != new.path));
    all.extend(unused);
    all.sort_by_key(|it| it.looks_like);
    Ok(())
}

/// The package asks for its attachments to be handed out, so a doubtful one only gets a warning.
fn revealing_attachments(problem: &Problem) -> Option<String> {
    let accepted = problem
        .solutions
        .iter()
        .filter(|it| it.is_accepted_in(problem));
    let sources = accepted.filter_map(|it| match &it.program.files[..] {
        [only] if language_of(&only.name).is_some() => Some(only.blob),
        _ => None,
    });
    let sources: HashSet<BlobId> = sources.collect();
    let doubtful = problem
        .attachments
        .iter()
        .filter(|it| sources.contains(&it.blob) || documents::is_named_like_editorial(&it.name));
    let names = Vec::from_iter(doubtful.map(|it| &it.name));
    (!names.is_empty()).then(|| {
        format!("Contestants can download {}, which may give the solution away. If it does, remove it from the attachments.", list_names(&names))
    })
}

struct Collector<'a> {
    loader: &'a PackageLoader<'a>,
    known_inputs: HashSet<BlobId>,
    kept: u64,
    unpacked: u64,
    archives: usize,
}

impl Collector<'_> {
    /// Takes the files that pair up as tests out of `left`, and lists them under their top folder.
    fn loose_tests(
        &mut self,
        layout: &Layout,
        left: &mut Vec<&str>,
    ) -> Result<Vec<UnusedFile>, ReadError> {
        let is_readable = |path: &&str| self.loader.package.file_id(path).is_some();
        let paths = left
            .iter()
            .copied()
            .filter(is_readable)
            .filter(|it| !layout.is_aside(it));
        let mut folders: BTreeMap<&str, Vec<TestPair<'_>>> = BTreeMap::new();
        for pair in pairing::pair(paths).pairs {
            let top = folder_of(pair.input).split('/').next().unwrap_or_default();
            folders.entry(top).or_default().push(pair);
        }
        let mut unused = Vec::new();
        for (folder, pairs) in folders.into_iter().take(MAX_LISTED) {
            let paired: HashSet<&str> = pairs.iter().flat_map(|it| [it.input, it.answer]).collect();
            left.retain(|path| !paired.contains(path));
            let tests = self.new_tests(self.loader, &pairs)?;
            let path = match &pairs[..] {
                [only] => only.input.to_owned(),
                [first, ..] if folder.is_empty() => format!("{} and others", first.input),
                _ => format!("{folder}/"),
            };
            unused.extend((!tests.is_empty()).then(|| of_tests(path, tests)));
        }
        Ok(unused)
    }

    fn new_tests(
        &self,
        loader: &PackageLoader<'_>,
        pairs: &[TestPair<'_>],
    ) -> Result<Vec<Test>, ReadError> {
        let mut tests = Vec::new();
        for pair in pairs {
            let input = loader.data(pair.input)?;
            if !self.known_inputs.contains(&input) {
                tests.push(Test::new(&pair.name, input, loader.data(pair.answer)?));
            }
        }
        Ok(tests)
    }

    /// `None` for an archive that holds only tests that the problem has already.
    fn file(&mut self, kind: FileKind, path: &str) -> Result<Option<UnusedFile>, ReadError> {
        let mut unused = UnusedFile {
            path: path.to_owned(),
            looks_like: kind,
            ..UnusedFile::default()
        };
        let Some(size) = self.loader.package.size(path) else {
            return Ok(Some(unused));
        };
        if kinds::is_archive(path)
            && let Some((tests, holds_more)) = self.archived_tests(path)?
            && !(tests.is_empty() && holds_more)
        {
            return Ok((!tests.is_empty()).then(|| of_tests(unused.path, tests)));
        }
        if self.kept + size.as_u64() <= MAX_KEPT.as_u64() {
            self.kept += size.as_u64();
            let program = language_of(path).map(|_| self.loader.program(path, &[]));
            unused.files = match program {
                Some(Ok(program)) => program.files,
                Some(Err(ReadError::Cancelled)) => return Err(ReadError::Cancelled),
                _ => vec![NamedFile::new(file_name_of(path), self.loader.raw(path)?)],
            };
        }
        Ok(Some(unused))
    }

    /// The new tests in an archive, and whether it holds other files too. `None` if it cannot be
    /// unpacked, which is no reason to refuse the package around it.
    fn archived_tests(&mut self, path: &str) -> Result<Option<(Vec<Test>, bool)>, ReadError> {
        self.archives += 1;
        if self.archives > MAX_ARCHIVES {
            return Ok(None);
        }
        let limits = PackageLimits {
            size: ByteSize(MAX_UNPACKED.as_u64().saturating_sub(self.unpacked)),
            ..PackageLimits::default()
        };
        let stored = self.loader.blobs.path(self.loader.raw(path)?);
        let Ok(archive) = Package::open_within(&stored, limits) else {
            return Ok(None);
        };
        let sizes = archive.files("").filter_map(|it| archive.size(it));
        self.unpacked += sizes.map(|it| it.as_u64()).sum::<u64>();
        let pairs = pairing::pair(archive.files("")).pairs;
        let loader = PackageLoader::new(&archive, self.loader.blobs);
        let Ok(mut tests) = self.new_tests(&loader, &pairs) else {
            return Ok(None);
        };
        let stem = split_extension(file_name_of(path)).0;
        for test in &mut tests {
            test.name = format!("{stem}/{}", test.name);
        }
        Ok(Some((tests, archive.files("").count() > 2 * pairs.len())))
    }
}

fn of_tests(path: String, tests: Vec<Test>) -> UnusedFile {
    UnusedFile {
        path,
        looks_like: FileKind::Tests,
        files: Vec::new(),
        tests,
    }
}

//! A folder or an archive, opened as one read-only tree of files.
//!
//! Paths are relative to the package's root, which is `""`, and use `/`. Links are resolved when
//! the package is opened. An archive is unpacked into one anonymous temporary file, so no name from
//! an archive ever reaches the file system.

mod archive;
mod error;
mod folder;
pub mod gathered;
mod links;
mod listing;
mod names;
mod parts;
mod spool;

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io::Read;
use std::ops::Bound;
use std::path::Path;
use std::sync::Arc;

use bytesize::ByteSize;
use parking_lot::Mutex;

pub use error::PackageError;
use links::PathTarget;
use listing::{FileContent, FileListing, FileLocation};
pub(crate) use names::{is_system_file, without_archive_extension};
pub(crate) use parts::{Assembly, is_archive_name};

const MAX_WHOLE_FILE: ByteSize = ByteSize::mib(32);
const MAX_GUESSES_SHOWN: usize = 5;
/// A folder that holds a file with one of these names is the root of a package.
pub(crate) const MANIFESTS: [&str; 8] = [
    "podium.json",
    "problem.yaml",
    "domjudge-problem.ini",
    "problem.xml",
    "problem.json",
    "task.yaml",
    "config.yml",
    "testplan",
];

/// How much a package may hold.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PackageLimits {
    /// The unpacked size. A file counts once, however many links lead to it.
    pub size: ByteSize,
    pub entries: usize,
    pub depth: usize,
}

impl Default for PackageLimits {
    fn default() -> Self {
        Self {
            size: ByteSize::gib(8),
            entries: 200_000,
            depth: 32,
        }
    }
}

/// Identifies a file. All paths that lead to one file have the same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(usize);

/// A file or a folder directly inside a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DirEntry {
    pub name: String,
    pub path: String,
    pub is_dir: bool,
}

#[derive(Clone)]
pub struct Package(Arc<FileTree>);

struct FileTree {
    name: String,
    folder_name: String,
    paths: BTreeMap<String, PathTarget>,
    contents: Vec<FileContent>,
    guesses: Mutex<BTreeMap<String, &'static str>>,
    read: Mutex<HashSet<FileId>>,
}

impl Package {
    pub fn open(path: &Path) -> Result<Self, PackageError> {
        Self::open_within(path, PackageLimits::default())
    }

    pub fn open_within(path: &Path, limits: PackageLimits) -> Result<Self, PackageError> {
        let (name, listing) = Self::list_path(path, limits)?;
        let root = listing::wrapping_folder(&listing.nodes);
        Self::of_listing(name, listing, &root)
    }

    fn list_path(
        path: &Path,
        limits: PackageLimits,
    ) -> Result<(String, FileListing), PackageError> {
        let real = path.canonicalize();
        let real = real.map_err(PackageError::unreadable(path.display()))?;
        let file_name = path.file_name().or(real.file_name()).unwrap_or_default();
        let mut name = file_name.to_string_lossy().into_owned();
        let mut listing = FileListing::new(limits);
        if real.is_dir() {
            folder::list(&real, &mut listing)?;
        } else {
            archive::unpack(path, &mut listing)?;
            name = names::without_archive_extension(&name).to_owned();
        }
        Ok((name, listing))
    }

    fn of_listing(name: String, listing: FileListing, root: &str) -> Result<Self, PackageError> {
        Ok(Self(Arc::new(FileTree {
            folder_name: if root.is_empty() {
                name.clone()
            } else {
                file_name_of(root).to_owned()
            },
            name,
            paths: links::resolve(&listing, root)?,
            contents: listing.contents,
            guesses: Mutex::default(),
            read: Mutex::default(),
        })))
    }

    /// The name of the folder, or of the archive without its extension.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The name of the innermost wrapping folder, or else the package's name.
    pub fn folder_name(&self) -> &str {
        &self.0.folder_name
    }

    /// A link to a missing file, or out of the package, counts as a file. Reading such a link gives
    /// an error that names the target.
    pub fn is_file(&self, path: &str) -> bool {
        self.0.paths.contains_key(path)
    }

    /// Only folders with a file somewhere inside them exist.
    pub fn is_dir(&self, path: &str) -> bool {
        self.files(path).next().is_some()
    }

    pub fn is_executable(&self, path: &str) -> bool {
        self.content(path).is_ok_and(|file| file.is_executable)
    }

    pub fn size(&self, path: &str) -> Option<ByteSize> {
        self.content(path).ok().map(|file| ByteSize(file.length))
    }

    pub fn file_id(&self, path: &str) -> Option<FileId> {
        match self.0.paths.get(path)? {
            PathTarget::File(id) => Some(*id),
            PathTarget::Broken(_) => None,
        }
    }

    /// The paths of all the files at any depth below `dir`, sorted.
    pub fn files<'a>(&'a self, dir: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let prefix = join(dir.trim_end_matches('/'), "");
        let from = (Bound::Included(prefix.as_str()), Bound::Unbounded);
        let paths = self.0.paths.range::<str, _>(from);
        paths
            .map(|(path, _)| path.as_str())
            .take_while(move |path| path.starts_with(&prefix))
    }

    /// The files and folders directly inside `dir`, sorted by name.
    pub fn list(&self, dir: &str) -> Vec<DirEntry> {
        let dir = dir.trim_end_matches('/');
        let start = join(dir, "").len();
        let children: BTreeMap<&str, bool> = self
            .files(dir)
            .map(|path| match path[start..].split_once('/') {
                Some((folder, _)) => (folder, true),
                None => (&path[start..], false),
            })
            .collect();
        let entry = |(name, is_dir): (&str, bool)| DirEntry {
            name: name.to_owned(),
            path: join(dir, name),
            is_dir,
        };
        children.into_iter().map(entry).collect()
    }

    pub fn reader(&self, path: &str) -> Result<Box<dyn Read + Send>, PackageError> {
        self.mark_read(path);
        self.open_file(path)
    }

    /// Whether the file has been read, under any of its paths.
    pub(crate) fn was_read(&self, path: &str) -> bool {
        let id = self.file_id(path);
        id.is_some_and(|id| self.0.read.lock().contains(&id))
    }

    pub(crate) fn mark_read(&self, path: &str) {
        self.0.read.lock().extend(self.file_id(path));
    }

    /// The start of a file, which does not count as read for that. Empty if it cannot be read.
    pub(crate) fn peek(&self, path: &str, at_most: u64) -> Vec<u8> {
        let mut start = Vec::new();
        let file = self.open_file(path).ok();
        match file.map(|it| it.take(at_most).read_to_end(&mut start)) {
            Some(Ok(_)) => start,
            _ => Vec::new(),
        }
    }

    /// Refuses a link that cannot be followed.
    pub(crate) fn check_is_reachable(&self, path: &str) -> Result<(), PackageError> {
        self.content(path).map(drop)
    }

    fn open_file(&self, path: &str) -> Result<Box<dyn Read + Send>, PackageError> {
        let file = self.content(path)?;
        Ok(match &file.location {
            FileLocation::Disk(real) => {
                Box::new(File::open(real).map_err(PackageError::unreadable(path))?)
            }
            FileLocation::Spool(start) => Box::new(start.clone().take(file.length)),
        })
    }

    /// A whole file of at most 32 MiB. Tests are streamed with [`Package::reader`].
    pub fn bytes(&self, path: &str) -> Result<Vec<u8>, PackageError> {
        self.check_is_small(path)?;
        let mut bytes = Vec::new();
        self.reader(path)?
            .take(MAX_WHOLE_FILE.as_u64())
            .read_to_end(&mut bytes)
            .map_err(PackageError::unreadable(path))?;
        Ok(bytes)
    }

    /// A whole file, decoded by [`crate::text::decode`].
    pub fn text(&self, path: &str) -> Result<String, PackageError> {
        let (text, guess) = crate::text::decode_noting_guess(&self.bytes(path)?);
        self.0
            .guesses
            .lock()
            .extend(guess.map(|page| (path.to_owned(), page)));
        Ok(text)
    }

    /// Warnings about the first few files whose code page [`Self::text`] had to guess.
    pub fn guessed_code_pages(&self) -> Vec<String> {
        let sentence = |(path, page)| {
            format!(
                "{path} is not UTF-8, and was read as {page}. If its letters look wrong, save it as UTF-8."
            )
        };
        let guesses = self.0.guesses.lock();
        guesses
            .iter()
            .take(MAX_GUESSES_SHOWN)
            .map(sentence)
            .collect()
    }

    pub(crate) fn check_is_small(&self, path: &str) -> Result<(), PackageError> {
        if self.content(path)?.length > MAX_WHOLE_FILE.as_u64() {
            return Err(PackageError::FileTooLarge {
                path: path.to_owned(),
                limit: MAX_WHOLE_FILE,
            });
        }
        Ok(())
    }

    fn content(&self, path: &str) -> Result<&FileContent, PackageError> {
        match self.0.paths.get(path) {
            Some(PathTarget::File(id)) => Ok(&self.0.contents[id.0]),
            Some(PathTarget::Broken(fault)) => Err(fault.at(path)),
            None => Err(PackageError::Missing(path.to_owned())),
        }
    }
}

pub(crate) fn join(dir: &str, name: &str) -> String {
    if dir.is_empty() {
        name.to_owned()
    } else {
        format!("{dir}/{name}")
    }
}

pub(crate) fn file_name_of(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

pub(crate) fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// A file name's stem and its extension, which may be empty.
pub(crate) fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}

/// Resolves `name` relative to `folder`. `None` if the result is outside the package.
pub fn resolve(folder: &str, name: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(name.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

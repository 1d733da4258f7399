//! What a folder or an archive holds, before its links are resolved.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::PathBuf;

use super::spool::SpoolReader;
use super::{FileId, MANIFESTS, PackageError, PackageLimits, join};

const MAX_PATH_BYTES: usize = 1024;

/// A package may consist of just one of these folders, so these folders never count as wrapping
/// folders.
const LAYOUT_FOLDERS: [&str; 4] = ["cases", "data", "in", "prog"];

pub(super) struct FileListing {
    pub limits: PackageLimits,
    pub nodes: BTreeMap<String, ListingNode>,
    pub contents: Vec<FileContent>,
    /// The folders that an archive names, which may be empty.
    pub folders: Vec<String>,
    entries: usize,
    bytes: u64,
}

pub(super) enum ListingNode {
    File(FileId),
    /// A target relative to the link's folder.
    Link(String),
    /// A target relative to the top of the folder or archive.
    RootedLink(String),
}

#[derive(Clone)]
pub(super) struct FileContent {
    pub location: FileLocation,
    pub length: u64,
    pub is_executable: bool,
}

#[derive(Clone)]
pub(super) enum FileLocation {
    Disk(PathBuf),
    Spool(SpoolReader),
}

impl FileListing {
    pub fn new(limits: PackageLimits) -> Self {
        Self {
            limits,
            nodes: BTreeMap::new(),
            contents: Vec::new(),
            folders: Vec::new(),
            entries: 0,
            bytes: 0,
        }
    }

    /// Counts a file or folder against the limits, before any of its bytes are read.
    pub fn count_against_limits(&mut self, path: &str, length: u64) -> Result<(), PackageError> {
        self.entries += 1;
        self.bytes = self.bytes.saturating_add(length);
        self.limits.check(path, self.entries)?;
        if self.bytes > self.limits.size.as_u64() {
            return Err(PackageError::TooLarge {
                path: path.to_owned(),
                limit: self.limits.size,
            });
        }
        Ok(())
    }

    pub fn add_file(&mut self, path: String, content: FileContent) {
        let id = FileId(self.contents.len());
        self.contents.push(content);
        self.nodes.insert(path, ListingNode::File(id));
    }

    pub fn below<'a>(
        &'a self,
        dir: &str,
    ) -> impl Iterator<Item = (&'a String, &'a ListingNode)> + use<'a> {
        below(&self.nodes, dir)
    }
}

fn below<'a, T>(
    nodes: &'a BTreeMap<String, T>,
    dir: &str,
) -> impl Iterator<Item = (&'a String, &'a T)> + use<'a, T> {
    let prefix = join(dir, "");
    let from = (Bound::Included(prefix.as_str()), Bound::Unbounded);
    let nodes = nodes.range::<str, _>(from);
    nodes.take_while(move |(path, _)| path.starts_with(&prefix))
}

/// The path of the nested folders that wrap the whole package, or `""`. A folder with a manifest
/// wraps the package even if loose files, such as a README, lie beside the folder.
pub(super) fn wrapping_folder<T>(nodes: &BTreeMap<String, T>) -> String {
    let mut root = String::new();
    loop {
        let start = join(&root, "").len();
        let names = || below(nodes, &root).map(|(path, _)| &path[start..]);
        let mut folders = names().filter_map(|name| Some(name.split_once('/')?.0));
        let Some(folder) = folders
            .next()
            .filter(|it| folders.all(|other| other == *it))
        else {
            return root;
        };
        let inner = join(&root, folder);
        let is_package = |dir: &str| {
            MANIFESTS
                .iter()
                .any(|it| nodes.contains_key(&join(dir, it)))
        };
        let is_alone = names().all(|name| name.contains('/'));
        let wraps = match is_package(&inner) {
            true => !is_package(&root),
            false => is_alone && !LAYOUT_FOLDERS.contains(&folder),
        };
        if !wraps {
            return root;
        }
        root = inner;
    }
}

impl PackageLimits {
    pub(super) fn check(&self, path: &str, entries: usize) -> Result<(), PackageError> {
        if entries > self.entries {
            return Err(PackageError::TooManyEntries(self.entries));
        }
        if path.len() > MAX_PATH_BYTES {
            return Err(PackageError::NameTooLong {
                start: path.chars().take(60).collect(),
                limit: MAX_PATH_BYTES,
            });
        }
        if path.matches('/').count() > self.depth {
            return Err(PackageError::TooDeep {
                path: path.to_owned(),
                limit: self.depth,
            });
        }
        Ok(())
    }
}

//! Packages that are made of other packages' files: a contest's subfolders and inner archives.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use bytesize::ByteSize;
use parking_lot::Mutex;

use super::links::PathTarget;
use super::listing::{self, FileContent, FileListing, FileLocation};
use super::spool::{Spool, SpooledFile};
use super::{
    FileId, FileTree, Package, PackageError, PackageLimits, archive, file_name_of, join, names,
};

const ARCHIVE_ENDINGS: [&str; 5] = [".zip", ".kpp", ".tar", ".tar.gz", ".tgz"];

pub(crate) fn is_archive_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ARCHIVE_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Collects files into a new package, without copying their content.
#[derive(Default)]
pub(crate) struct Assembly {
    paths: BTreeMap<String, PathTarget>,
    contents: Vec<FileContent>,
    /// The new id of each file, by the address of its package and its id there.
    ids: HashMap<(usize, FileId), FileId>,
    /// Keeps those addresses in use.
    sources: Vec<Package>,
}

impl Assembly {
    /// Adds the file `source` of `from` as `path`, if there is such a file.
    pub fn add(&mut self, path: &str, from: &Package, source: &str) {
        let Some(mut target) = from.0.paths.get(source).cloned() else {
            return;
        };
        if let PathTarget::File(id) = &mut target {
            let is_known = |it: &Package| Arc::ptr_eq(&it.0, &from.0);
            if !self.sources.last().is_some_and(is_known) {
                self.sources.push(from.clone());
            }
            let key = (Arc::as_ptr(&from.0).addr(), *id);
            *id = *self.ids.entry(key).or_insert_with(|| {
                self.contents.push(from.0.contents[key.1.0].clone());
                FileId(self.contents.len() - 1)
            });
        }
        self.paths.insert(path.to_owned(), target);
    }

    /// Adds the files below the folder `source` of `from` to the folder `dir`.
    pub fn add_folder(&mut self, dir: &str, from: &Package, source: &str) {
        let start = join(source, "").len();
        for path in from.files(source) {
            self.add(&join(dir, &path[start..]), from, path);
        }
    }

    pub fn add_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<(), PackageError> {
        let length = bytes.len() as u64;
        let id = FileId(self.contents.len());
        self.contents.push(FileContent {
            location: Spool::new()?.append(path, bytes, length)?,
            length,
            is_executable: false,
        });
        self.paths.insert(path.to_owned(), PathTarget::File(id));
        Ok(())
    }

    pub fn finish(self, name: &str, folder_name: &str) -> Package {
        Package(Arc::new(FileTree {
            name: name.to_owned(),
            folder_name: folder_name.to_owned(),
            paths: self.paths,
            contents: self.contents,
            guesses: Mutex::default(),
            read: Mutex::default(),
        }))
    }
}

impl Package {
    /// Opens a folder or an archive as it is, with any wrapping folders.
    pub(crate) fn open_whole(path: &Path, limits: PackageLimits) -> Result<Self, PackageError> {
        let (name, listing) = Self::list_path(path, limits)?;
        Self::of_listing(name, listing, "")
    }

    /// As [`Self::open_whole`], for an archive that is one of this package's files.
    pub(crate) fn open_inner(
        &self,
        path: &str,
        limits: PackageLimits,
    ) -> Result<Self, PackageError> {
        let (file, mut listing) = (self.content(path)?, FileListing::new(limits));
        match &file.location {
            FileLocation::Disk(real) => {
                let file = File::open(real).map_err(PackageError::unreadable(path))?;
                archive::unpack_from(file, path, &mut listing)?;
            }
            FileLocation::Spool(start) => {
                let file = SpooledFile::new(start.clone(), file.length);
                archive::unpack_from(file, path, &mut listing)?;
            }
        }
        let name = names::without_archive_extension(file_name_of(path));
        Self::of_listing(name.to_owned(), listing, "")
    }

    /// The folder `dir` as a package. Its links to other parts of this package still work.
    pub fn part(&self, dir: &str) -> Self {
        self.part_named(dir, file_name_of(dir))
    }

    /// What is inside the wrapping folders, under the name `name`.
    pub(crate) fn unwrapped(&self, name: &str) -> Self {
        self.part_named(&listing::wrapping_folder(&self.0.paths), name)
    }

    fn part_named(&self, dir: &str, name: &str) -> Self {
        let mut part = Assembly::default();
        part.add_folder("", self, dir);
        match dir {
            "" => part.finish(name, self.folder_name()),
            _ => part.finish(name, file_name_of(dir)),
        }
    }

    /// The size of all files. A file counts once, however many links lead to it.
    pub(crate) fn total_size(&self) -> ByteSize {
        ByteSize(self.0.contents.iter().map(|file| file.length).sum())
    }

    /// Holds a part of a larger package to the limits of one package.
    pub(crate) fn check_within(&self, limits: PackageLimits) -> Result<(), PackageError> {
        limits.check("", self.0.paths.len())?;
        if self.total_size() <= limits.size {
            return Ok(());
        }
        let largest = self.files("").max_by_key(|path| self.size(path));
        Err(PackageError::TooLarge {
            path: largest.unwrap_or_default().to_owned(),
            limit: limits.size,
        })
    }

    /// Whether every file's content is in `folder` on the disk, whose path has no links.
    pub(crate) fn lies_in(&self, folder: &Path) -> bool {
        self.0.contents.iter().all(
            |file| matches!(&file.location, FileLocation::Disk(real) if real.starts_with(folder)),
        )
    }
}

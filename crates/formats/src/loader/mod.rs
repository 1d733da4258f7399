//! Loads a package's files and programs into a blob store, for the readers.

mod programs;
mod running;

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::Read;

use podium_problem_core::{BlobId, BlobStore, NamedFile};

use crate::error::ReadError;
use crate::executor::ProgramExecutor;
use crate::package::{FileId, Package};
use crate::text::Normalizer;
pub(crate) use programs::imported_modules;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Conversion {
    Raw,
    Normalized,
    Trimmed,
}

/// Copies a package's files into a blob store. A file is stored once, however many links lead to
/// it.
pub struct PackageLoader<'a> {
    pub package: &'a Package,
    pub blobs: &'a BlobStore,
    /// Called with each file's path before the file is stored. Returning `false` cancels the
    /// import.
    watch: &'a dyn Fn(&str) -> bool,
    executor: Option<&'a dyn ProgramExecutor>,
    stored: RefCell<HashMap<(FileId, Conversion), BlobId>>,
}

impl<'a> PackageLoader<'a> {
    pub fn new(package: &'a Package, blobs: &'a BlobStore) -> Self {
        Self {
            package,
            blobs,
            watch: &|_| true,
            executor: None,
            stored: RefCell::default(),
        }
    }

    /// Calls `watch` with each file's path before the file is stored. When `watch` returns `false`,
    /// loading fails with [`ReadError::Cancelled`].
    pub fn watched(self, watch: &'a dyn Fn(&str) -> bool) -> Self {
        Self { watch, ..self }
    }

    /// Without an executor, a package whose tests have to be generated is refused.
    pub fn with_executor(self, executor: &'a dyn ProgramExecutor) -> Self {
        let executor = Some(executor);
        Self { executor, ..self }
    }

    /// Stores a file byte for byte.
    pub fn raw(&self, path: &str) -> Result<BlobId, ReadError> {
        self.store(path, Conversion::Raw)
    }

    /// Stores test data, converted by [`Normalizer`].
    pub fn data(&self, path: &str) -> Result<BlobId, ReadError> {
        self.store(path, Conversion::Normalized)
    }

    /// Stores test data, converted by [`Normalizer::trimming`].
    pub fn trimmed_data(&self, path: &str) -> Result<BlobId, ReadError> {
        self.store(path, Conversion::Trimmed)
    }

    /// Stores one file of a program under the file's own name, converted by [`Normalizer`].
    pub fn source(&self, path: &str) -> Result<NamedFile, ReadError> {
        let name = path.rsplit('/').next().unwrap_or(path);
        Ok(NamedFile::new(name, self.data(path)?))
    }

    /// As [`Self::source`], for the file at `path` or for all files below that folder. Hidden files
    /// in the folder are skipped.
    pub fn sources(&self, path: &str) -> Result<Vec<NamedFile>, ReadError> {
        if self.package.is_file(path) {
            return Ok(vec![self.source(path)?]);
        }
        self.below(path, Conversion::Normalized)
    }

    /// Stores the files below `dir` byte for byte, with names relative to `dir`. Hidden files are
    /// skipped.
    pub fn raw_files(&self, dir: &str) -> Result<Vec<NamedFile>, ReadError> {
        self.below(dir, Conversion::Raw)
    }

    fn below(&self, dir: &str, conversion: Conversion) -> Result<Vec<NamedFile>, ReadError> {
        let named = self
            .package
            .files(dir)
            .map(|path| (path[dir.len()..].trim_start_matches('/'), path));
        named
            .filter(|(name, _)| !name.split('/').any(|part| part.starts_with('.')))
            .map(|(name, path)| Ok(NamedFile::new(name, self.store(path, conversion)?)))
            .collect()
    }

    fn store(&self, path: &str, conversion: Conversion) -> Result<BlobId, ReadError> {
        let key = self.package.file_id(path).map(|file| (file, conversion));
        if let Some(id) = key.and_then(|key| self.stored.borrow().get(&key).copied()) {
            return Ok(id);
        }
        if !(self.watch)(path) {
            return Err(ReadError::Cancelled);
        }
        let file = self.package.reader(path)?;
        let content: Box<dyn Read> = match conversion {
            Conversion::Raw => file,
            Conversion::Normalized => Box::new(Normalizer::new(file)),
            Conversion::Trimmed => Box::new(Normalizer::new(file).trimming()),
        };
        let stored = self.blobs.put(content);
        let id = stored.map_err(|error| ReadError::invalid(path, error))?;
        self.stored.borrow_mut().extend(key.map(|key| (key, id)));
        Ok(id)
    }
}

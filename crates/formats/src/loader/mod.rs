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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Raw,
    Normalized,
    Trimmed,
}

/// Moves a package's files into a blob store, each once however many links lead to it.
pub struct PackageLoader<'a> {
    pub package: &'a Package,
    pub blobs: &'a BlobStore,
    /// Told of each file before it is stored. It answers whether to go on.
    watch: &'a dyn Fn(&str) -> bool,
    executor: Option<&'a dyn ProgramExecutor>,
    stored: RefCell<HashMap<(FileId, Form), BlobId>>,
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

    /// Tells `watch` the path of each file before it is stored, and gives up when it says `false`.
    pub fn watched(self, watch: &'a dyn Fn(&str) -> bool) -> Self {
        Self { watch, ..self }
    }

    /// Without one, a package whose tests have to be generated is refused.
    pub fn with_executor(self, executor: &'a dyn ProgramExecutor) -> Self {
        let executor = Some(executor);
        Self { executor, ..self }
    }

    /// Byte for byte.
    pub fn raw(&self, path: &str) -> Result<BlobId, ReadError> {
        self.store(path, Form::Raw)
    }

    /// Test data, through [`Normalizer`].
    pub fn data(&self, path: &str) -> Result<BlobId, ReadError> {
        self.store(path, Form::Normalized)
    }

    /// Test data, through [`Normalizer::trimming`].
    pub fn trimmed_data(&self, path: &str) -> Result<BlobId, ReadError> {
        self.store(path, Form::Trimmed)
    }

    /// One file of a program, under its own name, through [`Normalizer`].
    pub fn source(&self, path: &str) -> Result<NamedFile, ReadError> {
        let name = path.rsplit('/').next().unwrap_or(path);
        Ok(NamedFile::new(name, self.data(path)?))
    }

    /// The file at `path`, or the files below that folder except hidden ones, as [`Self::source`].
    pub fn sources(&self, path: &str) -> Result<Vec<NamedFile>, ReadError> {
        if self.package.is_file(path) {
            return Ok(vec![self.source(path)?]);
        }
        self.below(path, Form::Normalized)
    }

    /// The files below a folder except hidden ones, byte for byte, named from that folder.
    pub fn raw_files(&self, dir: &str) -> Result<Vec<NamedFile>, ReadError> {
        self.below(dir, Form::Raw)
    }

    fn below(&self, dir: &str, form: Form) -> Result<Vec<NamedFile>, ReadError> {
        let named =
            (self.package.files(dir)).map(|path| (path[dir.len()..].trim_start_matches('/'), path));
        named
            .filter(|(name, _)| !name.split('/').any(|part| part.starts_with('.')))
            .map(|(name, path)| Ok(NamedFile::new(name, self.store(path, form)?)))
            .collect()
    }

    fn store(&self, path: &str, form: Form) -> Result<BlobId, ReadError> {
        let key = self.package.file_id(path).map(|file| (file, form));
        if let Some(id) = key.and_then(|key| self.stored.borrow().get(&key).copied()) {
            return Ok(id);
        }
        if !(self.watch)(path) {
            return Err(ReadError::Cancelled);
        }
        let file = self.package.reader(path)?;
        let content: Box<dyn Read> = match form {
            Form::Raw => file,
            Form::Normalized => Box::new(Normalizer::new(file)),
            Form::Trimmed => Box::new(Normalizer::new(file).trimming()),
        };
        let stored = self.blobs.put(content);
        let id = stored.map_err(|error| ReadError::invalid(path, error))?;
        self.stored.borrow_mut().extend(key.map(|key| (key, id)));
        Ok(id)
    }
}

//! The part of reading a package that runs programs: generators, and the converters of statements.

mod converters;
mod executor;
mod statements;

use podium_formats::loader::PackageLoader;
use podium_formats::package::Package;
use podium_formats::readers::{self, ProblemDraft, ReadError};
use podium_formats::statement::TooLong;
use podium_problem_core::{BlobError, BlobStore};

use crate::{Slot, SlotError};
pub use statements::render_statement;

/// Is called with the current activity, how much of it is done, and the total (0 if unknown).
/// Returns whether to go on.
pub type Observer<'a> = dyn Fn(&str, u64, u64) -> bool + Sync + 'a;

#[derive(Debug, thiserror::Error)]
pub enum BuildError {
    /// The package is at fault, or the import was cancelled.
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Slot(SlotError),
}

impl From<SlotError> for BuildError {
    fn from(error: SlotError) -> Self {
        match error {
            SlotError::Cancelled => Self::Read(ReadError::Cancelled),
            other => Self::Slot(other),
        }
    }
}

impl From<BlobError> for BuildError {
    fn from(error: BlobError) -> Self {
        Self::Read(error.into())
    }
}

impl From<TooLong> for BuildError {
    fn from(error: TooLong) -> Self {
        Self::Read(ReadError::invalid("the statement", error))
    }
}

/// Judging needs no statement, and rendering one takes longer than a hundred small tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statements {
    Rendered,
    Dropped,
}

/// Reads a package in any format, builds the tests that it only describes, and renders its
/// statements.
pub fn read(
    package: &Package,
    blobs: &BlobStore,
    slots: &[Slot],
    statements: Statements,
    observer: &Observer<'_>,
) -> Result<ProblemDraft, BuildError> {
    let watch = |path: &str| observer(&format!("Reading {path}"), 0, 0);
    let loader = PackageLoader::new(package, blobs).watched(&watch);
    let executor = executor::SlotExecutor::new(slots, blobs, observer);
    let loader = loader.with_executor(&executor);
    let read = readers::read(&loader);
    let mut draft = read.map_err(|error| match executor.take_host_fault() {
        Some(fault) => BuildError::from(fault),
        None => error.into(),
    })?;
    if !observer("Rendering the statement", 0, 0) {
        return Err(ReadError::Cancelled.into());
    }
    match statements {
        Statements::Rendered => statements::complete(&mut draft, &loader, slots.first())?,
        Statements::Dropped => draft.problem.statements.clear(),
    }
    draft.warnings.extend(package.guessed_code_pages());
    Ok(draft)
}

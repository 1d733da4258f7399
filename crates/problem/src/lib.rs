//! The problem model, the blob store and the package readers.
//!
//! A [`package::Package`] is a tree of files. One of the [`formats`] reads it into a [`Problem`],
//! which names its files by their ids in a [`BlobStore`]. Past that point no format is known.

mod blob;
pub mod export;
pub mod formats;
mod model;
pub mod package;
mod pattern;
pub mod statement;
pub mod text;
pub mod units;

pub use blob::{BlobError, BlobId, BlobStore, ParseBlobIdError};
pub use model::{
    ANY_LANGUAGE, Blanks, Checker, Commands, Comparison, Convention, Evaluate, Expectation, Extras,
    Faults, Interactor, LimitOverride, Limits, NamedFile, OUTPUT_LANGUAGE, Passes, Prepare,
    Problem, Program, Protocol, Run, RunLimits, RunMode, SCRIPTS_LANGUAGE, Sample, Scope,
    ScoreRange, Solution, Statement, StatementSource, Test, TokenRules,
};

//! The one problem model, and the blob store.
//!
//! A [`Problem`] names its files by their ids in a [`BlobStore`]. It says nothing of the package
//! format that it was read from: `podium_formats` has the readers.
//! [`languages`] is the table of programming languages, which the readers and the runner share.

mod blob;
pub mod languages;
mod model;
pub mod units;

pub use blob::{BlobError, BlobId, BlobStore, Inspection, ParseBlobIdError, Scrutiny};
pub use model::{
    ANY_LANGUAGE, Blanks, Checker, Commands, Comparison, Convention, Evaluate, Expectation, Extras,
    Faults, FileKind, Interactor, LimitOverride, Limits, Markup, NamedFile, OUTPUT_LANGUAGE,
    OutputNames, Passes, Prepare, Problem, Program, Protocol, Run, RunLimits, RunMode,
    SCRIPTS_LANGUAGE, Sample, Scope, ScoreRange, Solution, Statement, StatementSource,
    SubmittedOutput, Test, TokenRules, UnusedFile,
};

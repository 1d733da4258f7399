//! From a package on disk to a problem that is ready to be judged.

use podium_problem::formats::ReadError;
use podium_problem::package::PackageError;
use podium_problem::{BlobError, Faults, Problem};

use crate::SlotError;

#[derive(Clone, Debug)]
pub struct Imported {
    /// The package's name without its extension.
    pub id: String,
    pub problem: Problem,
    /// For people, such as `ICPC legacy`.
    pub format: String,
    /// What looks wrong, each as a sentence.
    pub warnings: Vec<String>,
}

/// Why a package is refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Package(#[from] PackageError),
    #[error(transparent)]
    Blob(#[from] BlobError),
    #[error(transparent)]
    Faults(#[from] Faults),
    #[error(transparent)]
    Slot(#[from] SlotError),
    #[error("the {role} {name} does not compile; mend it:\n{log}")]
    Uncompiled {
        role: String,
        name: String,
        log: String,
    },
}

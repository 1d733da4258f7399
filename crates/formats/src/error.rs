//! The error of reading a package.

use std::fmt::Display;

use podium_problem_core::{BlobError, Faults};

use crate::package::PackageError;

/// Why a package is refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    #[error(transparent)]
    Package(#[from] PackageError),
    #[error(transparent)]
    Blob(#[from] BlobError),
    #[error(transparent)]
    Faults(#[from] Faults),
    #[error(
        "this is not a problem package that Podium knows; give an ICPC, omegaUp, SIO2, Polygon or \
         CMS package, or a folder of test files such as 1.in and 1.out"
    )]
    UnknownFormat,
    /// `fault` says what is wrong and how to fix it.
    #[error("{path}: {fault}")]
    Invalid { path: String, fault: String },
    #[error("the test {input} has no answer; add {answer}, or remove the test")]
    NoAnswer { input: String, answer: String },
    #[error("the package needs {0}, which Podium does not support")]
    Unsupported(String),
    #[error("the import was cancelled")]
    Cancelled,
}

impl ReadError {
    pub fn invalid(path: impl Into<String>, fault: impl Display) -> Self {
        Self::Invalid {
            path: path.into(),
            fault: fault.to_string(),
        }
    }
}

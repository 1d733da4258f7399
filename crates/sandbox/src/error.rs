use std::fmt::Display;
use std::io;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// The host could not run a program. A program that fails is a [`Report`](crate::Report).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the run was cancelled")]
    Cancelled,
    /// This machine does not let Podium confine programs, so none runs.
    #[error("programs cannot be isolated on this machine: {detail}. {remedy}")]
    Isolation { detail: String, remedy: String },
    /// A run's file could not be copied out. The cause tells a full disk from other faults.
    #[error("could not write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Host(String),
}

/// A failed step. It crosses from the helper to the caller, so it holds only text and a number.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub message: String,
    pub errno: Option<i32>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            errno: None,
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Host(fault.message)
    }
}

/// Names the step that a system call was part of.
pub(crate) trait Step<T> {
    /// `step` completes "could not ...".
    fn step(self, step: impl Display) -> Result<T, Fault>;
}

impl<T, E: Into<io::Error>> Step<T> for Result<T, E> {
    fn step(self, step: impl Display) -> Result<T, Fault> {
        self.map_err(|error| {
            let error = error.into();
            Fault {
                message: format!("could not {step}: {error}"),
                errno: error.raw_os_error(),
            }
        })
    }
}

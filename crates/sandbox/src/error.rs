//! The ways in which the host can fail to run a program.

use std::io;
use std::path::PathBuf;

use podium_sandbox_helper::protocol::HelperError;

/// The host could not run a program. A program that runs and fails gives a
/// [`RunReport`](crate::RunReport) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the run was cancelled")]
    Cancelled,
    /// This machine does not let Podium confine programs, so no program is run.
    #[error("programs cannot be isolated on this machine: {detail}. {remedy}")]
    Isolation { detail: String, remedy: String },
    /// A run's file could not be copied out. `cause` distinguishes a full disk from other errors.
    #[error("could not write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Host(String),
}

impl From<HelperError> for Error {
    fn from(error: HelperError) -> Self {
        Self::Host(error.message)
    }
}

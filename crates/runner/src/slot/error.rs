//! The failures of the host.

use std::io;

use podium_problem_core::BlobError;

use crate::cache::CacheError;
use crate::language::InvalidLanguage;

/// The host could not compile or run something. A program's own failure is never a `SlotError`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SlotError {
    #[error("the work was cancelled")]
    Cancelled,
    #[error(transparent)]
    Sandbox(podium_sandbox::Error),
    #[error(transparent)]
    InvalidLanguage(#[from] InvalidLanguage),
    #[error("there is no language \"{id}\"; use one of {known}")]
    UnknownLanguage { id: String, known: String },
    #[error("{name} cannot be used on this machine: {reason}. {remedy}")]
    MissingLanguage {
        name: String,
        reason: String,
        remedy: String,
    },
    /// A known program gave the wrong result, so this machine must not judge in the language.
    #[error("{language} does not work on this machine: {reason}")]
    Unfit { language: String, reason: String },
    /// This process was started under a limit that is lower than the problem's.
    #[error("{0}")]
    Limited(String),
    #[error("could not {doing}: {cause}")]
    Io { doing: String, cause: io::Error },
}

impl SlotError {
    /// `doing` completes "could not ...".
    pub fn io(doing: impl Into<String>, cause: io::Error) -> Self {
        Self::Io {
            doing: doing.into(),
            cause,
        }
    }
}

impl From<podium_sandbox::Error> for SlotError {
    fn from(error: podium_sandbox::Error) -> Self {
        match error {
            podium_sandbox::Error::Cancelled => Self::Cancelled,
            podium_sandbox::Error::Write { path, cause } => {
                Self::io(format!("write {}", path.display()), cause)
            }
            other => Self::Sandbox(other),
        }
    }
}

impl From<BlobError> for SlotError {
    fn from(error: BlobError) -> Self {
        Self::io("use a stored file", io::Error::new(error.kind(), error))
    }
}

impl From<CacheError> for SlotError {
    fn from(CacheError { folder, cause }: CacheError) -> Self {
        let doing = format!("write to {} (XDG_CACHE_HOME moves it)", folder.display());
        Self::io(doing, cause)
    }
}

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use podium_problem::BlobError;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

const SQLITE_FULL: &str = "13";

/// The kind of a refusal, for programs to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ErrorCode)]
pub enum Code {
    Invalid,
    Unauthenticated,
    Forbidden,
    NotFound,
    Conflict,
    TooLarge,
    /// The gap between submissions has not passed, or there were too many requests.
    TooSoon,
    /// The contest has not started, is paused or has ended.
    NotOpen,
    LanguageNotAllowed,
    DiskFull,
    Internal,
}

/// A request that breaks a rule. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub code: Code,
    pub message: String,
    /// When it is worth trying again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retry_after_seconds: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("The host's disk is full, so nothing was saved. Free some space, then try again.")]
    DiskFull,
    #[error("{} is not a Podium event. Make one with `podium new`.", .0.display())]
    NotAnEvent(PathBuf),
    #[error("{} is not empty. Choose a new or empty folder.", .0.display())]
    NotEmpty(PathBuf),
    #[error("{} is open in another Podium. Close that one first, or make the change in its console.", .0.display())]
    InUse(PathBuf),
    #[error("{} has format {found}, and this Podium reads up to {known}. Open it with a newer Podium.", folder.display())]
    Newer {
        folder: PathBuf,
        found: usize,
        known: usize,
    },
    #[error("The event's database failed: {0}")]
    Database(String),
    #[error("{0}")]
    Io(String),
    #[error("The event has been closed.")]
    Closed,
}

impl Refusal {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            retry_after_seconds: None,
        }
    }

    pub fn invalid(message: impl Display) -> Self {
        Self::new(Code::Invalid, message.to_string())
    }

    pub fn conflict(message: impl Into<String>) -> Self {
        Self::new(Code::Conflict, message)
    }

    pub fn forbidden(message: impl Into<String>) -> Self {
        Self::new(Code::Forbidden, message)
    }

    pub fn not_found(kind: &str, id: impl Display) -> Self {
        let message = format!("There is no {kind} \"{:.64}\".", id.to_string());
        Self::new(Code::NotFound, message)
    }

    pub fn too_soon(message: impl Into<String>, seconds: u64) -> Self {
        Self {
            retry_after_seconds: Some(seconds),
            ..Self::new(Code::TooSoon, message)
        }
    }
}

/// Refuses text that is blank or has more than `limit` characters. `what` begins a sentence.
pub fn check_text(what: &str, text: &str, limit: usize) -> Result<(), Refusal> {
    if text.trim().is_empty() {
        return Err(Refusal::invalid(format!("{what} cannot be empty.")));
    }
    if text.chars().count() > limit {
        let message = format!("{what} can have at most {limit} characters.");
        return Err(Refusal::new(Code::TooLarge, message));
    }
    Ok(())
}

fn is_full(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
}

impl StoreError {
    /// For `map_err`. `doing` completes "Cannot ...".
    pub fn io(doing: &str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| match is_full(cause.kind()) {
            true => Self::DiskFull,
            false => Self::Io(format!("Cannot {doing} {}: {cause}", path.display())),
        }
    }

    /// The same failure, for another write of the same commit.
    pub(crate) fn again(&self) -> Self {
        match self {
            Self::DiskFull => Self::DiskFull,
            other => Self::Io(other.to_string()),
        }
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        let code = error.as_database_error().and_then(|error| error.code());
        match code.as_deref() {
            Some(SQLITE_FULL) => Self::DiskFull,
            _ => Self::Database(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Database(format!("a record is damaged: {error}"))
    }
}

impl From<BlobError> for StoreError {
    fn from(error: BlobError) -> Self {
        match is_full(error.kind()) {
            true => Self::DiskFull,
            false => Self::Io(error.to_string()),
        }
    }
}

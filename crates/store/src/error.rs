//! The ways in which opening, reading or writing an event can fail.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use podium_contest::Refusal;
use podium_problem_core::BlobError;

const SQLITE_FULL: &str = "13";

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("{}", Refusal::disk_full())]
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
    #[error("This change met a fault in Podium, and nothing of it was saved. The log tells more.")]
    Panicked,
}

fn is_full(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
}

impl StoreError {
    /// Makes a closure for `map_err`. `doing` completes the message "Cannot ...".
    pub fn io(doing: &str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| match is_full(cause.kind()) {
            true => Self::DiskFull,
            false => Self::Io(format!("Cannot {doing} {}: {cause}", path.display())),
        }
    }

    /// A copy of this error, for each of the writes that shared the failed commit.
    pub(crate) fn duplicate(&self) -> Self {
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

impl From<StoreError> for Refusal {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Refused(refusal) => refusal,
            StoreError::DiskFull => Self::disk_full(),
            other => Self::internal(other),
        }
    }
}

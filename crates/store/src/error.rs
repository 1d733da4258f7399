//! The ways in which opening, reading or writing an event can fail.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use podium_contest::Refusal;
use podium_problem_core::BlobError;
use podium_rules::Moment;

const SQLITE_CORRUPT: u32 = 11;
const SQLITE_FULL: u32 = 13;
const SQLITE_NOTADB: u32 = 26;
/// What a test write of this size fails with tells why SQLite's write failed.
const PROBE_BYTES: usize = 64 << 10;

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
    #[error("{} was left unfinished by a command that was interrupted. Run that command again.", .0.display())]
    Unfinished(PathBuf),
    #[error("The event's database is damaged: {0}")]
    Corrupt(String),
    #[error("{} is damaged: {cause}.", folder.display())]
    Damaged { folder: PathBuf, cause: String },
    #[error("{} has lost its newest records: {lost}. Its podium.db has been replaced by an older one, or podium.db-wal has been deleted.", folder.display())]
    RolledBack { folder: PathBuf, lost: String },
    /// One of the two errors above, with the backup to restore instead.
    #[error("{error} The newest sound backup is {}, from {made}.", backup.display())]
    Restorable {
        error: Box<Self>,
        backup: PathBuf,
        made: Moment,
    },
    #[error("There is no room for the backup in {}.", .0.display())]
    NoRoomForBackup(PathBuf),
    #[error("The backup in {} lacks files, which are missing or damaged: {lacking}.", backup.display())]
    IncompleteBackup { backup: PathBuf, lacking: String },
    #[error("The event's database failed: {0}")]
    Database(String),
    #[error("{0}")]
    Io(String),
    #[error("The event has been closed.")]
    Closed,
    #[error("This change met a fault in Podium, and nothing of it was saved. The log tells more.")]
    Panicked,
}

pub(crate) fn is_full(kind: ErrorKind) -> bool {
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

    pub(crate) fn damaged(folder: &Path, cause: impl Into<String>) -> Self {
        let (folder, cause) = (folder.to_owned(), cause.into());
        Self::Damaged { folder, cause }
    }

    /// Whether restoring a backup is the remedy.
    pub fn is_damage(&self) -> bool {
        matches!(self, Self::Damaged { .. } | Self::RolledBack { .. })
    }

    /// Whether the event can be used as it is, by someone who accepts what is lost.
    pub fn is_acceptable_loss(&self) -> bool {
        match self {
            Self::Restorable { error, .. } => error.is_acceptable_loss(),
            other => matches!(
                other,
                Self::RolledBack { .. } | Self::IncompleteBackup { .. }
            ),
        }
    }

    /// The backup that this error offers in place of the damaged event.
    pub fn offered_backup(&self) -> Option<&Path> {
        match self {
            Self::Restorable { backup, .. } => Some(backup),
            _ => None,
        }
    }

    /// Names a backup to restore, if this error is damage.
    pub fn offering(self, backup: Option<(PathBuf, Moment)>) -> Self {
        match backup.filter(|_| self.is_damage()) {
            Some((backup, made)) => Self::Restorable {
                error: Box::new(self),
                backup,
                made,
            },
            None => self,
        }
    }

    /// Finds the cause of a failure of the database in `folder`. SQLite reports a full quota, and a
    /// full disk in some places, as a plain I/O error.
    pub(crate) fn explained(self, folder: &Path) -> Self {
        let probe = || tempfile::tempfile_in(folder)?.write_all(&[0; PROBE_BYTES]);
        match self {
            Self::Corrupt(detail) => Self::damaged(
                folder,
                format!("podium.db is cut short or corrupt ({detail})"),
            ),
            Self::Database(detail) => match probe() {
                Err(cause) if is_full(cause.kind()) => Self::DiskFull,
                Err(cause) => {
                    Self::Database(format!("{} takes no writes: {cause}", folder.display()))
                }
                Ok(()) => Self::Database(detail),
            },
            other => other,
        }
    }

    /// A copy of this error, for each of the writes that shared the failed commit.
    pub(crate) fn duplicate(&self) -> Self {
        match self {
            Self::DiskFull => Self::DiskFull,
            Self::Database(detail) => Self::Database(detail.clone()),
            other => Self::Io(other.to_string()),
        }
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        let Some(failure) = error.as_database_error() else {
            return Self::Database(error.to_string());
        };
        // The low byte of an extended code is its kind.
        let code = failure.code().and_then(|it| it.parse::<u32>().ok());
        match code.map(|it| it & 0xff) {
            Some(SQLITE_FULL) => Self::DiskFull,
            Some(SQLITE_CORRUPT | SQLITE_NOTADB) => Self::Corrupt(failure.message().to_owned()),
            _ => Self::Database(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Corrupt(format!("a record cannot be read: {error}"))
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

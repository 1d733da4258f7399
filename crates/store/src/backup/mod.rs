//! Backing up and restoring. A backup is an event's folder, marked by `BACKUP.txt` and described by
//! `backup.json`. Under `earlier/` it keeps older databases, each a backup that shares its blobs.
//!
//! `place` finds an event's backups in a folder, `write` brings one up to date, `generations` thins
//! out the older ones, `summary` describes them, and `restore` makes an event from one. `duplicate`
//! copies an event with the same steps.

mod duplicate;
pub(crate) mod files;
mod generations;
mod place;
mod restore;
mod summary;
mod write;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use podium_contest::State;
use podium_problem_core::BlobId;
use podium_rules::Moment;
use serde::{Deserialize, Serialize};
use sqlx::sqlite::SqliteConnectOptions;

pub use files::Verified;
pub use place::{BackupOutcome, blob_copies, fuller_backup, newest_backup};
pub use restore::{restore, restore_what_is_left};
pub use summary::{BackupSummary, backups_at};

use crate::folder::{is_event, lock_folder};
use crate::holdings::Holdings;
use crate::{Store, StoreError, database};

pub const BACKUP_NOTE: &str = "BACKUP.txt";
pub const MANIFEST: &str = "backup.json";
const EARLIER: &str = "earlier";
/// The files that are backed up beside the database and the blobs.
const SETTINGS_FILES: [&str; 3] = ["config.json", "certificate.pem", "key.pem"];

/// Why a backup was made. All but a routine one are kept for longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Occasion {
    Routine,
    OnRequest,
    BeforeMigration,
    BeforeRejudge,
    BeforeFinalResults,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Manifest {
    event: String,
    /// The event's folder.
    source: String,
    made: Moment,
    occasion: Occasion,
    /// The hash of the database's file.
    database: BlobId,
    holdings: Holdings,
    /// The hashes of the [`SETTINGS_FILES`], by their names.
    #[serde(default)]
    settings: BTreeMap<String, BlobId>,
}

/// An event as it is about to be backed up.
pub struct BackupSource {
    folder: PathBuf,
    options: SqliteConnectOptions,
    event: String,
    now: Moment,
    needed: BTreeMap<BlobId, String>,
}

pub fn is_backup(folder: &Path) -> bool {
    folder.join(BACKUP_NOTE).is_file() && (is_event(folder) || folder.join(EARLIER).is_dir())
}

impl Manifest {
    /// The backups of Podium's first release have none.
    fn read(backup: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(backup.join(MANIFEST)).ok()?).ok()
    }
}

impl BackupSource {
    fn new(folder: &Path, options: SqliteConnectOptions, state: &State, now: Moment) -> Self {
        Self {
            folder: folder.to_owned(),
            options,
            event: state.event.id.clone(),
            now,
            needed: state.stored_files(),
        }
    }

    /// An event that is not open, in any format. Fails if another process has it open.
    pub async fn of_closed_event(folder: &Path) -> Result<Self, StoreError> {
        let folder = fs::canonicalize(folder).map_err(StoreError::io("find", folder))?;
        drop(lock_folder(&folder).await?);
        let options = database::options(&folder);
        let state = database::read_with(options.clone(), async |db| database::load(db).await)?;
        let now = crate::clock::EventClock::Host(crate::clock::anchor_for(&state)).now();
        Ok(Self::new(&folder, options, &state, now))
    }

    /// The backup holds everything from before this moment.
    pub fn moment(&self) -> Moment {
        self.now
    }
}

impl Store {
    pub fn backup_source(&self) -> BackupSource {
        let options = self.readers().connect_options().as_ref().clone();
        BackupSource::new(self.folder(), options, &self.read(), self.now())
    }

    /// Brings the backup in `target` up to date, unless it holds more than this event. If this
    /// fails, the previous backup stays intact.
    pub async fn back_up(&self, target: &Path) -> Result<(), StoreError> {
        let (store, target) = (self.clone(), target.to_owned());
        let writing = tokio::task::spawn_blocking(move || {
            let source = store.backup_source();
            source.write(&target, Occasion::Routine, &mut Verified::default())
        });
        writing.await.map_err(|_| StoreError::Panicked)?
    }
}

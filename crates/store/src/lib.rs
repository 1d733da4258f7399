//! An event on disk: `podium.db` and `blobs/`.
//!
//! The database is the only truth. A [`podium_contest::State`] in memory mirrors what has been
//! committed, so reading needs no query. A write is a closure over a [`Transaction`], in which
//! `podium_contest` decides each action. Writes that arrive together share one commit, and
//! subscribers then receive each [`podium_contest::Change`].
//!
//! [`Store`] is the handle. Below it, `writer` is the one task that writes, `database` holds the
//! SQL for records, and `clock` gives the event's time. `history`, `backup` and `inspection` read
//! the database directly. `holdings` notices a database that has lost records.
//! A [`Follower`] and a [`Replica`] are the two ends of a standby's live copy.

mod backup;
mod blocking;
mod clock;
mod database;
mod deprecated;
mod error;
mod folder;
mod follower;
mod history;
mod holdings;
mod inspection;
mod replica;
mod report;
mod store;
mod transaction;
mod writer;
mod writes;

pub use backup::files::first_few;
pub use backup::{
    BACKUP_NOTE, BackupOutcome, BackupSource, BackupSummary, MANIFEST as BACKUP_MANIFEST, Occasion,
    Verified, backups_at, blob_copies, fuller_backup, is_backup, newest_backup, restore,
    restore_what_is_left,
};
pub use blocking::blocking;
pub use clock::ClockReading;
#[allow(deprecated)]
pub use deprecated::*;
pub use error::StoreError;
pub use folder::{is_event, lock_folder};
pub use follower::{Commit, Follower};
pub use inspection::{Inspection, inspect, needs_migration, witnessed_id, witnessed_submissions};
pub use replica::{Replica, STANDBY_FILE, is_standby_copy};
pub use report::PackedReport;
pub use store::Store;
pub use transaction::{NewJudgement, SubmissionReceipt, Transaction, new_submission_id};

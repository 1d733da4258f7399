//! An event on disk: `podium.db` and `blobs/`.
//!
//! The database is the only truth. A [`podium_contest::State`] in memory mirrors what has been
//! committed, so reading needs no query. A write is a closure over a [`Transaction`], in which
//! `podium_contest` decides each action. Writes that arrive together share one commit, and
//! subscribers then receive each [`podium_contest::Change`].
//!
//! [`Store`] is the handle. Below it, `writer` is the one task that writes, `database` holds the
//! SQL for records, and `clock` gives the event's time. `history` and `backup` read the database
//! directly.

mod backup;
mod blocking;
mod clock;
mod database;
mod deprecated;
mod error;
mod folder;
mod history;
mod report;
mod store;
mod transaction;
mod writer;
mod writes;

pub use backup::{BACKUP_NOTE, is_backup, restore};
pub use blocking::blocking;
#[allow(deprecated)]
pub use deprecated::*;
pub use error::StoreError;
pub use folder::is_event;
pub use report::PackedReport;
pub use store::Store;
pub use transaction::{NewJudgement, SubmissionReceipt, Transaction};

//! An event on disk: `podium.db` and `blobs/`.
//!
//! The database is the only truth. [`State`] mirrors what has been committed, so reading needs no
//! query. A write is a closure over a [`Transaction`], which has `podium_contest` decide each
//! action; writes that arrive together share one commit, and subscribers then hear of each
//! [`Change`].

mod backup;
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
#[allow(deprecated)]
pub use deprecated::*;
pub use error::StoreError;
pub use folder::is_event;
pub use report::PackedReport;
pub use store::Store;
pub use transaction::{NewJudgement, SubmissionReceipt, Transaction};

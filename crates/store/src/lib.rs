//! An event on disk: `podium.db` and `blobs/`.
//!
//! The database is the only truth. [`State`] mirrors what has been committed, so reading needs no
//! query. A write is a closure over a [`Transaction`], which has `podium_contest` decide each
//! action; writes that arrive together share one commit, and subscribers then hear of each
//! [`Change`].

mod backup;
mod clock;
mod database;
mod error;
mod history;
mod migration;
mod rows;
mod shorthands;
mod store;
mod transaction;
mod writer;

pub use backup::{BACKUP_NOTE, is_backup, restore};
pub use error::StoreError;
pub use history::PackedReport;
pub use podium_contest::{
    Account, AuditEntry, BoardAccess, Change, Clarification, Code, Contest, ContestProblem,
    ContestSettings, Delivery, Entry, Event, Feedback, Job, Judgement, Medals, Member,
    NewClarification, NewRejudge, NewSubmission, NewVersion, Opening, Printout, ProblemSettings,
    Refusal, Rejudge, RejudgeItem, RejudgeState, Role, RunnerAccount, Selection, Session, Skip,
    SkipReason, Standing, State, Submission, SubmittedFile, Team, Version, check_text,
    sort_by_name,
};
pub use store::{Store, is_event};
pub use transaction::{Accepted, NewJudgement, Transaction};

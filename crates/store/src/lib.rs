//! An event on disk: `podium.db` and `blobs/`.
//!
//! The database is the only truth. [`State`] mirrors what has been committed, so reading needs no
//! query. A write is a closure over a [`Transaction`]; writes that arrive together share one
//! commit, and subscribers then hear of each [`Change`].

mod backup;
mod change;
mod clock;
mod database;
mod error;
mod history;
mod model;
mod standings;
mod state;
mod store;
mod write;
mod writer;

pub use backup::{BACKUP_NOTE, is_backup, restore};
pub use change::Change;
pub use error::{Code, Refusal, StoreError, check_text};
pub use history::PackedReport;
pub use model::{
    Account, AuditEntry, BoardAccess, Clarification, Contest, ContestProblem, ContestSettings,
    Delivery, Entry, Event, Feedback, Job, Judgement, Medals, Opening, Printout, ProblemSettings,
    Rejudge, RejudgeItem, RejudgeState, Role, RunnerAccount, Selection, Session, Skip, SkipReason,
    Standing, Submission, SubmittedFile, Team, Version,
};
pub use state::{State, sort_by_name};
pub use store::{Store, is_event};
pub use write::{
    Accepted, Member, NewClarification, NewJudgement, NewRejudge, NewSubmission, NewVersion,
    Transaction,
};

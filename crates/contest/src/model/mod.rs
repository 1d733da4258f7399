//! The records of an event. They are stored as JSON, so a field that is added needs a default.

mod contest;
mod desk;
mod event;
mod rejudge;
mod roster;
mod submission;

pub use contest::{
    BoardAccess, Contest, ContestProblem, ContestSettings, Feedback, Medals, ProblemSettings,
    Version,
};
pub use desk::{Clarification, Delivery, Printout};
pub use event::{Anchor, AuditEntry, Event, RunnerAccount};
pub use rejudge::{Rejudge, RejudgeItem, RejudgeState, Selection, Skip, SkipReason};
pub use roster::{Account, Entry, Opening, Role, Session, Team};
pub use submission::{Job, Judgement, Standing, Submission, SubmittedFile};

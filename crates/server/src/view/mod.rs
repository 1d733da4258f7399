//! The JSON that routes and sockets send, built from what a `Viewer` may see.

mod balloon;
mod content;
mod contest;
mod grader;
mod material;
mod overview;
mod preview;
mod printout;
mod problem;
mod ranks;
mod rejudge;
mod report;
mod session;
mod similarity;
mod submission;
mod submission_detail;
mod submission_list;
mod task;

pub use balloon::Balloon;
pub use content::ContentView;
pub use contest::ContestView;
pub use grader::{JudgingMinute, StatusReply};
pub use material::{Material, statement_revision};
pub use overview::Overview;
pub use preview::{ClockPreview, Proposal};
pub use printout::{PrintoutDetail, PrintoutView};
pub use problem::ProblemView;
pub use rejudge::{RejudgeDetail, RejudgeView, Selected};
pub use report::report_for_team;
pub use session::SessionView;
pub use similarity::{ComparedSource, SideBySide, SimilarPairView, SimilarityReport};
pub use submission::SubmissionView;
pub use submission_detail::{JudgementReport, SubmissionDetail};
pub use submission_list::{SubmissionFilter, SubmissionList};
pub use task::{TaskKind, TaskResult, TaskState, TaskView};

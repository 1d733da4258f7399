//! The shapes in which routes and sockets show what a `Viewer` may see.

mod contest;
mod report;
mod submission;

pub use contest::ContestView;
pub use podium_formats::text::Excerpt;
pub use report::{report_for_team, sample_for_team, samples_for_team, under_ruling};
pub use submission::{JudgementView, SubmissionView};

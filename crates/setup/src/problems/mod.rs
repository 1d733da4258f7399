//! Brings problems into a contest, and changes them. Each change makes a new version.

mod edit;
pub mod files;
mod history;
mod import;
mod merge;
mod placing;
pub mod points;
mod reimport;
mod revision;
mod warnings;

pub use edit::Edit;
pub use history::{History, outdated};
pub use import::{
    Choices, ContestPlan, Doubt, DoubtKind, Failure, Import, ImportPlan, ImportReport,
    ImportSummary, JuryAccount, Opened, PlannedProblem, Prepared, SettingChange, SubmissionsPlan,
    Taking, TeamsPlan, packages_in,
};
use merge::differing_parts;
pub use placing::FileRole;
pub use revision::{Edited, Revision};

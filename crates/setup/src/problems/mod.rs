//! Brings problems into a contest, and changes them. Each change makes a new version.

mod edit;
pub mod files;
mod history;
mod import;
mod merge;
mod reimport;
mod revision;
mod warnings;

pub use edit::Edit;
pub use history::History;
pub use import::{Import, ImportSummary, packages_in};
use merge::differing_parts;
pub use revision::{Edited, Revision};

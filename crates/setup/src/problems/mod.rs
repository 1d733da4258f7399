//! Brings problems into a contest, and changes them. Each change makes a new version.

mod edit;
pub mod files;
mod import;
mod revision;

pub use edit::Edit;
pub use import::{Import, ImportSummary, packages_in};
pub use revision::{Edited, Revision};

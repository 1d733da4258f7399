//! Deprecated: the paths of the grader and its link to other machines as one crate.
//!
//! The code is in `podium_grader_core` and `podium_link`. The link imports the grader, so only a
//! crate above both can offer the two under one name.

pub use podium_grader_core::*;

#[deprecated(note = "use podium_link")]
pub mod link {
    pub use podium_link::*;
}

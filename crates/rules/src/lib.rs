//! The rules of a contest, as pure functions: no I/O and no async.
//!
//! [`Verdict`] and [`Score`] are the words that every other crate uses for a result.

mod score;
pub mod scoring;
mod verdict;

pub use score::{ParseScoreError, Score};
pub use verdict::{UnknownVerdict, Verdict};

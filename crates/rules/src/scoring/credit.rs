//! What one test earns.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Score, Verdict};

/// The figure that a checker gave a test that it did not reject.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Credit {
    /// Of the test's weight.
    Fraction(f64),
    Points(Score),
}

/// What scoring needs to know of a test's result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TestOutcome {
    pub verdict: Verdict,
    /// Without one, AC earns the whole weight.
    pub credit: Option<Credit>,
    /// The time used, as a part of the limit.
    pub time_share: f64,
}

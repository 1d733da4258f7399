//! Turns the results of tests into a verdict and a score, and says which tests are still needed.

mod grader;
mod plan;

pub use grader::{Aggregate, Grader, GraderVerdict};
pub use plan::{Curve, Group, Member, Scorer, Scoring, VerdictRule, apportion};

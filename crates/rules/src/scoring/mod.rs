//! Turns the results of tests into a verdict and a score, and says which tests are still needed.

mod credit;
mod grader;
mod plan;

pub use credit::{Credit, TestOutcome};
pub use grader::{Aggregate, Grader, GraderVerdict};
pub use plan::{Curve, Group, Member, Scorer, Scoring, VerdictRule, apportion};

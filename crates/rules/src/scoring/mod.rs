//! Turns the results of tests into a verdict and a score, and says which tests are still needed.

mod combine;
mod credit;
mod grader;
mod plan;
mod tally;

pub use credit::{Credit, Standing, TestOutcome};
pub use grader::{Aggregate, Grader, GraderVerdict};
pub use plan::{Curve, Group, Member, Scorer, Scoring, VerdictRule, apportion};
pub use tally::{Excess, Grade, Subject, Tally, Wanted};

//! Turns the results of tests into a verdict and a score, and says which tests are still needed.

mod combine;
mod credit;
mod legacy_grader;
mod plan;
mod split;
mod tally;

pub use credit::{Credit, ScoredResult, TestOutcome};
pub use legacy_grader::{Aggregate, GraderVerdict, LegacyGrader};
pub use plan::{Curve, Group, GroupMember, Scorer, Scoring, VerdictRule, apportion};
pub use split::SentTest;
pub use tally::{Excess, Grade, Subject, Tally, Wanted};

#[allow(deprecated)]
pub use crate::deprecated::{Grader, Member, Standing};

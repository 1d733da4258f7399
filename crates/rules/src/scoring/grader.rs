//! The graders of legacy ICPC packages.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Score;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = LegacyGrader)]
pub struct Grader {
    pub aggregate: Aggregate,
    pub verdict: GraderVerdict,
    pub accepts_if_any_accepted: bool,
    /// Only the last member counts.
    pub ignores_samples: bool,
    pub continues_after_failure: bool,
    /// What a failed test scores.
    pub reject_score: Score,
    /// When set, the problem's own grader decides, and is given these arguments.
    pub program_arguments: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Aggregate {
    #[default]
    Sum,
    Average,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum GraderVerdict {
    #[default]
    WorstError,
    FirstError,
    AlwaysAccept,
}

impl Aggregate {
    pub fn of(self, scores: &[Score]) -> Score {
        let each = scores.iter().copied();
        let count = Score::points(i64::try_from(scores.len()).unwrap_or(i64::MAX));
        match self {
            Self::Sum => each.sum(),
            Self::Average => each.sum::<Score>().share(Score::ONE, count),
            Self::Min => each.min().unwrap_or_default(),
            Self::Max => each.max().unwrap_or_default(),
        }
    }
}

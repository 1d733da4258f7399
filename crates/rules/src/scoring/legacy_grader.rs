//! The graders of legacy ICPC packages.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ScoredResult;
use crate::{Score, Verdict};

/// How a legacy ICPC package turns the results of a group's members into the group's result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LegacyGrader {
    pub aggregate: Aggregate,
    pub verdict: GraderVerdict,
    pub accepts_if_any_accepted: bool,
    /// Only the last member counts.
    pub ignores_samples: bool,
    pub continues_after_failure: bool,
    /// What a failed test scores.
    pub reject_score: Score,
    /// When set, the problem's own legacy grader program decides, and is given these arguments.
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

/// Worst first.
const SEVERITY: [Verdict; 7] = [
    Verdict::RestrictedFunction,
    Verdict::RuntimeError,
    Verdict::MemoryLimit,
    Verdict::TimeLimit,
    Verdict::OutputLimit,
    Verdict::WrongAnswer,
    Verdict::PresentationError,
];

impl LegacyGrader {
    /// The verdict and score that the ICPC's default grader gives. The verdict is never PA.
    pub(super) fn grade(&self, mut members: &[ScoredResult]) -> (Verdict, Score) {
        if self.ignores_samples {
            members = &members[members.len().saturating_sub(1)..];
        }
        let failure = match self.verdict {
            _ if self.accepts_if_any_accepted && members.iter().any(ScoredResult::is_accepted) => {
                None
            }
            GraderVerdict::WorstError => SEVERITY
                .into_iter()
                .find(|verdict| members.iter().any(|member| member.verdict == *verdict)),
            GraderVerdict::FirstError => super::combine::first_failure(members),
            GraderVerdict::AlwaysAccept => None,
        };
        let scores: Vec<Score> = members.iter().map(|member| member.score).collect();
        (
            failure.unwrap_or(Verdict::Accepted),
            self.aggregate.of(&scores),
        )
    }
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

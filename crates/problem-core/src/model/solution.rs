use podium_rules::{Score, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Program;

/// A solution of the jury's, right or wrong.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = JurySolution)]
pub struct Solution {
    /// Its path in the package, such as `accepted/greedy.cpp`.
    pub name: String,
    pub program: Program,
    /// The package's own word for it, such as `wrong_answer`.
    pub label: String,
    /// All must hold. With none, the solution is unlabelled.
    pub expectations: Vec<Expectation>,
    /// An inferred time limit must leave it room.
    pub sets_time_limit: bool,
}

/// What a label promises. An empty list promises nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Expectation {
    pub scope: Scope,
    /// The verdict of the scope as a whole is one of these.
    pub verdicts: Vec<Verdict>,
    /// Every test in scope has one of these.
    pub permitted: Vec<Verdict>,
    /// Some test in scope has one of these.
    pub required: Vec<Verdict>,
    pub score: Option<ScoreRange>,
    /// Part of the jury's message of some test in scope.
    pub message: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ExpectationScope)]
pub enum Scope {
    #[default]
    Submission,
    Group(String),
    /// By position among the problem's tests. Their verdict is the first failure.
    Tests(Vec<usize>),
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ScoreRange {
    pub min: Score,
    pub max: Score,
}

impl Expectation {
    /// The submission's verdict is one of these.
    pub fn verdict(verdicts: impl Into<Vec<Verdict>>) -> Self {
        Self {
            verdicts: verdicts.into(),
            ..Self::default()
        }
    }
}

impl ScoreRange {
    pub fn exactly(score: Score) -> Self {
        Self {
            min: score,
            max: score,
        }
    }
}

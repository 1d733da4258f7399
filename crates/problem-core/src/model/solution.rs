//! The jury's solutions, and the results that are expected of them.

use podium_rules::{Score, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Problem, Program};

/// A jury solution, correct or deliberately wrong.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = JurySolution)]
pub struct Solution {
    /// The solution's path in the package, such as `accepted/greedy.cpp`.
    pub name: String,
    pub program: Program,
    /// The package's label for the solution, such as `wrong_answer`.
    pub label: String,
    /// Every expectation must hold. With no expectations, the solution is unlabelled.
    pub expectations: Vec<Expectation>,
    /// Whether an inferred time limit is based on this solution's running time.
    pub sets_time_limit: bool,
}

/// A result that a solution's label requires. An empty list requires nothing.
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
    /// Text that the jury's message of some test in scope must contain.
    pub message: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ExpectationScope)]
pub enum Scope {
    #[default]
    Submission,
    Group(String),
    /// Indices into the problem's tests. The scope's verdict is the first failure.
    Tests(Vec<usize>),
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ScoreRange {
    pub min: Score,
    pub max: Score,
}

impl Solution {
    /// Whether the solution's label says that it solves the whole problem.
    pub fn is_accepted_in(&self, problem: &Problem) -> bool {
        let passes = |scope: Scope, points: Score| {
            let mut own = self.expectations.iter().filter(|it| it.scope == scope);
            own.any(|it| match it.score {
                // A range may leave room for the rounding of each group's points.
                Some(range) => points > Score::ZERO && range.min.round(2) >= points.round(2),
                None => it.verdicts == [Verdict::Accepted],
            })
        };
        let mut subtasks = problem.scoring.subtasks();
        self.label == "accepted"
            || passes(Scope::Submission, problem.max_score())
            || (!problem.scoring.is_pass_fail()
                && subtasks.all(|it| passes(Scope::Group(it.name.clone()), it.points)))
    }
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

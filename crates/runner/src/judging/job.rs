//! What is sent to a slot, and what comes back.

use std::sync::Arc;

use podium_problem::{NamedFile, Problem};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Report, TestReport};

/// One submission to one version of a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub problem: Arc<Problem>,
    pub language: String,
    pub files: Vec<NamedFile>,
    /// The main file or class.
    pub entry: Option<String>,
    /// Also those that can no longer change the result.
    pub runs_all_tests: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = JudgingStep)]
pub enum Step {
    Prepare,
    Test {
        index: usize,
    },
    /// Only where a grader, a summary program or a controller has the last word.
    Score,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub step: Step,
    /// For [`Step::Score`]: the results so far.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub results: Option<Box<Report>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StepResult {
    Prepared {
        compile_log: String,
    },
    Tested(Box<TestReport>),
    /// The submission was rejected before its first test, or has been scored.
    Decided(Box<Report>),
}

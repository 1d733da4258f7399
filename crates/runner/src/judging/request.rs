//! What is sent to a slot, and what comes back.

use std::sync::Arc;

use podium_problem_core::{BlobStore, NamedFile, OUTPUT_LANGUAGE, Problem, Solution};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::programs::{language_of, sources};
use super::{Report, TestReport};
use crate::{Runner, SlotError};

/// A request to judge one submission against one version of a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JudgingRequest {
    pub problem: Arc<Problem>,
    pub language: String,
    pub files: Vec<NamedFile>,
    /// The main file or class.
    pub entry: Option<String>,
    /// Whether to run even the tests that can no longer change the result.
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
    /// Only in a problem with a legacy grader, a summary program or a controller.
    Score,
}

/// A request to carry out one step of a [`JudgingRequest`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepRequest {
    pub step: Step,
    /// For [`Step::Score`]: the results so far.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub results: Option<Box<Report>>,
    /// For [`Step::Prepare`]: also run the program on this input, as [`super::try_input`] does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// Asks a [`Prover`](crate::Prover) to prove the request's language anew, and do nothing else.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_proof: bool,
}

impl From<Step> for StepRequest {
    fn from(step: Step) -> Self {
        Self {
            step,
            results: None,
            input: None,
            is_proof: false,
        }
    }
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

impl JudgingRequest {
    /// The request for one of the jury's solutions. The inner error is a sentence that says why
    /// this machine cannot judge the solution.
    pub fn of_solution(
        runner: &Runner,
        blobs: &BlobStore,
        problem: &Arc<Problem>,
        solution: &Solution,
    ) -> Result<Result<Self, String>, SlotError> {
        let program = &solution.program;
        let mut request = Self {
            problem: Arc::clone(problem),
            language: OUTPUT_LANGUAGE.to_owned(),
            files: program.files.clone(),
            entry: program.entry.clone(),
            runs_all_tests: false,
        };
        if problem.is_output_only() || (problem.is_mixed() && request.sources().is_empty()) {
            return Ok(Ok(request));
        }
        let language = match &program.language {
            Some(id) => runner
                .language(id)
                .ok_or_else(|| format!("Podium has no language \"{id}\".")),
            None => language_of(runner, &sources(blobs, &request.sources())?)
                .ok_or_else(|| "Podium has no language for its files.".to_owned()),
        };
        request.language = match language {
            Ok(language) if language.is_installed() => language.id().to_owned(),
            Ok(language) => {
                return Ok(Err(format!(
                    "{} is not on this machine. {}",
                    language.name(),
                    language.remedy()
                )));
            }
            Err(reason) => return Ok(Err(reason)),
        };
        // The jury may use a language that contestants may not, and its own compiler arguments.
        if !problem.allows(&request.language) || !program.compiler_arguments.is_empty() {
            let prepare = &mut Arc::make_mut(&mut request.problem).prepare;
            let mut extras = prepare
                .extras_for(&request.language)
                .cloned()
                .unwrap_or_default();
            extras
                .compiler_arguments
                .extend_from_slice(&program.compiler_arguments);
            prepare.extras.insert(request.language.clone(), extras);
            prepare.languages.clear();
        }
        Ok(Ok(request))
    }
}

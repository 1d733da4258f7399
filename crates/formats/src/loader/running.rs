//! Runs a package's generators, input validators and model solution through the executor.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, Problem, Solution};

use super::PackageLoader;
use crate::error::ReadError;
use crate::executor::{ExecutionError, InvocationOutput, ProgramBatch, ProgramExecutor};

/// The model solution only has to finish here. `verify` judges its speed.
const ANSWER_TIME: Duration = Duration::from_secs(60);
const ANSWER_MEMORY: ByteSize = ByteSize::gib(2);
const ANSWER_OUTPUT: ByteSize = ByteSize::gib(1);

impl PackageLoader<'_> {
    pub(crate) fn run(
        &self,
        batch: &ProgramBatch,
    ) -> Result<Vec<InvocationOutput>, ExecutionError> {
        if batch.orders.is_empty() {
            return Ok(Vec::new());
        }
        self.require_executor()?.run(batch)
    }

    /// Runs an input validator. A validator that does not compile gives a warning, not an error.
    pub(crate) fn validate(
        &self,
        path: &str,
        batch: &ProgramBatch,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<InvocationOutput>, ReadError> {
        match self.run(batch) {
            Err(ExecutionError::CannotCompile(fault)) => {
                warnings.push(format!("The inputs were not validated. {path}: {fault}"));
                Ok(Vec::new())
            }
            other => other.map_err(|error| error.into_read_error(path)),
        }
    }

    /// The solution's output on each of `tests`, under generous limits.
    pub(crate) fn solve(
        &self,
        problem: &Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<Vec<BlobId>, ExecutionError> {
        let mut relaxed = problem.clone();
        relaxed.limits.time = relaxed.limits.time.max(ANSWER_TIME);
        relaxed.limits.memory = relaxed.limits.memory.max(ANSWER_MEMORY);
        relaxed.limits.output = ANSWER_OUTPUT;
        relaxed.limits.overrides.clear();
        relaxed.prepare.languages.clear();
        relaxed
            .tests
            .iter_mut()
            .for_each(|test| test.limits.clear());
        self.require_executor()?.solve(&relaxed, solution, tests)
    }

    pub(crate) fn can_run(&self) -> bool {
        self.executor.is_some()
    }

    fn require_executor(&self) -> Result<&dyn ProgramExecutor, ExecutionError> {
        let fault = "it has to be run, and there is no judging slot to run it on";
        self.executor
            .ok_or_else(|| ExecutionError::CannotCompile(fault.to_owned()))
    }
}

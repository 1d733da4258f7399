//! CMS's TwoSteps: one run of the solution writes a message, and a second run answers from it.
//!
//! CMS joins the runs with a pipe. Here they run in turn with a file between them, as TPS runs
//! them, so that the second is not charged wall-clock time for waiting.

use podium_problem_core::Test;
use podium_sandbox::{SandboxLimits, memory_file};

use super::context::{StepContext, TestFile};
use super::solution::{OutputPlace, SolutionRun};
use crate::SlotError;

const MESSAGE_FILE: &str = "fifo";

impl StepContext<'_> {
    /// Each step has the whole of `limits`. The result is that of the first step to fail.
    pub(super) fn run_two_steps(
        &self,
        test: &Test,
        limits: SandboxLimits,
        input: &TestFile,
    ) -> Result<SolutionRun, SlotError> {
        let first = self.run_with(test, limits, OutputPlace::File(MESSAGE_FILE), |command| {
            // A grader that expects a pipe does not create the file.
            command.place(MESSAGE_FILE, memory_file(&[])?);
            command.args(["0", MESSAGE_FILE]);
            self.give_standard_input(command, test, input)
        })?;
        let (Some(message), true) = (&first.output, first.ending.is_success()) else {
            return Ok(SolutionRun {
                output: None,
                ..first
            });
        };
        let second = self.run_with(test, limits, self.standard_output(), |command| {
            command.place(MESSAGE_FILE, self.open(message)?);
            command.args(["1", MESSAGE_FILE]);
            Ok(())
        })?;
        let mut usage = first.usage;
        usage.add(second.usage, false);
        Ok(SolutionRun { usage, ..second })
    }
}

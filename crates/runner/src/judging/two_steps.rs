//! CMS's TwoSteps: one run of the solution writes a message, and a second run answers from it.
//!
//! CMS joins the runs with a pipe. Here they run in turn, as TPS runs them, so that the second is not
//! charged wall-clock time for waiting. The judge keeps the message meanwhile: in a working folder it
//! would count as the solution's memory.

use std::cell::Cell;
use std::io::{self, Read};

use podium_problem_core::Test;
use podium_sandbox::{Ending, SandboxLimits, memory_file};

use super::context::{StepContext, TestFile};
use super::solution::{OutputPlace, SolutionRun};
use crate::SlotError;

const MESSAGE_DESCRIPTOR: i32 = 10;
const MESSAGE_PATH: &str = "/dev/fd/10";

impl StepContext<'_> {
    /// Each step has the whole of `limits`. The result is that of the first step to fail.
    pub(super) fn run_two_steps(
        &self,
        test: &Test,
        limits: SandboxLimits,
        input: &TestFile,
    ) -> Result<SolutionRun, SlotError> {
        let (mut first, message) = self.run_first_step(test, limits, input)?;
        if message.len() as u64 > limits.output.0 {
            first.ending = Ending::OutputLimit;
        }
        if !first.ending.is_success() {
            first.output = None;
            return Ok(first);
        }
        let second = self.run_with(test, limits, self.standard_output(), |command| {
            command.descriptor(MESSAGE_DESCRIPTOR, memory_file(&message)?);
            command.args(["1", MESSAGE_PATH]);
            Ok(())
        })?;
        let mut usage = first.usage;
        usage.add(second.usage, false);
        Ok(SolutionRun { usage, ..second })
    }

    /// Also returns the message, cut one byte past the output limit.
    fn run_first_step(
        &self,
        test: &Test,
        limits: SandboxLimits,
        input: &TestFile,
    ) -> Result<(SolutionRun, Vec<u8>), SlotError> {
        let failed = |cause| SlotError::io("keep the first step's message", cause);
        std::thread::scope(|scope| {
            // A run that is repeated gets a new pipe.
            let last_reading = Cell::new(None);
            let run = self.run_with(test, limits, OutputPlace::Stream, |command| {
                let (reader, writer) = io::pipe().map_err(failed)?;
                last_reading.set(Some(scope.spawn(move || {
                    let mut message = Vec::new();
                    reader.take(limits.output.0 + 1).read_to_end(&mut message)?;
                    Ok(message)
                })));
                command.descriptor(MESSAGE_DESCRIPTOR, writer);
                command.args(["0", MESSAGE_PATH]);
                self.give_standard_input(command, test, input)
            })?;
            let message = last_reading.take().map_or(Ok(Vec::new()), |reading| {
                let joined = reading.join();
                joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            Ok((run, message.map_err(failed)?))
        })
    }
}

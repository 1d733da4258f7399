//! Carries out one step on a slot.

use podium_problem_core::BlobStore;
use podium_rules::Verdict;

use super::context::StepContext;
use super::error::{StepError, internal_error};
use super::intact::with_intact_files;
use super::{JudgingRequest, Report, Step, StepRequest, StepResult};
use crate::{Slot, SlotError};

/// Carries out a step, and compiles any program that this machine has not compiled yet. `Err` is
/// never the team's fault, and no result comes from a damaged file.
pub fn perform(
    slot: &Slot,
    blobs: &BlobStore,
    request: &JudgingRequest,
    step_request: &StepRequest,
) -> Result<StepResult, SlotError> {
    if let Some(input) = &step_request.input {
        let report = super::try_input(slot, blobs, request, input.as_bytes())?;
        return Ok(StepResult::Decided(Box::new(report)));
    }
    let is_success = |result: &StepResult| match result {
        StepResult::Prepared { .. } => true,
        StepResult::Tested(test) => test.verdict == Some(Verdict::Accepted),
        StepResult::Decided(report) => report.verdict == Verdict::Accepted,
    };
    let work = |context: &StepContext<'_>| perform_once(context, step_request);
    with_intact_files(slot, blobs, request, work, is_success)
}

fn perform_once(
    context: &StepContext<'_>,
    step_request: &StepRequest,
) -> Result<StepResult, SlotError> {
    let request = context.request;
    let result = match (step_request.step, &step_request.results) {
        (Step::Prepare, _) => context.prepare().map(|prepared| match prepared {
            Ok(compile_log) => StepResult::Prepared { compile_log },
            Err(rejection) => StepResult::Decided(rejection),
        }),
        (Step::Test { index }, _) => Ok(StepResult::Tested(Box::new(context.test(index)?))),
        (Step::Score, Some(results)) => context
            .score(results)
            .map(Box::new)
            .map(StepResult::Decided),
        (Step::Score, None) => return Err(internal_error("the task holds no results")),
    };
    match result {
        Ok(result) => Ok(result),
        Err(StepError::Host(error)) => Err(error),
        Err(StepError::Jury(cause)) => {
            let mut report = Report::fault(request, Verdict::ValidatorError, cause);
            if let Some(results) = &step_request.results {
                report.tests.clone_from(&results.tests);
                report.compile_log.clone_from(&results.compile_log);
            }
            Ok(StepResult::Decided(Box::new(report)))
        }
    }
}

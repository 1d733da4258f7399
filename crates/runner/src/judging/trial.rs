//! Runs whose output is kept and not judged.

use std::io::Seek;

use podium_problem_core::{BlobId, BlobStore, Protocol, RunMode, Test};
use podium_rules::{Score, Verdict};
use podium_sandbox::memory_file;

use super::context::{StepContext, TestFile};
use super::error::{StepError, internal_error, unreadable};
use super::evaluate::Evaluation;
use super::excerpt::{cut, cut_file};
use super::intact::with_intact_files;
use super::solution::failure;
use super::test::{TestRun, test_report};
use super::{JudgingRequest, Report, assemble};
use crate::{Compiled, Slot, SlotError};

const OUTPUT_BYTES: usize = 64 << 10;
const STDERR_BYTES: usize = 16 << 10;

/// Runs a submission on a contestant's own input. AC means only that the program ended
/// successfully.
pub fn try_input(
    slot: &Slot,
    blobs: &BlobStore,
    request: &JudgingRequest,
    input: &[u8],
) -> Result<Report, SlotError> {
    let work = |context: &StepContext<'_>| try_input_once(context, input);
    let is_success = |report: &Report| report.verdict == Verdict::Accepted;
    with_intact_files(slot, blobs, request, work, is_success)
}

fn try_input_once(context: &StepContext<'_>, input: &[u8]) -> Result<Report, SlotError> {
    let request = context.request;
    let mut report = match context.prepare() {
        Ok(Ok(_)) if !request.has_program() => Report {
            compile_log: "This problem takes output files, so there is no program to run."
                .to_owned(),
            ..Report::untested(request, Verdict::CompileError)
        },
        Ok(Ok(compile_log)) => Report {
            compile_log,
            ..Report::untested(request, Verdict::Accepted)
        },
        Ok(Err(rejection)) => *rejection,
        Err(StepError::Jury(cause)) => Report::fault(request, Verdict::ValidatorError, cause),
        Err(StepError::Host(error)) => return Err(error),
    };
    (report.tests, report.groups, report.max_score) = (Vec::new(), Vec::new(), Score::ZERO);
    if report.verdict != Verdict::Accepted {
        return Ok(report);
    }
    let test = Test {
        name: "input".to_owned(),
        is_sample: true,
        ..Test::default()
    };
    let solution_run = context.run_solution(
        &test,
        context.solution_limits(&test),
        &TestFile::Produced(memory_file(input)?),
        None,
    )?;
    let evaluation = match failure(&solution_run.ending) {
        Some(failure) => Evaluation::with_team_message(failure.verdict, failure.jury_message),
        None => Evaluation::new(Verdict::Accepted, ""),
    };
    report.verdict = evaluation.verdict;
    let mut result = test_report(&test, evaluation, &solution_run.usage);
    (result.stderr, result.is_stderr_cut) = cut(&solution_run.usage.stderr, STDERR_BYTES);
    if let Some(output) = &solution_run.output {
        (result.output, result.is_output_cut) = cut_file(&context.open(output)?, OUTPUT_BYTES)?;
    }
    report.tests.push(result);
    assemble::summarize_tests(&mut report);
    Ok(report)
}

/// Runs a solution on a test and stores its output, unless that output was submitted as a file. The
/// inner error is a clause that says why the solution failed.
pub fn produce_output(
    slot: &Slot,
    blobs: &BlobStore,
    request: &JudgingRequest,
    index: usize,
) -> Result<Result<BlobId, String>, SlotError> {
    let work = |context: &StepContext<'_>| produce_output_once(context, index);
    // The output becomes an answer, so it is checked thoroughly whatever it is.
    with_intact_files(slot, blobs, request, work, |_| false)
}

fn produce_output_once(
    context: &StepContext<'_>,
    index: usize,
) -> Result<Result<BlobId, String>, SlotError> {
    let (request, blobs) = (context.request, context.blobs);
    let test = request.problem.tests.get(index);
    let test = test.ok_or_else(|| internal_error(format!("the problem has no test {index}")))?;
    if let Some(file) = request.output_for(test) {
        return Ok(Ok(file.blob));
    } else if !request.has_program() {
        return Ok(Err("has no program, and no file for this test".to_owned()));
    }
    if let Compiled::Rejected { log } = context.compile_submission()? {
        return Ok(Err(format!("does not compile:\n{log}")));
    }
    let output = match &request.problem.run.mode {
        RunMode::Interactive(interactor)
            if matches!(
                interactor.protocol,
                Protocol::Testlib | Protocol::Libinteractive
            ) =>
        {
            match context.transcript(interactor, &TestRun::new(index, test)) {
                Ok(written) => written,
                Err(StepError::Jury(cause)) => Err(format!("could not be run. {cause}")),
                Err(StepError::Host(error)) => return Err(error),
            }
        }
        _ => {
            let solution_run = context.run_solution(
                test,
                context.solution_limits(test),
                &TestFile::Stored(test.input),
                None,
            )?;
            if solution_run.ending.is_success() {
                solution_run
                    .output
                    .ok_or_else(|| "did not write its output file".to_owned())
            } else {
                Err(solution_run.ending.to_string())
            }
        }
    };
    match output {
        Ok(output) => {
            let mut file = context.open(&output)?;
            file.rewind().map_err(unreadable)?;
            Ok(Ok(blobs.put(file)?))
        }
        Err(fault) => Ok(Err(fault)),
    }
}

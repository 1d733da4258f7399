//! Runs whose output is kept and not judged.

use std::io::Seek;

use podium_problem_core::{BlobId, BlobStore, Protocol, RunMode, Test};
use podium_rules::{Score, Verdict};
use podium_sandbox::memory_file;

use super::evaluate::Evaluation;
use super::solution::failure;
use super::test::{Attempt, test_report};
use super::work::{Data, Halt, Work, excerpt, file_excerpt, misuse, unreadable};
use super::{Job, Report, assemble};
use crate::{Compiled, Slot, SlotError};

const OUTPUT_BYTES: usize = 64 << 10;
const STDERR_BYTES: usize = 16 << 10;

/// Runs a submission on a contestant's own input. AC means that it ended well.
pub fn try_input(
    slot: &Slot,
    blobs: &BlobStore,
    job: &Job,
    input: &[u8],
) -> Result<Report, SlotError> {
    let work = Work::new(slot, blobs, job);
    let mut report = match work.prepare() {
        Ok(Ok(_)) if job.problem.is_output_only() => Report {
            compile_log: "This problem takes output files, so there is no program to run."
                .to_owned(),
            ..Report::untested(job, Verdict::CompileError)
        },
        Ok(Ok(compile_log)) => Report {
            compile_log,
            ..Report::untested(job, Verdict::Accepted)
        },
        Ok(Err(rejection)) => *rejection,
        Err(Halt::Jury(cause)) => Report::fault(job, Verdict::ValidatorError, cause),
        Err(Halt::Host(error)) => return Err(error),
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
    let ran = work.run_solution(
        &test,
        work.solution_limits(&test),
        &Data::Made(memory_file(input)?),
        None,
    )?;
    let evaluation = match failure(&ran.ending) {
        Some(failure) => Evaluation::told(failure.verdict, failure.jury_message),
        None => Evaluation::new(Verdict::Accepted, ""),
    };
    report.verdict = evaluation.verdict;
    let mut result = test_report(&test, evaluation, &ran.usage);
    result.stderr = excerpt(&ran.usage.stderr, STDERR_BYTES);
    if let Some(output) = &ran.output {
        result.output = file_excerpt(&work.open(output)?, OUTPUT_BYTES)?;
    }
    report.tests.push(result);
    assemble::summarize_tests(&mut report);
    Ok(report)
}

/// Runs a solution on a test and stores its output. The inner error is a clause on why it failed.
pub fn produce_output(
    slot: &Slot,
    blobs: &BlobStore,
    job: &Job,
    index: usize,
) -> Result<Result<BlobId, String>, SlotError> {
    let work = Work::new(slot, blobs, job);
    let test = job.problem.tests.get(index);
    let test = test.ok_or_else(|| misuse(format!("the problem has no test {index}")))?;
    if let Compiled::Rejected { log } = work.compile_submission()? {
        return Ok(Err(format!("does not compile:\n{log}")));
    }
    let output = match &job.problem.run.mode {
        RunMode::Interactive(interactor) if interactor.protocol == Protocol::Testlib => {
            match work.transcript(interactor, &Attempt::new(index, test)) {
                Ok(written) => written,
                Err(Halt::Jury(cause)) => Err(format!("could not be run. {cause}")),
                Err(Halt::Host(error)) => return Err(error),
            }
        }
        _ => {
            let ran = work.run_solution(
                test,
                work.solution_limits(test),
                &Data::Stored(test.input),
                None,
            )?;
            if ran.ending.is_success() {
                ran.output
                    .ok_or_else(|| "did not write its output file".to_owned())
            } else {
                Err(ran.ending.to_string())
            }
        }
    };
    match output {
        Ok(output) => {
            let mut file = work.open(&output)?;
            file.rewind().map_err(unreadable)?;
            Ok(Ok(blobs.put(file)?))
        }
        Err(fault) => Ok(Err(fault)),
    }
}

//! The small problems that the benchmarks judge.

use std::sync::Arc;

use podium_problem_core::{BlobStore, NamedFile, Problem, Test};
use podium_rules::Verdict;
use podium_runner::judging::{Judging, JudgingRequest, Report, perform};
use podium_runner::{Slot, SourceFile};

use crate::timing::{Outcome, sample};

/// A C program that adds two numbers, and tests for it.
pub fn sums(blobs: &BlobStore, tests: u32) -> Outcome<JudgingRequest> {
    let source = SourceFile::new("sum.c", sample("c")?);
    let tests = (0..tests).map(|number| (format!("{number} 1\n"), number + 1));
    request(blobs, tests, "c", &source)
}

/// Tests for the programs in `programs/`.
pub fn routes(
    blobs: &BlobStore,
    tests: u32,
    language: &str,
    source: &SourceFile,
) -> Outcome<JudgingRequest> {
    let tests = (0..tests).map(|number| (format!("2 1\n0 1 {number}\n"), number));
    request(blobs, tests, language, source)
}

fn request(
    blobs: &BlobStore,
    tests: impl Iterator<Item = (String, u32)>,
    language: &str,
    source: &SourceFile,
) -> Outcome<JudgingRequest> {
    let mut problem = Problem::new("Benchmark");
    for (input, answer) in tests {
        let input = blobs.put_bytes(input.as_bytes())?;
        let expected = blobs.put_bytes(format!("{answer}\n").as_bytes())?;
        problem
            .tests
            .push(Test::new(answer.to_string(), input, expected));
    }
    Ok(JudgingRequest {
        problem: Arc::new(problem),
        language: language.to_owned(),
        files: vec![NamedFile::new(
            &source.name,
            blobs.put_bytes(&source.content)?,
        )],
        entry: None,
        runs_all_tests: false,
    })
}

/// Judges step by step, as the grader does.
pub fn judge(
    slot: &Slot,
    blobs: &BlobStore,
    request: &JudgingRequest,
    earlier: Option<&Report>,
) -> Outcome<Report> {
    let mut judging = Judging::new(Arc::new(request.clone()), "", earlier);
    while let Some(step_request) = judging.next_step(false) {
        judging.record(
            step_request.step,
            perform(slot, blobs, request, &step_request)?,
        );
    }
    let report = judging
        .report()
        .filter(|report| report.verdict == Verdict::Accepted);
    Ok(report.ok_or("the solution was not accepted")?)
}

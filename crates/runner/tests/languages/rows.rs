//! Judges one program on a table of inputs, each with the verdict that it should get.

use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobStore, LimitOverride, NamedFile, Problem, Test};
use podium_rules::Verdict::{self, OutputLimit, TimeLimit};
use podium_runner::judging::{JudgingRequest, Report, judge_all};
use podium_runner::{SourceFile, Watch};

use crate::harness::{COMPILE_TIME, RUN_TIME, has, slot};

/// The input, the answer, the memory limit in MiB, and the verdict.
pub type Row<'text> = (&'text str, &'text str, u64, Verdict);

/// A test for each row. All are samples, so that the report keeps their standard error.
fn problem(blobs: &BlobStore, rows: &[Row]) -> Problem {
    let mut problem = Problem::new("Table");
    problem.limits.time = RUN_TIME;
    problem.limits.memory = ByteSize::mib(rows[0].2);
    problem.limits.compile_time = Some(COMPILE_TIME);
    if rows.iter().any(|row| row.3 == OutputLimit) {
        problem.limits.output = ByteSize::mib(1);
    }
    let line = |text: &str| blobs.put_bytes(format!("{text}\n").as_bytes()).unwrap();
    for &(input, answer, memory_mib, expected) in rows {
        let limits = LimitOverride {
            language: None,
            time: (expected == TimeLimit).then_some(Duration::from_millis(400)),
            memory: Some(ByteSize::mib(memory_mib)),
        };
        problem.tests.push(Test {
            is_sample: true,
            limits: vec![limits],
            ..Test::new(input, line(input), line(answer))
        });
    }
    problem
}

/// `None` if the language is not installed.
pub fn judge(language: &str, source: &SourceFile, rows: &[Row]) -> Option<Report> {
    let slots = [slot()];
    if !has(&slots[0], language) {
        return None;
    }
    let blobs = BlobStore::temporary().unwrap();
    let blob = blobs.put_bytes(&source.content).unwrap();
    let request = JudgingRequest {
        problem: Arc::new(problem(&blobs, rows)),
        language: language.to_owned(),
        files: vec![NamedFile::new(&source.name, blob)],
        entry: None,
        runs_all_tests: true,
    };
    judge_all(&slots, &blobs, vec![request], &Watch::default())
        .unwrap()
        .pop()
}

#[track_caller]
pub fn assert_verdicts(language: &str, source: &SourceFile, rows: &[Row]) -> Option<Report> {
    let report = judge(language, source, rows)?;
    assert_eq!(report.tests.len(), rows.len());
    for (test, &(.., expected)) in report.tests.iter().zip(rows) {
        let log = &report.compile_log;
        assert_eq!(
            test.verdict,
            Some(expected),
            "{}: {test:?} {log}",
            source.name
        );
    }
    Some(report)
}

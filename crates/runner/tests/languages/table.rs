//! The verdicts that each language gets from the real judging, memory and deep recursion included.

use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobStore, LimitOverride, NamedFile, Problem, Test, languages};
use podium_rules::Verdict::{
    self, Accepted, CompileError, MemoryLimit, OutputLimit, RestrictedFunction, RuntimeError,
    TimeLimit, WrongAnswer,
};
use podium_runner::judging::{JudgingRequest, judge_all};
use podium_runner::{SourceFile, Watch};

use crate::harness::{COMPILE_TIME, RUN_TIME, assert_adds, build, has, sample, slot};
use crate::program;

/// The input, the answer, the memory limit in MiB, and the verdict.
type Row = (&'static str, &'static str, u64, Verdict);

const ROWS: [Row; 11] = [
    ("echo 42", "42", 64, Accepted),
    ("echo 41", "42", 64, WrongAnswer),
    ("spin 0", "0", 64, TimeLimit),
    ("flood 2048", "2048", 64, OutputLimit),
    ("crash 1", "1", 64, RuntimeError),
    ("hold 154", "154", 256, Accepted),
    ("hold 240", "240", 256, Accepted),
    ("hold 512", "512", 256, MemoryLimit),
    ("hold 160", "160", 64, MemoryLimit),
    ("recurse 100000", "100000", 256, Accepted),
    ("recurse 1000000000", "", 64, MemoryLimit),
];

/// A test for each row. All are samples, so that the report keeps their standard error.
fn problem(blobs: &BlobStore, rows: &[Row]) -> Problem {
    let mut problem = Problem::new("Table");
    problem.limits.time = RUN_TIME;
    problem.limits.compile_time = Some(COMPILE_TIME);
    problem.limits.output = ByteSize::mib(1);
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

fn check(language: &str, source: SourceFile, rows: &[Row]) {
    let slots = [slot()];
    if !has(&slots[0], language) {
        return;
    }
    let version = slots[0].runner().language(language).unwrap().version();
    let has_number = regex::Regex::new(r"\d\.\d").unwrap().is_match(version);
    assert!(has_number, "{version}");

    let blobs = BlobStore::temporary().unwrap();
    let judge = |content: &[u8]| {
        let request = JudgingRequest {
            problem: Arc::new(problem(&blobs, rows)),
            language: language.to_owned(),
            files: vec![NamedFile::new(
                &source.name,
                blobs.put_bytes(content).unwrap(),
            )],
            entry: None,
            runs_all_tests: true,
        };
        judge_all(&slots, &blobs, vec![request], &Watch::default())
            .unwrap()
            .remove(0)
    };
    let report = judge(&source.content);
    assert_eq!(report.tests.len(), rows.len());
    for (test, &(.., expected)) in report.tests.iter().zip(rows) {
        assert_eq!(
            test.verdict,
            Some(expected),
            "{test:?} {}",
            report.compile_log
        );
        assert!(expected != Accepted || test.stderr.is_empty(), "{test:?}");
    }

    let report = judge(b") not a program (\n");
    let log = report.compile_log;
    assert_eq!(report.verdict, CompileError, "{log}");
    assert!(
        log.to_lowercase().contains("error") || log.contains("expected"),
        "{log}"
    );
}

/// This test reads the table of languages, so CI requires a new language with no edit here.
#[test]
fn every_built_in_language_runs_its_sample() {
    let slot = slot();
    for language in languages::built_in() {
        if has(&slot, &language.id) {
            assert_adds(&slot, &build(&language.id, [sample(&slot, &language.id)]));
        }
    }
}

#[test]
fn c_gets_each_verdict() {
    check("c", program!("table.c"), &ROWS);
}

#[test]
fn cpp_gets_each_verdict() {
    let more = [("hold 8000000", "", 64, MemoryLimit)];
    check("cpp", program!("table.cpp"), &[&ROWS[..], &more].concat());
}

#[test]
fn java_gets_each_verdict() {
    let more = [("connect 0", "", 64, RestrictedFunction)];
    check("java", program!("table.java"), &[&ROWS[..], &more].concat());
}

/// Endless recursion reaches the program's own recursion limit or the memory limit, depending on
/// Python's version.
#[test]
fn python_gets_each_verdict() {
    check("python3", program!("table.py"), &ROWS[..10]);
}

#[test]
fn rust_gets_each_verdict() {
    check("rust", program!("table.rs"), &ROWS);
}

#[test]
fn javascript_gets_each_verdict() {
    check("javascript", program!("table.js"), &ROWS);
}

#[test]
fn kotlin_gets_each_verdict() {
    check("kotlin", program!("table.kt"), &ROWS);
}

#[test]
fn go_gets_each_verdict() {
    check("go", program!("table.go"), &ROWS);
}

#[test]
fn pascal_gets_each_verdict() {
    check("pascal", program!("table.pas"), &ROWS);
}

//! The verdicts that each language gets from the real judging, memory and deep recursion included.

use podium_problem_core::languages;
use podium_rules::Verdict::{
    Accepted, CompileError, MemoryLimit, OutputLimit, RestrictedFunction, RuntimeError, TimeLimit,
    WrongAnswer,
};
use podium_runner::SourceFile;

use crate::harness::{assert_adds, build, has, sample, slot};
use crate::program;
use crate::rows::{Row, assert_verdicts, judge};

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

fn check(language: &str, source: SourceFile, rows: &[Row]) {
    let Some(report) = assert_verdicts(language, &source, rows) else {
        return;
    };
    let mut accepted = report
        .tests
        .iter()
        .filter(|it| it.verdict == Some(Accepted));
    assert!(accepted.all(|it| it.stderr.is_empty()), "{report:?}");

    let slot = slot();
    let version = slot.runner().language(language).unwrap().version();
    let has_number = regex::Regex::new(r"\d\.\d").unwrap().is_match(version);
    assert!(has_number, "{version}");

    let broken = SourceFile::new(source.name, ") not a program (\n");
    let report = judge(language, &broken, rows).unwrap();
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
    check("cpython3", program!("table.py"), &ROWS[..10]);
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

#[test]
fn csharp_gets_each_verdict() {
    check("csharp", program!("table.cs"), &ROWS);
}

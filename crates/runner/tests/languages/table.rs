//! Every verdict, in every language. The memory rows are rule 6, and the recursion rows rule 7.

use std::time::Duration;

use podium_rules::Verdict::{
    self, Accepted, MemoryLimit, OutputLimit, RestrictedFunction, RuntimeError, TimeLimit,
    WrongAnswer,
};
use podium_runner::SourceFile;
use podium_sandbox::{Ending, Limits};

use crate::bench::{build, compiled, has, limits, rejected, run, slot};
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

fn check(language: &str, mut source: SourceFile, rows: &[Row]) {
    let slot = slot();
    if !has(&slot, language) {
        return;
    }
    let version = slot.runner().language(language).unwrap().version();
    let has_number = regex::Regex::new(r"\d\.\d").unwrap().is_match(version);
    assert!(has_number, "{version}");
    let program = compiled(&slot, &build(language, [source.clone()]));
    for &(input, answer, memory, expected) in rows {
        let mut limits = limits(memory);
        if expected == TimeLimit {
            limits = Limits {
                cpu: Duration::from_millis(400),
                ..limits
            };
        }
        let (report, output) = run(&slot, &program, input, limits);
        let verdict = match report.ending {
            Ending::Exited(0) if output == answer => Accepted,
            Ending::Exited(0) => WrongAnswer,
            Ending::CpuLimit | Ending::WallLimit => TimeLimit,
            Ending::MemoryLimit => MemoryLimit,
            Ending::OutputLimit => OutputLimit,
            Ending::Forbidden(_) => RestrictedFunction,
            _ => RuntimeError,
        };
        let said = String::from_utf8_lossy(&report.stderr);
        assert_eq!(
            verdict, expected,
            "{input} {} in {}: {said:.600}",
            report.ending, report.memory
        );
        assert!(verdict != Accepted || said.is_empty(), "{input}: {said}");
    }
    source.content = b") not a program (\n".into();
    let log = rejected(&slot, &build(language, [source]));
    assert!(
        log.to_lowercase().contains("error") || log.contains("expected"),
        "{log}"
    );
}

#[test]
fn rules_06_07_c() {
    check("c", program!("table.c"), &ROWS);
}

#[test]
fn rules_06_07_cpp() {
    let more = [("hold 8000000", "", 64, MemoryLimit)];
    check("cpp", program!("table.cpp"), &[&ROWS[..], &more].concat());
}

#[test]
fn rules_06_07_java() {
    let more = [("connect 0", "", 64, RestrictedFunction)];
    check("java", program!("table.java"), &[&ROWS[..], &more].concat());
}

/// Endless recursion meets the program's own recursion limit, or the memory limit, by version.
#[test]
fn rules_06_07_python() {
    check("python3", program!("table.py"), &ROWS[..10]);
}

#[test]
fn rules_06_07_rust() {
    check("rust", program!("table.rs"), &ROWS);
}

#[test]
fn rules_06_07_javascript() {
    check("javascript", program!("table.js"), &ROWS);
}

#[test]
fn rules_06_07_kotlin() {
    check("kotlin", program!("table.kt"), &ROWS);
}

#[test]
fn rules_06_07_go() {
    check("go", program!("table.go"), &ROWS);
}

#[test]
fn rules_06_07_pascal() {
    check("pascal", program!("table.pas"), &ROWS);
}

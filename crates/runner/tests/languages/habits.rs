//! What contestants' programs and templates do, in each language.

use std::sync::LazyLock;

use podium_rules::Verdict::{self, Accepted, CompileError, MemoryLimit, RuntimeError};
use podium_runner::SourceFile;

use crate::program;
use crate::rows::{Row, assert_verdicts, judge};

/// More than a pipe holds.
static NUMBERS: LazyLock<String> =
    LazyLock::new(|| (0..400_000).map(|it| format!("{it}\n")).collect());

fn prints<'text>(task: &'text str, answer: &'text str) -> Row<'text> {
    (task, answer, 256, Accepted)
}

fn fails(task: &str, verdict: Verdict) -> Row<'_> {
    (task, "", 256, verdict)
}

fn renamed(name: &str, source: SourceFile) -> SourceFile {
    SourceFile::new(name, source.content)
}

#[test]
fn javascript_habits() {
    let rows = [
        prints("log_and_exit", &NUMBERS),
        prints("log_lines_and_exit", &NUMBERS),
        prints("write_once", &NUMBERS),
        prints("write_file", &NUMBERS),
        prints("write_and_sync", &NUMBERS),
        prints("user", "contestant"),
        fails("says_memory", RuntimeError),
        fails("huge", MemoryLimit),
        ("objects", "", 64, MemoryLimit),
    ];
    assert_verdicts("javascript", &program!("habits.js"), &rows);
}

#[test]
fn python_habits() {
    let rows = [
        prints("unclosed", &NUMBERS),
        prints("write_and_exit", &NUMBERS),
        prints("unlimited_stack", "50000"),
        prints("recursion_in_thread", "50000"),
        prints("garbage_then_recursion", "100000"),
        prints("long_integer", "20000"),
        prints("user", "contestant"),
        prints("catches_memory", "caught"),
        fails("huge", MemoryLimit),
        fails("huge_in_thread", MemoryLimit),
        fails("says_memory", RuntimeError),
        fails("raises_memory", RuntimeError),
        fails("own_recursion_limit", RuntimeError),
    ];
    let huge_constant = SourceFile::new("a.py", "print(len('ab' * (250 << 20)))");
    for language in ["python3", "cpython3"] {
        assert_verdicts(language, &program!("habits.py"), &rows);
        assert_verdicts(language, &huge_constant, &[fails("", MemoryLimit)]);
    }
}

#[test]
fn java_habits() {
    let rows = [
        prints("user", "contestant"),
        fails("huge", MemoryLimit),
        fails("endless_in_thread", MemoryLimit),
        fails("says_memory", RuntimeError),
        fails("raises_memory", RuntimeError),
        fails("small_stack", RuntimeError),
    ];
    assert_verdicts("java", &program!("habits.java"), &rows);
}

#[test]
fn a_java_programs_data_and_stack_count_together_and_its_garbage_does_not() {
    let rows = [
        prints("garbage_then_recursion", "true"),
        prints("data_and_garbage_then_recursion", "true"),
        fails("data_then_deep_recursion", MemoryLimit),
    ];
    assert_verdicts("java", &program!("habits.java"), &rows);
}

#[test]
fn cpp_habits() {
    let rows = [
        prints("unlimited_stack", "50000"),
        prints("restart", "50000"),
        prints("recursion_in_thread", "50000"),
        prints("user", "contestant"),
        fails("endless_on_unlimited_stack", MemoryLimit),
        fails("huge", MemoryLimit),
        fails("says_memory", RuntimeError),
    ];
    assert_verdicts("cpp", &program!("habits.cpp"), &rows);
}

#[test]
fn rust_go_and_pascal_habits() {
    let common = [
        fails("huge", MemoryLimit),
        fails("says_memory", RuntimeError),
    ];
    let rust = [
        prints("recursion_in_thread", "1000000"),
        fails("small_stack", RuntimeError),
    ];
    let go = [prints("user", "contestant")];
    assert_verdicts("rust", &program!("habits.rs"), &[common, rust].concat());
    assert_verdicts("go", &program!("habits.go"), &[&common[..], &go].concat());
    assert_verdicts("pascal", &program!("habits.pas"), &common);
}

#[test]
fn csharp_habits() {
    let rows = [
        prints("user", "contestant"),
        prints("long_integer", "20000"),
        prints("recursion_in_thread", "1000000"),
        prints("data_and_garbage", "50"),
        fails("huge", MemoryLimit),
        fails("raises_memory", RuntimeError),
    ];
    assert_verdicts("csharp", &program!("habits.cs"), &rows);
}

#[test]
fn kotlin_calls_a_static_method_of_a_java_interface() {
    let source = "fun main() = println(java.util.Comparator.reverseOrder<Int>().compare(1, 2))";
    let source = SourceFile::new("a.kt", source);
    assert_verdicts("kotlin", &source, &[prints("", "1")]);
}

#[test]
fn a_table_with_initial_values_may_fill_the_memory_limit() {
    let source = program!("large_table.c");
    assert_verdicts("c", &source, &[prints("7", "1")]);

    let report = judge("c", &source, &[("7", "1", 16, CompileError)]).unwrap();
    let log = report.compile_log;
    assert!(log.contains("the limit is 80.0 MiB"), "{log}");
}

#[test]
fn a_library_in_place_of_a_program_does_not_compile() {
    for (language, name, source) in [
        ("go", "a.go", "package solution\nfunc main() {}"),
        ("rust", "a.rs", "#![crate_type = \"lib\"]\npub fn main() {}"),
        (
            "pascal",
            "a.pas",
            "unit main; interface implementation end.",
        ),
        ("c", "a.c", "int solve(void) { return 0; }"),
        ("csharp", "a.cs", "class Solution {}"),
        ("java", "a.java", "class Solution {}"),
    ] {
        let rows = [prints("", "")];
        if let Some(report) = judge(language, &SourceFile::new(name, source), &rows) {
            assert_eq!(report.verdict, CompileError, "{language}");
        }
    }
}

#[test]
fn a_files_name_does_not_change_what_its_text_means() {
    let rows = [prints("30000 30000", "60000")];
    for name in ["sum.dpr", "SUM.DPR", "math.pas", "pasted"] {
        assert_verdicts("pascal", &renamed(name, program!("delphi.dpr")), &rows);
    }
    let without_marks = "var a, b, c: Integer; begin read(a, b); c := a + b; write(c) end.";
    assert_verdicts("pascal", &SourceFile::new("SUM.DPR", without_marks), &rows);

    for start in [
        "import fs from 'fs';",
        "const fs = require('fs');",
        "const fs = await import('fs');",
    ] {
        let rest = "console.log(eval(fs.readFileSync(0, 'utf8').replace(' ', '+')));";
        for name in ["a.js", "a.mjs", "a.cjs"] {
            let source = SourceFile::new(name, format!("{start}\n{rest}"));
            assert_verdicts("javascript", &source, &rows);
        }
    }
}

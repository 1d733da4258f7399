//! The keys that events and compile caches hold do not change by accident.
//!
//! When a test's key changes, a rejudge after an upgrade runs the test again. That is right only
//! where the upgrade can change its verdict.

use std::sync::Arc;

use podium_problem_core::{Checker, Convention, Problem, RunMode};
use podium_runner::judging::{Judging, JudgingRequest, Step, StepResult, TestReport};
use podium_runner::{Build, Compiled, LanguageSettings, Runner, SourceFile};
use serde_json::json;

fn runner(settings: serde_json::Value) -> (Runner, tempfile::TempDir) {
    let settings: LanguageSettings = serde_json::from_value(settings).unwrap();
    let cache = tempfile::tempdir().unwrap();
    (Runner::with_cache(&settings, cache.path()).unwrap(), cache)
}

/// A language with no tool of this machine's, so that its digests are the same everywhere.
fn toolless_language() -> serde_json::Value {
    json!({"additions": [{
        "id": "text", "name": "Text", "extensions": ["txt"], "run": "{folder}/{entry}",
        "environment": {"MODE": "a \"b\""}, "time_factor": 1.5,
    }]})
}

/// A problem in which every field that enters a key has a value of its own.
fn problem() -> Problem {
    let blob = |digit: &str| digit.repeat(64);
    let file = |name: &str| json!({"name": name, "blob": blob("a")});
    serde_json::from_value(json!({
        "limits": {
            "time_ms": 1500, "memory_bytes": 1001, "output_bytes": 1002, "source_bytes": 1003,
            "compile_time_ms": 1004, "checker_time_ms": 1005, "checker_memory_bytes": 1006,
            "overrides": [{"language": "c", "time_ms": 1007}],
        },
        "prepare": {
            "languages": ["c"],
            "source_check": {"files": [file("check.sh")]},
            "extras": {"*": {"files": [file("grader.c")], "run_arguments": ["fast"]}},
        },
        "tests": [
            {"name": "first", "input": blob("1"), "answer": blob("2"), "is_sample": true},
            {
                "name": "second", "input": blob("3"), "answer": blob("4"),
                "limits": [{"memory_bytes": 1008}], "arguments": ["x"], "files": [file("data")],
                "checker_arguments": ["y"], "comparison": {"kind": "exact"}, "output_name": "out",
            },
        ],
    }))
    .unwrap()
}

fn test_keys(problem: Problem) -> String {
    let request = JudgingRequest {
        files: problem.tests[1].files.clone(),
        problem: Arc::new(problem),
        language: "c".to_owned(),
        entry: Some("main.c".to_owned()),
        runs_all_tests: true,
    };
    let mut judging = Judging::new(Arc::new(request), "digest", None);
    while let Some(step_request) = judging.next_step(true) {
        let result = match step_request.step {
            Step::Prepare => StepResult::Prepared {
                compile_log: String::new(),
            },
            _ => StepResult::Tested(Box::new(TestReport {
                verdict: Some(podium_rules::Verdict::Accepted),
                ..TestReport::default()
            })),
        };
        judging.record(step_request.step, result);
    }
    let tests = judging.report().unwrap().tests;
    Vec::from_iter(tests.into_iter().map(|test| test.key)).join(" ")
}

#[test]
fn rejudge_keys_change_only_on_purpose() {
    let with_checker = |convention| {
        let mut problem = problem();
        let checker = Checker::new(Default::default(), convention);
        problem.evaluate.checkers.push(checker);
        problem
    };
    let mut output_only = problem();
    output_only.run.mode = RunMode::OutputOnly;
    let problems = [
        problem(),
        output_only,
        with_checker(Convention::Testlib),
        with_checker(Convention::Omegaup),
        with_checker(Convention::Tioj),
        with_checker(Convention::TiojJson),
    ];
    assert_eq!(
        problems.map(test_keys),
        [
            "03813b3548737a7c23394cf34d35af4e 15d1f9eebc84ddacc9486a6077b51168",
            "bb7c76192961a74c5205a368aefe6f7d b2658734794d751e7f7c438106d79023",
            "6a8ad82e9021e4144803fb897b338504 a4969a07ddace894fb41273db6c68819",
            "b66f4aa4c84e26aea1229bda58e2b7d2 3e01fb212223bf2567205dffb78a1f7b",
            "edf7a1e8e1da2b84f91f95f338b0cecc b80ff9d912ac9579a4adecdb07160839",
            "2403c8bd293a69ac9c38b7fab44c8830 1433cfb64a47ca7ec34924c76239b834"
        ]
    );
}

#[test]
fn digests_of_built_in_languages_change_only_on_purpose() {
    // A missing compiler keeps this machine's toolchains out of the digests.
    let digest = |id: &str| {
        let missing = json!({"overrides": {id: {"compile": "no-such-compiler {files}"}}});
        runner(missing).0.language(id).unwrap().digest()[..16].to_owned()
    };
    let ids = [
        "c",
        "cpp",
        "java",
        "python3",
        "rust",
        "javascript",
        "kotlin",
        "go",
        "pascal",
    ];
    assert_eq!(
        ids.map(digest),
        [
            "e7aa9fdd5c289b59",
            "3d20fa72e1bd1269",
            "b87f50d8051552e3",
            "8ff72e93640b8db7",
            "1f02be0af4b384f8",
            "0019326cd35be2e0",
            "1ee3d303ae1040a4",
            "9b73583496f3069e",
            "c2a2b31f189184f4"
        ]
    );
}

#[test]
fn digests_of_an_added_language_and_its_program_change_only_on_purpose() {
    let (runner, _cache) = runner(toolless_language());
    let build = Build::new("text", vec![SourceFile::new("a.txt", "text\n")]);
    let Compiled::Program(program) = runner.slot().compile(&build).unwrap() else {
        panic!("the text was rejected");
    };
    // A program's digest is made from its key in the compile cache.
    assert_eq!(
        [runner.language("text").unwrap().digest(), program.digest()],
        [
            "6d781ec0f10f8b38303887ba26d922e62ed75a8ce00cd8b6eb258a480f93f3b3",
            "159508597c8e8c77cf78656686e112d2521fa7d36efec5e1c6291aa975721d69"
        ]
    );
}

//! The keys that released events and compile caches hold keep their values.
//!
//! If a test's key changed, a rejudge after an upgrade would run every test again.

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
fn rejudge_keys_keep_their_released_values() {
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
            "4f2e8026493d00a71e530391690a018c 8eb76b1016aea4f26f1b4b8857c64073",
            "bda8a93a7f007b196ad14f64d4ba1b0e d6c5bf38dff7e41e9a102c3c277c9dc5",
            "9e081464eedb8e0069c5ae5946b56c71 2552586e1f21b9e87d600c7fa5d0e4d6",
            "f1f398c511c173f96228501bffeff6fc a94d625209832e1958c547d2ed14369c",
            "8863cfda7c587c43d6d1206bbfed8775 e53ccb4e8bc476397e043f6026210951",
            "a9e0e04c2c44c91b2c2a7e3d6ebe02e7 f50a561b3beec0f101d997903f241653"
        ]
    );
}

#[test]
fn digests_of_built_in_languages_keep_their_released_values() {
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
            "3bc30833ce1517c3",
            "86ba04e1f554d960",
            "cabdde445de9ff85",
            "b692c2a28ecbd6e5",
            "71e9e7e0da4e0dda",
            "86f83778b5c620de",
            "73f59aeffcec7927",
            "2b21801e030a66e5"
        ]
    );
}

#[test]
fn digests_of_an_added_language_and_its_program_keep_their_released_values() {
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
            "fdce68e349908283c1cbdab1ace5e39b1dd970ce600033779d56b95769e56efb"
        ]
    );
}

//! Legacy graders, summary programs and controllers.

use std::time::Duration;

use podium_rules::scoring::{Group, LegacyGrader, Scorer};
use podium_rules::{Score, Verdict};
use podium_runner::judging::{JudgingRequest, Report};
use serde_json::{Value, json};

use crate::harness::{Harness, result, verdicts};
use crate::source;

#[test]
fn a_custom_grader_decides_its_groups() {
    let harness = Harness::new();
    for (factor, expected) in [("3", "PA 30"), ("11", "VE 0"), ("", "VE 0")] {
        let mut problem = harness.problem(&[("say 1", "1")]);
        let grader = LegacyGrader {
            program_arguments: Some(vec![factor.to_owned()]),
            ..LegacyGrader::default()
        };
        let group = Group::new("all", Score::points(10), Scorer::Grader(grader), [0]);
        problem.scoring.groups = vec![Group {
            points: Score::HUNDRED,
            ..group
        }];
        problem.grader = Some(harness.program(source!("grader.sh")));
        let report = harness.judge(problem);
        assert_eq!(
            (&*result(&report), &*verdicts(&report)),
            (expected, "AC"),
            "{report:?}"
        );
    }
}

#[test]
fn a_summary_program_sees_every_test_and_even_a_compile_error() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[("say 1", "1"), ("say 1", "2"), ("say 1", "1")]);
    problem.summary = Some(harness.program(source!("summary.py")));
    let report = harness.judge(problem.clone());
    assert_eq!((&*result(&report), &*report.message), ("PA 21", "WA"));
    let report = harness.run(JudgingRequest {
        files: vec![harness.file(source!("driver.c"))],
        ..harness.request(problem.clone())
    });
    assert_eq!((&*result(&report), &*report.message), ("PA 1", "CE"));

    problem.scoring.groups = vec![Group::new("all", Score::points(20), Scorer::Sum, 0..3)];
    let report = harness.judge(problem);
    assert!(
        result(&report) == "VE 0" && report.flags[0].contains("21 points"),
        "{report:?}"
    );
}

fn judge_with_controller(harness: &Harness, requests: Value) -> Report {
    let mut problem = harness.problem(&[("", &requests.to_string()), ("say 1", "1")]);
    problem.controller = Some(harness.program(source!("controller.py")));
    if requests[0] == "wait" {
        problem.limits.checker_time = Duration::from_millis(500);
    }
    harness.judge(problem)
}

#[test]
fn a_controller_asks_for_runs_and_gives_the_verdict() {
    let requests = json!([
        {"do": "compile"},
        {"do": "test", "index": 1},
        {"do": "run", "input": "arguments\n", "arguments": ["hello"]},
        {"do": "run", "input": "spin 20000\n", "time_ms": 50},
        {"do": "record", "name": "own", "verdict": "TLE", "time_ms": 7000},
        {"do": "finish", "verdict": "PA", "score": 60, "message": "Nearly."},
    ]);
    let report = judge_with_controller(&Harness::new(), requests);
    assert_eq!(
        (
            &*result(&report),
            &*verdicts(&report),
            &*report.message,
            report.time_ms
        ),
        ("PA 60", "- AC TLE", "Nearly.", 7000),
        "{report:?}"
    );
    let replies: Value = serde_json::from_str(&report.jury_message).unwrap();
    let seen = [
        &replies[0]["ok"],
        &replies[1]["verdict"],
        &replies[2]["output"],
        &replies[2]["failure"],
        &replies[3]["failure"],
    ];
    assert_eq!(json!(seen), json!([true, "AC", "hello\n", null, "TLE"]));
}

#[test]
fn a_controller_that_breaks_the_protocol_gives_ve_with_the_cause() {
    let harness = Harness::new();
    for (requests, words) in [
        (json!([]), "did not finish"),
        (json!(["wait"]), "was silent"),
        (json!([{"do": "dance"}]), "not a request"),
        (json!([{"do": "run"}]), "before the submission had compiled"),
        (json!([{"do": "read", "index": 2}]), "test 2 of 2"),
        (json!([{"do": "finish"}]), "no verdict"),
        (
            json!([{"do": "finish", "verdict": "AC", "score": 2100}]),
            "2100 points",
        ),
    ] {
        let report = judge_with_controller(&harness, requests);
        assert!(
            report.verdict == Verdict::ValidatorError && report.flags[0].contains(words),
            "{words}: {report:?}"
        );
    }
}

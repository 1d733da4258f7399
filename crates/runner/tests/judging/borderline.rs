//! Results that timing alone could change.

use std::sync::Arc;
use std::time::Duration;

use podium_problem_core::Problem;
use podium_rules::scoring::{Curve, Group, Scorer};
use podium_rules::{Score, Verdict};
use podium_runner::judging::{Judging, Report, Step, StepResult, TestReport};

use crate::harness::{Harness, result, verdicts};

/// Judges made-up results under a limit of 1,000 ms. Each is a verdict and a time, and for a run
/// that finished late, the verdict of its answer.
fn judge(script: &str, adjust: fn(&mut Problem)) -> Report {
    let tests: Vec<Vec<&str>> = script
        .split(", ")
        .map(|it| it.split(' ').collect())
        .collect();
    let harness = Harness::new();
    let mut problem = harness.problem(&vec![("", ""); tests.len()]);
    adjust(&mut problem);
    let request = Arc::new(harness.request(problem));
    let [in_order, ahead] = [false, true].map(|runs_ahead| {
        let mut judging = Judging::new(Arc::clone(&request), "", None);
        while judging.report().is_none() {
            let steps: Vec<_> = std::iter::from_fn(|| judging.next_step(runs_ahead)).collect();
            assert!(!steps.is_empty(), "{script}");
            for step in steps.into_iter().rev().map(|it| it.step) {
                let result = match step {
                    Step::Test { index } => StepResult::Tested(Box::new(TestReport {
                        verdict: tests[index][0].parse().ok(),
                        time_ms: tests[index][1].parse().unwrap(),
                        verdict_in_time: tests[index].get(2).map(|it| it.parse().unwrap()),
                        time_limit_ms: 1000,
                        ..TestReport::default()
                    })),
                    _ => StepResult::Prepared {
                        compile_log: String::new(),
                    },
                };
                judging.record(step, result);
            }
        }
        judging.report().unwrap()
    });
    assert_eq!(in_order, ahead, "{script}");
    in_order
}

/// The result, then each test's verdict. `?` marks what is borderline.
fn marks(report: &Report) -> String {
    let mark = |is_borderline| if is_borderline { "?" } else { "" };
    let codes = verdicts(report);
    let tests = codes.split(' ').zip(&report.tests);
    let tests = tests.map(|(code, test)| format!(" {code}{}", mark(test.is_borderline)));
    format!(
        "{}{}:{}",
        result(report),
        mark(report.is_borderline),
        String::from_iter(tests)
    )
}

#[test]
fn a_submission_is_borderline_only_if_timing_could_change_its_verdict() {
    for (script, expected) in [
        ("AC 10, AC 660", "AC 100: AC AC"),
        ("AC 10, AC 670", "AC 100?: AC AC?"),
        ("TLE 1490 AC, AC 10", "TLE 0?: TLE? AC"),
        ("TLE 1510, AC 900", "TLE 0: TLE -"),
        ("AC 900, TLE 1510", "TLE 0: AC? TLE"),
        ("AC 900, WA 10", "WA 0?: AC? WA"),
        ("WA 10, AC 900", "WA 0: WA -"),
        (
            "TLE 1200 AC, AC 10, TLE 1510, AC 10",
            "TLE 0: TLE? AC TLE -",
        ),
        ("TLE 1200 AC, WA 10, TLE 1510", "TLE 0?: TLE? WA -"),
        ("TLE 1200 WA, TLE 1510", "TLE 0?: TLE? -"),
        ("TLE 1200, TLE 1510", "TLE 0?: TLE? -"),
        ("MLE 900", "MLE 0: MLE"),
        ("VE 900", "VE 0: VE"),
    ] {
        assert_eq!(marks(&judge(script, |_| {})), expected, "{script}");
    }
}

#[test]
fn a_submission_is_borderline_only_if_timing_could_change_its_score() {
    let in_groups: fn(&mut Problem) = |problem| {
        problem.scoring.groups = vec![
            Group::new("small", Score::points(30), Scorer::Min, [0]),
            Group::new("large", Score::points(70), Scorer::Min, [1, 2]),
        ];
    };
    for (script, expected) in [
        ("AC 10, AC 900, WA 10", "PA 30: AC AC? WA"),
        ("AC 900, WA 10, AC 10", "PA 30?: AC? WA -"),
        ("AC 10, TLE 1200 AC, AC 10", "PA 30?: AC TLE? AC"),
        ("AC 10, TLE 1200 WA, AC 10", "PA 30: AC TLE? -"),
        ("AC 10, TLE 1200, TLE 1510", "PA 30: AC TLE? TLE"),
    ] {
        assert_eq!(marks(&judge(script, in_groups)), expected, "{script}");
    }
}

#[test]
fn points_that_fall_with_time_are_borderline_before_the_limit() {
    let falling: fn(&mut Problem) = |problem| {
        problem.scoring.groups = vec![Group {
            curve: Curve::TimeThreshold,
            ..Group::new("all", Score::points(100), Scorer::Min, [0])
        }];
    };
    assert_eq!(marks(&judge("AC 300", falling)), "AC 100: AC");
    assert_eq!(marks(&judge("AC 450", falling)), "AC 100?: AC");
}

/// The solution spins until its own CPU clock shows the time, so the machine's speed does not matter.
#[test]
fn a_solution_runs_long_enough_to_tell_just_over_from_far_over() {
    let harness = Harness::new();
    for (input, expected, in_time) in [
        ("spin 420; say 1", "AC 100?: AC?", None),
        ("spin 620; say 1", "TLE 0?: TLE?", Some(Verdict::Accepted)),
        (
            "spin 620; say 2",
            "TLE 0?: TLE?",
            Some(Verdict::WrongAnswer),
        ),
        ("spin 620; say 1; exit 1", "TLE 0?: TLE?", None),
        ("spin 60000", "TLE 0: TLE", None),
    ] {
        let mut problem = harness.problem(&[(input, "1")]);
        problem.limits.time = Duration::from_millis(500);
        let report = harness.judge(problem);
        assert_eq!(
            (&*marks(&report), report.tests[0].verdict_in_time),
            (expected, in_time),
            "{input}: {report:?}"
        );
    }
}

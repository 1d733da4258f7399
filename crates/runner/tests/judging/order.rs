//! Which steps are handed out, and what is reused. No program runs here.

use std::sync::Arc;
use std::time::Duration;

use podium_problem_core::{BlobId, Comparison, NamedFile, Problem, Test};
use podium_rules::scoring::{Group, Scorer};
use podium_rules::{Score, Verdict};
use podium_runner::judging::{Judging, JudgingRequest, Report, Step, StepResult, TestReport};
use proptest::collection::vec;
use proptest::prelude::{any, proptest};
use proptest::sample::select;
use proptest::test_runner::Config;

use crate::harness::{result, verdicts};

fn request(count: usize, samples: &[usize], change: impl FnOnce(&mut Problem)) -> JudgingRequest {
    let mut problem = Problem::new("Order");
    problem.tests = Vec::from_iter((0..count).map(|index| Test {
        is_sample: samples.contains(&index),
        ..Test::new(
            index.to_string(),
            BlobId::of(&[index as u8]),
            BlobId::default(),
        )
    }));
    change(&mut problem);
    let files = vec![NamedFile::new("a.c", BlobId::default())];
    JudgingRequest {
        problem: Arc::new(problem),
        language: "c".into(),
        files,
        entry: None,
        runs_all_tests: false,
    }
}

fn answer(request: &JudgingRequest, step: Step, codes: &[&str]) -> StepResult {
    match step {
        Step::Test { index } => StepResult::Tested(Box::new(TestReport {
            verdict: codes[index].parse().ok(),
            time_ms: index as u64,
            is_sample: request.problem.tests[index].is_sample,
            ..TestReport::default()
        })),
        _ => StepResult::Prepared {
            compile_log: "a warning".into(),
        },
    }
}

/// Judges with one slot, and gives the tests that were run.
fn judge(
    request: &JudgingRequest,
    digest: &str,
    earlier: Option<&Report>,
    codes: &[&str],
) -> (Report, Vec<usize>) {
    let mut judging = Judging::new(Arc::new(request.clone()), digest, earlier);
    let mut ran = Vec::new();
    while let Some(step_request) = judging.next_step(false) {
        if let Step::Test { index } = step_request.step {
            ran.push(index);
        }
        judging.record(step_request.step, answer(request, step_request.step, codes));
    }
    (judging.report().unwrap(), ran)
}

/// Judges with several slots. `choices` decide which steps start, end or are given back.
fn judge_in_any_order(request: &JudgingRequest, codes: &[&str], choices: &[u8]) -> Report {
    let mut judging = Judging::new(Arc::new(request.clone()), "", None);
    let mut choices = choices.iter().map(|&it| usize::from(it));
    let (mut running, mut choose) = (Vec::new(), || choices.next().unwrap_or(1));
    while judging.report().is_none() {
        running.extend((0..=choose() % 3).filter_map(|_| Some(judging.next_step(true)?.step)));
        let choice = choose();
        let step = running.swap_remove(choice % running.len());
        match choice % 7 {
            0 => judging.give_back(step),
            _ => judging.record(step, answer(request, step, codes)),
        }
    }
    judging.report().unwrap()
}

#[test]
fn samples_run_first_and_the_verdict_is_that_of_the_problems_order() {
    let request = request(5, &[2, 4], |_| {});
    let (report, ran) = judge(&request, "", None, &["AC", "TLE", "WA", "AC", "AC"]);
    assert_eq!(
        (ran, &*result(&report), &*verdicts(&report)),
        (vec![2, 0, 1], "TLE 0", "AC TLE WA - -")
    );
    let (report, _) = judge(
        &JudgingRequest {
            runs_all_tests: true,
            ..request
        },
        "",
        None,
        &["AC", "TLE", "WA", "VE", "AC"],
    );
    assert_eq!(
        (&*result(&report), &*verdicts(&report)),
        ("TLE 0", "AC TLE WA VE AC")
    );
}

#[test]
fn a_long_list_of_tests_runs_in_order_and_stops_where_a_short_one_would() {
    let group = |name: &str, scorer, tests| Group::new(name, Score::HUNDRED, scorer, tests);
    let mut codes = ["AC"; 900];
    (codes[101], codes[402], codes[703]) = ("WA", "RTE", "WA");
    let (report, ran) = judge(&request(900, &[0, 800], |_| {}), "", None, &codes);
    assert_eq!(ran, Vec::from_iter([0, 800].into_iter().chain(1..=101)));
    assert_eq!(result(&report), "WA 0");

    let scored = request(900, &[], |problem| {
        problem.scoring.groups = vec![
            group("first", Scorer::AllOrNothing, 0..300),
            group("each", Scorer::Sum, 300..500),
            group("again", Scorer::AllOrNothing, 200..400),
            group("last", Scorer::AllOrNothing, 500..900),
        ];
    });
    let (report, mut ran) = judge(&scored, "", None, &codes);
    ran.sort_unstable();
    assert_eq!(ran, Vec::from_iter((0..=101).chain(200..=703)));
    assert_eq!(report.score.to_string(), "199.5");
}

#[test]
fn samples_are_reported_before_the_rest_and_a_step_can_be_given_back() {
    let request = request(3, &[0], |_| {});
    let mut judging = Judging::new(Arc::new(request.clone()), "", None);
    let codes = ["AC"; 3];
    assert_eq!(judging.next_step(true).unwrap().step, Step::Prepare);
    assert_eq!(judging.next_step(true), None);
    judging.record(Step::Prepare, answer(&request, Step::Prepare, &codes));
    let first = judging.next_step(false).unwrap().step;
    assert_eq!((judging.next_step(false), judging.samples()), (None, None));
    judging.give_back(first);
    assert_eq!(judging.next_step(false).unwrap().step, first);
    judging.record(first, answer(&request, first, &codes));
    judging.record(first, answer(&request, first, &["WA"]));
    assert_eq!(
        judging.samples().unwrap()[0].verdict,
        Some(Verdict::Accepted)
    );
    assert!(judging.report().is_none() && judging.tests_done() == 1 && !judging.wants(first));
}

#[test]
fn a_test_that_groups_share_runs_once() {
    let request = request(3, &[], |problem| {
        let group = |name, tests| Group::new(name, Score::points(50), Scorer::Min, tests);
        problem.scoring.groups = vec![group("small", 0..2), group("all", 0..3)];
    });
    let (report, ran) = judge(&request, "", None, &["AC", "AC", "WA"]);
    assert_eq!((ran, &*result(&report)), (vec![0, 1, 2], "PA 50"));
    assert_eq!(
        Vec::from_iter(
            report
                .subtasks
                .iter()
                .map(|it| format!("{} {}", it.name, it.score))
        ),
        ["small 50", "all 0"]
    );
}

#[test]
fn a_rejudge_runs_only_the_tests_whose_keys_changed() {
    let codes = ["AC"; 4];
    let (earlier, _) = judge(&request(3, &[], |_| {}), "gcc 12", None, &codes);
    let earlier: Report = serde_json::from_str(&serde_json::to_string(&earlier).unwrap()).unwrap();
    let all = vec![0, 1, 2];
    for (request, digest, expected) in [
        (request(3, &[], |it| it.name.clear()), "gcc 12", vec![]),
        (request(3, &[], |it| it.tests.reverse()), "gcc 12", vec![]),
        (
            request(3, &[], |it| it.tests[1].answer = BlobId::of(b"mended")),
            "gcc 12",
            vec![1],
        ),
        (request(4, &[], |_| {}), "gcc 12", vec![3]),
        (
            request(3, &[], |it| it.limits.time = Duration::from_secs(2)),
            "gcc 12",
            all.clone(),
        ),
        (
            request(3, &[], |it| it.evaluate.comparison = Comparison::Exact),
            "gcc 12",
            all.clone(),
        ),
        (
            JudgingRequest {
                files: vec![NamedFile::new("a.c", BlobId::of(b"other"))],
                ..request(3, &[], |_| {})
            },
            "gcc 12",
            all.clone(),
        ),
        (request(3, &[], |_| {}), "gcc 13", all.clone()),
    ] {
        let (report, ran) = judge(&request, digest, Some(&earlier), &codes);
        assert_eq!(
            (ran, &*result(&report), &*report.compile_log),
            (expected, "AC 100", "a warning")
        );
    }
    let request = request(3, &[], |_| {});
    let (faulty, _) = judge(&request, "", None, &["AC", "VE", "AC"]);
    assert_eq!(judge(&request, "", Some(&faulty), &codes).1, [1, 2]);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_number_of_slots_gives_the_report_of_one(
        codes in vec(select(&["AC", "AC", "AC", "AC", "AC", "WA", "TLE", "VE"][..]), 7),
        samples in vec(0..7_usize, 0..3),
        groups in vec((select(vec![Scorer::Sum, Scorer::Min]), vec(0..7_usize, 1..5)), 0..3),
        choices in vec(any::<u8>(), 64),
    ) {
        let request = request(7, &samples, |problem| {
            for (name, (scorer, tests)) in ["a", "b"].into_iter().zip(groups) {
                problem.scoring.groups.push(Group::new(name, Score::points(50), scorer, tests));
            }
        });
        assert_eq!(judge_in_any_order(&request, &codes, &choices), judge(&request, "", None, &codes).0);
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, ..crate::seeded() })]

    #[test]
    fn a_long_list_gives_the_report_of_knowing_every_result_at_once(
        failures in vec((0..300_usize, select(&["WA", "TLE"][..])), 0..4),
        samples in vec(0..300_usize, 0..3),
        groups in vec((select(vec![Scorer::Sum, Scorer::Min]), 0..150_usize, any::<bool>()), 0..3),
        choices in vec(any::<u8>(), 600),
    ) {
        let mut codes = ["AC"; 300];
        failures.into_iter().for_each(|(test, code)| codes[test] = code);
        let request = request(300, &samples, |problem| {
            for (name, (scorer, first, requires_a)) in ["a", "b"].into_iter().zip(groups) {
                problem.scoring.groups.push(Group {
                    requires: Vec::from_iter((requires_a && name == "b").then(|| "a".to_owned())),
                    ..Group::new(name, Score::points(50), scorer, first..first + 150)
                });
            }
        });
        let all = JudgingRequest { runs_all_tests: true, ..request.clone() };
        let (expected, ran) = judge(&request, "", Some(&judge(&all, "", None, &codes).0), &codes);
        assert!(ran.is_empty());
        assert_eq!(judge_in_any_order(&request, &codes, &choices), expected);
    }
}

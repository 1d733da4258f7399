//! Importing packages, inferring time limits, and verifying the jury's solutions.

use std::fs;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use podium_problem_core::{Expectation, Scope, ScoreRange, Solution};
use podium_rules::scoring::{Group, Scorer};
use podium_rules::{Score, Verdict};
use podium_runner::import::{ImportError, Imported, Timings, import};
use podium_runner::judging::judge_all;
use podium_runner::verify::{Agreement, verify, verify_after};
use podium_runner::{SlotError, Watch};

use crate::harness::{Harness, result};
use crate::source;

const SCRIPTED: &str = source!("scripted.c").1;

pub fn import_files(harness: &Harness, files: &[(&str, &str)]) -> Result<Imported, ImportError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join("scripted").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    import(
        &folder.path().join("scripted"),
        &harness.blobs,
        &harness.slots,
        &Watch::default(),
    )
}

#[test]
fn a_time_limit_is_inferred_from_the_slowest_accepted_solution() {
    let harness = Harness::new();
    let mut files = vec![
        ("problem.yaml", ""),
        ("data/secret/1.in", "spin 230\n"),
        ("data/secret/1.ans", ""),
    ];
    let imported = import_files(&harness, &files).unwrap();
    assert_eq!(
        (&*imported.id, imported.problem.limits.time),
        ("scripted", Duration::from_secs(10))
    );
    files.extend([
        ("submissions/accepted/scripted.c", SCRIPTED),
        ("submissions/accepted/scripted.hs", "main = pure ()"),
    ]);
    let imported = import_files(&harness, &files).unwrap();
    assert_eq!(imported.problem.limits.time, Duration::from_secs(2));
    assert!(
        imported.warnings[0].contains("accepted/scripted.hs was not timed"),
        "{:?}",
        imported.warnings
    );
}

#[test]
fn timed_runs_are_reused_unless_they_outlasted_the_inferred_limit() {
    let harness = Harness::new();
    let import = |limits, input| {
        let files = [
            ("problem.yaml", limits),
            ("data/sample/1.in", input),
            ("data/sample/1.ans", ""),
            ("submissions/accepted/scripted.c", SCRIPTED),
        ];
        import_files(&harness, &files).unwrap()
    };
    let report = |imported: &Imported, timings: &Timings| {
        let (problem, watch) = (Arc::new(imported.problem.clone()), Watch::default());
        let verified = verify_after(
            timings,
            &problem,
            &harness.blobs,
            &harness.slots,
            false,
            &watch,
        );
        verified.unwrap().remove(0).report.unwrap()
    };
    let quick = import("limits: {time_multiplier: 250}", "spin 200\nstamp\n");
    let [first, again] = [0, 1].map(|_| report(&quick, &quick.timings).tests.remove(0));
    let fresh = report(&quick, &Timings::default()).tests.remove(0);
    assert_eq!(first, again);
    assert_ne!(first.stderr, fresh.stderr);
    assert_eq!(
        (first.key, first.time_limit_ms),
        (fresh.key, fresh.time_limit_ms)
    );

    let sleeping = import("limits: {time_multiplier: 1}", "stamp\nnap 2\n");
    assert_eq!(sleeping.problem.limits.time, Duration::from_secs(1));
    let [first, again] = [0, 1].map(|_| report(&sleeping, &sleeping.timings).tests.remove(0));
    assert_ne!(first.stderr, again.stderr);
}

#[test]
fn the_order_1_10_2_decides_an_icpc_verdict() {
    let harness = Harness::new();
    let files = [
        ("domjudge-problem.ini", "timelimit=5"),
        ("data/secret/2.in", "say 1\n"),
        ("data/secret/2.ans", "2\n"),
        ("data/secret/10.in", "exit 1\n"),
        ("data/secret/10.ans", ""),
    ];
    assert_eq!(
        result(&harness.judge(import_files(&harness, &files).unwrap().problem)),
        "RTE 0"
    );
}

#[test]
fn a_validator_that_does_not_compile_is_refused_and_nothing_is_stored() {
    let harness = Harness::new();
    let files = [
        ("problem.yaml", "validation: custom"),
        ("data/secret/1.in", "1\n"),
        ("data/secret/1.ans", "1\n"),
        ("output_validators/driver.c", source!("driver.c").1),
    ];
    let error = import_files(&harness, &files).unwrap_err().to_string();
    assert!(
        error.contains("the checker driver.c does not compile") && error.contains("twice.h"),
        "{error}"
    );
    assert!(
        !harness
            .blobs
            .contains(podium_problem_core::BlobId::of(b"1\n"))
    );
}

#[test]
fn nine_subtasks_that_round_to_99_99_are_warned_of() {
    let names = (1..=9).flat_map(|group| {
        ["1.in", "1.ans", "test_group.yaml"].map(|file| format!("data/secret/{group}/{file}"))
    });
    let names = Vec::from_iter(names);
    let mut files = Vec::from_iter(names.iter().map(|name| (&**name, "max_score: 11.111111\n")));
    files.push((
        "problem.yaml",
        "problem_format_version: 2025-09\ntype: scoring\nlimits: {time_limit: 1}",
    ));
    let warnings = import_files(&Harness::new(), &files).unwrap().warnings;
    assert!(
        warnings.iter().any(|it| it.contains("add up to 99.99")),
        "{warnings:?}"
    );
}

#[test]
fn each_kind_of_expectation_is_met_or_explained() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[("say 1", "1"), ("say 1", "2"), ("exit 1", "")]);
    problem.scoring.groups = vec![
        Group::new("a", Score::points(30), Scorer::Min, [0]),
        Group::new("b", Score::points(70), Scorer::Min, 1..3),
    ];
    let (wrong, crash) = (Verdict::WrongAnswer, Verdict::RuntimeError);
    let score = |points| Some(ScoreRange::exactly(Score::points(points)));
    let rows = [
        (
            Expectation {
                score: score(30),
                ..Expectation::verdict([Verdict::PartiallyAccepted])
            },
            "",
        ),
        (
            Expectation::verdict([Verdict::Accepted]),
            "Expected AC, got PA. Test 1 gave WA",
        ),
        (
            Expectation {
                scope: Scope::Group("b".into()),
                score: score(70),
                ..Expectation::verdict([wrong])
            },
            "Expected 70 points in group b, got 0.",
        ),
        (
            Expectation {
                permitted: vec![Verdict::Accepted, wrong],
                ..Expectation::default()
            },
            "Expected only AC or WA. Test 2 gave RTE",
        ),
        (
            Expectation {
                required: vec![crash],
                message: Some("code 1".into()),
                ..Expectation::default()
            },
            "",
        ),
        (
            Expectation {
                scope: Scope::Tests(vec![0, 1]),
                required: vec![crash],
                ..Expectation::default()
            },
            "Expected RTE on some test on 0 to 1.",
        ),
        (
            Expectation {
                message: Some("hello".into()),
                ..Expectation::default()
            },
            "Expected the message \"hello\"",
        ),
    ];
    let solution = |source, expectations| Solution {
        program: harness.program(source),
        expectations,
        ..Solution::default()
    };
    problem.solutions = Vec::from_iter(
        rows.iter()
            .map(|(expectation, _)| solution(source!("scripted.c"), vec![expectation.clone()])),
    );
    problem.solutions.extend([
        solution(source!("scripted.c"), vec![]),
        solution(("scripted.lisp", "print(1)"), vec![]),
    ]);
    let verified = verify(
        &Arc::new(problem),
        &harness.blobs,
        &harness.slots,
        false,
        &Watch::default(),
    )
    .unwrap();
    for (verified, (_, start)) in verified.iter().zip(&rows) {
        assert_eq!(
            verified.agreement == Agreement::Agrees,
            start.is_empty(),
            "{verified:?}"
        );
        assert!(
            verified.explanation.starts_with(start),
            "{}",
            verified.explanation
        );
    }
    assert_eq!(
        [verified[7].agreement, verified[8].agreement],
        [Agreement::Unlabelled, Agreement::NotJudged]
    );
}

#[test]
fn cancelling_ends_what_runs_and_leaves_the_slots_usable() {
    let harness = Harness::new();
    let mut slow = harness.problem(&[("sleep", "")]);
    slow.limits.time = Duration::from_secs(600);
    let requests = vec![
        harness.request(slow),
        harness.request(harness.problem(&[("say 1", "1")])),
    ];
    let own: Arc<OnceLock<Watch>> = Arc::default();
    let seen = Arc::clone(&own);
    let watch = own.get_or_init(|| {
        Watch::new(move |progress| {
            assert!(progress.done < 2, "the sleeper was left to finish");
            if progress.done == 1 {
                seen.get().unwrap().cancel();
            }
        })
    });
    assert!(matches!(
        judge_all(&harness.slots, &harness.blobs, requests.clone(), watch),
        Err(SlotError::Cancelled)
    ));
    assert_eq!(result(&harness.run(requests[1].clone())), "AC 100");
}

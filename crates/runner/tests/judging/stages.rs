//! The prepare and run stages: verdicts, extras, named files, passes and output-only problems.

use std::time::Duration;

use podium_problem_core::{Commands, Comparison, Extras, OUTPUT_LANGUAGE, Passes, RunMode};
use podium_rules::Verdict;
use podium_runner::SlotError;
use podium_runner::judging::{JudgingRequest, Report, judge_all, try_input};

use crate::harness::{Harness, result, verdicts};
use crate::source;

#[test]
fn each_way_to_end_has_its_verdict() {
    let harness = Harness::new();
    for (input, verdict, words) in [
        ("say 1 2", "AC", ""),
        ("say 1  2", "PE", "Line 1: expected no more white space"),
        ("say 1 3", "WA", "Line 1: expected \"2\", found \"3\""),
        ("say 1 2; spin 20000", "TLE", "CPU time"),
        ("say 1 2; sleep", "TLE", "asleep"),
        ("blanks 3000000", "OLE", "wrote too much"),
        ("fill 64", "MLE", "memory"),
        ("say 1 2; exit 3", "RTE", "code 3"),
        ("socket", "RFE", "socket"),
    ] {
        let mut problem = harness.problem(&[(input, "1 2\n")]);
        problem.evaluate.comparison = Comparison::Exact;
        if verdict == "TLE" {
            problem.limits.time = Duration::from_millis(100);
        }
        let report = harness.judge(problem);
        let test = &report.tests[0];
        assert_eq!(report.verdict.code(), verdict, "{input}");
        assert!(test.jury_message.contains(words), "{test:?}");
        assert!(
            !test.message.contains(char::is_numeric),
            "the team is told of test data: {test:?}"
        );
        assert_eq!(
            test.time_ms > test.time_limit_ms,
            verdict == "TLE",
            "{test:?}"
        );
    }
}

#[test]
fn endless_blank_lines_get_a_verdict_and_the_next_submission_is_judged() {
    let harness = Harness::new();
    let requests = ["blanks 999999999999", "blanks 2000000; say 1"]
        .map(|input| harness.request(harness.problem(&[(input, "1")])));
    let reports = judge_all(
        &harness.slots[..1],
        &harness.blobs,
        requests.into(),
        &Default::default(),
    )
    .unwrap();
    assert_eq!(
        [reports[0].verdict, reports[1].verdict],
        [Verdict::OutputLimit, Verdict::Accepted]
    );
}

#[test]
fn the_time_shown_for_half_a_million_flushes_matches_the_verdict() {
    let harness = Harness::new();
    for (limit, verdict) in [(20, Verdict::TimeLimit), (20_000, Verdict::Accepted)] {
        let mut problem = harness.problem(&[("flush 500000", &"1\n".repeat(500_000))]);
        problem.limits.time = Duration::from_millis(limit);
        let report = harness.judge(problem);
        assert_eq!(
            (report.verdict, report.time_ms > limit),
            (verdict, verdict == Verdict::TimeLimit)
        );
    }
}

#[test]
fn output_is_kept_for_samples_and_failures_and_cut_between_characters() {
    let harness = Harness::new();
    let long = format!("complain why; blanks 2046; say {}", "€".repeat(5));
    let mut problem = harness.problem(&[
        ("say 1; complain hm", "1"),
        ("say 2; complain hm", "2"),
        (&long, "3"),
    ]);
    problem.tests[0].is_sample = true;
    let report = harness.judge(problem);
    let kept = Vec::from_iter(
        report
            .tests
            .iter()
            .map(|test| (&*test.output, &*test.stderr)),
    );
    assert_eq!(
        kept,
        [("1\n", "hm"), ("", ""), (&*"\n".repeat(2046), "why")]
    );
}

#[test]
fn a_problem_adds_files_arguments_and_a_source_check() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[("21", "42")]);
    let judge = |problem: &podium_problem_core::Problem| {
        harness.run(JudgingRequest {
            files: vec![
                harness.file(source!("twice.c")),
                harness.file(("driver.c", "the problem's own replaces this")),
            ],
            ..harness.request(problem.clone())
        })
    };
    let report = judge(&problem);
    assert!(
        report.verdict == Verdict::CompileError && report.compile_log.contains("twice.h"),
        "{report:?}"
    );
    assert_eq!(verdicts(&report), "-");

    let extras = Extras {
        files: vec![
            harness.file(source!("driver.c")),
            harness.file(source!("twice.h")),
        ],
        compiler_arguments: vec!["-DFACTOR=2".into()],
        ..Extras::default()
    };
    problem.prepare.extras.insert("c".into(), extras);
    assert_eq!(result(&judge(&problem)), "AC 100");

    problem.prepare.source_check = Some(harness.program(source!("no_goto.sh")));
    let report = judge(&problem);
    assert_eq!(
        (report.verdict, &*report.compile_log),
        (Verdict::CompileError, "Do not use goto.")
    );
    problem.prepare.source_check = Some(harness.program(source!("scripted_judge.sh")));
    assert_eq!(judge(&problem).verdict, Verdict::ValidatorError);
    problem.limits.source = Some(bytesize::ByteSize(100));
    assert!(judge(&problem).compile_log.ends_with("the limit is 100 B."));
    problem.prepare.languages = vec!["java".into()];
    assert!(
        judge(&problem)
            .compile_log
            .contains("does not take submissions in the language \"c\"")
    );

    let mut plain = harness.problem(&[("say 1", "1")]);
    plain.prepare.source_check = Some(harness.program(source!("no_goto.sh")));
    assert_eq!(result(&harness.judge(plain)), "AC 100");
}

#[test]
fn a_problem_can_bring_its_own_commands() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[("arguments", "own")]);
    let commands = Commands {
        compile: Some("gcc -o built $PROGRAM/entry.c".into()),
        run: "$PROGRAM/built own".into(),
    };
    let extras = Extras {
        commands: Some(commands),
        rename_to: Some("entry.c".into()),
        ..Extras::default()
    };
    problem.prepare.extras.insert("*".into(), extras);
    assert_eq!(result(&harness.judge(problem)), "AC 100");
}

#[test]
fn a_run_gets_its_files_and_arguments_and_never_the_answer() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[(
        "arguments; read map; read key; read /data/answer",
        "all own near far nothing",
    )]);
    let run_files = vec![
        harness.file(("map", "replaced\n")),
        harness.file(("key", "far\n")),
    ];
    problem.prepare.extras.insert(
        "c".into(),
        Extras {
            run_files,
            run_arguments: vec!["all".into()],
            ..Extras::default()
        },
    );
    problem.tests[0].arguments = vec!["own".into()];
    problem.tests[0].files = vec![harness.file(("map", "near\n"))];
    assert_eq!(result(&harness.judge(problem)), "AC 100");
}

#[test]
fn named_files_take_the_place_of_the_streams() {
    let harness = Harness::new();
    let tests = [
        "into task.out; say 1",
        "say 1",
        "into task.out; say 2",
        "into task.out; grow 3000000",
    ];
    let mut problem = harness.problem(&tests.map(|input| (input, "1")));
    problem.run.mode = RunMode::Files {
        input: Some("task.in".into()),
        output: Some("task.out".into()),
    };
    let report = harness.run(JudgingRequest {
        runs_all_tests: true,
        ..harness.request(problem)
    });
    assert_eq!(verdicts(&report), "AC WA WA OLE");
    assert!(report.tests[1].message.contains("did not write"));
}

#[test]
fn a_named_output_file_is_not_the_programs_memory() {
    let harness = Harness::new();
    let tests = [
        "into task.out; fill 24; say 1; blanks 12000000",
        "into task.out; say 1; blanks 12000000; fill 40",
        "into scratch; fill 24; blanks 12000000; into task.out; say 1",
    ];
    let mut problem = harness.problem(&tests.map(|input| (input, "1")));
    problem.limits.output = bytesize::ByteSize::mib(16);
    problem.run.mode = RunMode::Files {
        input: None,
        output: Some("task.out".into()),
    };
    let report = harness.run(JudgingRequest {
        runs_all_tests: true,
        ..harness.request(problem)
    });
    assert_eq!(verdicts(&report), "AC MLE MLE");
}

#[test]
fn chained_passes_read_each_others_output_and_stages_share_one_time_limit() {
    let harness = Harness::new();
    let judge = |passes: Passes, input: &str, answer: &str| -> Report {
        let mut problem = harness.problem(&[(input, answer)]);
        (problem.run.passes, problem.limits.time) = (passes, Duration::from_millis(300));
        harness.judge(problem)
    };
    assert_eq!(
        result(&judge(Passes::Chained { count: 3 }, "say say say 1", "1")),
        "AC 100"
    );
    assert_eq!(
        result(&judge(Passes::Chained { count: 2 }, "say exit 1", "")),
        "RTE 0"
    );
    assert_eq!(
        result(&judge(Passes::Stages { count: 2 }, "say arguments", "1")),
        "AC 100"
    );
    assert_eq!(
        result(&judge(
            Passes::Chained { count: 2 },
            "spin 160; say spin 160",
            ""
        )),
        "AC 100"
    );
    assert_eq!(
        result(&judge(
            Passes::Stages { count: 2 },
            "spin 160; say spin 160",
            ""
        )),
        "TLE 0"
    );
}

#[test]
fn an_output_only_submission_is_a_file_for_each_test() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[("a", "1"), ("b", "2"), ("c", "3")]);
    problem.run.mode = RunMode::OutputOnly;
    let report = harness.run(JudgingRequest {
        language: OUTPUT_LANGUAGE.into(),
        files: vec![
            harness.file(("mine/0.out", "1\r\n")),
            harness.file(("1.out", "5")),
        ],
        runs_all_tests: true,
        ..harness.request(problem)
    });
    assert_eq!(verdicts(&report), "AC WA WA");
    assert_eq!(
        report.tests[2].message,
        "No file called 2.out was submitted."
    );
}

#[test]
fn a_contestants_own_input_is_run_and_not_judged() {
    let harness = Harness::new();
    let request = harness.request(harness.problem(&[("say 1", "1")]));
    let run = |input: &str| {
        try_input(
            &harness.slots[0],
            &harness.blobs,
            &request,
            input.as_bytes(),
        )
        .unwrap()
    };
    let report = run("say hello\nblanks 100000\n");
    assert_eq!(
        (report.verdict, report.tests[0].output.len()),
        (Verdict::Accepted, 64 << 10)
    );
    assert_eq!(
        run("exit 4").tests[0].message,
        "The program exited with code 4."
    );
}

#[test]
fn a_lost_file_is_the_hosts_failure_and_no_verdict() {
    let harness = Harness::new();
    let request = harness.request(harness.problem(&[("say 1", "1")]));
    std::fs::remove_file(harness.blobs.path(request.problem.tests[0].answer)).unwrap();
    let error = judge_all(
        &harness.slots,
        &harness.blobs,
        vec![request.clone()],
        &Default::default(),
    )
    .unwrap_err();
    assert!(matches!(error, SlotError::Io { .. }), "{error}");
    let report = Report::failure(&request, error.to_string());
    assert!(report.verdict == Verdict::JudgeError && report.flags[0].contains("cannot open"));
}

//! Checkers, in each calling convention.

use std::time::Duration;

use podium_problem_core::{Checker, Convention, Passes, Problem};
use podium_rules::Score;
use podium_rules::scoring::{Group, Scorer};

use crate::harness::{Harness, printing, result, verdicts};
use crate::source;

pub fn scripted_checker(harness: &Harness, convention: Convention) -> Checker {
    let name = match convention {
        Convention::Icpc | Convention::IcpcScored => "icpc",
        Convention::Testlib | Convention::TestlibPercent => "testlib",
        Convention::Omegaup => "omegaup",
        Convention::Sio2 => "sio2",
        Convention::Cms => "cms",
        Convention::Tioj => "tioj",
        Convention::TiojJson => "tioj-json",
        Convention::Lemon => "lemon",
    };
    Checker {
        arguments: vec![name.to_owned()],
        ..Checker::new(harness.program(source!("scripted_judge.sh")), convention)
    }
}

/// One test, out of 40 points.
pub fn scored(harness: &Harness, input: &str) -> Problem {
    let mut problem = harness.problem(&[(input, "answer")]);
    problem.scoring.groups = vec![Group::new("all", Score::points(40), Scorer::Min, [0])];
    problem
}

/// Each row is what the checker does, the result, and the team's message. `!` marks a flag.
fn assert_table(convention: Convention, rows: &[(&str, &str, &str)]) {
    let harness = Harness::new();
    for (script, expected, message) in rows {
        let mut problem = scored(&harness, &printing(script));
        problem.evaluate.checkers = vec![scripted_checker(&harness, convention)];
        let report = harness.judge(problem);
        let flag = if report.flags.is_empty() { "" } else { "!" };
        assert_eq!(
            (
                &*format!("{}{flag}", result(&report)),
                &*report.tests[0].message
            ),
            (*expected, *message),
            "{script}: {report:?}"
        );
    }
}

#[test]
fn icpc_validators_answer_with_42_43_and_files() {
    assert_table(
        Convention::Icpc,
        &[
            ("exit 42", "AC 40", ""),
            (
                "write teammessage.txt close; write judgemessage.txt secret; exit 43",
                "WA 0",
                "close",
            ),
            ("write score.txt 12.5; exit 42", "PA 12.5", ""),
            ("write score_multiplier.txt 0.25; exit 42", "PA 10", ""),
            ("write score_multiplier.txt 1.5; exit 42", "VE 0!", ""),
            ("write score.txt 2100; exit 42", "VE 0!", ""),
            ("write score.txt many; exit 42", "VE 0!", ""),
            ("write score.txt 5 points; exit 42", "VE 0!", ""),
            ("write score.txt nan; exit 42", "VE 0!", ""),
            ("write score.txt -1; exit 42", "VE 0!", ""),
            ("write score.txt; exit 42", "VE 0!", ""),
            ("write score.txt; exit 43", "WA 0", ""),
            (
                "write score.txt 1; write score_multiplier.txt 1; exit 42",
                "VE 0!",
                "",
            ),
            ("write score.txt 1; exit 43", "VE 0!", ""),
            ("write nextpass.in again; exit 42", "VE 0!", ""),
            ("exit 0", "VE 0!", ""),
            ("crash", "VE 0!", ""),
        ],
    );
    assert_table(
        Convention::IcpcScored,
        &[
            ("write score.txt 40; exit 42", "AC 40", ""),
            ("exit 42", "VE 0!", ""),
        ],
    );
}

#[test]
fn testlib_checkers_answer_with_their_exit_code() {
    assert_table(
        Convention::Testlib,
        &[
            ("exit 0", "AC 40", ""),
            ("complain wrong answer expected 5; exit 1", "WA 0", ""),
            ("exit 2", "PE 0", ""),
            ("exit 3", "VE 0!", ""),
            ("complain points 7.5 nearly; exit 7", "PA 7.5", ""),
            ("complain points 0; exit 7", "WA 0", ""),
            ("complain partially correct (3) nearly; exit 3", "PA 3", ""),
            ("exit 7", "VE 0!", ""),
            ("complain points inf; exit 7", "VE 0!", ""),
            ("complain points -2; exit 7", "VE 0!", ""),
            ("complain points points_info=a; exit 7", "VE 0!", ""),
            ("complain points 41; exit 7", "VE 0!", ""),
            ("complain wrong answer; exit 0", "VE 0!", ""),
            ("complain ok; crash", "VE 0!", ""),
            ("log; complain partially correct (0); exit 0", "WA 0", ""),
            ("log; complain points 2.5; exit 7", "PA 2.5", ""),
            ("log; complain Traceback; exit 1", "VE 0!", ""),
            ("crash", "VE 0!", ""),
        ],
    );
    assert_table(
        Convention::TestlibPercent,
        &[
            ("complain points 75; exit 7", "PA 30", ""),
            ("complain points 101; exit 7", "VE 0!", ""),
        ],
    );
}

#[test]
fn omegaup_validators_answer_with_a_fraction() {
    assert_table(
        Convention::Omegaup,
        &[
            ("print 1", "AC 40", ""),
            ("print 7", "AC 40", ""),
            ("print 0.5", "PA 20", ""),
            ("print 0", "WA 0", ""),
            ("print fine", "VE 0!", ""),
            ("print nan", "VE 0!", ""),
            ("print 1; crash", "WA 0!", ""),
        ],
    );
}

#[test]
fn sio2_checkers_answer_in_three_lines() {
    assert_table(
        Convention::Sio2,
        &[
            ("print OK", "AC 40", ""),
            ("print OK; print nearly; print 25", "PA 10", "nearly"),
            ("print OK; print; print 25/2", "PA 5", ""),
            ("print WRONG; print too long; exit 1", "WA 0", "too long"),
            ("print OK; print; print 101", "VE 0!", ""),
            ("print OK; print; print 0/0", "VE 0!", ""),
            ("print OK; exit 2", "VE 0!", ""),
            ("print OK; complain Traceback; exit 1", "VE 0!", ""),
            ("complain Traceback; exit 1", "VE 0!", ""),
        ],
    );
}

#[test]
fn cms_checkers_answer_with_an_outcome_and_a_message() {
    assert_table(
        Convention::Cms,
        &[
            (
                "print 1.0; complain translate:success",
                "AC 40",
                "The output is correct.",
            ),
            ("print 0.75; complain nearly", "PA 30", "nearly"),
            ("print 0", "WA 0", ""),
            ("print 21", "VE 0!", ""),
            ("print nan", "VE 0!", ""),
            ("print 1; exit 1", "VE 0!", ""),
        ],
    );
}

#[test]
fn lemons_judge_writes_points_out_of_the_tests() {
    assert_table(
        Convention::Lemon,
        &[
            ("write score.txt 40; write message.txt secret", "AC 40", ""),
            ("write score.txt 50", "AC 40", ""),
            ("write score.txt 10", "PA 10", ""),
            ("write score.txt 0", "WA 0", ""),
            ("write score.txt -1", "VE 0!", ""),
            ("exit 0", "VE 0!", ""),
            ("write score.txt 40; exit 1", "VE 0!", ""),
        ],
    );
}

#[test]
fn tioj_judges_answer_with_words_or_json() {
    assert_table(
        Convention::Tioj,
        &[
            ("print 0", "AC 40", ""),
            ("print 1", "WA 0", ""),
            ("print 0; print SPECJUDGE_OVERRIDE_SCORE 50", "PA 20", ""),
            ("print 0; print SPECJUDGE_OVERRIDE_VERDICT TLE", "TLE 0", ""),
            ("print 0; print SPECJUDGE_OVERRIDE_SCORE", "VE 0!", ""),
            ("print 0; crash", "WA 0!", ""),
        ],
    );
    assert_table(
        Convention::TiojJson,
        &[
            (r#"print {"verdict": "AC"}"#, "AC 40", ""),
            (
                r#"print {"verdict": "WA", "score": "25", "message": "nearly"}"#,
                "PA 10",
                "nearly",
            ),
            (r#"print {"verdict": "RE"}"#, "RTE 0", ""),
            ("print AC", "VE 0!", ""),
            (r#"print {"verdict": "OK"}"#, "VE 0!", ""),
            (r#"print {"verdict": "AC", "score": -1}"#, "VE 0!", ""),
        ],
    );
}

#[test]
fn no_reply_is_a_wrong_answer_only_if_the_output_is_the_cause() {
    let harness = Harness::new();
    // The checker obeys the jury's answer too, when it is given that as the output.
    for (convention, on_output, on_answer, expected) in [
        (Convention::Omegaup, "crash", "print 1", "WA 0"),
        (Convention::Omegaup, "crash", "crash", "VE 0"),
        (Convention::Omegaup, "exit 0", "print 1", "WA 0"),
        (Convention::Omegaup, "exit 0", "exit 0", "VE 0"),
        (Convention::Omegaup, "spin", "print 1", "VE 0"),
        (Convention::Sio2, "exit 1", "print OK", "WA 0"),
        (Convention::Sio2, "exit 0", "exit 0", "VE 0"),
        (Convention::Tioj, "exit 0", "print 0", "WA 0"),
        (Convention::Tioj, "crash", "crash", "VE 0"),
        (Convention::TiojJson, "crash", "crash", "VE 0"),
    ] {
        let mut problem = scored(&harness, &printing(on_output));
        let answer = format!("answer\n{on_answer}\n");
        problem.tests[0].answer = harness.blobs.put_bytes(answer.as_bytes()).unwrap();
        problem.evaluate.checkers = vec![scripted_checker(&harness, convention)];
        if on_output == "spin" {
            problem.limits.checker_time = Duration::from_millis(200);
        }
        let report = harness.judge(problem);
        assert_eq!(result(&report), expected, "{convention:?} {report:?}");
    }
}

#[test]
fn only_tiojs_json_judge_may_overrule_a_run_that_failed() {
    let harness = Harness::new();
    for (convention, expected, message) in [
        (Convention::TiojJson, "AC 40", "RE"),
        (Convention::Tioj, "RTE 0", ""),
    ] {
        let mut problem = scored(&harness, "say original; exit 1");
        problem.evaluate.checkers = vec![scripted_checker(&harness, convention)];
        let report = harness.judge(problem);
        assert_eq!(
            (&*result(&report), &*report.tests[0].message),
            (expected, message)
        );
    }
}

#[test]
fn every_checker_must_accept_and_must_compile() {
    let harness = Harness::new();
    let mut problem = scored(&harness, "say print 1; say exit 0");
    problem.evaluate.checkers = vec![
        scripted_checker(&harness, Convention::Cms),
        scripted_checker(&harness, Convention::Sio2),
    ];
    assert_eq!(result(&harness.judge(problem.clone())), "WA 0");
    problem.evaluate.checkers[1].program = harness.program(source!("driver.c"));
    let report = harness.judge(problem);
    assert!(
        verdicts(&report) == "VE" && report.jury_message.contains("does not compile"),
        "{report:?}"
    );
}

#[test]
fn a_validator_asks_for_passes_and_keeps_its_files_between_them() {
    let harness = Harness::new();
    let next = r"write nextpass.in say write teammessage.txt second\nsay exit 42";
    for (at_most, last, expected, message) in [
        (2, 42, "AC 40", "first\nsecond"),
        (1, 42, "VE 0", ""),
        (2, 43, "VE 0", ""),
    ] {
        let mut problem = scored(
            &harness,
            &printing(&format!("write teammessage.txt first; {next}; exit {last}")),
        );
        problem.evaluate.checkers = vec![scripted_checker(&harness, Convention::Icpc)];
        problem.run.passes = Passes::OnRequest { at_most };
        let report = harness.judge(problem);
        assert_eq!(
            (&*result(&report), &*report.tests[0].message),
            (expected, message),
            "{report:?}"
        );
    }
}

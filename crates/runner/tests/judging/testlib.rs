//! The arguments of testlib's checkers and interactors, and their report files.

use podium_problem_core::{Checker, Convention, Interactor, Problem, Program, Protocol, RunMode};

use crate::checkers::scored;
use crate::harness::{Harness, result};
use crate::source;

/// A problem with `program` as its checker, and one with `program` as its interactor.
fn problems(harness: &Harness, program: Program) -> [Problem; 2] {
    let [mut batch, mut interactive] = [(); 2].map(|()| scored(harness, "exit 0"));
    batch.evaluate.checkers = vec![Checker::new(program.clone(), Convention::Testlib)];
    interactive.run.mode = RunMode::Interactive(Interactor::new(program, Protocol::Testlib));
    [batch, interactive]
}

#[test]
fn a_program_gets_only_the_arguments_that_its_sources_know() {
    const OLD: &str = "void registerTestlibCmd( -appes --testset --group";
    const REPORT: &str = "testlib-report.xml -appes";
    let harness = Harness::new();
    let new = format!("{OLD} checker.setGroup(");
    let with_report = format!("PATHS {REPORT}");
    let with_all = format!("{with_report} --testset tests --group 7");
    for (header, own, for_checker, for_interactor) in [
        ("", "", "PATHS", "PATHS"),
        ("", "--group", "--group 7 PATHS", "--group 7 PATHS"),
        (OLD, "", &with_report, &with_report),
        (OLD, "quitf(_points)", "PATHS", "PATHS"),
        (&new, "", &with_all, &with_report),
    ] {
        let (name, script) = source!("testlib_like.sh");
        let mut program = harness.program((name, &format!("{script}# {own}")));
        program.files.push(harness.file(("header.txt", header)));
        program.entry = Some(name.to_owned());
        let expected = [
            for_checker.replace("PATHS", "PATH PATH PATH"),
            for_interactor.replace("PATHS", "PATH interactor.out PATH"),
        ];
        for (mut problem, expected) in problems(&harness, program).into_iter().zip(expected) {
            problem.tests[0].group = Some("7".to_owned());
            let report = harness.judge(problem);
            let expected = format!("wrong answer {expected}");
            assert_eq!(report.tests[0].jury_message, expected, "{report:?}");
        }
    }
}

#[test]
fn a_test_without_a_stated_group_has_the_one_that_scores_it() {
    let harness = Harness::new();
    let (name, script) = source!("testlib_like.sh");
    let program = harness.program((name, &format!("{script}# --group")));
    let [mut problem, _] = problems(&harness, program);
    let before = harness.judge(problem.clone()).tests.remove(0);
    assert!(before.jury_message.contains("--group all"), "{before:?}");
    problem.scoring.groups[0].name = "easy".to_owned();
    assert_ne!(harness.judge(problem).tests[0].key, before.key);
}

#[test]
fn a_report_file_counts_and_the_log_does_not() {
    let harness = Harness::new();
    for problem in problems(&harness, harness.program(source!("testlib_report.sh"))) {
        let report = harness.judge(problem);
        assert_eq!(
            (&*result(&report), &*report.tests[0].jury_message),
            ("PA 2.5", "points 2.5 a < b")
        );
    }
}

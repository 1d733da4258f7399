//! What `Problem::validate` refuses.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{
    Checker, Comparison, Convention, Interactor, LimitOverride, NamedFile, Passes, Problem,
    Program, Protocol, RunMode,
};
use podium_rules::Score;
use podium_rules::scoring::{Group, LegacyGrader, Scorer};

use crate::{blob, problem, program};

fn group(name: &str, tests: &[usize]) -> Group {
    Group::new(name, Score::HUNDRED, Scorer::Min, tests.iter().copied())
}

fn two_processes(protocol: Protocol) -> RunMode {
    RunMode::Interactive(Interactor {
        processes: 2,
        ..Interactor::new(program("interactor"), protocol)
    })
}

/// Makes one change to a valid problem, and expects exactly one fault, which contains `words`.
#[track_caller]
fn assert_fault(words: &str, change: impl FnOnce(&mut Problem)) {
    let mut problem = problem();
    change(&mut problem);
    let faults = problem.validate().unwrap_err().0;
    assert!(faults.len() == 1 && faults[0].contains(words), "{faults:?}");
}

#[test]
fn a_problem_needs_a_name_and_distinctly_named_tests() {
    assert_fault("a name of at most", |it| it.name = " ".into());
    assert_fault("a name of at most", |it| it.name = "é".repeat(201));
    assert_fault("no tests", |it| it.tests.clear());
    assert_fault("\"0\" is empty or used twice", |it| {
        it.tests[1].name = "0".into()
    });
}

#[test]
fn limits_and_tolerances_must_be_in_range() {
    assert_fault("a time limit", |it| it.limits.time = Duration::ZERO);
    assert_fault("a time limit", |it| {
        it.limits.checker_time = Duration::from_secs(3601)
    });
    assert_fault("the output limit", |it| it.limits.output = ByteSize(0));
    assert_fault("a memory limit", |it| {
        it.tests[2].limits.push(LimitOverride {
            memory: Some(ByteSize::kib(1023)),
            ..LimitOverride::default()
        });
    });
    for tolerance in [-1.0, f64::NAN, f64::INFINITY] {
        assert_fault("a tolerance", |it| {
            it.tests[0].comparison = Some(Comparison::numeric(tolerance))
        });
    }
}

#[test]
fn groups_must_name_existing_tests_earlier_groups_and_a_grader() {
    let assert_groups = |words, groups| assert_fault(words, |it| it.scoring.groups = groups);
    assert_groups("does not exist", vec![group("a", &[3])]);
    assert_groups("used twice", vec![group("a", &[0]), group("a", &[1])]);
    assert_groups(
        "points but no tests",
        vec![group("a", &[0]), group("b", &[])],
    );
    let mut early = group("a", &[0]);
    early.requires.push("b".into());
    assert_groups("comes before it", vec![early, group("b", &[1])]);
    let mut ignored = group("a", &[0]);
    ignored.is_ignored = true;
    assert_groups("no test counts", vec![ignored]);
    let mut custom = group("a", &[0]);
    custom.scorer = Scorer::Grader(LegacyGrader {
        program_arguments: Some(Vec::new()),
        ..LegacyGrader::default()
    });
    assert_groups("custom grader", vec![custom]);
}

#[test]
fn passes_and_processes_must_suit_the_jury_programs() {
    assert_fault("number of passes", |it| {
        it.run.passes = Passes::Chained { count: 0 }
    });
    assert_fault("multi-pass", |it| {
        it.run.passes = Passes::OnRequest { at_most: 2 }
    });
    assert_fault("between 1 and 1 processes", |it| {
        it.run.mode = two_processes(Protocol::Icpc)
    });
}

#[test]
fn programs_need_sources_and_file_names_must_be_relative() {
    assert_fault("the grader has no source", |it| {
        it.grader = Some(Program::default())
    });
    for name in ["", "/a", "../a", "a/./b", "a\0"] {
        assert_fault("not a relative file name", |it| {
            it.attachments.push(NamedFile::new(name, blob("")))
        });
        assert_fault("not a relative file name", |it| {
            let (input, output) = (None, Some(name.to_owned()));
            it.run.mode = RunMode::Files { input, output };
        });
    }
}

#[test]
fn values_at_the_limits_and_unusual_setups_are_valid() {
    let changes: [fn(&mut Problem); 6] = [
        |it| it.name = "é".repeat(200),
        |it| it.limits.time = Duration::from_secs(3600),
        |it| it.limits.memory = ByteSize::mib(1),
        |it| it.run.mode = two_processes(Protocol::Sio2),
        |it| (it.tests, it.controller) = (Vec::new(), Some(program("controller"))),
        |it| {
            it.run.passes = Passes::OnRequest { at_most: 2 };
            it.evaluate.checkers = vec![Checker::new(program("checker"), Convention::Icpc)];
        },
    ];
    for change in changes {
        let mut problem = problem();
        change(&mut problem);
        problem.validate().unwrap();
    }
}

#[test]
fn the_message_shows_only_the_first_five_faults() {
    let mut problem = problem();
    problem.attachments = vec![NamedFile::new("..", blob("")); 7];
    let faults = problem.validate().unwrap_err();
    assert_eq!(faults.0.len(), 7);
    assert_eq!(faults.to_string().matches("rename the file").count(), 5);
}

//! Interactive problems, in each protocol.

use std::time::Duration;

use podium_problem_core::{Convention, Interactor, Passes, Problem, Protocol, RunMode};

use crate::checkers::{scored, scripted_checker};
use crate::harness::{Harness, result};
use crate::source;

/// The interactor sends the input to the solution, and then does what the solution says.
pub fn interactive_problem(
    harness: &Harness,
    protocol: Protocol,
    processes: u32,
    input: &str,
) -> Problem {
    let name = match protocol {
        Protocol::Icpc => "icpc-interactor",
        Protocol::Testlib => "testlib-interactor",
        Protocol::Sio2 => "sio2-interactor",
        Protocol::Cms { .. } => "cms-interactor",
        Protocol::Libinteractive => unreachable!("the scripted judge has no glue"),
    };
    let mut problem = scored(harness, input);
    problem.run.mode = RunMode::Interactive(Interactor {
        processes,
        arguments: vec![name.to_owned()],
        ..Interactor::new(harness.program(source!("scripted_judge.sh")), protocol)
    });
    problem
}

#[test]
fn an_icpc_interactor_decides_unless_the_solution_fails() {
    let harness = Harness::new();
    for (input, expected) in [
        ("say exit 42", "AC 40"),
        ("say write score.txt 10; say exit 42", "PA 10"),
        ("say exit 43; sleep", "WA 0"),
        ("exit 0", "WA 0"),
        ("exit 3", "RTE 0"),
        ("fill 64", "MLE 0"),
        ("say exit 42; exit 3", "RTE 0"),
        ("say exit 42; blanks 200000", "AC 40"),
        ("say flood; say exit 42; exit 0", "AC 40"),
        ("say close; say linger", "AC 40"),
        ("say crash; sleep", "VE 0"),
    ] {
        for _ in 0..3 {
            let report = harness.judge(interactive_problem(&harness, Protocol::Icpc, 1, input));
            assert_eq!(result(&report), expected, "{input}: {report:?}");
        }
    }
}

#[test]
fn two_programs_that_wait_for_each_other_get_tle() {
    let harness = Harness::new();
    let mut problem = interactive_problem(&harness, Protocol::Icpc, 1, "say nothing");
    problem.limits.time = Duration::from_millis(50);
    let report = harness.judge(problem);
    assert!(
        result(&report) == "TLE 0" && report.tests[0].message.contains("waiting for input"),
        "{report:?}"
    );
}

#[test]
fn an_interaction_can_have_several_passes() {
    let harness = Harness::new();
    let mut problem = interactive_problem(
        &harness,
        Protocol::Icpc,
        1,
        "say write nextpass.in exit 5; say exit 42",
    );
    problem.run.passes = Passes::OnRequest { at_most: 2 };
    assert_eq!(
        harness.judge(problem).tests[0].jury_message,
        "The program exited with code 5."
    );
}

#[test]
fn a_checker_judges_what_a_testlib_interactor_wrote() {
    let harness = Harness::new();
    for (passes, input, expected) in [
        (Passes::Single, "say record exit 0; say exit 0", "AC 40"),
        (Passes::Single, "say record exit 2; say exit 0", "PE 0"),
        (
            Passes::Single,
            "say record exit 0; say exit 1; sleep",
            "WA 0",
        ),
        (
            Passes::Chained { count: 2 },
            "say record say record exit 2; say record say exit 0; say exit 0",
            "PE 0",
        ),
    ] {
        let mut problem = interactive_problem(&harness, Protocol::Testlib, 1, input);
        problem.evaluate.checkers = vec![scripted_checker(&harness, Convention::Testlib)];
        problem.run.passes = passes;
        assert_eq!(result(&harness.judge(problem)), expected, "{input}");
    }
}

#[test]
fn points_that_an_sio2_interactor_printed_are_final() {
    let harness = Harness::new();
    for (input, expected) in [
        ("say print OK; say exit 0; exit 3", "AC 40"),
        ("say print WRONG; say exit 0; sleep", "WA 0"),
        ("exit 3", "RTE 0"),
        ("say exit 141", "WA 0"),
        ("say exit 141; exit 3", "RTE 0"),
        ("say crash", "VE 0"),
    ] {
        assert_eq!(
            result(&harness.judge(interactive_problem(&harness, Protocol::Sio2, 1, input))),
            expected,
            "{input}"
        );
    }
}

#[test]
fn a_cms_manager_talks_to_several_processes_that_share_the_time_limit() {
    let harness = Harness::new();
    for uses_fifos in [false, true] {
        for (input, expected) in [
            ("say print 0.5; say exit 0", "PA 20"),
            ("say print 1; say exit 0; exit 3", "RTE 0"),
            ("spin 110; say print 1; say exit 0", "TLE 0"),
        ] {
            let mut problem = interactive_problem(
                &harness,
                Protocol::Cms {
                    uses_fifos,
                    is_reversed: false,
                },
                3,
                input,
            );
            problem.limits.time = Duration::from_millis(300);
            let report = harness.judge(problem);
            assert_eq!(result(&report), expected, "{input}: {report:?}");
        }
    }
}

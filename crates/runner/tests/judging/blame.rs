//! Whose fault it is when an interaction goes wrong, in every protocol.

use std::time::Duration;

use podium_problem_core::{Passes, Problem, Protocol};

use crate::harness::{Harness, result};
use crate::interactive::interactive_problem;

const CMS: Protocol = Protocol::Cms {
    uses_fifos: true,
    is_reversed: false,
};
/// Each protocol with its number of processes, and what makes its interactor accept and reject.
const PROTOCOLS: [(Protocol, u32, &str, &str); 5] = [
    (Protocol::Icpc, 1, "say exit 42", "say exit 43"),
    (Protocol::Testlib, 1, "say exit 0", "say exit 1"),
    (
        Protocol::Sio2,
        1,
        "say print OK; say exit 0",
        "say print WRONG; say exit 0",
    ),
    (CMS, 1, "say print 1; say exit 0", "say print 0; say exit 0"),
    (CMS, 2, "say print 1; say exit 0", "say print 0; say exit 0"),
];

/// Judges each script in each protocol. In a script, `ACCEPT` and `REJECT` stand for the protocol's
/// words. The protocols run side by side, since most of the time goes on waiting.
fn assert_results(adjust: fn(&mut Problem), rows: &[(&str, &str)]) {
    std::thread::scope(|scope| {
        for (protocol, processes, accept, reject) in PROTOCOLS {
            scope.spawn(move || {
                let harness = Harness::new();
                for (script, expected) in rows {
                    let input = script.replace("ACCEPT", accept).replace("REJECT", reject);
                    let mut problem = interactive_problem(&harness, protocol, processes, &input);
                    adjust(&mut problem);
                    let report = harness.judge(problem);
                    assert_eq!(
                        result(&report),
                        *expected,
                        "{protocol:?}, {script}: {report:?}"
                    );
                }
            });
        }
    });
}

/// The wall-clock limit is then 2.2 s.
fn with_short_limit(problem: &mut Problem) {
    problem.limits.time = Duration::from_millis(100);
}

#[test]
fn the_time_in_which_an_interactor_sleeps_is_not_the_solutions() {
    assert_results(with_short_limit, &[("say nap 3; ACCEPT", "AC 40")]);
}

#[test]
fn the_time_in_which_an_interactor_computes_is_not_the_solutions() {
    let harness = Harness::new();
    let mut problem = interactive_problem(&harness, Protocol::Icpc, 1, "say think 3; say exit 42");
    with_short_limit(&mut problem);
    assert_eq!(result(&harness.judge(problem)), "AC 40");
}

#[test]
fn a_rejection_stands_whatever_the_solution_does_next() {
    assert_results(
        |_| {},
        &[
            ("say tell exit 1; say nap 0.2; REJECT", "WA 0"),
            ("say tell fill 64; say nap 0.2; REJECT", "WA 0"),
            ("say tell spin 60000; REJECT", "WA 0"),
            ("say nap 0.2; REJECT; exit 1", "WA 0"),
        ],
    );
}

#[test]
fn a_solution_that_fails_by_itself_is_not_rejected_for_its_silence() {
    assert_results(
        with_short_limit,
        &[
            ("say wait; REJECT; say done; exit 0", "WA 0"),
            ("say wait; REJECT; say done; exit 3", "RTE 0"),
            ("say wait; REJECT; say done; spin 60000", "TLE 0"),
            ("say wait; REJECT; say done", "TLE 0"),
            (
                "say wait; REJECT; say done; into /dev/null; nap 1; exit 3",
                "RTE 0",
            ),
        ],
    );
    assert_results(|_| {}, &[("say wait; REJECT; say done; fill 64", "MLE 0")]);
}

#[test]
fn a_stuck_interactor_is_a_judging_fault() {
    assert_results(
        |problem| problem.limits.checker_time = Duration::from_millis(300),
        &[
            ("say think 600", "VE 0"),
            ("say wait; say think 600; say done; exit 0", "VE 0"),
            ("say wait; say think 600; say done; exit 3", "VE 0"),
        ],
    );
    assert_results(
        |problem| {
            with_short_limit(problem);
            problem.limits.checker_time = Duration::from_millis(300);
        },
        &[("say nap 600", "VE 0")],
    );
}

#[test]
fn an_interactor_that_crashes_is_at_fault_unless_its_convention_allows_it() {
    assert_results(|_| {}, &[("say crash; exit 3", "VE 0")]);
    let harness = Harness::new();
    let input = "say wait; say crash; say done; exit 3";
    let results = PROTOCOLS.map(|(protocol, processes, ..)| {
        result(&harness.judge(interactive_problem(&harness, protocol, processes, input)))
    });
    assert_eq!(results, ["VE 0", "RTE 0", "VE 0", "RTE 0", "RTE 0"]);
}

#[test]
fn a_rejection_stands_in_a_later_pass() {
    let harness = Harness::new();
    let second = r"say tell exit 1\nsay nap 0.2\nsay exit 43";
    let input = format!("say write nextpass.in {second}; say exit 42");
    let mut problem = interactive_problem(&harness, Protocol::Icpc, 1, &input);
    problem.run.passes = Passes::OnRequest { at_most: 2 };
    assert_eq!(result(&harness.judge(problem)), "WA 0");
}

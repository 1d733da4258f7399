//! A solution and an interactor, connected by pipes.

use std::io;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::Ending::{CpuLimit, Exited, MemoryLimit, Signalled, WallLimit};
use podium_sandbox::{RunReport, Sandbox, SandboxLimits};

use crate::probe::{OK, limits, probe};

/// The reports of the solution and of the interactor.
fn run_pair(
    sandbox: &Sandbox,
    solution: (&str, SandboxLimits),
    interactor: &str,
) -> (RunReport, RunReport) {
    let ((questions, ask), (answers, answer)) = (io::pipe().unwrap(), io::pipe().unwrap());
    let (mut solution, mut interactor) =
        (probe(solution.0, solution.1), probe(interactor, limits(64)));
    solution.stdin(answers).stdout(ask);
    interactor.stdin(questions).stdout(answer).ignore_sigpipe();
    let interactor = sandbox.spawn(interactor).unwrap();
    (sandbox.run(solution).unwrap(), interactor.wait().unwrap())
}

#[test]
fn the_reports_always_show_which_side_ended_first() {
    let sandbox = Sandbox::new();
    // In both cases the solution aborts and the interactor rejects. Only the order differs.
    for (arguments, solution_is_first) in [("ask_wrongly", false), ("abort", true)] {
        for _ in 0..200 {
            let (solution, interactor) = run_pair(&sandbox, (arguments, limits(64)), "judge 1");
            assert_eq!(
                (solution.ending, interactor.ending),
                (Signalled(libc::SIGABRT), Exited(43))
            );
            assert_eq!(solution.ended < interactor.ended, solution_is_first);
        }
    }
    let (solution, interactor) = run_pair(&sandbox, ("ask 100", limits(64)), "judge 100");
    assert_eq!((solution.ending, interactor.ending), (OK, Exited(42)));
}

#[test]
fn an_interactor_survives_a_solution_that_exits_at_once() {
    let (solution, interactor) = run_pair(&Sandbox::new(), ("exit 0", limits(64)), "write_first");
    assert_eq!((solution.ending, interactor.ending), (OK, Exited(43)));
}

#[test]
fn each_side_has_its_own_limits() {
    let sandbox = Sandbox::new();
    let short = SandboxLimits::new(Duration::from_millis(250), ByteSize::mib(16));
    for (arguments, expected) in [
        ("ask_unflushed", &[WallLimit][..]),
        ("ask 100000000", &[CpuLimit, WallLimit]),
        ("heap 32", &[MemoryLimit]),
    ] {
        let limits = if expected == [MemoryLimit] {
            limits(16)
        } else {
            short
        };
        let (solution, interactor) = run_pair(&sandbox, (arguments, limits), "judge 100000000");
        assert!(
            expected.contains(&solution.ending),
            "{arguments}: {solution:?}"
        );
        assert!(interactor.ending == Exited(43) && solution.ended < interactor.ended);
    }
}

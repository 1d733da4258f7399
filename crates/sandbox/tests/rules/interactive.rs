use std::io;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::Ending::{CpuLimit, Exited, MemoryLimit, Signalled, WallLimit};
use podium_sandbox::{Limits, Report, Sandbox};

use crate::probe::{OK, limits, probe};

/// The reports of the solution and of the interactor.
fn talk(sandbox: &Sandbox, solution: (&str, Limits), interactor: &str) -> (Report, Report) {
    let ((questions, ask), (answers, answer)) = (io::pipe().unwrap(), io::pipe().unwrap());
    let (mut solution, mut interactor) =
        (probe(solution.0, solution.1), probe(interactor, limits(64)));
    solution.stdin(answers).stdout(ask);
    interactor.stdin(questions).stdout(answer).ignore_sigpipe();
    let interactor = sandbox.spawn(interactor).unwrap();
    (sandbox.run(solution).unwrap(), interactor.wait().unwrap())
}

#[test]
fn rule_27_the_order_of_ends_is_the_same_every_time() {
    let sandbox = Sandbox::new();
    // In both cases the solution aborts and the interactor rejects. Only the order differs.
    for (words, solution_is_first) in [("ask_wrongly", false), ("abort", true)] {
        for _ in 0..200 {
            let (solution, interactor) = talk(&sandbox, (words, limits(64)), "judge 1");
            assert_eq!(
                (solution.ending, interactor.ending),
                (Signalled(libc::SIGABRT), Exited(43))
            );
            assert_eq!(solution.ended < interactor.ended, solution_is_first);
        }
    }
    let (solution, interactor) = talk(&sandbox, ("ask 100", limits(64)), "judge 100");
    assert_eq!((solution.ending, interactor.ending), (OK, Exited(42)));
}

#[test]
fn rule_28_an_interactor_survives_a_solution_that_leaves_at_once() {
    let (solution, interactor) = talk(&Sandbox::new(), ("exit 0", limits(64)), "lecture");
    assert_eq!((solution.ending, interactor.ending), (OK, Exited(43)));
}

#[test]
fn rule_29_each_side_has_its_own_limits() {
    let sandbox = Sandbox::new();
    let short = Limits::new(Duration::from_millis(250), ByteSize::mib(16));
    for (words, expected) in [
        ("ask_unflushed", &[WallLimit][..]),
        ("ask 100000000", &[CpuLimit, WallLimit]),
        ("heap 32", &[MemoryLimit]),
    ] {
        let limits = if expected == [MemoryLimit] {
            limits(16)
        } else {
            short
        };
        let (solution, interactor) = talk(&sandbox, (words, limits), "judge 100000000");
        assert!(expected.contains(&solution.ending), "{words}: {solution:?}");
        assert!(interactor.ending == Exited(43) && solution.ended < interactor.ended);
    }
}

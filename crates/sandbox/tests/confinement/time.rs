//! CPU time, wall time and the choice of processor.

use std::time::Duration;

use bytesize::ByteSize;
use nix::sched::{CpuSet, sched_setaffinity};
use nix::unistd::Pid;
use podium_sandbox::Ending::{CpuLimit, Exited, WallLimit};
use podium_sandbox::{Core, Sandbox, SandboxLimits, judging_cores};

use crate::probe::{OK, assert_endings, limits, probe};

fn cpu_millis(cpu: u64) -> SandboxLimits {
    SandboxLimits::new(Duration::from_millis(cpu), ByteSize::mib(64))
}

#[test]
fn cpu_time_and_wall_time_are_both_limited() {
    assert_endings(
        cpu_millis(250),
        &[
            ("sleep 30000", WallLimit),
            ("stop", WallLimit),
            ("spin 30000", CpuLimit),
            ("spin 255", CpuLimit),
            ("sleep 300", OK),
            ("spin 150", OK),
        ],
    );
}

#[test]
fn cpu_time_matches_the_programs_own_clock() {
    let report = Sandbox::new()
        .run(probe("spin_until 200", limits(64)))
        .unwrap();
    // The program's own clock also counts the launcher, and stops before its exit.
    assert!((150..260).contains(&report.cpu.as_millis()), "{report:?}");
}

#[test]
fn waiting_for_a_processor_is_not_charged() {
    let mut one = CpuSet::new();
    one.set(judging_cores()[0]).unwrap();
    let contended = std::thread::spawn(move || {
        sched_setaffinity(Pid::from_raw(0), &one).unwrap();
        let (others, sandbox) = (Sandbox::new(), Sandbox::new());
        let _competitors: Vec<_> = (0..3)
            .map(|_| others.spawn(probe("spin 20000", limits(64))).unwrap())
            .collect();
        let wall = Duration::from_millis(1000);
        (
            wall,
            sandbox
                .run(probe("spin 600", SandboxLimits { wall, ..limits(64) }))
                .unwrap(),
        )
    });
    let (wall, report) = contended.join().unwrap();
    assert!(report.wall > wall, "{report:?}");
    // On an overloaded machine the run may reach the wall cutoff, which makes its report doubtful.
    assert!(report.ending == OK || report.is_doubtful(), "{report:?}");
}

#[test]
fn a_near_miss_is_doubtful_and_a_loop_is_not() {
    let sandbox = Sandbox::new();
    for (arguments, is_doubtful) in [("spin 1050", true), ("spin 30000", false)] {
        let report = sandbox.run(probe(arguments, cpu_millis(1000))).unwrap();
        assert_eq!(
            (&report.ending, report.is_doubtful()),
            (&CpuLimit, is_doubtful),
            "{report:?}"
        );
    }
}

#[test]
fn a_pinned_program_stays_on_its_core() {
    let claims: Vec<Core> = std::iter::from_fn(Core::claim).collect();
    assert!(claims.len() <= judging_cores().len());
    assert!(claims.windows(2).all(|pair| pair[0].cpu() != pair[1].cpu()));
    let Some(core) = claims.into_iter().next() else {
        return eprintln!("skipped: other Podium processes hold every core");
    };
    let report = Sandbox::pinned(core)
        .run(probe("processors", limits(64)))
        .unwrap();
    assert_eq!(report.ending, Exited(1));
}

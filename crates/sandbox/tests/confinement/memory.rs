//! What counts as memory, and what happens at the memory limit.

use bytesize::ByteSize;
use podium_sandbox::Ending::{MemoryLimit, Signalled};
use podium_sandbox::{Measuring, Sandbox, SandboxLimits};

use crate::probe::{OK, assert_endings, limits, probe};

#[test]
fn input_and_output_are_not_the_programs_memory() {
    let size = ByteSize::mb(200);
    let input = tempfile::tempfile().unwrap();
    input.set_len(size.0).unwrap();
    let sandbox = Sandbox::new();
    for arguments in ["copy", "copy", "map_input"] {
        let mut command = probe(
            arguments,
            SandboxLimits {
                output: size,
                ..limits(32)
            },
        );
        command.stdin(input.try_clone().unwrap());
        let report = sandbox.run(command).unwrap();
        assert_eq!(report.ending, OK, "{arguments}");
        assert!(
            report.memory < ByteSize::mib(5),
            "{arguments}: {}",
            report.memory
        );
        let copied = report.stdout.metadata().unwrap().len();
        assert_eq!(copied, if arguments == "copy" { size.0 } else { 0 });
    }
}

#[test]
fn files_and_shared_memory_are_the_programs_memory() {
    let cases = ["file 48", "shared 48", "segments 48"].map(|arguments| (arguments, MemoryLimit));
    assert_endings(limits(32), &cases);
    assert_endings(
        limits(32),
        &[("file 24", OK), ("shared 24", OK), ("segments 24", OK)],
    );
}

#[test]
fn a_large_caller_does_not_inflate_the_reported_memory() {
    let held = std::hint::black_box(vec![1u8; 400_000_000]);
    let report = Sandbox::new().run(probe("exit 0", limits(64))).unwrap();
    assert!(
        report.memory > ByteSize(0) && report.memory < ByteSize::mb(5),
        "{}",
        report.memory
    );
    drop(held);
}

#[test]
fn each_run_has_its_own_memory_peak() {
    let sandbox = Sandbox::new();
    for mebibytes in [200, 1, 30] {
        let report = sandbox
            .run(probe(&format!("spike {mebibytes}"), limits(256)))
            .unwrap();
        let error = report.memory.as_mib() - f64::from(mebibytes);
        assert!(report.ending == OK && error.abs() < 3.0, "{report:?}");
    }
}

#[test]
fn twice_the_memory_limit_fails_on_the_first_run() {
    assert_endings(limits(64), &[("heap 128", MemoryLimit)]);
}

#[test]
fn the_stack_may_use_the_whole_memory_limit() {
    assert_endings(
        limits(256),
        &[("stack 200", OK), ("frame 200", OK), ("threads 4", OK)],
    );
}

#[test]
fn too_much_memory_of_any_kind_is_the_memory_limit() {
    for kind in ["heap", "spike", "fixed", "stack", "frame"] {
        let (under, over, double) = (
            format!("{kind} 58"),
            format!("{kind} 68"),
            format!("{kind} 128"),
        );
        assert_endings(
            limits(64),
            &[(&under, OK), (&over, MemoryLimit), (&double, MemoryLimit)],
        );
    }
    assert_endings(
        limits(64),
        &[
            ("heap 8000000", MemoryLimit),
            ("frame 100000", MemoryLimit),
            ("orphan_thread 128", MemoryLimit),
            ("spread 24", MemoryLimit),
            ("page_tables 96", MemoryLimit),
            ("inherit 48", OK),
            ("crash 8", Signalled(libc::SIGSEGV)),
        ],
    );
}

#[test]
fn a_program_under_the_limit_is_not_charged_for_huge_pages_or_page_tables() {
    assert_endings(limits(64), &[("scattered 512", OK)]);
    // The program's page tables take 1 MiB.
    assert_endings(limits(512), &[("heap 511", OK)]);
}

/// `scripts/guest` sets `PODIUM_MEASURE=cgroup`, so that there a fallback to sampling fails this
/// test.
#[test]
fn memory_is_measured_the_way_that_the_machine_offers() {
    let sandbox = Sandbox::new();
    let groups =
        std::fs::read_to_string(format!("/proc/{}/cgroup", sandbox.helper_id().unwrap())).unwrap();
    let measuring = sandbox.measuring().unwrap();
    assert_eq!(
        groups.contains(".scope/supervisor"),
        measuring == Measuring::Cgroup
    );
    if let Ok(wanted) = std::env::var("PODIUM_MEASURE") {
        assert_eq!(
            measuring == Measuring::Cgroup,
            wanted == "cgroup",
            "{measuring:?}"
        );
    }
}

#[test]
fn the_helper_survives_ten_runs_out_of_memory() {
    let sandbox = Sandbox::new();
    let helper = sandbox.helper_id().unwrap();
    for _ in 0..10 {
        assert_eq!(
            sandbox.run(probe("heap 32", limits(16))).unwrap().ending,
            MemoryLimit
        );
    }
    assert_eq!(sandbox.run(probe("heap 8", limits(16))).unwrap().ending, OK);
    assert_eq!(sandbox.helper_id().unwrap(), helper);
    let own = std::fs::read_to_string("/proc/self/cgroup").unwrap();
    assert!(!own.contains("podium-slot"), "{own}");
}

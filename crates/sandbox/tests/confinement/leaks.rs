//! Many runs of every kind leave no process, mount, descriptor, cgroup or file behind.

use std::fs;
use std::path::Path;

use bytesize::ByteSize;
use podium_sandbox::Ending::{
    Exited, Forbidden, MemoryLimit, OutputLimit, ProcessLimit, Signalled, Stopped,
};
use podium_sandbox::{Sandbox, SandboxLimits};

use crate::probe::{OK, eventually, limits, probe, shell, stdout};

fn count(folder: impl AsRef<Path>) -> usize {
    fs::read_dir(folder).map_or(0, Iterator::count)
}

fn descendants(process: &str) -> usize {
    let children = fs::read_to_string(format!("/proc/{process}/task/{process}/children"));
    children
        .unwrap_or_default()
        .split_whitespace()
        .map(|child| 1 + descendants(child))
        .sum()
}

fn cgroups(helper: &str) -> usize {
    let groups = fs::read_to_string(format!("/proc/{helper}/cgroup")).unwrap();
    let scope = groups
        .lines()
        .find_map(|line| line.strip_prefix("0::")?.strip_suffix("/supervisor"));
    scope.map_or(0, |scope| count(format!("/sys/fs/cgroup{scope}")))
}

/// Everything that a run could leave behind, in the caller, in the helper and for the next run.
fn resources_held(sandbox: &Sandbox, scratch: &Path) -> String {
    let inside = sandbox.run(shell(
        "ls -AR /box /tmp /data /program; ls /; wc -l </proc/self/mountinfo",
    ));
    let inside = stdout(&inside.unwrap());
    let helper = sandbox.helper_id().unwrap().to_string();
    eventually(
        "only the two spare inits and their launchers remained",
        || {
            descendants(&helper) == 4 && {
                std::thread::sleep(std::time::Duration::from_millis(200));
                descendants(&helper) == 4
            }
        },
    );
    let per_process = ["self", &helper].map(|process| {
        let mounts = fs::read_to_string(format!("/proc/{process}/mountinfo")).unwrap();
        let ours = mounts.lines().filter(|mount| mount.contains("tmpfs r"));
        (count(format!("/proc/{process}/fd")), ours.count())
    });
    format!(
        "{per_process:?} {} {} {inside}",
        cgroups(&helper),
        count(scratch)
    )
}

/// Runs the test again in a process of its own, where no other test opens descriptors.
fn leaves_nothing(runs: usize, test: &str) {
    if std::env::var_os("PODIUM_TEST_ALONE").is_none() {
        let scratch = tempfile::tempdir().unwrap();
        let alone = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["--include-ignored", test])
            .env("PODIUM_TEST_ALONE", "1")
            .env("TMPDIR", scratch.path())
            .output()
            .unwrap();
        let output = String::from_utf8_lossy(&alone.stdout);
        return assert!(output.contains("1 passed"), "{output}");
    }
    let tight = SandboxLimits {
        output: ByteSize::kib(64),
        processes: 4,
        ..limits(4)
    };
    let cases = [
        ("exit 0", OK),
        ("exit 3", Exited(3)),
        ("leave", OK),
        ("abort", Signalled(libc::SIGABRT)),
        ("heap 6", MemoryLimit),
        ("stdout 1", OutputLimit),
        ("forks 8", ProcessLimit),
        ("connect 0", Forbidden("socket".into())),
        ("sleep 30000", Stopped),
    ];
    let (sandbox, scratch) = (Sandbox::new(), std::env::temp_dir());
    sandbox.run(probe("exit 0", tight)).unwrap();
    let before = resources_held(&sandbox, &scratch);
    for (index, (arguments, expected)) in cases.iter().cycle().take(runs).enumerate() {
        let mut command = probe(arguments, tight);
        command.show(&scratch, "/data/scratch");
        let running = sandbox.spawn(command).unwrap();
        if *expected == Stopped {
            running.stop();
        }
        // Every tenth run is abandoned.
        if index % 10 != 0 {
            assert_eq!(
                running.wait().unwrap().ending,
                *expected,
                "run {index}: {arguments}"
            );
        }
    }
    assert_eq!(resources_held(&sandbox, &scratch), before);
    let helper = sandbox.helper_id().unwrap();
    drop(sandbox);
    assert!(!Path::new(&format!("/proc/{helper}")).exists());
}

#[test]
fn hundreds_of_mixed_runs_leave_nothing_behind() {
    leaves_nothing(300, "hundreds_of_mixed_runs");
}

#[test]
#[ignore = "takes about half a minute"]
fn ten_thousand_mixed_runs_leave_nothing_behind() {
    leaves_nothing(10_000, "ten_thousand_mixed_runs");
}

//! Builds the test programs, inside the sandbox, from sources that are part of this binary.

use std::fs::File;
use std::io::read_to_string;
use std::sync::LazyLock;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::{Command, Ending, RunReport, Sandbox, SandboxLimits, memory_file};

macro_rules! sources {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("programs/", $name)))),*] };
}

static PROBE: LazyLock<File> = LazyLock::new(|| {
    let mut gcc = Command::new("gcc", limits(512));
    gcc.args([
        "-w",
        "-pipe",
        "-pthread",
        "-fno-stack-clash-protection",
        "-o",
        "probe",
    ]);
    for (name, text) in
        sources!("probe.h" "main.c" "memory.c" "host.c" "processes.c" "interactive.c")
    {
        gcc.place(name, memory_file(text.as_bytes()).unwrap());
        gcc.args(name.ends_with(".c").then_some(name));
    }
    let report = Sandbox::new().run(gcc).unwrap();
    assert_eq!(
        report.ending,
        OK,
        "{}",
        String::from_utf8_lossy(&report.stderr)
    );
    report.folder.open("probe").unwrap().unwrap()
});

pub const OK: Ending = Ending::Exited(0);

/// The time limit is long enough for an emulated machine.
pub fn limits(memory_mib: u64) -> SandboxLimits {
    SandboxLimits::new(Duration::from_secs(60), ByteSize::mib(memory_mib))
}

/// `arguments` is the name of a program in `programs/`, and optionally a space and its argument.
pub fn probe(arguments: &str, limits: SandboxLimits) -> Command {
    let mut command = Command::new("./probe", limits);
    command
        .args(arguments.splitn(2, ' '))
        .place("probe", program());
    command
}

pub fn program() -> File {
    PROBE.try_clone().unwrap()
}

pub fn shell(script: &str) -> Command {
    let mut command = Command::new("sh", limits(64));
    command.args(["-c", script]);
    command
}

pub fn stdout(report: &RunReport) -> String {
    read_to_string(&report.stdout).unwrap()
}

pub fn assert_endings(limits: SandboxLimits, cases: &[(&str, Ending)]) {
    let sandbox = Sandbox::new();
    for (arguments, expected) in cases {
        let report = sandbox.run(probe(arguments, limits)).unwrap();
        assert_eq!(report.ending, *expected, "{arguments}: {report:?}");
    }
}

/// Waits up to 30 seconds for a condition that another process brings about.
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("timed out waiting until {what}");
}

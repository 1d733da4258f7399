//! Builds the test programs, inside the sandbox, from sources that are part of this binary.

use std::fs::File;
use std::io::read_to_string;
use std::sync::LazyLock;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::{Command, Ending, Limits, Report, Sandbox, memory_file};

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
    for (name, text) in sources!("probe.h" "main.c" "memory.c" "host.c" "processes.c" "talk.c") {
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

/// Time enough for an emulated machine.
pub fn limits(memory_mib: u64) -> Limits {
    Limits::new(Duration::from_secs(60), ByteSize::mib(memory_mib))
}

/// `words` names one of the programs, and may give it an argument.
pub fn probe(words: &str, limits: Limits) -> Command {
    let mut command = Command::new("./probe", limits);
    command.args(words.splitn(2, ' ')).place("probe", program());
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

pub fn stdout(report: &Report) -> String {
    read_to_string(&report.stdout).unwrap()
}

pub fn assert_endings(limits: Limits, cases: &[(&str, Ending)]) {
    let sandbox = Sandbox::new();
    for (words, expected) in cases {
        let report = sandbox.run(probe(words, limits)).unwrap();
        assert_eq!(report.ending, *expected, "{words}: {report:?}");
    }
}

/// Waits for something that another process does in its own time.
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never came about that {what}");
}

//! The tests' shared setup. Programs are embedded in the test binary, since that binary also runs
//! in a virtual machine.

use std::time::Duration;

use bytesize::ByteSize;
use podium_runner::{Build, Compiled, CompiledProgram, LanguageSettings, Runner, Slot, SourceFile};
use podium_sandbox::{RunReport, SandboxLimits, memory_file};

/// These limits leave time enough for an emulated machine.
pub const COMPILE_TIME: Duration = Duration::from_secs(600);
pub const RUN_TIME: Duration = Duration::from_secs(120);

#[macro_export]
macro_rules! program {
    ($name:literal) => {
        podium_runner::SourceFile::new($name, include_str!(concat!("programs/", $name)))
    };
}

/// A slot with the user's own cache, which saves precompiling for every test.
pub fn slot() -> Slot {
    Runner::new(&LanguageSettings::default()).unwrap().slot()
}

/// Whether the language is installed. If it is not, the test fails where `CI` is set, and skips the
/// language elsewhere.
pub fn has(slot: &Slot, id: &str) -> bool {
    let is_installed = slot.runner().language(id).unwrap().is_installed();
    if !is_installed {
        assert!(std::env::var_os("CI").is_none(), "{id} is not installed");
        eprintln!("skipped: {id} is not installed");
    }
    is_installed
}

pub fn build(language: &str, files: impl Into<Vec<SourceFile>>) -> Build {
    let mut build = Build::new(language, files.into());
    build.limits.cpu = COMPILE_TIME;
    build
}

pub fn sample(slot: &Slot, id: &str) -> SourceFile {
    let all = LanguageSettings::default().definitions().unwrap();
    let sample = all
        .into_iter()
        .find(|language| language.id == id)
        .unwrap()
        .sample;
    SourceFile::new(
        format!(
            "sum.{}",
            slot.runner().language(id).unwrap().extensions()[0]
        ),
        sample,
    )
}

#[track_caller]
pub fn compiled(slot: &Slot, build: &Build) -> CompiledProgram {
    match slot.compile(build).unwrap() {
        Compiled::Program(program) => program,
        Compiled::Rejected { log } => panic!("{} was rejected: {log}", build.files[0].name),
    }
}

#[track_caller]
pub fn rejected(slot: &Slot, build: &Build) -> String {
    match slot.compile(build).unwrap() {
        Compiled::Program(_) => panic!("{:?} compiled", build.files),
        Compiled::Rejected { log } => log,
    }
}

pub fn limits(memory_mib: u64) -> SandboxLimits {
    SandboxLimits {
        output: ByteSize::mib(1),
        ..SandboxLimits::new(RUN_TIME, ByteSize::mib(memory_mib))
    }
}

pub fn run(
    slot: &Slot,
    program: &CompiledProgram,
    input: &str,
    limits: SandboxLimits,
) -> (RunReport, String) {
    let mut command = program.command(limits);
    command.stdin(memory_file(format!("{input}\n").as_bytes()).unwrap());
    let report = slot.run(command).unwrap();
    let output = std::io::read_to_string(&report.stdout).unwrap();
    (report, output.trim().to_owned())
}

#[track_caller]
pub fn assert_adds(slot: &Slot, build: &Build) {
    let (report, output) = run(slot, &compiled(slot, build), "20 22", limits(256));
    let stderr = String::from_utf8_lossy(&report.stderr);
    assert_eq!(
        output, "42",
        "{} {}: {stderr}",
        build.files[0].name, report.ending
    );
}

//! The public items of `podium_sandbox` at commit 46e9465.

use std::ffi::OsStr;
use std::fs::File;
use std::marker::Send;
use std::os::fd::OwnedFd;
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::{
    Canceller, Command, Core, Ending, Error, Limits, Measuring, Moment, PROGRAM_FOLDER, Report,
    Running, SEARCH_PATH, Sandbox, SleepInhibitor, Stopper, WORK_FOLDER, WorkFolder, is_on_battery,
    judging_cores, landlock_version, memory_file,
};

constants! {
    PROGRAM_FOLDER: &str;
    SEARCH_PATH: &str;
    WORK_FOLDER: &str;
}

variants! {
    Measuring: Cgroup, Sampling;
    Error: Cancelled, Isolation, Write, Host;
    Ending: Exited, Signalled, CpuLimit, WallLimit, MemoryLimit, OutputLimit, ProcessLimit,
        Forbidden, Stopped;
}

fields! {
    Limits { cpu: Duration, wall: Duration, memory: ByteSize, output: ByteSize, disk: ByteSize,
        files: u32, processes: u32 }
    Report { ending: Ending, ended: Moment, cpu: Duration, wall: Duration, waited: Duration,
        memory: ByteSize, limits: Limits, spanned_suspend: bool, stdout: File, stderr: Vec<u8>,
        folder: WorkFolder }
}

functions! {
    Moment::now() -> Moment;
    Command::new(&OsStr, Limits) -> Command;
    Command::limits(&Command) -> Limits;
    Command::arg(&mut Command, &OsStr) -> &mut Command;
    Command::args(&mut Command, Vec<&OsStr>) -> &mut Command;
    Command::env(&mut Command, &OsStr, &OsStr) -> &mut Command;
    Command::stdin(&mut Command, OwnedFd) -> &mut Command;
    Command::stdout(&mut Command, OwnedFd) -> &mut Command;
    Command::stderr(&mut Command, OwnedFd) -> &mut Command;
    Command::merge_output(&mut Command) -> &mut Command;
    Command::descriptor(&mut Command, RawFd, OwnedFd) -> &mut Command;
    Command::show(&mut Command, &Path, &Path) -> &mut Command;
    Command::place(&mut Command, &Path, File) -> &mut Command;
    Command::folder(&mut Command, &Path) -> &mut Command;
    Command::ignore_sigpipe(&mut Command) -> &mut Command;
    Command::stack(&mut Command, ByteSize) -> &mut Command;
    Command::allow_network_probe(&mut Command) -> &mut Command;
    Command::out_of_memory_message(&mut Command, String) -> &mut Command;
    Command::hold(&mut Command, Arc<(dyn Send + Sync)>) -> &mut Command;
    Core::claim() -> Option<Core>;
    Core::cpu(&Core) -> usize;
    judging_cores() -> Vec<usize>;
    WorkFolder::open(&WorkFolder, &Path) -> Result<Option<File>, Error>;
    WorkFolder::read(&WorkFolder, &Path, ByteSize) -> Result<Option<Vec<u8>>, Error>;
    WorkFolder::list(&WorkFolder) -> Result<Vec<PathBuf>, Error>;
    WorkFolder::copy_file(&WorkFolder, &Path, &Path) -> Result<(), Error>;
    Limits::new(Duration, ByteSize) -> Limits;
    SleepInhibitor::acquire(&str) -> Result<SleepInhibitor, Error>;
    is_on_battery() -> bool;
    Ending::is_success(&Ending) -> bool;
    Report::is_doubtful(&Report) -> bool;
    Canceller::cancel(&Canceller) -> ();
    Canceller::reset(&Canceller) -> ();
    Canceller::is_cancelled(&Canceller) -> bool;
    Running::wait(Running) -> Result<Report, Error>;
    Running::stop(&Running) -> ();
    Running::stopper(&Running) -> Stopper;
    Running::has_ended(&Running) -> bool;
    Stopper::stop(&Stopper) -> ();
    Sandbox::new() -> Sandbox;
    Sandbox::pinned(Core) -> Sandbox;
    Sandbox::run(&Sandbox, Command) -> Result<Report, Error>;
    Sandbox::spawn(&Sandbox, Command) -> Result<Running, Error>;
    Sandbox::canceller(&Sandbox) -> Canceller;
    Sandbox::measuring(&Sandbox) -> Result<Measuring, Error>;
    Sandbox::helper_id(&Sandbox) -> Result<u32, Error>;
    memory_file(&[u8]) -> Result<File, Error>;
    landlock_version() -> Option<u32>;
}

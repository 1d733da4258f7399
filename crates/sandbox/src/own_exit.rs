//! Recognizes a program that ended by itself because its runtime ran out of memory.

use std::borrow::Cow;

use bytesize::ByteSize;
use podium_sandbox_helper::protocol::RunOutcome;

/// How a program ended, when no limit of the sandbox ended it.
#[non_exhaustive]
pub struct OwnExit<'run> {
    /// It exited with a code other than 0, or a signal ended it.
    pub is_crash: bool,
    pub memory: ByteSize,
    /// The first 64 KiB of standard error.
    pub stderr_start: Cow<'run, str>,
    /// The last 32 KiB of standard error.
    pub stderr_end: Cow<'run, str>,
}

pub(crate) type MemoryErrorTest = Box<dyn Fn(&OwnExit) -> bool + Send + Sync>;

pub(crate) fn is_memory_error(outcome: &RunOutcome, tests: &[MemoryErrorTest]) -> bool {
    let is_crash = outcome.ending.is_crash();
    if outcome.stderr_end.is_empty() || !(is_crash || outcome.ending.is_success()) {
        return false;
    }
    let exit = OwnExit {
        is_crash,
        memory: outcome.memory,
        stderr_start: String::from_utf8_lossy(&outcome.stderr_start),
        stderr_end: String::from_utf8_lossy(&outcome.stderr_end),
    };
    tests.iter().any(|test| test(&exit))
}

//! The result of one run.

use std::fs::File;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox_helper::protocol::{Ending, MonotonicTime, SandboxLimits};

use crate::folder::WorkFolder;

/// What happened in one run.
#[derive(Debug)]
#[non_exhaustive]
pub struct RunReport {
    pub ending: Ending,
    /// Recorded before the program's pipes close, so it shows which of two connected programs ended
    /// first.
    pub ended: MonotonicTime,
    pub cpu: Duration,
    /// Elapsed time, less any in which the program's interactor was thinking.
    pub wall: Duration,
    /// The part of `wall` in which the sandbox's programs were waiting for a processor.
    pub waited: Duration,
    pub memory: ByteSize,
    pub limits: SandboxLimits,
    pub spanned_suspend: bool,
    /// Whether the program passed its CPU limit, but ran to its end and failed in no other way.
    pub finished_late: bool,
    /// For an interactor: the solutions from which it wanted more than they wrote, in the order of
    /// [`Command::interact_with`](crate::Command::interact_with). It saw the end of no other's output.
    pub exhausted_solutions: Vec<usize>,
    /// Standard output, unless it was sent elsewhere: sealed, in memory, at offset 0.
    pub stdout: File,
    /// The first 64 KiB of standard error, unless it was sent elsewhere.
    pub stderr: Vec<u8>,
    /// The last 32 KiB of standard error, unless it was sent elsewhere.
    pub stderr_end: Vec<u8>,
    pub folder: WorkFolder,
}

impl RunReport {
    /// Whether the ending may be due to the machine rather than the program, so that the run should
    /// be repeated.
    pub fn is_doubtful(&self) -> bool {
        self.spanned_suspend
            || match self.ending {
                Ending::CpuLimit => self.cpu < self.limits.cpu_cutoff(),
                Ending::WallLimit => self.wall >= self.limits.wall_cutoff(),
                // The signal of the kernel's out-of-memory killer.
                Ending::Signalled(libc::SIGKILL) => true,
                _ => false,
            }
    }
}

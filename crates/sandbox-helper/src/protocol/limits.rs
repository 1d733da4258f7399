//! The limits of one run, and the margins that the sandbox adds to them.

use std::time::Duration;

use bytesize::ByteSize;
use serde::{Deserialize, Serialize};

/// What one run may use, over all its threads and processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SandboxLimits {
    pub cpu: Duration,
    /// Elapsed time, not counting the time spent waiting for a processor.
    pub wall: Duration,
    pub memory: ByteSize,
    /// Standard output and standard error together.
    pub output: ByteSize,
    /// Bytes in the files that the program writes.
    pub disk: ByteSize,
    /// Files, folders and links that the program makes.
    pub files: u32,
    /// Processes and threads at any one time.
    pub processes: u32,
}

impl SandboxLimits {
    pub fn new(cpu: Duration, memory: ByteSize) -> Self {
        Self {
            cpu,
            wall: cpu.saturating_mul(2).saturating_add(Duration::from_secs(1)),
            memory,
            output: ByteSize::mib(64),
            disk: ByteSize::mib(64),
            files: 1024,
            processes: 64,
        }
    }

    /// The CPU time at which a program is killed, by default. It is a little over the limit, so that
    /// a program that only just misses the limit can be told from an endless loop.
    pub fn cpu_cutoff(&self) -> Duration {
        self.cpu
            .saturating_add(self.cpu / 10)
            .saturating_add(Duration::from_millis(20))
    }

    /// How much kernel memory, such as page tables and pipes, a program may use before it counts as
    /// the program's own. Page tables alone take 1/512 of the memory that they map.
    pub(crate) fn kernel_allowance(&self) -> ByteSize {
        ByteSize(self.memory.0 / 256) + ByteSize::mib(1)
    }

    /// The elapsed time at which a program is killed, even if it spent that time waiting for a
    /// processor.
    pub fn wall_cutoff(&self) -> Duration {
        self.wall.saturating_mul(10)
    }
}

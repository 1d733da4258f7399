use std::time::Duration;

use bytesize::ByteSize;
use serde::{Deserialize, Serialize};

/// What one run may use, over all its threads and processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limits {
    pub cpu: Duration,
    /// Time on the clock, less the time spent waiting for a processor.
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

impl Limits {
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

    /// A program may run a little past its limit, so that a near miss can be told from a loop.
    pub(crate) fn cpu_cutoff(&self) -> Duration {
        self.cpu
            .saturating_add(self.cpu / 10)
            .saturating_add(Duration::from_millis(20))
    }

    /// What the kernel may hold for a program, in page tables and pipes, before it counts as the
    /// program's own memory. Page tables alone take a 512th of what they map.
    pub(crate) fn kernel_allowance(&self) -> ByteSize {
        ByteSize(self.memory.0 / 256) + ByteSize::mib(1)
    }

    /// Ends a run however long it has waited for a processor.
    pub(crate) fn wall_cutoff(&self) -> Duration {
        self.wall.saturating_mul(10)
    }
}

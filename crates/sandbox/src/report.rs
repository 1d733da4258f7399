use std::fmt;
use std::fs::File;
use std::time::Duration;

use bytesize::ByteSize;
use nix::sys::signal::Signal;
use serde::{Deserialize, Serialize};

use crate::{Limits, Moment, WorkFolder};

/// How a run ended. A limit that was passed takes precedence over the program's own exit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Exited(i32),
    Signalled(i32),
    CpuLimit,
    WallLimit,
    MemoryLimit,
    /// Too much output, too many files, or too much in them.
    OutputLimit,
    ProcessLimit,
    /// The program made this forbidden system call.
    Forbidden(String),
    /// The caller asked for the run to end.
    Stopped,
}

impl Ending {
    pub fn is_success(&self) -> bool {
        *self == Self::Exited(0)
    }

    /// Whether the program failed by itself, with no limit involved.
    pub(crate) fn is_crash(&self) -> bool {
        matches!(self, Self::Exited(1..) | Self::Signalled(_))
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(code) => write!(formatter, "exited with code {code}"),
            Self::Signalled(number) => match Signal::try_from(*number) {
                Ok(signal) => write!(formatter, "was ended by signal {number} ({signal})"),
                Err(_) => write!(formatter, "was ended by signal {number}"),
            },
            Self::CpuLimit => formatter.write_str("used too much CPU time"),
            Self::WallLimit => formatter.write_str("took too long, asleep or waiting for input"),
            Self::MemoryLimit => formatter.write_str("used too much memory"),
            Self::OutputLimit => formatter.write_str("wrote too much"),
            Self::ProcessLimit => formatter.write_str("started too many processes or threads"),
            Self::Forbidden(call) => write!(formatter, "made a forbidden system call: {call}"),
            Self::Stopped => formatter.write_str("was stopped"),
        }
    }
}

/// What happened in one run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    pub ending: Ending,
    /// Taken before the program's pipes close, so it orders the ends of programs that talk.
    pub ended: Moment,
    pub cpu: Duration,
    pub wall: Duration,
    /// The part of `wall` in which the sandbox's programs were waiting for a processor.
    pub waited: Duration,
    pub memory: ByteSize,
    pub limits: Limits,
    pub spanned_suspend: bool,
    /// Standard output, unless it was sent elsewhere: sealed, in memory, at offset 0.
    pub stdout: File,
    /// The first 64 KiB of standard error, unless it was sent elsewhere.
    pub stderr: Vec<u8>,
    pub folder: WorkFolder,
}

impl Report {
    /// Whether the machine, more than the program, may have decided the ending.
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

//! The ways in which a run can end.

use std::fmt;

use nix::sys::signal::Signal;
use serde::{Deserialize, Serialize};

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
    pub fn is_crash(&self) -> bool {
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

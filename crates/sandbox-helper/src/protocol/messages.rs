//! What the caller asks of the helper, and what an init answers.

use std::ffi::OsString;
use std::os::fd::RawFd;
use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;
use serde::{Deserialize, Serialize};

use super::{Ending, HelperError, MonotonicTime, SandboxLimits};

/// The first message to a helper, which answers with `Result<(), HelperError>`.
#[derive(Serialize, Deserialize)]
pub struct HelperSetup {
    /// The processor to which runs are pinned.
    pub cpu: Option<usize>,
    /// The delegated cgroup, under which each run gets a cgroup of its own.
    pub cgroup: Option<PathBuf>,
}

/// Asks for one run. The descriptors sent with it are, in order: the socket for the reply, one for
/// each `Direct` or `Copied` stream, those of its `part`, and one for each file in `placed`.
#[derive(Serialize, Deserialize)]
pub struct RunRequest {
    pub launch: Launch,
    pub streams: Vec<(RawFd, StreamKind)>,
    pub part: Part,
    /// The names of files to copy into the working folder.
    pub placed: Vec<PathBuf>,
    /// Empty folders to make in the working folder.
    pub folders: Vec<PathBuf>,
    pub shown: Vec<BindMount>,
    pub may_probe_network: bool,
}

/// A program's part in an interaction. A *lifeline* is a pipe between two inits, which the
/// solution's init closes when the solution has closed its output or ended.
#[derive(Serialize, Deserialize)]
pub enum Part {
    Alone,
    /// Comes with the writing end of a lifeline.
    Solution {
        output: RawFd,
    },
    /// For each solution, the descriptors on which the interactor reads and writes. Each comes with
    /// a writing end of the pipe that is read, and then the reading end of a lifeline.
    Interactor {
        pipes: Vec<(RawFd, RawFd)>,
    },
}

/// What a launcher needs to become the program.
#[derive(Serialize, Deserialize)]
pub struct Launch {
    pub arguments: Vec<OsString>,
    pub environment: Vec<(OsString, OsString)>,
    pub limits: SandboxLimits,
    /// The CPU time at which the program is killed.
    pub cpu_cutoff: Duration,
    pub stack: ByteSize,
    pub ignore_sigpipe: bool,
}

/// What one of the program's descriptors is connected to.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum StreamKind {
    /// The descriptor sent with the request. If it is an input file, this is its size.
    Direct(ByteSize),
    /// A pipe whose bytes count as output, and are copied to the descriptor sent with the request.
    Copied,
    /// A pipe whose bytes count as output. The first and last of them come back in the reply.
    Excerpt,
    /// The same as descriptor 2.
    Stderr,
}

/// A file or folder of the host that the program sees, read-only.
#[derive(Serialize, Deserialize)]
pub struct BindMount {
    pub host: PathBuf,
    pub inside: PathBuf,
}

/// An init's only message to the caller. `Ran` comes with a descriptor for the working folder.
#[derive(Serialize, Deserialize)]
pub enum RunReply {
    Ran(RunOutcome),
    CannotIsolate(HelperError),
    Failed(HelperError),
}

/// What the init measured in one run.
#[derive(Serialize, Deserialize)]
pub struct RunOutcome {
    pub ending: Ending,
    pub ended: MonotonicTime,
    pub cpu: Duration,
    pub wall: Duration,
    pub waited: Duration,
    pub memory: ByteSize,
    pub spanned_suspend: bool,
    pub finished_late: bool,
    pub exhausted_solutions: Vec<usize>,
    pub stderr_start: Vec<u8>,
    pub stderr_end: Vec<u8>,
}

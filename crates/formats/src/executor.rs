//! The interface through which readers run a package's programs, such as test generators. The
//! runner implements it.

use podium_problem_core::{BlobId, NamedFile, Problem, Program, Solution};

use crate::error::ReadError;

/// Runs a package's programs in a sandbox. Each method stops at the first run that fails.
pub trait ProgramExecutor {
    /// Compiles the program, and returns an output for each invocation, in order.
    fn run(&self, batch: &ProgramBatch) -> Result<Vec<InvocationOutput>, ExecutionError>;

    /// The solution's output on each of `tests`, which are indices into the problem's tests.
    fn solve(
        &self,
        problem: &Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<Vec<BlobId>, ExecutionError>;
}

/// One program, and the invocations to run it with.
#[derive(Clone, Debug, Default)]
pub struct ProgramBatch {
    /// The label of the progress bar, such as `Generating tests`.
    pub doing: &'static str,
    pub program: Program,
    /// Exit codes besides 0 that count as success.
    pub passing_exits: &'static [i32],
    pub orders: Vec<Invocation>,
}

/// The arguments and inputs of one run of a program.
#[derive(Clone, Debug, Default)]
pub struct Invocation {
    /// Names the run in an error message, such as `test 3`.
    pub subject: String,
    pub arguments: Vec<String>,
    /// The standard input.
    pub input: Option<BlobId>,
    /// Placed in the working folder.
    pub files: Vec<NamedFile>,
}

/// What a successful [`Invocation`] produced.
#[derive(Clone, Debug, Default)]
pub struct InvocationOutput {
    /// The standard output.
    pub output: BlobId,
    /// The files that the program wrote in its working folder.
    pub files: Vec<NamedFile>,
}

/// Why a program gave no output. Each text is a clause that follows the program's path in a
/// message.
#[derive(Debug)]
pub enum ExecutionError {
    CannotCompile(String),
    Failed(String),
    /// The program is not at fault: the host failed, or the import was cancelled.
    Stopped(ReadError),
}

impl ExecutionError {
    pub(crate) fn into_read_error(self, path: &str) -> ReadError {
        match self {
            Self::CannotCompile(fault) | Self::Failed(fault) => ReadError::invalid(path, fault),
            Self::Stopped(error) => error,
        }
    }
}

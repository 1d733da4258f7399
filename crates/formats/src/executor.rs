//! How a reader has programs run, for packages that describe their tests in place of holding them.

use podium_problem_core::{BlobId, NamedFile, Problem, Program, Solution};

use crate::error::ReadError;

/// Runs a package's programs, confined. It stops at the first run that fails.
pub trait ProgramExecutor {
    fn run(&self, batch: &ProgramBatch) -> Result<Vec<InvocationOutput>, ExecutionError>;

    /// The solution's output on each of these tests.
    fn solve(
        &self,
        problem: &Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<Vec<BlobId>, ExecutionError>;
}

/// Runs of one program.
#[derive(Clone, Debug, Default)]
pub struct ProgramBatch {
    /// For the progress bar, such as `Generating tests`.
    pub doing: &'static str,
    pub program: Program,
    /// Exit codes besides 0 that are no failure.
    pub passing_exits: &'static [i32],
    pub orders: Vec<Invocation>,
}

#[derive(Clone, Debug, Default)]
pub struct Invocation {
    /// What the run is for, as a failure names it, such as `test 3`.
    pub subject: String,
    pub arguments: Vec<String>,
    pub input: Option<BlobId>,
    /// Placed in the working folder.
    pub files: Vec<NamedFile>,
}

#[derive(Clone, Debug, Default)]
pub struct InvocationOutput {
    pub output: BlobId,
    /// What it wrote in its working folder.
    pub files: Vec<NamedFile>,
}

/// Each text is a clause about the program.
#[derive(Debug)]
pub enum ExecutionError {
    CannotCompile(String),
    Failed(String),
    /// Not the program's doing.
    Stopped(ReadError),
}

impl ExecutionError {
    pub(crate) fn refusal(self, path: &str) -> ReadError {
        match self {
            Self::CannotCompile(fault) | Self::Failed(fault) => ReadError::invalid(path, fault),
            Self::Stopped(error) => error,
        }
    }
}

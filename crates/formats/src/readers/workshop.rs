//! How a reader has programs run, for packages that describe their tests in place of holding them.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, NamedFile, Problem, Program, Solution};

use super::{ReadError, Shelf};

/// The jury's solution only has to finish: `verify` is where its speed is judged.
const ANSWER_TIME: Duration = Duration::from_secs(60);
const ANSWER_MEMORY: ByteSize = ByteSize::gib(2);
const ANSWER_OUTPUT: ByteSize = ByteSize::gib(1);

/// Runs a package's programs, confined. It stops at the first run that fails.
pub trait Workshop {
    fn run(&self, batch: &Batch) -> Result<Vec<Made>, Setback>;

    /// The solution's output on each of these tests.
    fn solve(
        &self,
        problem: &Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<Vec<BlobId>, Setback>;
}

/// Runs of one program.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    /// For the progress bar, such as `Generating tests`.
    pub doing: &'static str,
    pub program: Program,
    /// Exit codes besides 0 that are no failure.
    pub passing_exits: &'static [i32],
    pub orders: Vec<Order>,
}

#[derive(Clone, Debug, Default)]
pub struct Order {
    /// What the run is for, as a failure names it, such as `test 3`.
    pub subject: String,
    pub arguments: Vec<String>,
    pub input: Option<BlobId>,
    /// Placed in the working folder.
    pub files: Vec<NamedFile>,
}

#[derive(Clone, Debug, Default)]
pub struct Made {
    pub output: BlobId,
    /// What it wrote in its working folder.
    pub files: Vec<NamedFile>,
}

/// Each text is a clause about the program.
#[derive(Debug)]
pub enum Setback {
    CannotCompile(String),
    Failed(String),
    /// Not the program's doing.
    Stopped(ReadError),
}

impl Setback {
    pub(super) fn refusal(self, path: &str) -> ReadError {
        match self {
            Self::CannotCompile(fault) | Self::Failed(fault) => ReadError::invalid(path, fault),
            Self::Stopped(error) => error,
        }
    }
}

impl Shelf<'_> {
    pub(super) fn run(&self, batch: &Batch) -> Result<Vec<Made>, Setback> {
        if batch.orders.is_empty() {
            return Ok(Vec::new());
        }
        self.open_workshop()?.run(batch)
    }

    /// Runs an input validator. One that cannot be compiled costs only a warning.
    pub(super) fn validate(
        &self,
        path: &str,
        batch: &Batch,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Made>, ReadError> {
        match self.run(batch) {
            Err(Setback::CannotCompile(fault)) => {
                warnings.push(format!("The inputs were not validated. {path}: {fault}"));
                Ok(Vec::new())
            }
            other => other.map_err(|setback| setback.refusal(path)),
        }
    }

    /// Makes the solution's output the answer of each of these tests.
    pub(super) fn solve(
        &self,
        problem: &mut Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<(), ReadError> {
        let mut roomy = problem.clone();
        roomy.limits.time = roomy.limits.time.max(ANSWER_TIME);
        roomy.limits.memory = roomy.limits.memory.max(ANSWER_MEMORY);
        roomy.limits.output = ANSWER_OUTPUT;
        roomy.limits.overrides.clear();
        roomy.prepare.languages.clear();
        (roomy.tests.iter_mut()).for_each(|test| test.limits.clear());
        let answers = (self.open_workshop()).and_then(|it| it.solve(&roomy, solution, tests));
        let answers = answers.map_err(|setback| setback.refusal(&solution.name))?;
        for (test, answer) in tests.iter().zip(answers) {
            problem.tests[*test].answer = answer;
        }
        Ok(())
    }

    fn open_workshop(&self) -> Result<&dyn Workshop, Setback> {
        let fault = "it has to be run, and there is no judging slot to run it on";
        (self.workshop).ok_or_else(|| Setback::CannotCompile(fault.to_owned()))
    }
}

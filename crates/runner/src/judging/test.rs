//! Runs one test, through all its passes.

use std::fs::File;
use std::path::PathBuf;

use podium_problem_core::{Passes, RunMode, Test};
use podium_rules::Verdict;
use podium_sandbox::Ending;

use super::TestReport;
use super::context::{StepContext, TestFile};
use super::error::{StepError, internal_error};
use super::evaluate::{Case, Evaluation};
use super::excerpt::{cut, cut_file};
use super::report::milliseconds;
use super::solution::{SolutionUsage, failure};
use crate::SlotError;

const OUTPUT_BYTES: usize = 2 << 10;
const STDERR_BYTES: usize = 1 << 10;

/// A test in progress.
pub(super) struct TestRun<'a> {
    pub index: usize,
    pub test: &'a Test,
    /// Counted from 0.
    pub pass: u32,
    pub input: TestFile,
    /// The files that an ICPC validator left in its feedback folder in the previous pass.
    pub feedback: Vec<(PathBuf, File)>,
    pub usage: SolutionUsage,
    pub output: Option<TestFile>,
}

impl<'a> TestRun<'a> {
    pub fn new(index: usize, test: &'a Test) -> Self {
        Self {
            index,
            test,
            pass: 0,
            input: TestFile::Stored(test.input),
            feedback: Vec::new(),
            usage: SolutionUsage::default(),
            output: None,
        }
    }
}

impl StepContext<'_> {
    pub(super) fn run_test(&self, index: usize) -> Result<TestReport, SlotError> {
        let test = self.problem.tests.get(index);
        let test =
            test.ok_or_else(|| internal_error(format!("the problem has no test {index}")))?;
        let mut test_run = TestRun::new(index, test);
        let evaluation = match self.passes(&mut test_run) {
            Ok(evaluation) => evaluation,
            Err(StepError::Host(error)) => return Err(error),
            Err(StepError::Jury(cause)) => {
                Evaluation::new(Verdict::ValidatorError, cause).flagged()
            }
        };
        let is_shown = test.is_sample || evaluation.verdict != Verdict::Accepted;
        let mut report = test_report(test, evaluation, &test_run.usage);
        if report.verdict == Some(Verdict::TimeLimit) {
            report.verdict_in_time = self.verdict_in_time(&test_run)?;
        }
        if !is_shown {
            (report.stderr, report.is_stderr_cut) = (String::new(), false);
        } else if let Some(output) = &test_run.output {
            (report.output, report.is_output_cut) = cut_file(&self.open(output)?, OUTPUT_BYTES)?;
        }
        Ok(report)
    }

    /// The verdict that the output of a run that finished late would have got. `None` if that is
    /// not known.
    fn verdict_in_time(&self, test_run: &TestRun<'_>) -> Result<Option<Verdict>, SlotError> {
        let (Some(output), true) = (&test_run.output, test_run.usage.finished_late) else {
            return Ok(None);
        };
        match self.evaluate_or_chain(test_run, output) {
            Ok(evaluation) => Ok(evaluation.next.is_none().then_some(evaluation.verdict)),
            Err(StepError::Jury(_)) => Ok(None),
            Err(StepError::Host(error)) => Err(error),
        }
    }

    fn passes(&self, test_run: &mut TestRun<'_>) -> Result<Evaluation, StepError> {
        if !self.request.runs_on(test_run.test) {
            return self.submitted_output(test_run);
        }
        let max_passes = self.problem.run.passes.at_most();
        loop {
            let mut evaluation = match &self.problem.run.mode {
                RunMode::Interactive(interactor) => self.interactive_pass(interactor, test_run)?,
                _ => self.batch_pass(test_run)?,
            };
            let Some(next) = evaluation.next.take() else {
                return Ok(evaluation);
            };
            test_run.pass += 1;
            if test_run.pass >= max_passes {
                return Err(StepError::Jury(format!(
                    "The validator asked for pass {}, and the problem allows {max_passes}.",
                    test_run.pass + 1
                )));
            }
            (test_run.input, test_run.feedback) = (next.input, next.feedback);
        }
    }

    fn batch_pass(&self, test_run: &mut TestRun<'_>) -> Result<Evaluation, StepError> {
        let is_staged = matches!(self.problem.run.passes, Passes::Stages { .. });
        let (test, stage) = (test_run.test, is_staged.then_some(test_run.pass));
        let mut solution_run =
            self.run_solution(test, self.solution_limits(test), &test_run.input, stage)?;
        test_run.usage.add(solution_run.usage, is_staged);
        test_run.output = solution_run.output;
        if is_staged
            && solution_run.ending.is_success()
            && test_run.usage.time > test_run.usage.time_limit
        {
            solution_run.ending = Ending::CpuLimit;
        }
        match (failure(&solution_run.ending), &test_run.output) {
            (Some(failure), _) => self.review_failure(test_run, failure),
            (None, Some(output)) => self.evaluate_or_chain(test_run, output),
            (None, None) => Ok(Evaluation::with_team_message(
                Verdict::WrongAnswer,
                "The program did not write its output file.",
            )),
        }
    }

    /// In a chain of passes, only the last output is evaluated, and against the test's own input.
    pub(super) fn evaluate_or_chain(
        &self,
        test_run: &TestRun<'_>,
        output: &TestFile,
    ) -> Result<Evaluation, StepError> {
        let original = TestFile::Stored(test_run.test.input);
        let input = match self.problem.run.passes {
            Passes::Single | Passes::OnRequest { .. } => &test_run.input,
            Passes::Chained { count } | Passes::Stages { count } if test_run.pass + 1 < count => {
                return Ok(Evaluation::with_next_pass(TestFile::Produced(
                    self.open(output)?,
                )));
            }
            Passes::Chained { .. } | Passes::Stages { .. } => &original,
        };
        self.evaluate(&Case {
            test_run,
            input,
            output,
            failure: None,
        })
    }
}

pub(super) fn test_report(
    test: &Test,
    evaluation: Evaluation,
    usage: &SolutionUsage,
) -> TestReport {
    let time_limit_ms = milliseconds(usage.time_limit);
    let time_ms = milliseconds(usage.time);
    let (stderr, is_stderr_cut) = cut(&usage.stderr, STDERR_BYTES);
    TestReport {
        name: test.name.clone(),
        verdict: Some(evaluation.verdict),
        // A fraction of a millisecond over the limit must not be shown as within it.
        time_ms: time_ms + u64::from(usage.time > usage.time_limit && time_ms == time_limit_ms),
        memory_kib: usage.memory.0.div_ceil(1024),
        message: evaluation.message,
        jury_message: evaluation.jury_message,
        is_sample: test.is_sample,
        stderr,
        is_stderr_cut,
        time_limit_ms,
        credit: evaluation.credit,
        is_flagged: evaluation.is_flagged,
        ..TestReport::default()
    }
}

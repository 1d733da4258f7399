//! One test, through all its passes.

use std::fs::File;
use std::path::PathBuf;

use podium_problem_core::{Passes, RunMode, Test};
use podium_rules::Verdict;
use podium_sandbox::Ending;

use super::TestReport;
use super::evaluate::{Case, Evaluation};
use super::solution::{Usage, failure};
use super::work::{Data, Halt, Work, excerpt, file_excerpt, milliseconds, misuse};
use crate::SlotError;

const OUTPUT_BYTES: usize = 2 << 10;
const STDERR_BYTES: usize = 1 << 10;

/// A test in progress.
pub(super) struct Attempt<'a> {
    pub index: usize,
    pub test: &'a Test,
    /// From 0.
    pub pass: u32,
    pub input: Data,
    /// What an ICPC validator left in its feedback folder on the pass before.
    pub feedback: Vec<(PathBuf, File)>,
    pub usage: Usage,
    pub output: Option<Data>,
}

impl<'a> Attempt<'a> {
    pub fn new(index: usize, test: &'a Test) -> Self {
        Self {
            index,
            test,
            pass: 0,
            input: Data::Stored(test.input),
            feedback: Vec::new(),
            usage: Usage::default(),
            output: None,
        }
    }
}

impl Work<'_> {
    pub(super) fn test(&self, index: usize) -> Result<TestReport, SlotError> {
        let test = self.problem.tests.get(index);
        let test = test.ok_or_else(|| misuse(format!("the problem has no test {index}")))?;
        let mut attempt = Attempt::new(index, test);
        let evaluation = match self.passes(&mut attempt) {
            Ok(evaluation) => evaluation,
            Err(Halt::Host(error)) => return Err(error),
            Err(Halt::Jury(cause)) => Evaluation::new(Verdict::ValidatorError, cause).flagged(),
        };
        let is_shown = test.is_sample || evaluation.verdict != Verdict::Accepted;
        let mut report = test_report(test, evaluation, &attempt.usage);
        if !is_shown {
            report.stderr.clear();
        } else if let Some(output) = &attempt.output {
            report.output = file_excerpt(&self.open(output)?, OUTPUT_BYTES)?;
        }
        Ok(report)
    }

    fn passes(&self, attempt: &mut Attempt<'_>) -> Result<Evaluation, Halt> {
        let most = self.problem.run.passes.at_most();
        loop {
            let mut evaluation = match &self.problem.run.mode {
                RunMode::Streams | RunMode::Files { .. } => self.batch_pass(attempt)?,
                RunMode::Interactive(interactor) => self.interactive_pass(interactor, attempt)?,
                RunMode::OutputOnly => return self.submitted_output(attempt),
            };
            let Some(next) = evaluation.next.take() else {
                return Ok(evaluation);
            };
            attempt.pass += 1;
            if attempt.pass >= most {
                return Err(Halt::Jury(format!(
                    "The validator asked for pass {}, and the problem allows {most}.",
                    attempt.pass + 1
                )));
            }
            (attempt.input, attempt.feedback) = (next.input, next.feedback);
        }
    }

    fn batch_pass(&self, attempt: &mut Attempt<'_>) -> Result<Evaluation, Halt> {
        let is_staged = matches!(self.problem.run.passes, Passes::Stages { .. });
        let (test, stage) = (attempt.test, is_staged.then_some(attempt.pass));
        let mut ran = self.run_solution(test, self.solution_limits(test), &attempt.input, stage)?;
        attempt.usage.add(ran.usage, is_staged);
        attempt.output = ran.output;
        if is_staged && ran.ending.is_success() && attempt.usage.time > attempt.usage.time_limit {
            ran.ending = Ending::CpuLimit;
        }
        match (failure(&ran.ending), &attempt.output) {
            (Some(failure), _) => self.review_failure(attempt, failure),
            (None, Some(output)) => self.evaluate_or_chain(attempt, output),
            (None, None) => Ok(Evaluation::told(
                Verdict::WrongAnswer,
                "The program did not write its output file.",
            )),
        }
    }

    /// In a chain of passes, only the last output is evaluated, and against the test's own input.
    pub(super) fn evaluate_or_chain(
        &self,
        attempt: &Attempt<'_>,
        output: &Data,
    ) -> Result<Evaluation, Halt> {
        let original = Data::Stored(attempt.test.input);
        let input = match self.problem.run.passes {
            Passes::Single | Passes::OnRequest { .. } => &attempt.input,
            Passes::Chained { count } | Passes::Stages { count } if attempt.pass + 1 < count => {
                return Ok(Evaluation::continuing(Data::Made(self.open(output)?)));
            }
            Passes::Chained { .. } | Passes::Stages { .. } => &original,
        };
        self.evaluate(&Case {
            attempt,
            input,
            output,
            failure: None,
        })
    }

    fn submitted_output(&self, attempt: &mut Attempt<'_>) -> Result<Evaluation, Halt> {
        let name = attempt.test.output_file();
        let mut files = self.job.files.iter();
        let exact = files.clone().find(|file| file.name == name);
        let Some(file) =
            exact.or_else(|| files.find(|file| file.name.rsplit('/').next() == Some(&name)))
        else {
            return Ok(Evaluation::told(
                Verdict::WrongAnswer,
                format!("No file called {name} was submitted."),
            ));
        };
        attempt.output = Some(Data::Stored(file.blob));
        if self.blobs.size(file.blob)? > self.problem.limits.output {
            return Ok(Evaluation::told(
                Verdict::OutputLimit,
                format!("{name} is larger than {}.", self.problem.limits.output),
            ));
        }
        self.evaluate_or_chain(attempt, &Data::Stored(file.blob))
    }
}

pub(super) fn test_report(test: &Test, evaluation: Evaluation, usage: &Usage) -> TestReport {
    let time_limit_ms = milliseconds(usage.time_limit);
    let time_ms = milliseconds(usage.time);
    TestReport {
        name: test.name.clone(),
        verdict: Some(evaluation.verdict),
        // A fraction of a millisecond over the limit must not be shown as within it.
        time_ms: time_ms + u64::from(usage.time > usage.time_limit && time_ms == time_limit_ms),
        memory_kib: usage.memory.0.div_ceil(1024),
        message: evaluation.message,
        jury_message: evaluation.jury_message,
        is_sample: test.is_sample,
        stderr: excerpt(&usage.stderr, STDERR_BYTES),
        time_limit_ms,
        credit: evaluation.credit,
        is_flagged: evaluation.is_flagged,
        ..TestReport::default()
    }
}

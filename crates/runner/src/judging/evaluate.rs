//! Judges one output, by comparison or by the problem's checkers.

use std::fs::File;
use std::io::Seek;
use std::path::PathBuf;

use podium_rules::Verdict;
use podium_rules::scoring::Credit;
use podium_sandbox::memory_file;

use super::context::{StepContext, TestFile};
use super::convention::{self, icpc::ScoreRule};
use super::error::{StepError, unreadable};
use super::test::TestRun;
use crate::compare::{Compared, compare};

/// An output to evaluate, with its test and input.
pub(super) struct Case<'a> {
    pub test_run: &'a TestRun<'a>,
    pub input: &'a TestFile,
    pub output: &'a TestFile,
    /// The verdict of a run that failed.
    pub failure: Option<Verdict>,
}

pub(super) struct Evaluation {
    pub verdict: Verdict,
    pub credit: Option<Credit>,
    pub message: String,
    pub jury_message: String,
    pub is_flagged: bool,
    pub next: Option<NextPass>,
}

pub(super) struct NextPass {
    pub input: TestFile,
    pub feedback: Vec<(PathBuf, File)>,
}

impl Evaluation {
    pub fn new(verdict: Verdict, jury_message: impl Into<String>) -> Self {
        Self {
            verdict,
            credit: None,
            message: String::new(),
            jury_message: jury_message.into(),
            is_flagged: false,
            next: None,
        }
    }

    /// With a message that the team may see.
    pub fn with_team_message(verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            ..Self::new(verdict, "")
        }
    }

    /// AC for all of the test's weight, WA for none of it, and PA in between.
    pub fn from_fraction(fraction: f64) -> Self {
        let verdict = match fraction {
            ..=0.0 => Verdict::WrongAnswer,
            1.0.. => Verdict::Accepted,
            _ => Verdict::PartiallyAccepted,
        };
        let is_plain = fraction <= 0.0 || fraction == 1.0;
        Self {
            credit: (!is_plain).then_some(Credit::Fraction(fraction)),
            ..Self::new(verdict, "")
        }
    }

    pub fn with_next_pass(input: TestFile) -> Self {
        Self {
            next: Some(NextPass {
                input,
                feedback: Vec::new(),
            }),
            ..Self::new(Verdict::Accepted, "")
        }
    }

    pub fn flagged(self) -> Self {
        Self {
            is_flagged: true,
            ..self
        }
    }

    pub fn is_accepted(&self) -> bool {
        matches!(self.verdict, Verdict::Accepted | Verdict::PartiallyAccepted)
    }
}

impl StepContext<'_> {
    pub(super) fn evaluate(&self, case: &Case<'_>) -> Result<Evaluation, StepError> {
        let mut accepted: Option<Evaluation> = None;
        for checker in &self.problem.evaluate.checkers {
            let evaluation = convention::check(self, checker, case)?;
            if !evaluation.is_accepted() {
                return Ok(evaluation);
            }
            // When several checkers accept, keep the first evaluation that has a score or asks for
            // another pass. If none does, keep the last.
            let has_score_or_next_pass =
                |earlier: &Evaluation| earlier.credit.is_some() || earlier.next.is_some();
            accepted = accepted.filter(has_score_or_next_pass).or(Some(evaluation));
        }
        accepted.map_or_else(|| self.compare(case), Ok)
    }

    /// The evaluation of a run that failed: `failure`, unless a checker reviews such runs.
    pub(super) fn review_failure(
        &self,
        test_run: &TestRun<'_>,
        failure: Evaluation,
    ) -> Result<Evaluation, StepError> {
        let mut checkers = self.problem.evaluate.checkers.iter();
        let Some(checker) = checkers.find(|checker| convention::of(checker).reviews_failed_runs())
        else {
            return Ok(failure);
        };
        let empty = TestFile::Produced(memory_file(&[])?);
        let case = Case {
            test_run,
            input: &TestFile::Stored(test_run.test.input),
            output: test_run.output.as_ref().unwrap_or(&empty),
            failure: Some(failure.verdict),
        };
        convention::check(self, checker, &case)
    }

    fn compare(&self, case: &Case<'_>) -> Result<Evaluation, StepError> {
        let test = case.test_run.test;
        let comparison = test.comparison.unwrap_or(self.problem.evaluate.comparison);
        let (mut output, mut answer) = (self.open(case.output)?, self.blobs.file(test.answer)?);
        let compared = output
            .rewind()
            .and_then(|()| compare(comparison, &mut output, &mut answer));
        let rule = ScoreRule::of(self.problem, case.test_run.index);
        Ok(match compared.map_err(unreadable)? {
            Compared::Same if rule == ScoreRule::Unbounded => {
                return Err(StepError::Jury(
                    "The test has no maximum score, and no checker to score it.".to_owned(),
                ));
            }
            Compared::Same => Evaluation::new(Verdict::Accepted, ""),
            Compared::Different(difference) => Evaluation::new(Verdict::WrongAnswer, difference),
            Compared::SpacedDifferently(difference) => {
                Evaluation::new(Verdict::PresentationError, difference)
            }
            Compared::Scored(fraction) => Evaluation::from_fraction(fraction),
        })
    }
}

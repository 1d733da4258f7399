//! How each judging system calls a checker, and how the checker replies.
//!
//! All that the runner knows of a convention is in that convention's file, behind
//! [`CallingConvention`]. A new convention is a variant of [`Convention`], a file, and a line in
//! [`of`].

pub(super) mod cms;
pub(super) mod icpc;
mod omegaup;
pub(super) mod sio2;
pub(super) mod testlib;
mod tioj;

use std::time::Duration;

use podium_problem_core::{Checker, Convention, Problem};
use podium_sandbox::{Command, RunReport};

use super::context::{StepContext, TestFile};
use super::error::StepError;
use super::evaluate::{Case, Evaluation};
use crate::SlotError;

const ROLE: &str = "checker";

pub(super) trait CallingConvention {
    /// Gives the checker its files, its standard input and its first arguments.
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        case: &Case<'_>,
    ) -> Result<(), SlotError>;

    fn read_reply(&self, run: &RunReport) -> Result<Evaluation, StepError>;

    /// Whether the checker is given the test's name, which is then part of the rejudge key.
    fn sees_test_name(&self) -> bool {
        false
    }

    /// Whether the checker is given the test's position, which is then part of the rejudge key.
    fn sees_test_index(&self) -> bool {
        false
    }

    /// Whether the checker is also called after a run that failed, and may change its verdict.
    fn reviews_failed_runs(&self) -> bool {
        false
    }

    /// Whether a testlib interactor beside this checker gives its points out of 100.
    fn makes_interactor_use_percent(&self) -> bool {
        false
    }
}

pub(super) fn of(checker: &Checker) -> &'static dyn CallingConvention {
    match checker.convention {
        Convention::Icpc => &icpc::Icpc { must_score: false },
        Convention::IcpcScored => &icpc::Icpc { must_score: true },
        Convention::Testlib => &testlib::Testlib { is_percent: false },
        Convention::TestlibPercent => &testlib::Testlib { is_percent: true },
        Convention::Omegaup => &omegaup::Omegaup,
        Convention::Sio2 => &sio2::Sio2,
        Convention::Cms => &cms::Cms,
        Convention::Tioj => &tioj::Tioj,
        Convention::TiojJson => &tioj::TiojJson,
    }
}

/// The convention of each of the problem's checkers.
pub(super) fn used_by(problem: &Problem) -> impl Iterator<Item = &'static dyn CallingConvention> {
    problem.evaluate.checkers.iter().map(of)
}

pub(super) fn check(
    context: &StepContext<'_>,
    checker: &Checker,
    case: &Case<'_>,
) -> Result<Evaluation, StepError> {
    let convention = of(checker);
    let run = context.run_jury(|| {
        let mut command = context.jury_command(ROLE, &checker.program, Duration::ZERO)?;
        convention.set_up(context, &mut command, case)?;
        command
            .args(checker.gets_test_kind.then(|| cms::test_kind(case)))
            .args(&checker.arguments)
            .args(&case.test_run.test.checker_arguments);
        Ok(command)
    })?;
    convention.read_reply(&run)
}

/// Where a checker finds the three files of a test.
struct TestPaths {
    input: String,
    output: String,
    answer: String,
}

impl TestPaths {
    fn attach(
        context: &StepContext<'_>,
        command: &mut Command,
        case: &Case<'_>,
    ) -> Result<Self, SlotError> {
        let answer = TestFile::Stored(case.test_run.test.answer);
        Ok(Self {
            input: context.attach(command, case.input, "input", 3)?,
            output: context.attach(command, case.output, "output", 4)?,
            answer: context.attach(command, &answer, "answer", 5)?,
        })
    }
}

/// What checkers written for the judging system `judge` call the submission's language.
fn language_name<'a>(context: &StepContext<'a>, judge: &str) -> &'a str {
    let id = context.request.language.as_str();
    let language = context.slot.runner().language(id);
    language.map_or(id, |language| language.definition().name_at(judge))
}

/// A finite number that is not negative.
fn parse_non_negative(text: &str) -> Option<f64> {
    let number: f64 = text.trim().parse().ok()?;
    (number.is_finite() && number >= 0.0).then_some(number)
}

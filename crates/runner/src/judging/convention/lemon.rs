//! Lemon: the special judge is told the test's points, and writes those that it gives to a file.

use bytesize::ByteSize;
use podium_problem_core::{Checker, Problem};
use podium_rules::Score;
use podium_sandbox::{Command, RunReport};

use super::{CallingConvention, ROLE, Reply, TestPaths, parse_non_negative};
use crate::SlotError;
use crate::judging::context::StepContext;
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt};

const POINTS_FILE: &str = "score.txt";
const MESSAGE_FILE: &str = "message.txt";
const READ_BYTES: ByteSize = ByteSize::kib(16);

pub struct Lemon;

impl CallingConvention for Lemon {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let paths = TestPaths::attach(context, command, case)?;
        let points = full_points(context, case).to_string();
        command.args([paths.input, paths.output, paths.answer, points]);
        command.args([POINTS_FILE, MESSAGE_FILE]);
        Ok(())
    }

    fn read_reply(
        &self,
        context: &StepContext<'_>,
        case: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        read(run, full_points(context, case)).map(Reply::Given)
    }

    fn sees_weight(&self) -> bool {
        true
    }
}

pub(super) fn read(run: &RunReport, full: Score) -> Result<Evaluation, StepError> {
    if !run.ending.is_success() {
        return Err(StepError::Jury(describe_failure(ROLE, run)));
    }
    let file = |name| {
        run.folder
            .read(name, READ_BYTES)
            .map(Option::unwrap_or_default)
    };
    let written = String::from_utf8_lossy(&file(POINTS_FILE)?).into_owned();
    let Some(points) = written
        .split_whitespace()
        .next()
        .and_then(parse_non_negative)
    else {
        return Err(StepError::Jury(format!(
            "The {ROLE} did not write a number of at least 0 to its score file."
        )));
    };
    let fraction = points / full.as_f64();
    Ok(Evaluation {
        jury_message: excerpt(file(MESSAGE_FILE)?.trim_ascii(), MESSAGE_BYTES),
        ..Evaluation::from_fraction(fraction.min(1.0))
    })
}

fn full_points(context: &StepContext<'_>, case: &Case<'_>) -> Score {
    weight_of(context.problem, case.test_run.index)
}

/// The test's weight in its first group, or 100 if it has none.
pub(super) fn weight_of(problem: &Problem, index: usize) -> Score {
    let first = problem.scoring.places_of(index).first().map(|it| it.1);
    first
        .filter(|it| *it > Score::ZERO)
        .unwrap_or(Score::HUNDRED)
}

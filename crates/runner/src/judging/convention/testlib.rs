//! testlib: the verdict is the exit code, and the message is on standard error.

use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Command, Ending, RunReport};

use super::{CallingConvention, ROLE, TestPaths, parse_non_negative};
use crate::SlotError;
use crate::judging::context::StepContext;
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt};

pub struct Testlib {
    /// Whether points are out of 100, and not out of the test's weight.
    pub is_percent: bool,
}

impl CallingConvention for Testlib {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let paths = TestPaths::attach(context, command, case)?;
        command.args([paths.input, paths.output, paths.answer]);
        Ok(())
    }

    fn read_reply(&self, run: &RunReport) -> Result<Evaluation, StepError> {
        read(ROLE, run, self.is_percent)
    }

    fn makes_interactor_use_percent(&self) -> bool {
        self.is_percent
    }
}

/// Reads the reply of a checker or an interactor.
pub fn read(role: &str, run: &RunReport, is_percent: bool) -> Result<Evaluation, StepError> {
    let text = excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned();
    let failed = || StepError::Jury(describe_failure(role, run));
    // `_pc(n)` exits with n, which may be any other verdict's code.
    let partial = text
        .strip_prefix("partially correct (")
        .and_then(|rest| rest.split(')').next());
    let points = match (&run.ending, partial) {
        (Ending::Exited(_), Some(points)) => Some(points),
        (Ending::Exited(7), None) => text
            .strip_prefix("points")
            .and_then(|rest| rest.split_whitespace().next()),
        (Ending::Exited(0), None) => return Ok(Evaluation::new(Verdict::Accepted, text)),
        (Ending::Exited(1), None) if text.starts_with("Traceback") => return Err(failed()),
        (Ending::Exited(1), None) => return Ok(Evaluation::new(Verdict::WrongAnswer, text)),
        (Ending::Exited(2 | 4 | 8), None) => {
            return Ok(Evaluation::new(Verdict::PresentationError, text));
        }
        _ => None,
    };
    let points = points.and_then(parse_non_negative).ok_or_else(failed)?;
    let evaluation = if is_percent || points == 0.0 {
        Evaluation::from_fraction(points / 100.0)
    } else {
        Evaluation {
            credit: Some(Credit::Points(Score::from_f64(points).ok_or_else(failed)?)),
            ..Evaluation::new(Verdict::Accepted, "")
        }
    };
    Ok(Evaluation {
        jury_message: text,
        ..evaluation
    })
}

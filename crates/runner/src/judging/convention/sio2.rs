//! SIO2: three lines on standard output: `OK`, a comment and a percentage.

use podium_problem_core::Checker;
use podium_rules::Verdict;
use podium_rules::scoring::Credit;
use podium_sandbox::{Command, Ending, RunReport};

use super::{CallingConvention, ROLE, Reply, TestPaths, parse_non_negative, shows_crash};
use crate::SlotError;
use crate::judging::context::StepContext;
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{describe_failure, excerpt, file_excerpt};

const COMMENT_BYTES: usize = 1024;
const READ_BYTES: usize = 1 << 20;

pub struct Sio2;

impl CallingConvention for Sio2 {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let paths = TestPaths::attach(context, command, case)?;
        command.args([paths.input, paths.output, paths.answer]);
        Ok(())
    }

    fn read_reply(
        &self,
        _: &StepContext<'_>,
        _: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        // An interpreter that crashes also exits with 1, perhaps before it prints the percentage.
        let has_crashed = shows_crash(&String::from_utf8_lossy(&run.stderr_end));
        match (&run.ending, printed(ROLE, run)?) {
            (Ending::Exited(0), Some(evaluation)) => Ok(Reply::Given(evaluation)),
            (Ending::Exited(1), Some(evaluation)) if !has_crashed => Ok(Reply::Given(evaluation)),
            (Ending::Exited(0), None) => Ok(Reply::Missing),
            (Ending::Exited(1), None) if run.stderr.is_empty() => Ok(Reply::Missing),
            _ => Err(StepError::Jury(describe_failure(ROLE, run))),
        }
    }
}

/// Reads the reply of a checker or an interactor. `None` if the program printed nothing.
pub fn printed(role: &str, run: &RunReport) -> Result<Option<Evaluation>, StepError> {
    let text = file_excerpt(&run.stdout, READ_BYTES)?;
    if text.trim().is_empty() {
        return Ok(None);
    }
    let mut lines = text.lines().map(str::trim);
    let [status, comment, percent] = [(); 3].map(|()| lines.next().unwrap_or_default());
    let evaluation = match (status, percentage(percent)) {
        ("OK", _) if percent.is_empty() => Evaluation::from_fraction(1.0),
        // SIO2 keeps the status OK, so that a later test's failure is the group's.
        ("OK", Some(0.0)) => Evaluation {
            credit: Some(Credit::Fraction(0.0)),
            ..Evaluation::new(Verdict::PartiallyAccepted, "")
        },
        ("OK", Some(percent @ ..=100.0)) => Evaluation::from_fraction(percent / 100.0),
        ("OK", _) => {
            let percent = excerpt(percent.as_bytes(), 40);
            return Err(StepError::Jury(format!(
                "The {role} gave {percent:?}, which is not a percentage from 0 to 100."
            )));
        }
        _ => Evaluation::from_fraction(0.0),
    };
    Ok(Some(Evaluation {
        message: excerpt(comment.as_bytes(), COMMENT_BYTES),
        ..evaluation
    }))
}

fn percentage(text: &str) -> Option<f64> {
    match text.split_once('/') {
        Some((numerator, denominator)) => {
            Some(parse_non_negative(numerator)? / parse_non_negative(denominator)?)
        }
        None => parse_non_negative(text),
    }
}

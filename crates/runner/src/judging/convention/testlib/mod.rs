//! testlib: the result is in a report file or on standard error, and the exit code repeats it.

mod arguments;
mod outcome;

use bytesize::ByteSize;
use podium_problem_core::Checker;
use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Command, Ending, RunReport};

use super::{CallingConvention, ROLE, Reply, TestPaths, parse_non_negative};
use crate::SlotError;
use crate::judging::context::StepContext;
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt};
use arguments::{Caller, REPORT_FILE};
use outcome::{Outcome, Unreadable};

pub use arguments::{group_of, interactor_arguments};

/// The outcome comes first in a report file, so a longer file loses only the end of its message.
const REPORT_BYTES: ByteSize = ByteSize::kib(16);

pub struct Testlib {
    /// Whether points are out of 100, and not out of the test's weight.
    pub is_percent: bool,
}

impl CallingConvention for Testlib {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        checker: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let TestPaths {
            input,
            output,
            answer,
        } = TestPaths::attach(context, command, case)?;
        let paths = [&*input, &output, &answer];
        let caller = Caller::Checker(checker);
        command.args(arguments::of(context, caller, case.test_run, paths)?);
        Ok(())
    }

    fn read_reply(
        &self,
        _: &StepContext<'_>,
        _: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        read(ROLE, run, self.is_percent).map(Reply::Given)
    }

    fn makes_interactor_use_percent(&self) -> bool {
        self.is_percent
    }

    fn sees_group(&self) -> bool {
        true
    }
}

/// Reads the reply of a checker or an interactor.
pub fn read(role: &str, run: &RunReport, is_percent: bool) -> Result<Evaluation, StepError> {
    let Ending::Exited(code) = run.ending else {
        return Err(StepError::Jury(describe_failure(role, run)));
    };
    let report = run.folder.read(REPORT_FILE, REPORT_BYTES)?;
    let (outcome, text) = match &report {
        Some(report) => outcome::in_report(&String::from_utf8_lossy(report), code),
        None => outcome::in_log(&String::from_utf8_lossy(&run.stderr_end), code),
    };
    let text = excerpt(text.trim().as_bytes(), MESSAGE_BYTES);
    let fault = |what: &str| {
        let sentence = format!("The {role} {what}.\n{text}");
        StepError::Jury(sentence.trim_end().to_owned())
    };
    let ending = &run.ending;
    let evaluation = match outcome {
        Ok(Outcome::Accepted) => Evaluation::new(Verdict::Accepted, ""),
        Ok(Outcome::WrongAnswer) => Evaluation::new(Verdict::WrongAnswer, ""),
        Ok(Outcome::WrongFormat) => Evaluation::new(Verdict::PresentationError, ""),
        Ok(Outcome::Points(points) | Outcome::Partial(points)) => scored(&points, is_percent)
            .ok_or_else(|| fault("gave points that are not a number of at least 0"))?,
        Ok(Outcome::Fail) => return Err(fault(&ending.to_string())),
        Err(Unreadable::Missing) if report.is_some() => {
            return Err(fault(&format!("{ending}, and its report has no outcome")));
        }
        Err(Unreadable::Missing) => return Err(StepError::Jury(describe_failure(role, run))),
        Err(Unreadable::Contradicted) => {
            return Err(fault(&format!("{ending}, but wrote another result")));
        }
        Err(Unreadable::Ambiguous) => {
            return Err(fault(
                "wrote several results, and its last line starts with none",
            ));
        }
    };
    Ok(Evaluation {
        jury_message: text,
        ..evaluation
    })
}

fn scored(points: &str, is_percent: bool) -> Option<Evaluation> {
    let points = parse_non_negative(points)?;
    Some(if points == 0.0 {
        // The credit tells this from a rejection.
        Evaluation {
            credit: Some(Credit::Fraction(0.0)),
            ..Evaluation::new(Verdict::WrongAnswer, "")
        }
    } else if is_percent {
        Evaluation::from_fraction(points / 100.0)
    } else {
        Evaluation {
            credit: Some(Credit::Points(Score::from_f64(points)?)),
            ..Evaluation::new(Verdict::Accepted, "")
        }
    })
}

//! SIO2: three lines on standard output: `OK`, a comment and a percentage.

use podium_rules::Verdict;
use podium_rules::scoring::Credit;
use podium_sandbox::{Ending, Report};

use super::figure;
use crate::judging::evaluate::Evaluation;
use crate::judging::work::{Halt, excerpt, failure_of, file_excerpt};

const COMMENT_BYTES: usize = 1024;
const READ_BYTES: usize = 1 << 20;

pub fn read_checker(run: &Report) -> Result<Evaluation, Halt> {
    match (&run.ending, printed("checker", run)?) {
        (Ending::Exited(0 | 1), Some(evaluation)) => Ok(evaluation),
        (Ending::Exited(0), None) => Ok(Evaluation::new(
            Verdict::WrongAnswer,
            "The checker printed nothing.",
        )),
        // Exit 1 with no word and a complaint is how an interpreter crashes.
        (Ending::Exited(1), None) if run.stderr.is_empty() => {
            Ok(Evaluation::new(Verdict::WrongAnswer, ""))
        }
        _ => Err(Halt::Jury(failure_of("checker", run))),
    }
}

/// `None` if it printed nothing.
pub fn printed(role: &str, run: &Report) -> Result<Option<Evaluation>, Halt> {
    let text = file_excerpt(&run.stdout, READ_BYTES)?;
    if text.trim().is_empty() {
        return Ok(None);
    }
    let mut lines = text.lines().map(str::trim);
    let [status, comment, percent] = [(); 3].map(|()| lines.next().unwrap_or_default());
    let evaluation = match (status, percentage(percent)) {
        ("OK", _) if percent.is_empty() => Evaluation::earning(1.0),
        // SIO2 keeps the status OK, so that a later test's failure is the group's.
        ("OK", Some(0.0)) => Evaluation {
            credit: Some(Credit::Fraction(0.0)),
            ..Evaluation::new(Verdict::PartiallyAccepted, "")
        },
        ("OK", Some(percent @ ..=100.0)) => Evaluation::earning(percent / 100.0),
        ("OK", _) => {
            let percent = excerpt(percent.as_bytes(), 40);
            return Err(Halt::Jury(format!(
                "The {role} gave {percent:?}, which is not a percentage from 0 to 100."
            )));
        }
        _ => Evaluation::earning(0.0),
    };
    Ok(Some(Evaluation {
        message: excerpt(comment.as_bytes(), COMMENT_BYTES),
        ..evaluation
    }))
}

fn percentage(text: &str) -> Option<f64> {
    match text.split_once('/') {
        Some((above, below)) => Some(figure(above)? / figure(below)?),
        None => figure(text),
    }
}

//! testlib: the verdict is the exit code, and the message is on standard error.

use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Ending, Report};

use super::figure;
use crate::judging::evaluate::Evaluation;
use crate::judging::work::{Halt, MESSAGE_BYTES, excerpt, failure_of};

pub fn read(role: &str, run: &Report, is_percent: bool) -> Result<Evaluation, Halt> {
    let said = excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned();
    let failed = || Halt::Jury(failure_of(role, run));
    // `_pc(n)` exits with n, which may be any other verdict's code.
    let partial = said
        .strip_prefix("partially correct (")
        .and_then(|rest| rest.split(')').next());
    let points = match (&run.ending, partial) {
        (Ending::Exited(_), Some(points)) => Some(points),
        (Ending::Exited(7), None) => said
            .strip_prefix("points")
            .and_then(|rest| rest.split_whitespace().next()),
        (Ending::Exited(0), None) => return Ok(Evaluation::new(Verdict::Accepted, said)),
        (Ending::Exited(1), None) if said.starts_with("Traceback") => return Err(failed()),
        (Ending::Exited(1), None) => return Ok(Evaluation::new(Verdict::WrongAnswer, said)),
        (Ending::Exited(2 | 4 | 8), None) => {
            return Ok(Evaluation::new(Verdict::PresentationError, said));
        }
        _ => None,
    };
    let points = points.and_then(figure).ok_or_else(failed)?;
    let evaluation = if is_percent || points == 0.0 {
        Evaluation::earning(points / 100.0)
    } else {
        Evaluation {
            credit: Some(Credit::Points(Score::from_f64(points).ok_or_else(failed)?)),
            ..Evaluation::new(Verdict::Accepted, "")
        }
    };
    Ok(Evaluation {
        jury_message: said,
        ..evaluation
    })
}

//! CMS: the outcome on standard output, and a message for the team on standard error.

use podium_sandbox::Report;

use super::figure;
use crate::judging::evaluate::Evaluation;
use crate::judging::work::{Halt, MESSAGE_BYTES, excerpt, failure_of, file_excerpt};

pub fn read(role: &str, run: &Report) -> Result<Evaluation, Halt> {
    if !run.ending.is_success() {
        return Err(Halt::Jury(failure_of(role, run)));
    }
    let printed = file_excerpt(&run.stdout, MESSAGE_BYTES)?;
    let outcome = printed.lines().next().unwrap_or_default();
    let fraction = figure(outcome).ok_or_else(|| {
        Halt::Jury(format!(
            "The {role} printed {outcome:?}, which is not an outcome such as 1.0."
        ))
    })?;
    let said = excerpt(&run.stderr, MESSAGE_BYTES);
    let (first, rest) = said.split_once('\n').unwrap_or((&said, ""));
    let message = match first.trim() {
        "translate:success" => "The output is correct.",
        "translate:wrong" => "The output is not correct.",
        "translate:partial" => "The output is partly correct.",
        own => own,
    };
    Ok(Evaluation {
        message: message.to_owned(),
        jury_message: rest.trim().to_owned(),
        ..Evaluation::earning(fraction)
    })
}

//! omegaUp: files under fixed names, and a score from 0 to 1 on standard output.

use podium_rules::Verdict;
use podium_sandbox::{Command, Report, memory_file};

use crate::SlotError;
use crate::compare::literal;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::work::{Halt, MESSAGE_BYTES, Work, excerpt, failure_of, unreadable};

pub fn call(work: &Work<'_>, command: &mut Command, case: &Case<'_>) -> Result<(), SlotError> {
    let (test, usage) = (case.attempt.test, &case.attempt.usage);
    let micros = usage.time.as_micros();
    let meta = format!(
        "time:{micros}\ntime-wall:{micros}\nmem:{}\nstatus:0\n",
        usage.memory.0
    );
    let language = match &*work.job.language {
        "c" => "c11-gcc",
        "cpp" => "cpp20-gcc",
        "python3" => "py3",
        "rust" => "rs",
        "javascript" => "js",
        "kotlin" => "kt",
        "pascal" => "pas",
        podium_problem_core::OUTPUT_LANGUAGE => "cat",
        other => other,
    };
    command
        .place("data.in", work.open(case.input)?)
        .show(work.blobs.path(test.answer), "data.out")
        .place("meta.in", memory_file(meta.as_bytes())?)
        .stdin(work.open(case.output)?)
        .args([&test.name, language]);
    Ok(())
}

/// A validator that fails scores 0, and the jury is told.
pub fn read(run: &Report) -> Result<Evaluation, Halt> {
    let failed = |how: String| Ok(Evaluation::new(Verdict::WrongAnswer, how).flagged());
    if !run.ending.is_success() {
        return failed(failure_of("checker", run));
    }
    match literal(&mut &run.stdout).map_err(unreadable)? {
        None => failed("The checker printed no score.".to_owned()),
        Some(fraction) => Ok(Evaluation {
            jury_message: excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned(),
            ..Evaluation::earning(fraction)
        }),
    }
}

//! omegaUp: files under fixed names, and a score from 0 to 1 on standard output.

use podium_problem_core::{Checker, OUTPUT_LANGUAGE};
use podium_sandbox::{Command, RunReport, memory_file};

use super::{CallingConvention, ROLE, Reply, language_name};
use crate::SlotError;
use crate::compare::literal;
use crate::judging::context::StepContext;
use crate::judging::error::{StepError, unreadable};
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, excerpt, file_excerpt};

pub struct Omegaup;

impl CallingConvention for Omegaup {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let (test, usage) = (case.test_run.test, &case.test_run.usage);
        let micros = usage.time.as_micros();
        let meta = format!(
            "time:{micros}\ntime-wall:{micros}\nmem:{}\nstatus:0\n",
            usage.memory.0
        );
        let language = match &*context.request.language {
            OUTPUT_LANGUAGE => "cat",
            _ => language_name(context, "omegaup"),
        };
        command
            .place("data.in", context.open(case.input)?)
            .show(context.blobs.path(test.answer), "data.out")
            .place("meta.in", memory_file(meta.as_bytes())?)
            .stdin(context.open(case.output)?)
            .args([&test.name, language]);
        Ok(())
    }

    fn read_reply(
        &self,
        _: &StepContext<'_>,
        _: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        read(run)
    }

    fn sees_test_name(&self) -> bool {
        true
    }
}

pub(super) fn read(run: &RunReport) -> Result<Reply, StepError> {
    let printed = file_excerpt(&run.stdout, MESSAGE_BYTES)?;
    if !run.ending.is_success() {
        return Ok(Reply::Missing);
    }
    match literal(&mut &run.stdout).map_err(unreadable)? {
        Some(fraction) => Ok(Reply::Given(Evaluation {
            jury_message: excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned(),
            ..Evaluation::from_fraction(fraction)
        })),
        None if printed.trim().is_empty() => Ok(Reply::Missing),
        None => Err(StepError::Jury(format!(
            "The {ROLE} printed {:?}, which is not a score from 0 to 1.",
            excerpt(printed.trim().as_bytes(), 40)
        ))),
    }
}

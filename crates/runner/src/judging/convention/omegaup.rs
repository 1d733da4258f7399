//! omegaUp: files under fixed names, and a score from 0 to 1 on standard output.

use podium_problem_core::OUTPUT_LANGUAGE;
use podium_rules::Verdict;
use podium_sandbox::{Command, RunReport, memory_file};

use super::{CallingConvention, ROLE, language_name};
use crate::SlotError;
use crate::compare::literal;
use crate::judging::context::StepContext;
use crate::judging::error::{StepError, unreadable};
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt};

pub struct Omegaup;

impl CallingConvention for Omegaup {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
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

    /// When the checker fails, the test scores 0, and the jury is told.
    fn read_reply(&self, run: &RunReport) -> Result<Evaluation, StepError> {
        let failed = |reason: String| Ok(Evaluation::new(Verdict::WrongAnswer, reason).flagged());
        if !run.ending.is_success() {
            return failed(describe_failure(ROLE, run));
        }
        match literal(&mut &run.stdout).map_err(unreadable)? {
            None => failed("The checker printed no score.".to_owned()),
            Some(fraction) => Ok(Evaluation {
                jury_message: excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned(),
                ..Evaluation::from_fraction(fraction)
            }),
        }
    }

    fn sees_test_name(&self) -> bool {
        true
    }
}

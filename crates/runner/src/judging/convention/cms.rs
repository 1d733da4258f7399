//! CMS: the outcome on standard output, and a message for the team on standard error.

use podium_problem_core::{Checker, SubmittedOutput};
use podium_sandbox::{Command, RunReport};

use super::{CallingConvention, ROLE, Reply, parse_non_negative};
use crate::SlotError;
use crate::judging::context::{StepContext, TestFile};
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt, file_excerpt};

pub struct Cms;

impl CallingConvention for Cms {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let test = case.test_run.test;
        // A checker may ignore its arguments, and open the files by the names that CMS gives them.
        for (name, data) in [
            ("input.txt", case.input),
            ("correct_output.txt", &TestFile::Stored(test.answer)),
            ("user_output.txt", case.output),
        ] {
            context.put_in_folder(command, data, name)?;
            command.arg(name);
        }
        Ok(())
    }

    fn read_reply(
        &self,
        _: &StepContext<'_>,
        _: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        read(ROLE, run).map(Reply::Given)
    }
}

/// What BatchAndOutput tells a checker of the test.
pub fn test_kind(case: &Case<'_>) -> &'static str {
    match case.test_run.test.submitted_output {
        SubmittedOutput::Required => "outputonly",
        SubmittedOutput::Never | SubmittedOutput::Optional => "batch",
    }
}

/// Reads the reply of a checker or an interactor.
pub fn read(role: &str, run: &RunReport) -> Result<Evaluation, StepError> {
    if !run.ending.is_success() {
        return Err(StepError::Jury(describe_failure(role, run)));
    }
    let printed = file_excerpt(&run.stdout, MESSAGE_BYTES)?;
    let outcome = printed.lines().next().unwrap_or_default();
    let fraction = parse_non_negative(outcome).ok_or_else(|| {
        StepError::Jury(format!(
            "The {role} printed {outcome:?}, which is not an outcome such as 1.0."
        ))
    })?;
    let text = excerpt(&run.stderr, MESSAGE_BYTES);
    let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
    let message = match first.trim() {
        "translate:success" => "The output is correct.",
        "translate:wrong" => "The output is not correct.",
        "translate:partial" => "The output is partly correct.",
        own => own,
    };
    Ok(Evaluation {
        message: message.to_owned(),
        jury_message: rest.trim().to_owned(),
        ..Evaluation::from_fraction(fraction)
    })
}

//! omegaUp's libinteractive: the jury's `Main` calls the solution through generated glue, and prints
//! the output that is then evaluated. The glue's exit codes say when the solution made `Main` fail.

use podium_problem_core::Test;
use podium_rules::Verdict;
use podium_sandbox::{Command, Ending, RunReport};

use super::language_name;
use crate::SlotError;
use crate::judging::context::{StepContext, TestFile};
use crate::judging::error::StepError;
use crate::judging::evaluate::Evaluation;
use crate::judging::excerpt::describe_failure;

const ROLE: &str = "jury's Main";
/// A message was cut short, was not understood, or never came.
const BROKEN_CALL: std::ops::RangeInclusive<i32> = 239..=242;
/// The solution was still making calls when `Main` had used the time that `TIME_FOR_CALLS` gives.
const TOO_MANY_CALLS: i32 = 244;
const TIME_FOR_CALLS: &str = "LIBINTERACTIVE_MILLISECONDS";

pub fn set_up(
    context: &StepContext<'_>,
    main: &mut Command,
    test: &Test,
    input: &TestFile,
) -> Result<(), SlotError> {
    // The glue must notice endless calls well before the sandbox ends Main, which would be VE.
    let time_for_calls = main.limits().cpu / 2;
    main.stdin(context.open(input)?)
        .args([&test.name, language_name(context, "omegaup")])
        .env(TIME_FOR_CALLS, time_for_calls.as_millis().to_string());
    Ok(())
}

/// AC means only that the output is ready to be evaluated.
pub fn read(main: &RunReport) -> Result<Evaluation, StepError> {
    let (verdict, message) = match main.ending {
        Ending::Exited(0) => return Ok(Evaluation::new(Verdict::Accepted, "")),
        Ending::Exited(code) if BROKEN_CALL.contains(&code) => (
            Verdict::RuntimeError,
            "The program did not return from its function.",
        ),
        Ending::Exited(TOO_MANY_CALLS) => (
            Verdict::TimeLimit,
            "The program called the jury's functions for too long.",
        ),
        Ending::OutputLimit => (Verdict::OutputLimit, ""),
        _ => return Err(StepError::Jury(describe_failure(ROLE, main))),
    };
    Ok(Evaluation {
        jury_message: describe_failure(ROLE, main),
        // These two limits are Main's, so the jury should see whether Main is at fault.
        is_flagged: verdict != Verdict::RuntimeError,
        ..Evaluation::with_team_message(verdict, message)
    })
}

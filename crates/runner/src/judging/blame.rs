//! Decides whose result counts when an interactor and a solution have both ended.
//!
//! The rule never asks which of them ended first. It asks whether the interactor read past the end
//! of a solution's output. If it did not, nothing that the solution did after writing can have
//! reached it.

use podium_problem_core::Protocol;
use podium_rules::Verdict;
use podium_sandbox::{Ending, RunReport};

use super::error::StepError;
use super::evaluate::Evaluation;
use super::solution::failure;

/// What an interactor decided. `None` if it left the verdict to the solution's ending.
pub(super) type Reply = Result<Option<Evaluation>, StepError>;

/// Whether the interactor had to be killed for its time.
pub(super) fn is_stuck(interactor: &RunReport) -> bool {
    matches!(interactor.ending, Ending::CpuLimit | Ending::WallLimit)
}

/// Whether the way in which solution `index` ends can change the verdict. If not, the solution is
/// stopped when the interactor has ended.
pub(super) fn ending_matters(
    protocol: Protocol,
    interactor: &RunReport,
    reply: &Reply,
    index: usize,
) -> bool {
    let is_exhausted = interactor.exhausted_solutions.contains(&index);
    match reply {
        Ok(Some(evaluation)) if !evaluation.is_accepted() => is_exhausted,
        Ok(None) if interactor.ending.is_success() => is_exhausted,
        Ok(_) => true,
        // The ICPC and SIO2 conventions require an interactor to survive the end of its input.
        Err(StepError::Jury(_)) => {
            let may_crash = matches!(
                protocol,
                Protocol::Testlib | Protocol::Cms { .. } | Protocol::Libinteractive
            );
            is_exhausted && may_crash && !is_stuck(interactor)
        }
        Err(StepError::Host(_)) => false,
    }
}

/// The ending of a solution that failed in a way that matters. A solution whose output ran out
/// comes first, because the others may have failed for want of the interactor.
pub(super) fn failed_ending(
    protocol: Protocol,
    interactor: &RunReport,
    reply: &Reply,
    solutions: &[RunReport],
) -> Option<Ending> {
    let exhausted = interactor.exhausted_solutions.iter().copied();
    exhausted
        .chain(0..solutions.len())
        .filter(|&index| ending_matters(protocol, interactor, reply, index))
        .map(|index| &solutions[index].ending)
        .find(|ending| !ending.is_success())
        .cloned()
}

pub(super) fn verdict(
    protocol: Protocol,
    reply: Reply,
    failed: Option<&Ending>,
    interactor: &RunReport,
) -> Result<Evaluation, StepError> {
    match (reply, failed.and_then(failure)) {
        // In SIO2, points that the interactor gave are final.
        (Ok(Some(given)), _) if protocol == Protocol::Sio2 && given.is_accepted() => Ok(given),
        (_, Some(failure)) => Ok(failure),
        (Ok(Some(evaluation)), None) => Ok(evaluation),
        (Ok(None), None) if interactor.ending.is_success() => Err(StepError::Jury(
            "The interactor printed no verdict.".to_owned(),
        )),
        (Ok(None), None) => Ok(Evaluation::with_team_message(
            Verdict::WrongAnswer,
            "The program ended too early.",
        )),
        (Err(fault), None) => Err(fault),
    }
}

//! Infers a time limit from the jury's solutions, on this machine.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use podium_formats::readers::Inference;
use podium_problem_core::{BlobStore, Problem, Solution};
use podium_rules::Verdict;

use crate::judging::{JudgingRequest, Report, judge_timed};
use crate::{Slot, SlotError, Watch};

/// The limit while solutions are timed.
const TIMING_LIMIT: Duration = Duration::from_secs(60);
/// The limit of a problem that has no solution to time.
const FALLBACK_LIMIT: Duration = Duration::from_secs(10);

/// The results of the solutions that were timed, by name. Verifying need not run them again.
#[derive(Clone, Debug, Default)]
pub struct Timings(HashMap<String, Report>);

impl Timings {
    pub(crate) fn of(&self, solution: &Solution) -> Option<&Report> {
        self.0.get(&solution.name)
    }
}

/// Sets the problem's time limit. The warnings explain how the limit was chosen.
pub(super) fn infer(
    problem: &mut Problem,
    inference: Inference,
    blobs: &BlobStore,
    slots: &[Slot],
    watch: &Watch,
) -> Result<(Vec<String>, Timings), SlotError> {
    let mut timed = problem.clone();
    timed.limits.time = TIMING_LIMIT;
    let timed = Arc::new(timed);
    let (mut warnings, mut names, mut requests) = (Vec::new(), Vec::new(), Vec::new());
    for solution in timed
        .solutions
        .iter()
        .filter(|solution| solution.sets_time_limit)
    {
        match JudgingRequest::of_solution(
            super::first_slot(slots)?.runner(),
            blobs,
            &timed,
            solution,
        )? {
            Ok(request) => {
                names.push(&solution.name);
                requests.push(request);
            }
            Err(reason) => warnings.push(format!("{} was not timed. {reason}", solution.name)),
        }
    }
    let mut slowest: Option<(f64, &String)> = None;
    let fresh = requests
        .iter()
        .map(|request| (request.clone(), None))
        .collect();
    let judged = judge_timed(slots, blobs, fresh, watch)?;
    for (report, &name) in judged.iter().map(|it| &it.report).zip(&names) {
        let tests = report.tests.iter().filter(|test| test.verdict.is_some());
        let is_usable = !report.verdict.is_host_fault()
            && tests
                .clone()
                .all(|test| test.verdict != Some(Verdict::TimeLimit));
        // Each time is taken as a fraction of its limit, which cancels the language's factor.
        let shares = tests.map(|test| test.time_ms as f64 / test.time_limit_ms.max(1) as f64);
        match shares.reduce(f64::max).filter(|_| is_usable) {
            Some(share) if slowest.is_some_and(|(highest, _)| highest >= share) => {}
            Some(share) => slowest = Some((share, name)),
            None => warnings.push(format!(
                "{name} got {}, so the time limit does not allow for it.",
                report.verdict
            )),
        }
    }
    let Some((share, name)) = slowest else {
        problem.limits.time = FALLBACK_LIMIT;
        warnings.push(format!("The package states no time limit and has no solution to time, so it is {FALLBACK_LIMIT:?}. Set one that suits the problem."));
        return Ok((warnings, Timings::default()));
    };
    let seconds = TIMING_LIMIT.as_secs_f64() * share;
    let steps = (seconds * inference.multiplier / inference.resolution.as_secs_f64()).ceil();
    problem.limits.time = inference.resolution.saturating_mul((steps as u32).max(1));
    warnings.push(format!(
        "The package states no time limit. It is {:?} on this machine: {name} takes {seconds:.2} s, times {}, rounded up.",
        problem.limits.time, inference.multiplier
    ));
    let mut timings = Timings::default();
    for ((name, mut request), timed) in names.into_iter().zip(requests).zip(judged) {
        Arc::make_mut(&mut request.problem).limits.time = problem.limits.time;
        if let Some(language) = super::first_slot(slots)?
            .runner()
            .language(&request.language)
        {
            timings
                .0
                .insert(name.clone(), timed.adapt_to(&request, language));
        }
    }
    Ok((warnings, timings))
}

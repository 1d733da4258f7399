//! Finds the results that could be different on another run, because of the time limit alone.
//!
//! The same run can take [`SPREAD`] times as long at one moment as at another. So of two runs on
//! opposite sides of the limit, each is within that factor of it, and each is marked.

use std::time::Duration;

use podium_rules::Verdict;
use podium_rules::scoring::{Tally, TestOutcome, Wanted};

use super::{JudgingRequest, TestReport};

/// Measured in `docs/fairness.md`.
const SPREAD: f64 = 1.5;

/// The CPU time at which a solution is killed: just past the times that are borderline.
pub(super) fn cpu_cutoff(limit: Duration) -> Duration {
    let spread = Duration::try_from_secs_f64(limit.as_secs_f64() * SPREAD);
    spread
        .unwrap_or(limit)
        .saturating_add(Duration::from_millis(20))
}

/// Whether the test's verdict could be different on another run.
pub(super) fn is_near_limit(test: &TestReport) -> bool {
    let Some(outcome) = test.outcome().filter(|_| test.time_limit_ms > 0) else {
        return false;
    };
    let lowest = match outcome.verdict {
        verdict if verdict.is_host_fault() => return false,
        // These come before TLE, so they change only if the program is killed first.
        Verdict::MemoryLimit | Verdict::RestrictedFunction => 1.0,
        _ => 1.0 / SPREAD,
    };
    outcome.time_share > lowest && outcome.time_share < SPREAD
}

/// Whether timing could change a submission's verdict or score.
#[derive(Default)]
pub(super) struct TimingReview {
    pub is_borderline: bool,
    /// The tests that must run before that is known. They were skipped after a borderline TLE, and
    /// one that fails clearly would settle the result.
    pub wanted: Vec<Wanted>,
    /// The tests whose results were looked at.
    pub used: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Speed {
    Slower,
    /// With the verdict to assume for a late run whose answer is not known.
    Faster(Verdict),
}

/// Scores the submission again as if the machine were slower, and as if it were faster. `results`
/// must have every test that its real score needs.
pub(super) fn review(request: &JudgingRequest, results: &[Option<TestReport>]) -> TimingReview {
    let tally = |outcome: &dyn Fn(&TestReport) -> Option<TestOutcome>| {
        let outcomes: Vec<_> = results.iter().map(|it| outcome(it.as_ref()?)).collect();
        request.problem.scoring.tally(&outcomes, &mut |_, _| None)
    };
    let result_of = |tally: &Tally<'_>| tally.result.map(|it| (it.verdict, it.score));
    let mut review = TimingReview::default();
    let real = tally(&TestReport::outcome);
    // What a grader or a summary program would make of other results is not known.
    if real.result.is_none() || request.problem.summary.is_some() {
        let is_seen = |index| request.problem.summary.is_some() || real.used.contains(&index);
        review.is_borderline = (0..results.len())
            .any(|index| results[index].as_ref().is_some_and(is_near_limit) && is_seen(index));
        return review;
    }
    for speed in [
        Speed::Slower,
        Speed::Faster(Verdict::WrongAnswer),
        Speed::Faster(Verdict::Accepted),
    ] {
        let other = tally(&|test| outcome_at(speed, test));
        review.is_borderline = result_of(&other) != result_of(&real);
        review.used.extend(other.used);
        review.wanted = other.wanted;
        if review.is_borderline {
            break;
        }
    }
    review
}

fn outcome_at(speed: Speed, test: &TestReport) -> Option<TestOutcome> {
    let mut outcome = test.outcome()?;
    match speed {
        Speed::Slower => {
            outcome.time_share *= SPREAD;
            if is_near_limit(test) {
                (outcome.verdict, outcome.credit) = (Verdict::TimeLimit, None);
            }
        }
        Speed::Faster(assumed) => {
            outcome.time_share /= SPREAD;
            if is_near_limit(test) && outcome.verdict == Verdict::TimeLimit {
                outcome.verdict = test.verdict_in_time.unwrap_or(assumed);
            }
        }
    }
    Some(outcome)
}

//! What one test earns.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Curve;
use crate::{Score, Verdict};

/// The score that a checker gave to an output that it did not reject.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Credit {
    /// A fraction of the test's weight.
    Fraction(f64),
    Points(Score),
}

/// What scoring needs to know of a test's result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TestOutcome {
    pub verdict: Verdict,
    /// If unset, AC earns the test's whole weight.
    pub credit: Option<Credit>,
    /// The time used, as a fraction of the limit.
    pub time_share: f64,
}

/// The result of a member of a group, of a group, or of a submission.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScoredResult {
    pub verdict: Verdict,
    pub score: Score,
    /// The score as a fraction of the weight or points. It tells a pass from a failure even when
    /// those are zero.
    pub fraction: f64,
}

impl ScoredResult {
    pub fn nothing(verdict: Verdict) -> Self {
        Self {
            verdict,
            score: Score::ZERO,
            fraction: 0.0,
        }
    }

    /// Whether the verdict is AC or PA.
    pub fn is_accepted(&self) -> bool {
        is_accepted(self.verdict)
    }

    pub(super) fn is_full(&self) -> bool {
        self.fraction >= 1.0
    }
}

pub(super) fn is_accepted(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Accepted | Verdict::PartiallyAccepted)
}

pub(super) fn part_of(whole: Score, fraction: f64) -> Score {
    if fraction == 1.0 {
        return whole;
    }
    Score::from_f64(whole.as_f64() * fraction).unwrap_or(whole)
}

/// `score / whole`. If `whole` is zero, an accepted result has earned everything, so the fraction
/// is 1.
pub(super) fn fraction_of(score: Score, whole: Score) -> f64 {
    if whole == Score::ZERO {
        return 1.0;
    }
    score.as_f64() / whole.as_f64()
}

impl TestOutcome {
    pub(super) fn scored(self, weight: Score, curve: Curve) -> ScoredResult {
        if !is_accepted(self.verdict) {
            return ScoredResult::nothing(self.verdict);
        }
        let (score, fraction) = match self.credit {
            None => (weight, 1.0),
            Some(Credit::Fraction(fraction)) => (part_of(weight, fraction), fraction),
            // A weight can be a rounded share of the group's points, and the checker may have
            // rounded it the other way.
            Some(Credit::Points(points))
                if points.millionths().abs_diff(weight.millionths()) <= 1 =>
            {
                (weight, 1.0)
            }
            Some(Credit::Points(points)) => (points, fraction_of(points, weight)),
        };
        let whole = score.as_f64().ceil();
        let curved = match curve {
            Curve::Linear => None,
            _ if score <= Score::ZERO => None,
            Curve::WholePoints => Some(whole),
            Curve::TimeThreshold => {
                let left = (2.0 * (1.0 - self.time_share)).clamp(0.0, 1.0);
                // The epsilon keeps a floating-point error from costing a whole point.
                Some(1.0 + ((whole - 1.0) * left + 1e-9).floor())
            }
        };
        let curved = curved.and_then(Score::from_f64);
        let curved = curved.map(|points| points.min(weight.max(score)));
        ScoredResult {
            verdict: if fraction < 1.0 {
                Verdict::PartiallyAccepted
            } else {
                Verdict::Accepted
            },
            score: curved.unwrap_or(score),
            fraction: curved.map_or(fraction, |points| fraction_of(points, weight)),
        }
    }
}

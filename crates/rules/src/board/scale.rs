//! The scale on which a contest shows and counts a problem's scores. Each subtask is scaled and
//! rounded in one step, and nothing is rounded again.

use std::cmp::Ordering;

use serde::Serialize;
use utoipa::ToSchema;

use super::{Outcome, Rules};
use crate::Score;

/// Converts scores from a package's own scale.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The problem's points, if the organizer has set them. They replace the package's scale.
    points: Option<Score>,
    decimals: u32,
}

/// A score on the contest's scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Points {
    pub score: Score,
    pub max_score: Score,
}

/// A group's score on the contest's scale.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct GroupPoints {
    pub name: String,
    pub score: Score,
    pub max_score: Score,
}

/// Points that are rounded as a unit, on the scale of the problem version that gave them.
#[derive(Clone, Copy)]
pub(super) struct Unscaled {
    pub(super) score: Score,
    pub(super) max_score: Score,
}

impl Scale {
    pub fn new(rules: Rules, points: Option<Score>) -> Self {
        let decimals = match rules {
            Rules::Icpc(_) => 6,
            Rules::Ioi(rules) => rules.decimals,
        };
        Self { points, decimals }
    }

    /// What a submission with this outcome scores by itself.
    pub fn points(self, outcome: &Outcome) -> Points {
        let max_score = outcome.max_score;
        let unscaled = |score| Unscaled { score, max_score };
        let parts = outcome.subtasks.iter().map(|it| unscaled(it.score));
        let score = match parts.clone().map(|it| it.score).sum::<Score>() == outcome.score {
            true => self.total(parts, max_score),
            false => self.round(unscaled(outcome.score)),
        };
        Points {
            score,
            max_score: self.full(max_score),
        }
    }

    /// `score` of a problem that is out of `max_score`, on this scale.
    pub fn apply(self, score: Score, max_score: Score) -> Score {
        self.round(Unscaled { score, max_score })
    }

    /// The inverse of [`Self::apply`]. Since that rounds, a score among `known` is preferred.
    pub fn invert(self, scaled: Score, max_score: Score, known: &[Score]) -> Score {
        let mut known = known.iter().copied();
        let exact = known.find(|&it| self.apply(it, max_score) == scaled);
        exact.unwrap_or_else(|| self.points.map_or(scaled, |it| max_score.share(scaled, it)))
    }

    /// The most that a problem out of `max_score` is worth.
    pub fn full(self, max_score: Score) -> Score {
        self.apply(max_score, max_score)
    }

    pub(super) fn round(self, part: Unscaled) -> Score {
        match self.points {
            Some(points) => points.rounded_share(part.score, part.max_score, self.decimals),
            None => part.score.round(self.decimals),
        }
    }

    /// The points of `part` on a scale up to `max_score`, not rounded.
    pub(super) fn earned(self, part: Unscaled, max_score: Score) -> Score {
        match self.points {
            Some(_) => max_score.share(part.score, part.max_score),
            None => part.score,
        }
    }

    /// The sum of the rounded parts, corrected so that rounding cannot move it across the full
    /// score: parts that add up to `max_score` give exactly the full score.
    pub(super) fn total(
        self,
        parts: impl Iterator<Item = Unscaled> + Clone,
        max_score: Score,
    ) -> Score {
        let earned: Score = parts.clone().map(|it| self.earned(it, max_score)).sum();
        let rounded: Score = parts.map(|it| self.round(it)).sum();
        match earned.cmp(&max_score) {
            Ordering::Less => rounded.min(self.full(max_score)),
            Ordering::Equal => self.full(max_score),
            Ordering::Greater => rounded.max(self.full(max_score)),
        }
    }
}

//! One team's result on one problem under IOI rules. Each subtask is scaled and rounded in one
//! step, and nothing is rounded again. So the same subtasks score the same, in one submission or in
//! several.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::{Cell, IoiCounts, IoiRules, Outcome, VisibleAttempt};
use crate::{Score, Verdict};

#[derive(Clone, Copy)]
struct Scale {
    /// The problem's points, if the organizer has set them. They replace the package's scale.
    points: Option<Score>,
    decimals: u32,
}

/// Points that are rounded as a unit, on the scale of the problem version that gave them.
#[derive(Clone, Copy)]
struct ScorePart {
    score: Score,
    max_score: Score,
}

/// A team's best result in each subtask.
#[derive(Default)]
struct BestSubtasks<'a> {
    by_name: HashMap<&'a str, ScorePart>,
    /// One outcome for each set of subtasks that a version of the problem has had.
    layouts: Vec<&'a Outcome>,
}

impl Scale {
    fn round(self, part: ScorePart) -> Score {
        match self.points {
            Some(points) => points.rounded_share(part.score, part.max_score, self.decimals),
            None => part.score.round(self.decimals),
        }
    }

    fn full(self, max_score: Score) -> Score {
        self.round(ScorePart {
            score: max_score,
            max_score,
        })
    }

    /// The points of `part` on a scale up to `max_score`, not rounded.
    fn earned(self, part: ScorePart, max_score: Score) -> Score {
        match self.points {
            Some(_) => max_score.share(part.score, part.max_score),
            None => part.score,
        }
    }

    /// The sum of the rounded parts, corrected so that rounding cannot move it across the full
    /// score: parts that add up to `max_score` give exactly the full score.
    fn total(self, parts: impl Iterator<Item = ScorePart> + Clone, max_score: Score) -> Score {
        let earned: Score = parts.clone().map(|it| self.earned(it, max_score)).sum();
        let rounded: Score = parts.map(|it| self.round(it)).sum();
        match earned.cmp(&max_score) {
            Ordering::Less => rounded.min(self.full(max_score)),
            Ordering::Equal => self.full(max_score),
            Ordering::Greater => rounded.max(self.full(max_score)),
        }
    }

    fn score(self, outcome: &Outcome) -> Score {
        let max_score = outcome.max_score;
        let parts = outcome.subtasks.iter().map(|it| ScorePart {
            score: it.score,
            max_score,
        });
        match parts.clone().map(|it| it.score).sum::<Score>() == outcome.score {
            true => self.total(parts, max_score),
            false => self.round(ScorePart {
                score: outcome.score,
                max_score,
            }),
        }
    }
}

impl<'a> BestSubtasks<'a> {
    fn add(&mut self, scale: Scale, outcome: &'a Outcome) {
        let max_score = outcome.max_score;
        for subtask in &outcome.subtasks {
            let new = ScorePart {
                score: subtask.score,
                max_score,
            };
            let worth = |it: ScorePart| (scale.round(it), scale.earned(it, max_score));
            let best = self.by_name.entry(&subtask.name).or_insert(new);
            if worth(new) > worth(*best) {
                *best = new;
            }
        }
        let names = |it: &'a Outcome| it.subtasks.iter().map(|it| &it.name);
        let is_alike = |it: &&'a Outcome| it.max_score == max_score && names(it).eq(names(outcome));
        if !self.layouts.iter().any(is_alike) {
            self.layouts.push(outcome);
        }
    }

    /// The best total over the layouts. Only subtasks of one layout are added up, so a renamed
    /// subtask does not count twice.
    fn total(&self, scale: Scale) -> Score {
        let totals = self.layouts.iter().map(|layout| {
            let subtasks = layout.subtasks.iter();
            let parts = subtasks.filter_map(|it| self.by_name.get(it.name.as_str()).copied());
            let total = scale.total(parts, layout.max_score);
            total.min(scale.full(layout.max_score))
        });
        totals.max().unwrap_or_default()
    }
}

/// `points` replaces the package's own scale when the organizer has set it.
pub(super) fn cell(rules: IoiRules, points: Option<Score>, attempts: &[VisibleAttempt]) -> Cell {
    let scale = Scale {
        points,
        decimals: rules.decimals,
    };
    let (mut cell, mut best_subtasks) = (Cell::default(), BestSubtasks::default());
    for attempt in attempts {
        let Some(outcome) = attempt.outcome else {
            cell.pending += 1;
            continue;
        };
        if outcome.verdict == Verdict::CompileError {
            continue;
        }
        cell.judged += 1;
        let (whole, full) = (scale.score(outcome), scale.full(outcome.max_score));
        let score = match rules.counts {
            IoiCounts::LastSubmission => whole,
            IoiCounts::BestSubmission => whole.max(cell.score),
            IoiCounts::BestPerSubtask => {
                best_subtasks.add(scale, outcome);
                best_subtasks.total(scale).max(whole).max(cell.score)
            }
        };
        if score != cell.score {
            cell.score = score;
            cell.minute = (score > Score::ZERO).then(|| attempt.time.whole_minutes());
        }
        let was_solved = cell.solved && rules.counts != IoiCounts::LastSubmission;
        let complete = score >= full && full > Score::ZERO;
        cell.solved =
            was_solved || complete || (outcome.verdict == Verdict::Accepted && whole >= full);
    }
    cell
}

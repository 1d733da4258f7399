//! Each subtask is scaled and rounded in one step, and nothing is rounded again. So the same
//! subtasks score the same, in one submission or in several.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::{Cell, IoiCounts, IoiRules, Outcome, Seen};
use crate::{Score, Verdict};

#[derive(Clone, Copy)]
struct Scale {
    /// In place of the package's own scale, when the organizer has set it.
    points: Option<Score>,
    decimals: u32,
}

/// Points that are rounded together, on the scale of the version that gave them.
#[derive(Clone, Copy)]
struct Part {
    score: Score,
    max_score: Score,
}

/// A team's best result in each subtask.
#[derive(Default)]
struct Bests<'a> {
    by_name: HashMap<&'a str, Part>,
    /// One outcome for each way in which the problem's versions have been divided.
    divisions: Vec<&'a Outcome>,
}

impl Scale {
    fn round(self, part: Part) -> Score {
        match self.points {
            Some(points) => points.rounded_share(part.score, part.max_score, self.decimals),
            None => part.score.round(self.decimals),
        }
    }

    fn full(self, max_score: Score) -> Score {
        self.round(Part {
            score: max_score,
            max_score,
        })
    }

    /// Not rounded, and out of `max_score`.
    fn earned(self, part: Part, max_score: Score) -> Score {
        match self.points {
            Some(_) => max_score.share(part.score, part.max_score),
            None => part.score,
        }
    }

    /// Everything earned is worth full points, however the parts round, and less is never more.
    fn total(self, parts: impl Iterator<Item = Part> + Clone, max_score: Score) -> Score {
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
        let parts = outcome.subtasks.iter().map(|it| Part {
            score: it.score,
            max_score,
        });
        match parts.clone().map(|it| it.score).sum::<Score>() == outcome.score {
            true => self.total(parts, max_score),
            false => self.round(Part {
                score: outcome.score,
                max_score,
            }),
        }
    }
}

impl<'a> Bests<'a> {
    fn add(&mut self, scale: Scale, outcome: &'a Outcome) {
        let max_score = outcome.max_score;
        for subtask in &outcome.subtasks {
            let new = Part {
                score: subtask.score,
                max_score,
            };
            let worth = |it: Part| (scale.round(it), scale.earned(it, max_score));
            let best = self.by_name.entry(&subtask.name).or_insert(new);
            if worth(new) > worth(*best) {
                *best = new;
            }
        }
        let names = |it: &'a Outcome| it.subtasks.iter().map(|it| &it.name);
        let is_alike = |it: &&'a Outcome| it.max_score == max_score && names(it).eq(names(outcome));
        if !self.divisions.iter().any(is_alike) {
            self.divisions.push(outcome);
        }
    }

    /// Only subtasks of one division add up, so one that was renamed does not count twice.
    fn total(&self, scale: Scale) -> Score {
        let totals = self.divisions.iter().map(|division| {
            let subtasks = division.subtasks.iter();
            let parts = subtasks.filter_map(|it| self.by_name.get(it.name.as_str()).copied());
            let total = scale.total(parts, division.max_score);
            total.min(scale.full(division.max_score))
        });
        totals.max().unwrap_or_default()
    }
}

/// `points` replaces the package's own scale when the organizer has set it.
pub(super) fn cell(rules: IoiRules, points: Option<Score>, attempts: &[Seen]) -> Cell {
    let scale = Scale {
        points,
        decimals: rules.decimals,
    };
    let (mut cell, mut bests) = (Cell::default(), Bests::default());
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
                bests.add(scale, outcome);
                bests.total(scale).max(whole).max(cell.score)
            }
        };
        if score != cell.score {
            cell.score = score;
            cell.minute = (score > Score::ZERO).then(|| attempt.time.whole_minutes());
        }
        let kept = cell.solved && rules.counts != IoiCounts::LastSubmission;
        let complete = score >= full && full > Score::ZERO;
        cell.solved = kept || complete || (outcome.verdict == Verdict::Accepted && whole >= full);
    }
    cell
}

//! One team's result on one problem under IOI rules. The same subtasks score the same, in one
//! submission or in several.

use std::borrow::Cow;
use std::collections::HashMap;

use super::scale::{Scale, Unscaled};
use super::split::CountedParts;
use super::{Cell, IoiCounts, Outcome, Subtask, VisibleAttempt};
use crate::{Score, Span, Verdict};

/// A team's best result in each subtask.
#[derive(Default)]
struct BestSubtasks<'a> {
    by_name: HashMap<&'a str, Unscaled>,
    /// One outcome for each set of subtasks that a version of the problem has had.
    layouts: Vec<&'a Outcome>,
}

impl<'a> BestSubtasks<'a> {
    fn add(&mut self, scale: Scale, outcome: &'a Outcome) {
        let max_score = outcome.max_score;
        for subtask in &outcome.subtasks {
            let new = Unscaled {
                score: subtask.score,
                max_score,
            };
            let worth = |it: Unscaled| (scale.round(it), scale.earned(it, max_score));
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

    /// The best total over the layouts, and its layout. Only subtasks of one layout are added up, so
    /// a renamed subtask does not count twice.
    fn best(&self, scale: Scale) -> Option<(Score, &'a Outcome)> {
        let totals = self.layouts.iter().map(|&layout| {
            let subtasks = layout.subtasks.iter();
            let parts = subtasks.filter_map(|it| self.by_name.get(it.name.as_str()).copied());
            let total = scale.total(parts, layout.max_score);
            (total.min(scale.full(layout.max_score)), layout)
        });
        totals.max_by_key(|it| it.0)
    }
}

/// The time and outcome of each attempt that counts, completed with the output files before it.
fn judged<'a>(counts: IoiCounts, attempts: &[VisibleAttempt<'a>]) -> Vec<(Span, Cow<'a, Outcome>)> {
    let mut parts = CountedParts::default();
    let judged = attempts
        .iter()
        .filter_map(|it| Some((it.time, it.outcome?)));
    judged
        .filter(|(_, outcome)| outcome.verdict != Verdict::CompileError)
        .map(|(time, outcome)| (time, parts.complete(counts, outcome)))
        .collect()
}

pub(super) fn cell(counts: IoiCounts, scale: Scale, attempts: &[VisibleAttempt]) -> Cell {
    let judged = judged(counts, attempts);
    let (mut cell, mut best_subtasks) = (Cell::default(), BestSubtasks::default());
    cell.pending = attempts
        .iter()
        .map(|it| u32::from(it.outcome.is_none()))
        .sum();
    for (time, outcome) in &judged {
        cell.judged += 1;
        let points = scale.points(outcome);
        let (whole, full) = (points.score, points.max_score);
        let score = match counts {
            IoiCounts::LastSubmission => whole,
            IoiCounts::BestSubmission => whole.max(cell.score),
            IoiCounts::BestPerSubtask => {
                best_subtasks.add(scale, outcome);
                let together = best_subtasks.best(scale).map_or(whole, |it| it.0);
                together.max(whole).max(cell.score)
            }
        };
        if score != cell.score {
            cell.score = score;
            cell.minute = (score > Score::ZERO).then(|| time.whole_minutes());
        }
        let was_solved = cell.solved && counts != IoiCounts::LastSubmission;
        let complete = score >= full && full > Score::ZERO;
        cell.solved =
            was_solved || complete || (outcome.verdict == Verdict::Accepted && whole >= full);
    }
    cell
}

/// The subtasks that make the cell's score, on the contest's scale.
pub(super) fn subtasks(
    counts: IoiCounts,
    scale: Scale,
    attempts: &[VisibleAttempt],
) -> Vec<Subtask> {
    let judged = judged(counts, attempts);
    let mut outcomes = judged.iter().map(|it| &*it.1);
    let mut best_subtasks = BestSubtasks::default();
    let counted = match counts {
        IoiCounts::LastSubmission => outcomes.next_back(),
        IoiCounts::BestSubmission => outcomes.max_by_key(|it| scale.points(it).score),
        IoiCounts::BestPerSubtask => {
            outcomes.for_each(|it| best_subtasks.add(scale, it));
            best_subtasks.best(scale).map(|it| it.1)
        }
    };
    let Some(counted) = counted else {
        return Vec::new();
    };
    let subtasks = counted.subtasks.iter().map(|it| {
        let score = match best_subtasks.by_name.get(it.name.as_str()) {
            Some(best) => scale.round(*best),
            None => scale.apply(it.score, counted.max_score),
        };
        Subtask::new(&it.name, score)
    });
    subtasks.collect()
}

use std::collections::HashMap;

use super::{Cell, IoiCounts, IoiRules, Outcome, Seen};
use crate::{Score, Verdict};

/// `points` replaces the package's own scale when the organizer has set it.
pub(super) fn cell(rules: IoiRules, points: Option<Score>, attempts: &[Seen]) -> Cell {
    let scaled = |score: Score, outcome: &Outcome| {
        let score = points.map_or(score, |points| points.share(score, outcome.max_score));
        score.round(rules.decimals)
    };
    let mut cell = Cell::default();
    let mut best_of_subtask: HashMap<&str, Score> = HashMap::new();
    for attempt in attempts {
        let Some(outcome) = attempt.outcome else {
            cell.pending += 1;
            continue;
        };
        if outcome.verdict == Verdict::CompileError {
            continue;
        }
        cell.judged += 1;
        let whole = scaled(outcome.score, outcome);
        let full = scaled(outcome.max_score, outcome);
        let score = match rules.counts {
            IoiCounts::LastSubmission => whole,
            IoiCounts::BestSubmission => whole.max(cell.score),
            IoiCounts::BestPerSubtask => {
                for subtask in &outcome.subtasks {
                    let best = best_of_subtask.entry(&subtask.name).or_default();
                    *best = scaled(subtask.score, outcome).max(*best);
                }
                let combined: Score = best_of_subtask.values().copied().sum();
                // Subtasks renamed between versions must not add up to more than the problem.
                combined.min(full).max(whole).max(cell.score)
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

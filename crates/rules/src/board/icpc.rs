//! One team's result on one problem under ICPC rules.

use super::{Cell, IcpcRules, TimeFrom, VisibleAttempt};
use crate::{Score, Span, Verdict};

/// `opened` is the contest time at which the team first opened the problem.
pub(super) fn cell(
    rules: IcpcRules,
    points: Score,
    opened: Span,
    attempts: &[VisibleAttempt],
) -> Cell {
    let mut cell = Cell::default();
    for attempt in attempts {
        match attempt.outcome.map(|outcome| outcome.verdict) {
            None => cell.pending += 1,
            Some(Verdict::CompileError) if !rules.compile_errors_cost => {}
            Some(Verdict::Accepted) => {
                let counted = match rules.time_from {
                    TimeFrom::ContestStart => attempt.time,
                    TimeFrom::FirstOpening => (attempt.time - opened).max(Span::ZERO),
                    TimeFrom::NotCounted => Span::ZERO,
                };
                let rejections = i64::from(cell.judged) * i64::from(rules.penalty_minutes);
                cell.penalty = counted.whole_minutes() + rejections;
                cell.judged += 1;
                cell.solved = true;
                cell.score = points;
                cell.minute = Some(attempt.time.whole_minutes());
                break;
            }
            Some(_) => cell.judged += 1,
        }
    }
    cell
}

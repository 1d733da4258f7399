//! The award ceremony: from the frozen board to the true one, a cell at a time, from the bottom up.
//!
//! Each cell is copied from the true board, never recomputed, so the last step gives that board.

use std::collections::HashMap;

use serde::Serialize;
use utoipa::ToSchema;

use crate::awards::{Award, Prize, prizes_by_team};
use crate::board::{Cell, Row, Rules};
#[allow(deprecated)]
pub use crate::deprecated::Step;
use crate::{Score, TeamId};

/// One step of the ceremony. Positions count rows from 0 at the top.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum ResolverStep {
    /// The row at `from` gets this cell and these totals, and moves to `to`.
    Reveal {
        team: TeamId,
        /// A position among the board's problems.
        problem: usize,
        cell: Cell,
        key: Vec<i64>,
        solved: u32,
        score: Score,
        penalty: i64,
        from: usize,
        to: usize,
    },
    /// The row is in its final place, as are all below it.
    Settle {
        team: TeamId,
        position: usize,
        rank: Option<u32>,
        prizes: Vec<Prize>,
    },
}

/// The steps from `frozen` to `revealed`, two boards of the same teams and problems. `awards` are
/// those of `revealed`.
pub fn resolve(
    rules: Rules,
    frozen: &[Row],
    revealed: &[Row],
    awards: &[Award],
) -> Vec<ResolverStep> {
    let targets: HashMap<&TeamId, &Row> = revealed.iter().map(|row| (&row.team, row)).collect();
    let next_of = |row: &Row| next_cell(row, targets.get(&row.team)?);
    let mut prizes = prizes_by_team(awards);
    let (mut unsettled, mut steps) = (frozen.to_vec(), Vec::new());
    for (position, last) in revealed.iter().enumerate().rev() {
        // The lowest row may have nothing to reveal and still not be last, because another team's
        // score can fall.
        let is_in_place = |row: &Row| row.team == last.team && next_of(row).is_none();
        while !unsettled.last().is_some_and(is_in_place) {
            let mut from_below = unsettled.iter().enumerate().rev();
            let Some((from, next)) = from_below.find_map(|(at, row)| Some((at, next_of(row)?)))
            else {
                break;
            };
            steps.push(reveal(rules, &mut unsettled, from, next));
        }
        unsettled.pop();
        steps.push(ResolverStep::Settle {
            team: last.team.clone(),
            position,
            rank: last.rank,
            prizes: prizes.remove(&last.team).unwrap_or_default(),
        });
    }
    steps
}

/// The next cell of `row` to reveal. Cells go from left to right, but gains come before losses, so
/// that no row falls below a settled row.
fn next_cell<'a>(row: &Row, target: &'a Row) -> Option<(usize, &'a Cell)> {
    let worth = |cell: &Cell| (cell.score, -cell.penalty);
    let pairs = row.cells.iter().zip(&target.cells).enumerate();
    let hidden = pairs.filter(|(_, (shown, real))| shown != real);
    let next = hidden.min_by_key(|(_, (shown, real))| worth(real) < worth(shown));
    next.map(|(problem, (_, real))| (problem, real))
}

fn reveal(
    rules: Rules,
    rows: &mut Vec<Row>,
    from: usize,
    (problem, cell): (usize, &Cell),
) -> ResolverStep {
    let mut row = rows.remove(from);
    let adjustment = row.penalty - row.cells.iter().map(|cell| cell.penalty).sum::<i64>();
    row.cells[problem] = cell.clone();
    row.add_up(rules, adjustment);
    let to = rows.partition_point(|it| (&it.key, it.ordinal) < (&row.key, row.ordinal));
    let step = ResolverStep::Reveal {
        team: row.team.clone(),
        problem,
        cell: cell.clone(),
        key: row.key.clone(),
        solved: row.solved,
        score: row.score,
        penalty: row.penalty,
        from,
        to,
    };
    rows.insert(to, row);
    step
}

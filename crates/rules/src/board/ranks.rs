//! What depends on all teams at once: first solves, ranks, and the difference between two boards.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use utoipa::ToSchema;

use super::{Cell, Row, VisibleAttempt};
use crate::{Moment, Score, TeamId, Verdict};

/// One team's part of a board, before it is compared with the other teams.
pub struct TeamLine {
    /// The row's `rank` only tells whether the team is ranked. Its ordinal and first solves are not
    /// set yet.
    pub(super) row: Row,
    /// One for each problem, in the contest's order.
    pub(super) earliest: Vec<EarliestAttempts>,
}

/// When a team's first accepted attempt and first pending attempt on a problem arrived.
pub(super) struct EarliestAttempts {
    accepted: Option<Moment>,
    pending: Option<Moment>,
}

/// A row's totals, and those of its cells that have changed.
#[derive(Debug, Serialize, ToSchema)]
pub struct RowChange {
    pub team: TeamId,
    pub key: Vec<i64>,
    pub solved: u32,
    pub score: Score,
    pub penalty: i64,
    /// The key is the problem's position on the board, from 0.
    pub cells: BTreeMap<usize, Cell>,
}

impl TeamLine {
    pub fn team(&self) -> &TeamId {
        &self.row.team
    }
}

impl EarliestAttempts {
    pub(super) fn among(attempts: &[VisibleAttempt]) -> Self {
        let first = |verdict: Option<Verdict>| {
            let mut attempts = attempts.iter();
            let found = attempts.find(|it| it.outcome.map(|it| it.verdict) == verdict);
            found.map(|attempt| attempt.at)
        };
        Self {
            accepted: first(Some(Verdict::Accepted)),
            pending: first(None),
        }
    }
}

/// The rows of the board, best first. Ties keep the order of `lines`.
pub fn rows_of(lines: &[TeamLine]) -> Vec<Row> {
    let rows = lines.iter().zip(0..).map(|(line, ordinal)| Row {
        ordinal,
        ..line.row.clone()
    });
    let mut rows: Vec<Row> = rows.collect();
    for problem in 0..lines.first().map_or(0, |line| line.earliest.len()) {
        mark_first_solves(&mut rows, lines, problem);
    }
    rank(&mut rows);
    rows
}

/// Marks the earliest accepted attempt, unless an earlier attempt is pending and may still be
/// accepted.
fn mark_first_solves(rows: &mut [Row], lines: &[TeamLine], problem: usize) {
    let ranked = lines.iter().filter(|line| line.row.rank.is_some());
    let earliest = ranked.map(|line| &line.earliest[problem]);
    let Some(first) = earliest.clone().filter_map(|it| it.accepted).min() else {
        return;
    };
    if earliest.filter_map(|it| it.pending).any(|at| at < first) {
        return;
    }
    for (row, line) in rows.iter_mut().zip(lines) {
        let is_first = row.rank.is_some() && line.earliest[problem].accepted == Some(first);
        let cell = &mut row.cells[problem];
        cell.first_to_solve = is_first && cell.solved;
    }
}

/// Orders the rows, and numbers the ranked ones 1, 2, 2, 4.
fn rank(rows: &mut [Row]) {
    rows.sort_by(|a, b| (&a.key, a.ordinal).cmp(&(&b.key, b.ordinal)));
    let mut ahead = 0;
    for tie in rows.chunk_by_mut(|a, b| a.key == b.key) {
        let place = ahead + 1;
        for rank in tie.iter_mut().filter_map(|row| row.rank.as_mut()) {
            *rank = place;
            ahead += 1;
        }
    }
}

/// The changes that turn `old` into `new`, two boards of the same teams and problems. Ranks are
/// left out, because the receiver computes them from the keys.
pub fn changed_rows(old: &[Row], new: &[Row]) -> Vec<RowChange> {
    let old: HashMap<u32, &Row> = old.iter().map(|row| (row.ordinal, row)).collect();
    let change = |row: &Row| {
        let was = old.get(&row.ordinal)?;
        let cells = row.cells.iter().zip(&was.cells).enumerate();
        let cells = cells.filter(|(_, (cell, was))| cell != was);
        let cells: BTreeMap<_, _> = cells.map(|(at, (cell, _))| (at, cell.clone())).collect();
        (was.key != row.key || !cells.is_empty()).then(|| RowChange {
            team: row.team.clone(),
            key: row.key.clone(),
            solved: row.solved,
            score: row.score,
            penalty: row.penalty,
            cells,
        })
    };
    new.iter().filter_map(change).collect()
}

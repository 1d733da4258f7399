//! What depends on all teams at once: first solves, ranks, and the difference between two boards.

use std::collections::{BTreeMap, BTreeSet, HashMap};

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
#[derive(Clone, Copy, Default)]
pub(super) struct EarliestAttempts {
    accepted: Option<Moment>,
    pending: Option<Moment>,
}

/// A row's totals, and those of its cells that have changed.
#[derive(Debug, PartialEq, Eq, Serialize, ToSchema)]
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

    /// The line's row, without its rank. `first_solves` comes from all lines.
    fn row(&self, ordinal: usize, first_solves: &[Option<Moment>]) -> Row {
        let mut row = Row {
            ordinal: ordinal as u32,
            ..self.row.clone()
        };
        for (problem, cell) in row.cells.iter_mut().enumerate() {
            cell.first_to_solve = cell.solved && self.is_first(problem, first_solves);
        }
        row
    }

    fn is_first(&self, problem: usize, first_solves: &[Option<Moment>]) -> bool {
        self.row.rank.is_some()
            && first_solves[problem].is_some()
            && first_solves[problem] == self.earliest[problem].accepted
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
    let first_solves = first_solves(lines);
    let rows = lines.iter().enumerate();
    let mut rows = Vec::from_iter(rows.map(|(ordinal, line)| line.row(ordinal, &first_solves)));
    rank(&mut rows);
    rows
}

/// Puts new lines at their positions. Returns what [`changed_rows`] would find between the boards
/// before and after, and builds only the rows that can differ.
pub fn replace_lines(
    lines: &mut [TeamLine],
    mut replacements: BTreeMap<usize, TeamLine>,
) -> Vec<RowChange> {
    let before = first_solves(lines);
    for (&position, line) in &mut replacements {
        std::mem::swap(&mut lines[position], line);
    }
    let (replaced, after) = (replacements, first_solves(lines));
    let mut affected = BTreeSet::from_iter(replaced.keys().copied());
    for problem in (0..after.len()).filter(|&it| before[it] != after[it]) {
        let is_first =
            |it: &TeamLine| it.is_first(problem, &before) || it.is_first(problem, &after);
        affected.extend((0..lines.len()).filter(|&it| is_first(&lines[it])));
    }
    let rows = affected.into_iter().map(|position| {
        let new = &lines[position];
        let old = replaced.get(&position).unwrap_or(new);
        (old.row(position, &before), new.row(position, &after))
    });
    let (old, mut new): (Vec<Row>, Vec<Row>) = rows.unzip();
    rank(&mut new);
    changed_rows(&old, &new)
}

/// For each problem, when the earliest accepted attempt of a ranked team arrived. `None` if there
/// is none, or an earlier attempt is pending and may still be accepted.
fn first_solves(lines: &[TeamLine]) -> Vec<Option<Moment>> {
    let problems = lines.first().map_or(0, |line| line.earliest.len());
    let mut earliest = vec![EarliestAttempts::default(); problems];
    let earlier = |a: Option<Moment>, b: Option<Moment>| a.into_iter().chain(b).min();
    for line in lines.iter().filter(|line| line.row.rank.is_some()) {
        for (of_all, own) in earliest.iter_mut().zip(&line.earliest) {
            of_all.accepted = earlier(of_all.accepted, own.accepted);
            of_all.pending = earlier(of_all.pending, own.pending);
        }
    }
    let first = |it: EarliestAttempts| {
        it.accepted
            .filter(|&accepted| it.pending.is_none_or(|pending| pending >= accepted))
    };
    earliest.into_iter().map(first).collect()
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

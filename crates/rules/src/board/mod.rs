//! Scoreboards. A team's line is always computed whole from its submissions, and ranks and first
//! solves from all lines, so no order of judging and rejudging can leave a stale cell or mark.

mod icpc;
mod ioi;
mod marks;
mod ranks;
mod rules;
mod scale;
mod split;
mod standing;

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use self::marks::MarkedPoints;
use self::ranks::EarliestAttempts;
pub use self::ranks::{RowChange, TeamLine, changed_rows, replace_lines, rows_of};
pub use self::rules::{IcpcRules, IoiCounts, IoiRules, Rules, TimeFrom};
pub use self::scale::{GroupPoints, Points, Scale};
pub use self::split::{Part, Split, SplitRule};
pub use self::standing::{ProblemStanding, ProblemStatus, TeamStanding};
#[allow(deprecated)]
pub use crate::deprecated::Line;
use crate::{Moment, ProblemId, Schedule, Score, Span, TeamId, Verdict};

/// How a team appears on the board.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Ranking {
    #[default]
    Ranked,
    /// Shown on the board, but gets no rank and no first solve.
    Unranked,
    /// Unranked, and shown only to the jury.
    Secret,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Audience {
    /// Sees neither secret teams nor what the freeze hides.
    Public,
    Jury,
}

/// A team as the board needs to know it.
pub struct Entrant<'a> {
    pub id: &'a TeamId,
    pub ranking: Ranking,
    /// Minutes that the jury added to the team's time, or took off.
    pub adjustment_minutes: i64,
}

/// A problem as the board needs to know it.
pub struct Column<'a> {
    pub id: &'a ProblemId,
    pub points: Option<Score>,
}

/// What the board needs to know of a judgement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub verdict: Verdict,
    pub score: Score,
    pub max_score: Score,
    /// The parts of `score`, if it has any. A judge may have given points beyond them.
    pub subtasks: Vec<Subtask>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Subtask {
    pub name: String,
    pub score: Score,
    /// Set in a problem that takes output files.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<Split>,
}

impl Subtask {
    pub fn new(name: impl Into<String>, score: Score) -> Self {
        Self {
            name: name.into(),
            score,
            split: None,
        }
    }
}

/// A submission as a scoreboard counts it.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub team: &'a TeamId,
    pub problem: &'a ProblemId,
    pub at: Moment,
    /// When the team first opened the problem, if that was recorded.
    pub opened: Option<Moment>,
    pub outcome: Option<&'a Outcome>,
}

/// Everything that a board is computed from.
pub struct Standings<'a> {
    pub rules: Rules,
    pub schedule: &'a Schedule,
    /// In the order in which tied teams are listed.
    pub teams: Vec<Entrant<'a>>,
    pub problems: Vec<Column<'a>>,
    /// In order of arrival.
    pub attempts: Vec<Attempt<'a>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Cell {
    /// Judged submissions that count as tries.
    pub judged: u32,
    /// Submissions that are unjudged, or hidden by the freeze.
    pub pending: u32,
    pub solved: bool,
    pub first_to_solve: bool,
    pub score: Score,
    /// The contest minute of the solve, or of the last change of score.
    pub minute: Option<i64>,
    /// Minutes that this problem adds to the team's time.
    pub penalty: i64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Row {
    pub team: TeamId,
    /// Unset for a team that is not ranked.
    pub rank: Option<u32>,
    /// The sort key: rows are in ascending order of it. Ranked rows with equal keys share a rank.
    pub key: Vec<i64>,
    /// Orders rows with equal keys.
    pub ordinal: u32,
    pub solved: u32,
    pub score: Score,
    pub penalty: i64,
    /// One cell for each problem, in the contest's order.
    pub cells: Vec<Cell>,
}

/// An attempt as one audience sees it. `outcome` is unset if the attempt is unjudged, hidden by the
/// freeze, or a host fault.
struct VisibleAttempt<'a> {
    at: Moment,
    time: Span,
    opened: Option<Moment>,
    outcome: Option<&'a Outcome>,
}

impl Standings<'_> {
    /// The rows of the board, best first.
    pub fn board(&self, audience: Audience) -> Vec<Row> {
        rows_of(&self.lines(audience))
    }

    /// The line of each team that `audience` may see, in the order of `teams`.
    pub fn lines(&self, audience: Audience) -> Vec<TeamLine> {
        let shown = |team: &&Entrant| audience == Audience::Jury || team.ranking != Ranking::Secret;
        let teams: Vec<&Entrant> = self.teams.iter().filter(shown).collect();
        let attempts = self.attempts_by_cell(&teams, audience);
        let lines = teams
            .iter()
            .zip(&attempts)
            .map(|(team, attempts)| TeamLine {
                row: self.row(team, attempts),
                earliest: attempts
                    .iter()
                    .map(|it| EarliestAttempts::among(it))
                    .collect(),
            });
        lines.collect()
    }

    /// For each problem, the subtasks that make a team's score on the jury's board, on the
    /// contest's scale. Empty under ICPC rules.
    pub fn subtasks_of(&self, team: &Entrant) -> Vec<Vec<Subtask>> {
        let cells = self.attempts_by_cell(&[team], Audience::Jury);
        let cells = self.problems.iter().zip(cells.iter().flatten());
        let subtasks = cells.map(|(problem, attempts)| match self.rules {
            Rules::Icpc(_) => Vec::new(),
            Rules::Ioi(rules) => ioi::subtasks(
                rules.counts,
                Scale::new(self.rules, problem.points),
                attempts,
            ),
        });
        subtasks.collect()
    }

    /// The attempts of each team on each problem, in order of arrival.
    fn attempts_by_cell(
        &self,
        teams: &[&Entrant],
        audience: Audience,
    ) -> Vec<Vec<Vec<VisibleAttempt<'_>>>> {
        let row_of: HashMap<_, _> = teams.iter().map(|team| team.id).zip(0..).collect();
        let column_of: HashMap<_, _> = self.problems.iter().map(|it| it.id).zip(0..).collect();
        let empty_row = |_| self.problems.iter().map(|_| Vec::new()).collect();
        let mut cells: Vec<Vec<Vec<VisibleAttempt>>> = teams.iter().map(empty_row).collect();
        for attempt in &self.attempts {
            let place: Option<(&usize, &usize)> =
                row_of.get(attempt.team).zip(column_of.get(attempt.problem));
            let Some((&row, &column)) = place else {
                continue;
            };
            let hidden = audience == Audience::Public && self.schedule.hides(attempt.at);
            cells[row][column].push(VisibleAttempt {
                at: attempt.at,
                time: self.schedule.contest_time(attempt.at).max(Span::ZERO),
                opened: attempt.opened,
                outcome: attempt
                    .outcome
                    .filter(|it| !hidden && !it.verdict.is_host_fault()),
            });
        }
        for attempts in cells.iter_mut().flatten() {
            attempts.sort_by_key(|attempt| attempt.at);
        }
        cells
    }

    fn cell(&self, problem: &Column, attempts: &[VisibleAttempt]) -> Cell {
        match self.rules {
            Rules::Icpc(rules) => {
                let opened = attempts.first().and_then(|attempt| attempt.opened);
                let opened = opened.map_or(Span::ZERO, |at| self.schedule.contest_time(at));
                let points = problem.points.unwrap_or(Score::ONE);
                icpc::cell(rules, points, opened, attempts)
            }
            Rules::Ioi(rules) => ioi::cell(
                rules.counts,
                Scale::new(self.rules, problem.points),
                attempts,
            ),
        }
    }

    fn row(&self, team: &Entrant, attempts: &[Vec<VisibleAttempt>]) -> Row {
        let cells: Vec<Cell> = self
            .problems
            .iter()
            .zip(attempts)
            .map(|(problem, attempts)| self.cell(problem, attempts))
            .collect();
        let mut row = Row {
            team: team.id.clone(),
            rank: (team.ranking == Ranking::Ranked).then_some(0),
            key: Vec::new(),
            ordinal: 0,
            solved: 0,
            score: Score::ZERO,
            penalty: 0,
            cells,
        };
        row.add_up(self.rules, team.adjustment_minutes);
        row
    }
}

impl Row {
    /// Computes the row's totals and sort key from its cells.
    pub(crate) fn add_up(&mut self, rules: Rules, adjustment_minutes: i64) {
        let cells = || self.cells.iter();
        self.solved = cells().map(|cell| u32::from(cell.solved)).sum();
        self.score = cells().map(|cell| cell.score).sum();
        self.key = vec![-self.score.millionths()];
        if let Rules::Icpc(rules) = rules {
            self.penalty = cells().map(|cell| cell.penalty).sum::<i64>() + adjustment_minutes;
            let last_solve = cells().filter_map(|cell| cell.minute).max();
            let last_solve = last_solve.filter(|_| rules.time_from != TimeFrom::NotCounted);
            self.key.extend([self.penalty, last_solve.unwrap_or(0)]);
        }
    }
}

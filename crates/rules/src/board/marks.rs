//! Points that a judge adds or takes by hand. They apply to a team's score on a problem after the
//! rules have chosen its submissions, so no choice of submission can drop them.

use std::collections::HashMap;

use super::{Audience, Cell, Row, Rules, Standings, TeamLine, rows_of};
use crate::{Moment, ProblemId, Score, Span, TeamId};

/// The points of one submission's marks, on the contest's scale.
#[derive(Clone, Copy, Debug)]
pub struct MarkedPoints<'a> {
    pub team: &'a TeamId,
    pub problem: &'a ProblemId,
    /// When the submission arrived.
    pub at: Moment,
    pub points: Score,
    /// The most that the problem is worth.
    pub full: Score,
}

impl Standings<'_> {
    /// [`Self::board`], with `marks`.
    pub fn marked_board(&self, audience: Audience, marks: &[MarkedPoints]) -> Vec<Row> {
        rows_of(&self.marked_lines(audience, marks))
    }

    /// [`Self::lines`], with `marks`, all of which `audience` may know. ICPC rules ignore marks.
    pub fn marked_lines(&self, audience: Audience, marks: &[MarkedPoints]) -> Vec<TeamLine> {
        let mut lines = self.lines(audience);
        if marks.is_empty() || matches!(self.rules, Rules::Icpc(_)) {
            return lines;
        }
        let mut by_cell: HashMap<(&TeamId, &ProblemId), MarkedPoints> = HashMap::new();
        for mark in marks {
            let entry = by_cell.entry((mark.team, mark.problem));
            let entry = entry.and_modify(|sum| sum.points = sum.points + mark.points);
            entry.or_insert(*mark);
        }
        for TeamLine { row, .. } in &mut lines {
            let team = row.team.clone();
            for (cell, problem) in row.cells.iter_mut().zip(&self.problems) {
                if let Some(sum) = by_cell.get(&(&team, problem.id)) {
                    let time = self.schedule.contest_time(sum.at).max(Span::ZERO);
                    cell.mark(sum, time);
                }
            }
            row.add_up(self.rules, 0);
        }
        lines
    }
}

impl Cell {
    fn mark(&mut self, sum: &MarkedPoints, time: Span) {
        // An open-ended problem can score outside the bounds by its tests alone.
        let (least, most) = (self.score.min(Score::ZERO), self.score.max(sum.full));
        let score = (self.score + sum.points).clamp(least, most);
        if score != self.score {
            self.score = score;
            self.solved = score >= sum.full && score > Score::ZERO;
            self.minute =
                (score > Score::ZERO).then(|| self.minute.unwrap_or(time.whole_minutes()));
        }
        // A compile error is not a try, but with marks it has a score to show.
        self.judged = self.judged.max(1);
    }
}

//! The model's boards, computed as `docs/rules.md` describes.

use std::collections::BTreeMap;

use podium_rules::Verdict;
use podium_rules::board::{IcpcRules, IoiCounts, IoiRules, Ranking, Rules, TimeFrom};

use super::contest::ModelProblem;
use super::model::{Model, ModelSubmission};
use super::system::{
    Board, BoardCell, MINUTE, ModelOutcome, SUBTASK_POINTS, Totals, points_of_files,
};

pub const POINT: i64 = 1_000_000;
pub const FULL: i64 = 3 * SUBTASK_POINTS;

/// A submission's time, and its outcome if the board may show it.
type Attempt<'a> = (i64, Option<&'a ModelOutcome>);

impl Model {
    pub fn jury_board(&self, contest: usize) -> Board {
        self.board(
            contest,
            &self.contests[contest].problems,
            |_| true,
            |_| false,
        )
    }

    pub fn public_board(&self, contest: usize, hides: impl Fn(&ModelSubmission) -> bool) -> Board {
        let contest_model = &self.contests[contest];
        let problems = if contest_model.has_started(self.now) {
            &contest_model.problems[..]
        } else {
            &[]
        };
        self.board(contest, problems, |it| it != Ranking::Secret, hides)
    }

    /// The tries, the pending submissions and the score of a team on each problem, if it is not
    /// told the verdicts that `hides` picks.
    pub fn standing(
        &self,
        contest: usize,
        team: &str,
        hides: impl Fn(&ModelSubmission) -> bool,
    ) -> Vec<(u32, u32, i64)> {
        let board = self.board(contest, &self.contests[contest].problems, |_| true, hides);
        let cells = board[team].1.iter();
        cells.map(|it| (it.judged, it.pending, it.score)).collect()
    }

    fn board(
        &self,
        contest: usize,
        problems: &[ModelProblem],
        lists: fn(Ranking) -> bool,
        hides: impl Fn(&ModelSubmission) -> bool,
    ) -> Board {
        let contest_model = &self.contests[contest];
        let is_ranked = |team: &str| {
            self.teams[team].ranking == Ranking::Ranked && !self.is_absent(contest, team)
        };
        let attempts = |problem: &ModelProblem, is_of: &dyn Fn(&str) -> bool| -> Vec<Attempt> {
            let own = self
                .submissions
                .iter()
                .filter(|it| it.problem == problem.serial && is_of(&it.team) && self.counts(it));
            // A collected submission can count from before those that were stored earlier.
            let mut own = Vec::from_iter(own);
            own.sort_by_key(|it| it.at);
            own.into_iter()
                .map(|it| {
                    (
                        it.at,
                        it.outcome().filter(|_| it.has_verdict() && !hides(it)),
                    )
                })
                .collect()
        };
        let (mut board, mut keys) = (Board::new(), BTreeMap::new());
        for (team, &(_, adjustment)) in contest_model
            .participations
            .iter()
            .filter(|it| lists(self.teams[it.0].ranking))
        {
            let (mut cells, mut penalty, mut last_solve) = (Vec::new(), 0, 0);
            for problem in problems {
                let own = attempts(problem, &|it| it == team);
                let mut cell = match contest_model.settings.rules {
                    Rules::Ioi(rules) => ioi_cell(rules, problem.points, &own),
                    Rules::Icpc(rules) => {
                        let (cell, solve) = icpc_cell(rules, problem.points, &own);
                        if let Some(at) = solve {
                            let opened = self
                                .openings
                                .get(&(self.teams[team].serial, problem.serial));
                            let time = match rules.time_from {
                                TimeFrom::ContestStart => contest_model.contest_time(at),
                                TimeFrom::FirstOpening => (contest_model.contest_time(at)
                                    - opened.map_or(0, |&it| contest_model.contest_time(it)))
                                .max(0),
                                TimeFrom::NotCounted => 0,
                            };
                            penalty += time / MINUTE
                                + i64::from((cell.judged - 1) * rules.penalty_minutes);
                            if rules.time_from != TimeFrom::NotCounted {
                                last_solve =
                                    last_solve.max(contest_model.contest_time(at) / MINUTE);
                            }
                        }
                        cell
                    }
                };
                let first = first_solve(&attempts(problem, &is_ranked));
                let is_still_solved = match contest_model.settings.rules {
                    Rules::Ioi(rules) if rules.counts == IoiCounts::LastSubmission => {
                        cell.score == round_once(rules, problem.points, FULL)
                    }
                    _ => true,
                };
                let is_solved_by_marks = match contest_model.settings.rules {
                    Rules::Ioi(rules) => self.add_marks(&mut cell, (team, problem, rules), &hides),
                    Rules::Icpc(_) => None,
                };
                cell.is_first = is_ranked(team)
                    && is_solved_by_marks.unwrap_or(is_still_solved)
                    && first.is_some()
                    && first == earliest_accepted(&own);
                cells.push(cell);
            }
            if matches!(contest_model.settings.rules, Rules::Icpc(_)) {
                penalty += adjustment;
            }
            let score: i64 = cells.iter().map(|it| it.score).sum();
            keys.extend(is_ranked(team).then_some((team, (-score, penalty, last_solve))));
            board.insert(
                team.clone(),
                (
                    Totals {
                        rank: None,
                        score,
                        penalty,
                    },
                    cells,
                ),
            );
        }
        for (team, key) in &keys {
            let ahead = keys.values().filter(|other| *other < key).count();
            board.get_mut(*team).unwrap().0.rank = Some(ahead as u32 + 1);
        }
        board
    }
}

fn earliest_accepted(attempts: &[Attempt]) -> Option<i64> {
    let accepted = attempts
        .iter()
        .find(|it| it.1.is_some_and(|it| it.verdict == Verdict::Accepted));
    accepted.map(|it| it.0)
}

fn first_solve(attempts: &[Attempt]) -> Option<i64> {
    earliest_accepted(attempts).filter(|&first| {
        attempts
            .iter()
            .all(|&(at, outcome)| outcome.is_some() || at >= first)
    })
}

/// The cell, and the time of the solve.
fn icpc_cell(
    rules: IcpcRules,
    points: Option<i64>,
    attempts: &[Attempt],
) -> (BoardCell, Option<i64>) {
    let mut cell = BoardCell::default();
    for &(at, outcome) in attempts {
        let Some(outcome) = outcome else {
            cell.pending += 1;
            continue;
        };
        cell.judged +=
            u32::from(outcome.verdict != Verdict::CompileError || rules.compile_errors_cost);
        if outcome.verdict == Verdict::Accepted {
            cell.score = points.unwrap_or(POINT);
            return (cell, Some(at));
        }
    }
    (cell, None)
}

pub fn round_once(rules: IoiRules, points: Option<i64>, earned: i64) -> i64 {
    let unit = i128::from(POINT / 10_i64.pow(rules.decimals));
    let (numerator, denominator) = (
        i128::from(earned) * i128::from(points.unwrap_or(FULL)),
        i128::from(FULL) * unit,
    );
    ((2 * numerator + denominator) / (2 * denominator) * unit) as i64
}

fn worth(rules: IoiRules, points: Option<i64>, parts: Vec<i64>) -> i64 {
    let full = round_once(rules, points, FULL);
    match parts.iter().sum() {
        FULL => full,
        _ => full.min(parts.iter().map(|&it| round_once(rules, points, it)).sum()),
    }
}

/// What one submission scores by itself.
pub fn worth_alone(rules: IoiRules, points: Option<i64>, outcome: &ModelOutcome) -> i64 {
    let parts: Vec<i64> = outcome.subtasks.iter().map(|it| it.1).collect();
    let adds_up = parts.iter().sum::<i64>() == outcome.score;
    worth(
        rules,
        points,
        if adds_up { parts } else { vec![outcome.score] },
    )
}

/// The last of `outcomes`, as if it had been sent with the files that count from all of them.
fn with_earlier_files(counts: IoiCounts, outcomes: &[&ModelOutcome]) -> ModelOutcome {
    let mut last = outcomes[outcomes.len() - 1].clone();
    for (name, points) in last
        .subtasks
        .iter_mut()
        .filter(|it| last.files.contains_key(&it.0))
    {
        let files = [0, 1].map(|file| {
            let mut sent = outcomes
                .iter()
                .filter_map(|it| it.files.get(name.as_str())?[file]);
            match counts {
                IoiCounts::BestPerSubtask => sent.max(),
                _ => sent.next_back(),
            }
        });
        *points = points_of_files(name, files).max(*points);
    }
    last.score = last.score.max(last.subtasks.iter().map(|it| it.1).sum());
    last
}

fn ioi_cell(rules: IoiRules, points: Option<i64>, attempts: &[Attempt]) -> BoardCell {
    let sent: Vec<&ModelOutcome> = attempts
        .iter()
        .filter_map(|it| it.1)
        .filter(|it| it.verdict != Verdict::CompileError)
        .collect();
    let outcomes: Vec<ModelOutcome> = (1..=sent.len())
        .map(|count| with_earlier_files(rules.counts, &sent[..count]))
        .collect();
    let mut alone = outcomes.iter().map(|it| worth_alone(rules, points, it));
    let best_in = |name: &str| {
        outcomes
            .iter()
            .flat_map(|it| &it.subtasks)
            .filter(|it| it.0 == name)
            .map(|it| it.1)
            .max()
    };
    let together = outcomes.iter().map(|outcome| {
        worth(
            rules,
            points,
            outcome
                .subtasks
                .iter()
                .filter_map(|it| best_in(&it.0))
                .collect(),
        )
    });
    let score = match rules.counts {
        IoiCounts::LastSubmission => alone.next_back(),
        IoiCounts::BestSubmission => alone.max(),
        IoiCounts::BestPerSubtask => alone.chain(together).max(),
    };
    BoardCell {
        judged: outcomes.len() as u32,
        pending: attempts.iter().filter(|it| it.1.is_none()).count() as u32,
        score: score.unwrap_or(0),
        is_first: false,
    }
}

//! The model's boards, straight from `docs/rules.md`.

use std::collections::BTreeMap;

use podium_rules::Verdict;
use podium_rules::board::{IcpcRules, IoiCounts, IoiRules, Ranking, Rules, TimeFrom};

use super::model::{Model, Sent};
use super::round::Task;
use super::world::{Board, MINUTE, Mark, SUBTASK, Square, Totals};

const POINT: i64 = 1_000_000;
const FULL: i64 = 3 * SUBTASK;

/// A submission's time, and its mark if the board may know it.
type Try<'a> = (i64, Option<&'a Mark>);

impl Model {
    pub fn jury_board(&self, contest: usize) -> Board {
        self.board(contest, &self.rounds[contest].tasks, |_| true, |_| false)
    }

    pub fn public_board(&self, contest: usize, hides: impl Fn(&Sent) -> bool) -> Board {
        let round = &self.rounds[contest];
        let tasks = if round.has_started(self.now) {
            &round.tasks[..]
        } else {
            &[]
        };
        self.board(contest, tasks, |it| it != Ranking::Secret, hides)
    }

    fn board(
        &self,
        contest: usize,
        tasks: &[Task],
        lists: fn(Ranking) -> bool,
        hides: impl Fn(&Sent) -> bool,
    ) -> Board {
        let round = &self.rounds[contest];
        let is_ranked = |team: &str| self.teams[team].ranking == Ranking::Ranked;
        let tries = |task: &Task, is_of: &dyn Fn(&str) -> bool| -> Vec<Try> {
            let own = self
                .sent
                .iter()
                .filter(|it| it.task == task.serial && is_of(&it.team) && self.counts(it));
            own.map(|it| (it.at, it.mark().filter(|_| it.has_verdict() && !hides(it))))
                .collect()
        };
        let (mut board, mut keys) = (Board::new(), BTreeMap::new());
        for (team, &(_, adjustment)) in round
            .entries
            .iter()
            .filter(|it| lists(self.teams[it.0].ranking))
        {
            let (mut squares, mut penalty, mut last_solve) = (Vec::new(), 0, 0);
            for task in tasks {
                let own = tries(task, &|it| it == team);
                let mut square = match round.settings.rules {
                    Rules::Ioi(rules) => scored(rules, task.points, &own),
                    Rules::Icpc(rules) => {
                        let (square, solve) = solved(rules, task.points, &own);
                        if let Some(at) = solve {
                            let opened = self.openings.get(&(self.teams[team].serial, task.serial));
                            let time = match rules.time_from {
                                TimeFrom::ContestStart => round.played(at),
                                TimeFrom::FirstOpening => (round.played(at)
                                    - opened.map_or(0, |&it| round.played(it)))
                                .max(0),
                                TimeFrom::NotCounted => 0,
                            };
                            penalty += time / MINUTE
                                + i64::from((square.judged - 1) * rules.penalty_minutes);
                            if rules.time_from != TimeFrom::NotCounted {
                                last_solve = last_solve.max(round.played(at) / MINUTE);
                            }
                        }
                        square
                    }
                };
                let first = first_solve(&tries(task, &is_ranked));
                let is_still_solved = match round.settings.rules {
                    Rules::Ioi(rules) if rules.counts == IoiCounts::LastSubmission => {
                        square.score == round_once(rules, task.points, FULL)
                    }
                    _ => true,
                };
                square.is_first = is_ranked(team)
                    && is_still_solved
                    && first.is_some()
                    && first == earliest_accepted(&own);
                squares.push(square);
            }
            if matches!(round.settings.rules, Rules::Icpc(_)) {
                penalty += adjustment;
            }
            let score: i64 = squares.iter().map(|it| it.score).sum();
            keys.extend(is_ranked(team).then_some((team, (-score, penalty, last_solve))));
            board.insert(
                team.clone(),
                (
                    Totals {
                        rank: None,
                        score,
                        penalty,
                    },
                    squares,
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

fn earliest_accepted(tries: &[Try]) -> Option<i64> {
    let accepted = tries
        .iter()
        .find(|it| it.1.is_some_and(|it| it.verdict == Verdict::Accepted));
    accepted.map(|it| it.0)
}

fn first_solve(tries: &[Try]) -> Option<i64> {
    earliest_accepted(tries).filter(|&first| {
        tries
            .iter()
            .all(|&(at, mark)| mark.is_some() || at >= first)
    })
}

/// The square, and when it was solved.
fn solved(rules: IcpcRules, points: Option<i64>, tries: &[Try]) -> (Square, Option<i64>) {
    let mut square = Square::default();
    for &(at, mark) in tries {
        let Some(mark) = mark else {
            square.pending += 1;
            continue;
        };
        square.judged +=
            u32::from(mark.verdict != Verdict::CompileError || rules.compile_errors_cost);
        if mark.verdict == Verdict::Accepted {
            square.score = points.unwrap_or(POINT);
            return (square, Some(at));
        }
    }
    (square, None)
}

fn round_once(rules: IoiRules, points: Option<i64>, earned: i64) -> i64 {
    let unit = i128::from(POINT / 10_i64.pow(rules.decimals));
    let (above, below) = (
        i128::from(earned) * i128::from(points.unwrap_or(FULL)),
        i128::from(FULL) * unit,
    );
    ((2 * above + below) / (2 * below) * unit) as i64
}

fn scored(rules: IoiRules, points: Option<i64>, tries: &[Try]) -> Square {
    let full = round_once(rules, points, FULL);
    let worth = |parts: Vec<i64>| match parts.iter().sum() {
        FULL => full,
        _ => full.min(parts.iter().map(|&it| round_once(rules, points, it)).sum()),
    };
    let marks: Vec<&Mark> = tries
        .iter()
        .filter_map(|it| it.1)
        .filter(|it| it.verdict != Verdict::CompileError)
        .collect();
    let mut alone = marks.iter().map(|mark| {
        let parts: Vec<i64> = mark.subtasks.iter().map(|it| it.1).collect();
        worth(if parts.iter().sum::<i64>() == mark.score {
            parts
        } else {
            vec![mark.score]
        })
    });
    let best_in = |name: &str| {
        marks
            .iter()
            .flat_map(|it| &it.subtasks)
            .filter(|it| it.0 == name)
            .map(|it| it.1)
            .max()
    };
    let together = marks.iter().map(|mark| {
        worth(
            mark.subtasks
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
    Square {
        judged: marks.len() as u32,
        pending: tries.iter().filter(|it| it.1.is_none()).count() as u32,
        score: score.unwrap_or(0),
        is_first: false,
    }
}

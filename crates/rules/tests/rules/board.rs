//! Scoreboards under ICPC and IOI rules, and the changes between two boards.

use podium_rules::board::{
    Attempt, Audience, Column, Entrant, IcpcRules, IoiCounts, IoiRules, Outcome, Ranking, Row,
    Rules, Standings, Subtask, TimeFrom, changed_rows,
};
use podium_rules::{Moment, ProblemId, Schedule, Score, Span, TeamId};
use proptest::collection::vec;
use proptest::sample::select;
use proptest::{prop_assert_eq, proptest};

/// The board of a five-hour contest whose last hour is frozen, with problems A and B. Teams X, Y, Z
/// and W are ranked, U is unranked and S is secret. `log` lists submissions with commas between
/// them, each as `team problem time verdict subtasks...`. The verdict `?` means unjudged.
pub fn board_under(rules: Rules, audience: Audience, log: &str) -> Vec<Row> {
    let teams = ["X", "Y", "Z", "W", "U", "S"].map(|id| id.parse::<TeamId>().expect("an id"));
    let problems = ["A", "B"].map(|id| id.parse::<ProblemId>().expect("an id"));
    let mut schedule = Schedule::new(Span::hours(5), Span::hours(1)).expect("a schedule");
    schedule.start = Some(Moment(0));
    let submissions = log.split(',').filter(|it| !it.is_empty());
    let submissions: Vec<Vec<&str>> = submissions
        .map(|it| it.split_whitespace().collect())
        .collect();
    let outcomes: Vec<_> = submissions
        .iter()
        .map(|words| outcome(&words[3..]))
        .collect();
    let attempts = submissions.iter().zip(&outcomes).map(|(words, outcome)| {
        let minutes = words[2].parse().map(Span::minutes);
        Attempt {
            team: teams
                .iter()
                .find(|id| id.as_str() == words[0])
                .expect("a team"),
            problem: &problems[usize::from(words[1] == "B")],
            at: Moment(0) + minutes.or(words[2].parse()).expect("a time"),
            opened: Some(Moment(0) + Span::minutes(4)),
            outcome: outcome.as_ref(),
        }
    });
    let entrants = teams.iter().map(|id| Entrant {
        id,
        ranking: match id.as_str() {
            "U" => Ranking::Unranked,
            "S" => Ranking::Secret,
            _ => Ranking::Ranked,
        },
        adjustment_minutes: 0,
    });
    let columns = problems.iter().map(|id| Column { id, points: None });
    let standings = Standings {
        rules,
        schedule: &schedule,
        teams: entrants.collect(),
        problems: columns.collect(),
        attempts: attempts.collect(),
    };
    standings.board(audience)
}

fn outcome(words: &[&str]) -> Option<Outcome> {
    let subtasks = words[1..]
        .iter()
        .enumerate()
        .map(|(index, score)| Subtask::new(index.to_string(), score.parse().expect("a score")));
    Some(Outcome {
        verdict: words[0].parse().ok()?,
        score: subtasks.clone().map(|subtask| subtask.score).sum(),
        max_score: Score::HUNDRED,
        subtasks: subtasks.collect(),
    })
}

fn public(log: &str) -> Vec<Row> {
    board_under(Rules::Icpc(IcpcRules::default()), Audience::Public, log)
}

fn row(rows: &[Row], team: &str) -> Row {
    let found = rows.iter().find(|row| row.team.as_str() == team);
    found.expect("a row").clone()
}

#[test]
fn a_solve_costs_its_minute_and_the_rejections_before_it() {
    for (log, penalty) in [
        ("X A 5 CE, X A 0:10:30 WA, X A 0:20:59.9 AC, X A 25 WA", 40),
        ("X A 0:00:59 AC, X B 0:00:59 AC", 0),
        ("X A 10 AC, X A 20 WA, X A 30 AC", 10),
        ("X A 10 TLE, X A 20 TLE, X A 30 AC", 70),
        ("X A 10 AC, X A 20 TLE, X A 30 AC", 10),
        ("X A 10 JE, X A 11 VE, X A 12 RFE, X A 30 AC", 50),
        ("X A 10 WA", 0),
    ] {
        assert_eq!(row(&public(log), "X").penalty, penalty, "{log}");
    }
}

#[test]
fn the_rules_change_what_a_solve_costs() {
    for (penalty_minutes, compile_errors_cost, time_from, penalty) in [
        (10, true, TimeFrom::ContestStart, 50),
        (20, false, TimeFrom::FirstOpening, 46),
        (20, false, TimeFrom::NotCounted, 20),
    ] {
        let rules = Rules::Icpc(IcpcRules {
            penalty_minutes,
            compile_errors_cost,
            time_from,
        });
        let rows = board_under(rules, Audience::Public, "X A 5 CE, X A 9 WA, X A 30 AC");
        assert_eq!(row(&rows, "X").penalty, penalty);
    }
}

#[test]
fn ties_share_a_rank_and_an_earlier_last_solve_breaks_them() {
    let rows = public(
        "W A 30 AC, W B 30 AC, X A 10 AC, X B 50 AC, Y A 50 AC, Y B 10 AC, \
         U A 1 AC, U B 2 AC, S A 1 AC, S B 1 AC",
    );
    let ranks = rows.iter().map(|row| (row.team.as_str(), row.rank));
    let expected = [("U", 0), ("W", 1), ("X", 2), ("Y", 2), ("Z", 4)];
    assert!(ranks.eq(expected.map(|(team, rank)| (team, (rank > 0).then_some(rank)))));
}

#[test]
fn first_to_solve_follows_arrival_and_waits_for_earlier_submissions() {
    for (log, marked) in [
        ("X A 10 WA, Y A 20 AC", "Y"),
        ("X A 10 AC, Y A 20 AC", "X"),
        ("X A 10 ?, Y A 11 AC", ""),
        ("X A 10 JE, Y A 11 AC", ""),
        ("X A 10 AC, Y A 10 AC", "XY"),
        ("S A 1 AC, U A 2 AC, S A 3 ?, Y A 30 AC", "Y"),
    ] {
        for audience in [Audience::Public, Audience::Jury] {
            let rows = board_under(Rules::Icpc(IcpcRules::default()), audience, log);
            let first = rows.iter().filter(|row| row.cells[0].first_to_solve);
            let first: String = first.map(|row| row.team.as_str()).collect();
            assert_eq!(first, marked, "{log}");
        }
    }
}

#[test]
fn frozen_cells_look_alike_whatever_their_verdicts() {
    let frozen = |first, second| public(&format!("X A 240 {first}, X A 250 {second}"));
    assert_eq!(row(&frozen("CE", "AC"), "X").cells[0].pending, 2);
    assert_eq!(frozen("CE", "AC"), frozen("AC", "WA"));
    assert_eq!(frozen("CE", "AC"), frozen("WA", "WA"));
    assert_eq!(public("X A 9 AC, X A 250 WA"), public("X A 9 AC"));
}

#[test]
fn ioi_scores_follow_the_chosen_rule() {
    let log = "X A 1 PA 20 0 0, X A 2 PA 0 30 0, X A 3 PA 10.125 0 0, X A 4 CE";
    for (counts, score) in [
        (IoiCounts::BestPerSubtask, "50"),
        (IoiCounts::BestSubmission, "30"),
        (IoiCounts::LastSubmission, "10.13"),
    ] {
        let rules = Rules::Ioi(IoiRules {
            counts,
            decimals: 2,
        });
        let rows = board_under(rules, Audience::Public, log);
        assert_eq!(rows[0].score.to_string(), score);
    }
}

#[test]
fn each_subtask_is_rounded_once_and_all_of_them_are_worth_full_points() {
    let cases = [
        ("X A 1 PA 33.335 33.335 0", "66.68"),
        ("X A 1 PA 33.334 33.334 0", "66.66"),
        ("X A 1 PA 33.334 0 0, X A 2 PA 0 33.334 0", "66.66"),
        ("X A 1 AC 33.334 33.333 33.333", "100"),
        ("X A 1 PA 33.334 0 0, X A 2 PA 0 33.333 33.333", "100"),
        ("X A 1 PA 33.335 33.335 33.326", "100"),
    ];
    for (log, score) in cases {
        let rows = board_under(Rules::Ioi(IoiRules::default()), Audience::Public, log);
        assert_eq!(rows[0].score.to_string(), score, "{log}");
    }
}

#[test]
fn equal_ioi_totals_share_a_rank_whatever_their_times() {
    let rules = Rules::Ioi(IoiRules::default());
    let rows = board_under(rules, Audience::Public, "X A 90 PA 30, Y B 1 PA 30");
    assert_eq!([rows[0].rank, rows[1].rank], [Some(1), Some(1)]);
}

proptest! {
    #![proptest_config(crate::seeded())]

    /// Applies updates as the UI does: changes the rows, sorts them by key and numbers them.
    #[test]
    fn a_board_kept_up_by_changed_rows_equals_one_computed_from_scratch(
        edits in vec((0..12usize, select(&["X", "Y", "Z", "U", "S"]), select(&["A", "B"]),
            0..300, select(&["?", "AC", "AC", "WA", "CE", "JE"])), 1..40),
    ) {
        let mut log = vec![String::new(); 12];
        let mut sent = public("");
        let mut live = sent.clone();
        for (slot, team, problem, minute, verdict) in edits {
            log[slot] = format!("{team} {problem} {minute} {verdict}");
            let scratch = public(&log.join(","));
            for changed in changed_rows(&sent, &scratch) {
                let row = live.iter_mut().find(|row| row.team == changed.team).unwrap();
                (row.key, row.solved) = (changed.key, changed.solved);
                (row.score, row.penalty) = (changed.score, changed.penalty);
                changed.cells.into_iter().for_each(|(at, cell)| row.cells[at] = cell);
            }
            live.sort_by_key(|row| (row.key.clone(), row.ordinal));
            let ranked: Vec<_> = live.iter().filter(|row| row.rank.is_some()).map(|row| row.key.clone()).collect();
            for row in &mut live {
                row.rank = row.rank.map(|_| 1 + ranked.iter().filter(|key| **key < row.key).count() as u32);
            }
            prop_assert_eq!(&live, &scratch);
            sent = scratch;
        }
    }
}

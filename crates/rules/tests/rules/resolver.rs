//! The resolver's steps from the frozen board to the true board.

use podium_rules::board::{Audience, IcpcRules, IoiCounts, IoiRules, Row, Rules};
use podium_rules::resolver::{ResolverStep, resolve};
use proptest::collection::vec;
use proptest::proptest;
use proptest::sample::select;

use crate::board::board_under;

/// Applies the steps as the UI does, and checks that they end at the true board.
fn ceremony(rules: Rules, log: &str) -> Vec<Row> {
    let mut rows = board_under(rules, Audience::Public, log);
    let mut truth = board_under(rules, Audience::Jury, log);
    truth.retain(|row| row.team.as_str() != "S");
    let mut unsettled = rows.len();
    for step in resolve(rules, &rows.clone(), &truth, &[]) {
        match step {
            ResolverStep::Reveal {
                team,
                problem,
                cell,
                key,
                solved,
                score,
                penalty,
                from,
                to,
            } => {
                assert!(from < unsettled && to < unsettled);
                let mut row = Row {
                    key,
                    solved,
                    score,
                    penalty,
                    ..rows.remove(from)
                };
                assert_eq!(row.team, team);
                assert!(row.cells[problem].pending > 0, "{team} had nothing hidden");
                row.cells[problem] = cell;
                rows.insert(to, row);
                assert!(rows.is_sorted_by_key(|it| (it.key.clone(), it.ordinal)));
            }
            ResolverStep::Settle {
                team,
                position,
                rank,
                ..
            } => {
                unsettled -= 1;
                assert_eq!((position, &rows[position].team), (unsettled, &team));
                rows[position].rank = rank;
            }
        }
    }
    assert_eq!((unsettled, &rows), (0, &truth));
    rows
}

#[test]
fn the_first_accepted_submission_counts_and_later_failures_cost_nothing() {
    let rules = Rules::Icpc(IcpcRules::default());
    let rows = ceremony(rules, "X A 250 AC, X A 260 WA, X A 270 AC");
    assert_eq!((rows[0].penalty, rows[0].cells[0].judged), (250, 1));
}

fn all_rules() -> Vec<Rules> {
    let counts = [
        IoiCounts::BestPerSubtask,
        IoiCounts::BestSubmission,
        IoiCounts::LastSubmission,
    ];
    let ioi = counts.map(|counts| {
        Rules::Ioi(IoiRules {
            counts,
            decimals: 2,
        })
    });
    [&[Rules::Icpc(IcpcRules::default())], &ioi[..]].concat()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_ceremony_ends_at_the_true_board_and_never_moves_a_settled_row(
        rules in select(all_rules()),
        plays in vec((
            select(&["X", "Y", "Z", "W", "U", "S"]),
            select(&["A", "B"]),
            200..300,
            select(&["AC 40 60", "PA 40 0", "PA 0 60", "WA 0 0", "CE", "JE", "?"]),
        ), 0..40),
    ) {
        let plays = plays.iter().map(|(team, problem, minute, result)| {
            format!("{team} {problem} {minute} {result}")
        });
        ceremony(rules, &plays.collect::<Vec<_>>().join(","));
    }
}

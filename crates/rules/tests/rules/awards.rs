//! Medals, prizes and the ICPC's final placings.

use podium_rules::awards::{Distinction, Medal, Prize, awards, placings};
use podium_rules::board::{Audience, IcpcRules, Row, Rules};

use crate::board::board_under;

fn board(log: &str) -> Vec<Row> {
    board_under(Rules::Icpc(IcpcRules::default()), Audience::Jury, log)
}

#[test]
fn tied_teams_share_a_prize_and_only_ranked_teams_that_scored_win_any() {
    let rows = board("S A 1 AC, U A 2 AC, X A 10 AC, Y A 10 AC, Z A 20 AC, W A 5 WA");
    let groups = ["all".to_owned()];
    let won = awards(&rows, 2, [1, 1, 2], |_| &groups);
    let teams = |prize: Prize| {
        let award = won.iter().find(|it| it.prize == prize).unwrap();
        award.teams.iter().map(|it| it.as_str()).collect::<String>()
    };
    assert_eq!(
        Medal::ALL.map(|medal| teams(Prize::Medal { medal })),
        ["XY", "", "Z"]
    );
    assert_eq!(
        [0, 1].map(|problem| teams(Prize::FirstToSolve { problem })),
        ["XY", ""]
    );
    assert_eq!(teams(Prize::Winner), "XY");
    assert_eq!(
        teams(Prize::GroupWinner {
            group: "all".into()
        }),
        "XY"
    );
}

#[test]
fn below_the_medals_time_does_not_count_and_below_the_median_there_is_no_rank() {
    let rows = board("X A 1 AC, X B 2 AC, Z A 3 AC, Z B 4 AC, Y A 5 AC, Y B 6 AC, W A 1 AC");
    let placed = |ranks_fully| {
        let placings = placings(&rows, [1, 0, 0], ranks_fully).into_iter();
        Vec::from_iter(placings.map(|it| (it.row.team.as_str(), it.rank, it.distinction)))
    };
    let (gold, ranked) = (
        Distinction::Medal(Medal::Gold),
        Distinction::Ranked { behind_medals: 0 },
    );
    let (first, last) = (("X", Some(1), gold), ("W", None, Distinction::Honorable));
    assert_eq!(
        placed(false),
        [first, ("Y", Some(2), ranked), ("Z", Some(2), ranked), last]
    );
    assert_eq!(
        placed(true),
        [first, ("Z", Some(2), ranked), ("Y", Some(3), ranked), last]
    );
}

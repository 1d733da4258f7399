//! Ranks and medals by each rule.

use podium_rules::Score;
use podium_rules::awards::Medal;
use podium_rules::places::{Contender, MedalRule, Place, places_of};
use proptest::prelude::*;

fn places(scores: &[i64], rule: MedalRule) -> Vec<Place> {
    let keys = Vec::from_iter(scores.iter().map(|it| [-it]));
    let contenders = keys.iter().zip(scores).map(|(key, &score)| Contender {
        key,
        score: Score::points(score),
    });
    places_of(&Vec::from_iter(contenders), rule)
}

fn letters(scores: &[i64], rule: MedalRule) -> String {
    let letter = |it: &Place| it.medal.map_or("-", |it| &it.name()[..1]);
    places(scores, rule).iter().map(letter).collect()
}

#[test]
fn each_rule_gives_tied_teams_the_same_medal_and_none_for_no_points() {
    let from = |it: [i64; 3]| MedalRule::Scores(it.map(|it| (it > 0).then_some(Score::points(it))));
    for (scores, rule, expected) in [
        (
            &[12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1][..],
            MedalRule::Ioi,
            "GSSBBB------",
        ),
        (
            &[13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1],
            MedalRule::Ioi,
            "GGSSBBB------",
        ),
        (
            &[9, 9, 9, 8, 8, 7, 7, 7, 4, 3, 2, 1],
            MedalRule::Ioi,
            "GGGBBBBB----",
        ),
        (&[5, 0, 0, 0], MedalRule::Ioi, "G---"),
        (&[], MedalRule::Ioi, ""),
        (&[90, 89, 70, 70, 50, 49], from([90, 70, 50]), "GSSSB-"),
        (&[80, 60, 40], from([90, 0, 50]), "BB-"),
        (&[5, 7, 7, 1], MedalRule::Places([1, 1, 1]), "BGG-"),
    ] {
        assert_eq!(letters(scores, rule), expected, "{scores:?} by {rule:?}");
    }
}

#[test]
fn the_upper_half_has_fewer_than_half_ahead() {
    let halves = |scores: &[i64]| {
        Vec::from_iter(
            places(scores, MedalRule::Ioi)
                .iter()
                .map(|it| it.is_in_upper_half()),
        )
    };
    assert_eq!(halves(&[4, 3, 2, 1]), [true, true, false, false]);
    assert_eq!(halves(&[5, 4, 3, 3, 1]), [true, true, true, true, false]);
}

#[test]
fn a_weighted_sum_is_rounded_once() {
    let sum = |terms: &[(&str, &str)]| {
        Score::weighted_sum(
            terms
                .iter()
                .map(|it| (it.0.parse().unwrap(), it.1.parse().unwrap())),
        )
        .to_string()
    };
    assert_eq!(sum(&[("1", "0.1"), ("1", "0.2")]), "0.3");
    assert_eq!(sum(&[("0.000001", "0.4"), ("0.000001", "0.4")]), "0.000001");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_ioi_cutoffs_are_the_highest_scores_that_enough_teams_reach(scores in prop::collection::vec(1..15_i64, 1..60)) {
        let reach = |cutoff: i64| scores.iter().filter(|&&it| it >= cutoff).count();
        let cutoffs = [12, 4, 2].map(|share| (1..15).filter(|&it| reach(it) * share >= scores.len()).max().unwrap());
        for (score, place) in scores.iter().zip(places(&scores, MedalRule::Ioi)) {
            let expected = Medal::ALL.into_iter().zip(cutoffs).find(|it| *score >= it.1);
            prop_assert_eq!(place.medal, expected.map(|it| it.0));
        }
    }
}

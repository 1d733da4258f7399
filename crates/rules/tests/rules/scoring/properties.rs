//! What holds for any scoring plan and any test results.

use podium_rules::Score;
use podium_rules::Verdict::Accepted;
use podium_rules::scoring::{
    Curve, Group, ScoredResult, Scorer, Scoring, Tally, TestOutcome, VerdictRule, apportion,
};
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any, prop_oneof, proptest};
use proptest::sample::select;

use super::{group, of, outcomes, tally};

const TESTS: usize = 8;

fn any_outcomes() -> impl Strategy<Value = Vec<Option<TestOutcome>>> {
    let words = [
        "AC", "AC", "AC", "AC@0.8", "AC", "AC", "0.5", "0.25@0.9", "WA", "TLE", "RTE",
    ];
    vec(select(words.to_vec()), TESTS).prop_map(|words| outcomes(&words.join(" ")))
}

fn any_scoring() -> impl Strategy<Value = Scoring> {
    let scorer = select(vec![
        Scorer::AllOrNothing,
        Scorer::Sum,
        Scorer::SumIfNotZero,
        Scorer::Min,
        Scorer::Product,
    ]);
    let curve = prop_oneof![3 => Just(Curve::Linear), 1 => Just(Curve::TimeThreshold)];
    let shape = (0..40_i64, scorer, curve, vec(0..TESTS, 1..5), 0..8_usize);
    let rule = select(vec![
        VerdictRule::ByScore,
        VerdictRule::FirstFailure,
        VerdictRule::AnyPassed,
    ]);
    (vec(shape, 0..5), rule).prop_map(|(shapes, verdict)| {
        let groups = shapes.into_iter().enumerate().map(
            |(place, (points, scorer, curve, tests, required))| Group {
                curve,
                requires: Vec::from_iter((required < place).then(|| required.to_string())),
                ..group(&place.to_string(), points, scorer, tests)
            },
        );
        Scoring {
            verdict,
            ..of(Vec::from_iter(groups))
        }
    })
}

/// Supplies the result of one wanted test at a time, chosen by `pick`. Returns the submission's
/// result and the tests that were used.
fn run(
    scoring: &Scoring,
    all: &[Option<TestOutcome>],
    mut pick: impl FnMut(&Tally) -> usize,
) -> (ScoredResult, Vec<usize>) {
    let mut known = vec![None; all.len()];
    loop {
        let tally = tally(scoring, &known);
        match tally.result {
            Some(result) => return (result, tally.used),
            None => {
                let test = pick(&tally);
                assert!(known[test].is_none());
                known[test] = all[test];
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_order_in_which_results_arrive_changes_nothing(
        scoring in any_scoring(), all in any_outcomes(), picks in vec(any::<usize>(), TESTS), fault in 0..3 * TESTS,
    ) {
        let mut all = all;
        if let Some(outcome) = all.get_mut(fault) {
            *outcome = outcomes("VE")[0];
        }
        let in_order = run(&scoring, &all, |tally| tally.wanted[0].test);
        let mut picks = picks.into_iter();
        assert_eq!(run(&scoring, &all, |tally| tally.wanted[picks.next().unwrap() % tally.wanted.len()].test), in_order);
        assert_eq!(tally(&scoring, &all).result, Some(in_order.0));
    }

    #[test]
    fn a_test_that_is_certainly_wanted_is_used(scoring in any_scoring(), all in any_outcomes()) {
        let mut certain = Vec::new();
        let (_, used) = run(&scoring, &all, |tally| {
            assert!(tally.wanted[0].is_certain);
            certain.extend(tally.wanted.iter().filter(|it| it.is_certain).map(|it| it.test));
            tally.wanted[0].test
        });
        assert!(certain.iter().all(|test| used.contains(test)));
    }

    #[test]
    fn skipping_never_changes_the_score(scoring in any_scoring(), all in any_outcomes()) {
        let unskipping = Scoring { verdict: VerdictRule::Worst, ..scoring.clone() };
        assert_eq!(tally(&scoring, &all).result.unwrap().score, tally(&unskipping, &all).result.unwrap().score);
    }

    #[test]
    fn passing_another_test_never_lowers_the_score_and_passing_all_is_full(scoring in any_scoring(), all in any_outcomes()) {
        let (mut all, mut before) = (all, Score::ZERO);
        for test in 0..TESTS {
            let score = tally(&scoring, &all).result.unwrap().score;
            assert!((before..=scoring.max_score()).contains(&score));
            (all[test], before) = (outcomes("AC")[0], score);
        }
        let full = tally(&scoring, &all).result.unwrap();
        assert_eq!((full.verdict, full.score), (Accepted, scoring.max_score()));
    }

    #[test]
    fn apportioned_parts_add_up_exactly(total in 0..1000_i64, weights in vec(1..50_i64, 1..30)) {
        let weights = Vec::from_iter(weights.into_iter().map(Score::points));
        assert_eq!(apportion(Score::points(total), &weights).into_iter().sum::<Score>(), Score::points(total));
    }
}

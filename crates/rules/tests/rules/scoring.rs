use podium_rules::Score;
use podium_rules::Verdict::{self, Accepted, PartiallyAccepted, ValidatorError, WrongAnswer};
use podium_rules::scoring::{
    Aggregate, Credit, Curve, Grader, GraderVerdict, Group, Member, Scorer, Scoring, Standing,
    Subject, Tally, TestOutcome, VerdictRule, apportion,
};
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any, prop_oneof, proptest};
use proptest::sample::select;

const TESTS: usize = 8;

/// A verdict's code, a fraction such as `0.5`, or points such as `7p`; then `@` and a share of the time.
fn outcomes(text: &str) -> Vec<Option<TestOutcome>> {
    let outcome = |word: &str| {
        let (word, time_share) = word
            .split_once('@')
            .map_or((word, 0.0), |(word, share)| (word, share.parse().unwrap()));
        let (verdict, credit) = match (word.parse::<Verdict>(), word.strip_suffix('p')) {
            _ if word == "-" => return None,
            (Ok(verdict), _) => (verdict, None),
            (_, Some(points)) => (Accepted, Some(Credit::Points(points.parse().unwrap()))),
            _ => (
                PartiallyAccepted,
                Some(Credit::Fraction(word.parse().unwrap())),
            ),
        };
        Some(TestOutcome {
            verdict,
            credit,
            time_share,
        })
    };
    text.split_whitespace().map(outcome).collect()
}

fn tally<'a>(scoring: &'a Scoring, outcomes: &[Option<TestOutcome>]) -> Tally<'a> {
    scoring.tally(outcomes, &mut |_, _| None)
}

fn result(scoring: &Scoring, text: &str) -> String {
    let result = tally(scoring, &outcomes(text)).result;
    result.map_or("open".to_owned(), |it| {
        format!("{} {}", it.verdict, it.score)
    })
}

fn group(name: &str, points: i64, scorer: Scorer, tests: impl IntoIterator<Item = usize>) -> Group {
    Group::new(name, Score::points(points), scorer, tests)
}

fn of(groups: impl Into<Vec<Group>>) -> Scoring {
    Scoring {
        groups: groups.into(),
        ..Scoring::default()
    }
}

#[test]
fn a_pass_fail_problem_gets_its_first_failure() {
    for (tests, expected) in [
        ("AC AC AC", "AC 100"),
        ("AC TLE WA", "TLE 0"),
        ("AC PE -", "PE 0"),
        ("AC - WA", "open"),
        ("AC 0.5 AC", "WA 0"),
        ("VE WA -", "VE 0"),
        ("WA VE -", "WA 0"),
        ("AC 7p AC", "VE 0"),
    ] {
        assert_eq!(result(&Scoring::default(), tests), expected, "{tests}");
    }
}

#[test]
fn each_scorer_gives_its_share_and_skips_what_cannot_matter() {
    for (scorer, tests, expected) in [
        (Scorer::AllOrNothing, "AC AC AC", "AC 60"),
        (Scorer::AllOrNothing, "AC 0.9 -", "WA 0"),
        (Scorer::Sum, "AC 0.5 TLE", "PA 30"),
        (Scorer::Sum, "RTE WA -", "open"),
        (Scorer::Sum, "RTE WA TLE", "RTE 0"),
        (Scorer::Sum, "30p 60p 15p", "PA 35"),
        (Scorer::SumIfNotZero, "AC 0.5 AC", "PA 50"),
        (Scorer::SumIfNotZero, "AC MLE -", "MLE 0"),
        (Scorer::Min, "0.5 0.25 AC", "PA 15"),
        (Scorer::Min, "0.5 0.25 -", "open"),
        (Scorer::Min, "0.5 OLE -", "OLE 0"),
        (Scorer::Product, "0.5 0.25 AC", "PA 7.5"),
        (Scorer::AtMost(5.0), "0.5 5.0 AC", "AC 60"),
        (Scorer::AtMost(5.0), "0.5 5.1 -", "WA 0"),
    ] {
        assert_eq!(
            result(&of([group("all", 60, scorer.clone(), 0..3)]), tests),
            expected,
            "{scorer:?} {tests}"
        );
    }
}

#[test]
fn curves_give_whole_points_that_fall_with_time() {
    for (curve, tests, expected) in [
        (Curve::WholePoints, "0.34", "PA 4"),
        (Curve::WholePoints, "0.3", "PA 3"),
        (Curve::TimeThreshold, "AC@0.5", "AC 10"),
        (Curve::TimeThreshold, "AC@0.75", "PA 5"),
        (Curve::TimeThreshold, "AC@1", "PA 1"),
        (Curve::TimeThreshold, "0.5@0.75", "PA 3"),
        (Curve::TimeThreshold, "0.0@0.75", "WA 0"),
        (Curve::TimeThreshold, "TLE@1.1", "TLE 0"),
    ] {
        let scoring = of([Group {
            curve,
            ..group("all", 10, Scorer::Min, 0..1)
        }]);
        assert_eq!(result(&scoring, tests), expected, "{curve:?} {tests}");
    }
}

#[test]
fn verdict_rules_differ_where_points_were_earned() {
    for (rule, tests, expected) in [
        (VerdictRule::ByScore, "AC WA TLE", "PA 50"),
        (VerdictRule::FirstFailure, "AC WA TLE", "WA 50"),
        (VerdictRule::FirstFailure, "AC 0.5 AC", "PA 87.5"),
        (VerdictRule::Worst, "AC WA TLE", "TLE 50"),
        (VerdictRule::Worst, "AC WA AC", "PA 50"),
        (VerdictRule::Worst, "WA WA AC", "WA 0"),
        (VerdictRule::Worst, "RTE MLE RFE", "RFE 0"),
        (VerdictRule::Worst, "AC WA -", "open"),
    ] {
        let groups = [
            group("a", 50, Scorer::SumIfNotZero, 0..1),
            group("b", 50, Scorer::SumIfNotZero, 1..3),
        ];
        assert_eq!(
            result(
                &Scoring {
                    verdict: rule,
                    ..of(groups)
                },
                tests
            ),
            expected,
            "{rule:?} {tests}"
        );
    }
}

#[test]
fn a_group_is_skipped_unless_those_it_requires_are_passed() {
    let requiring = |name: &str, required: &str, test: usize| Group {
        requires: vec![required.to_owned()],
        ..group(name, 50, Scorer::Min, [test])
    };
    let samples = Group {
        is_ignored: true,
        ..group("sample", 0, Scorer::Min, [0])
    };
    let scoring = of([samples, requiring("a", "sample", 1), requiring("b", "a", 2)]);
    for (tests, expected) in [
        ("TLE - -", "TLE 0"),
        ("AC RTE -", "RTE 0"),
        ("AC 0.5 -", "PA 25"),
        ("AC AC WA", "PA 50"),
    ] {
        assert_eq!(result(&scoring, tests), expected, "{tests}");
    }
    let wanted = tally(&scoring, &outcomes("- - -")).wanted;
    assert_eq!(
        Vec::from_iter(wanted.iter().map(|it| it.is_certain)),
        [true, false, false]
    );
}

#[test]
fn a_group_of_no_points_can_pass_and_can_fail() {
    let scoring = of([group("free", 0, Scorer::AllOrNothing, [0])]);
    for (tests, verdict) in [("AC", Accepted), ("WA", WrongAnswer)] {
        let tally = tally(&scoring, &outcomes(tests));
        assert_eq!(
            (tally.groups["free"].verdict, tally.result.unwrap().verdict),
            (verdict, verdict)
        );
    }
}

#[test]
fn more_points_than_there_are_is_the_checkers_fault() {
    let scoring = of([group("all", 100, Scorer::Sum, 0..2)]);
    for tests in ["AC 2100p", "AC 21.0"] {
        let tally = tally(&scoring, &outcomes(tests));
        assert_eq!(tally.result.unwrap().verdict, ValidatorError);
        assert_eq!(tally.excess.unwrap().subject, Subject::Test(1));
    }
    let graded = of([group("all", 100, Scorer::Grader(Grader::default()), 0..2)]);
    assert_eq!(result(&graded, "60p 60p"), "VE 0");
    assert_eq!(
        result(
            &Scoring {
                is_open_ended: true,
                ..graded
            },
            "60p 60p"
        ),
        "AC 120"
    );
}

#[test]
fn the_default_grader_follows_its_flags() {
    let continuing = Grader {
        continues_after_failure: true,
        ..Grader::default()
    };
    for (grader, tests, expected) in [
        (Grader::default(), "2p WA -", "WA 2"),
        (continuing.clone(), "WA RTE 2p", "RTE 2"),
        (
            Grader {
                verdict: GraderVerdict::FirstError,
                ..continuing.clone()
            },
            "WA RTE 2p",
            "WA 2",
        ),
        (
            Grader {
                verdict: GraderVerdict::AlwaysAccept,
                ..continuing.clone()
            },
            "WA RTE TLE",
            "PA 0",
        ),
        (
            Grader {
                accepts_if_any_accepted: true,
                ..continuing.clone()
            },
            "WA RTE 2p",
            "PA 2",
        ),
        (
            Grader {
                ignores_samples: true,
                ..continuing.clone()
            },
            "WA 3p 9p",
            "AC 9",
        ),
        (
            Grader {
                aggregate: Aggregate::Average,
                ..continuing.clone()
            },
            "1p 2p 6p",
            "PA 3",
        ),
        (
            Grader {
                aggregate: Aggregate::Min,
                ..continuing.clone()
            },
            "4p 2p 6p",
            "PA 2",
        ),
        (
            Grader {
                aggregate: Aggregate::Max,
                reject_score: Score::points(7),
                ..continuing
            },
            "4p WA 6p",
            "WA 7",
        ),
    ] {
        let scoring = Scoring {
            verdict: VerdictRule::FirstFailure,
            ..of([group("all", 9, Scorer::Grader(grader.clone()), 0..3)])
        };
        assert_eq!(result(&scoring, tests), expected, "{grader:?} {tests}");
    }
}

#[test]
fn tests_behind_a_custom_grader_are_run_before_it_is_asked() {
    let custom = Grader {
        program_arguments: Some(vec!["strict".into()]),
        ..Grader::default()
    };
    let members = [
        group("a", 5, Scorer::Grader(custom), [0]),
        group("b", 5, Scorer::Min, [1]),
    ]
    .map(Member::Group);
    let scoring = of([Group {
        members: members.into(),
        ..group("all", 10, Scorer::Grader(Grader::default()), [])
    }]);
    assert!(tally(&scoring, &outcomes("AC -")).wanted[0].is_certain);
    assert_eq!(result(&scoring, "AC AC"), "open");
    let graded = scoring.tally(&outcomes("AC AC"), &mut |arguments, members| {
        assert_eq!((&*arguments[0], members.len()), ("strict", 1));
        Some((WrongAnswer, Score::ZERO))
    });
    assert_eq!(
        (graded.result.unwrap().verdict, graded.used),
        (WrongAnswer, vec![0])
    );
}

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
    let rule = select(vec![VerdictRule::ByScore, VerdictRule::FirstFailure]);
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

/// Reveals one wanted test at a time, chosen by `pick`. Gives the result and the tests it used.
fn run(
    scoring: &Scoring,
    all: &[Option<TestOutcome>],
    mut pick: impl FnMut(&Tally) -> usize,
) -> (Standing, Vec<usize>) {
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
    fn mending_a_test_never_lowers_the_score_and_all_mended_is_full(scoring in any_scoring(), all in any_outcomes()) {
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

//! Verdicts and scores from test results, for each scorer, curve and verdict rule.

mod properties;

use podium_rules::Score;
use podium_rules::Verdict::{self, Accepted, PartiallyAccepted, ValidatorError, WrongAnswer};
use podium_rules::scoring::{
    Aggregate, Credit, Curve, GraderVerdict, Group, GroupMember, LegacyGrader, Scorer, Scoring,
    Subject, Tally, TestOutcome, VerdictRule,
};

/// Reads one test result from each word: a verdict's code, a fraction such as `0.5`, points such as
/// `7p`, or `-` for no result. `@` and a fraction of the time limit may follow.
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
fn passing_only_a_group_worth_nothing_can_be_partial() {
    for (rule, tests, expected) in [
        (VerdictRule::ByScore, "AC TLE", "TLE 0"),
        (VerdictRule::AnyPassed, "AC TLE", "PA 0"),
        (VerdictRule::AnyPassed, "WA TLE", "WA 0"),
        (VerdictRule::AnyPassed, "WA AC", "AC 100"),
    ] {
        let mut scoring = of([
            group("free", 0, Scorer::Min, 0..1),
            group("paid", 100, Scorer::Min, 1..2),
        ]);
        scoring.verdict = rule;
        assert_eq!(result(&scoring, tests), expected, "{rule:?} {tests}");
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
    let graded = of([group(
        "all",
        100,
        Scorer::Grader(LegacyGrader::default()),
        0..2,
    )]);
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
    let continuing = LegacyGrader {
        continues_after_failure: true,
        ..LegacyGrader::default()
    };
    for (grader, tests, expected) in [
        (LegacyGrader::default(), "2p WA -", "WA 2"),
        (continuing.clone(), "WA RTE 2p", "RTE 2"),
        (
            LegacyGrader {
                verdict: GraderVerdict::FirstError,
                ..continuing.clone()
            },
            "WA RTE 2p",
            "WA 2",
        ),
        (
            LegacyGrader {
                verdict: GraderVerdict::AlwaysAccept,
                ..continuing.clone()
            },
            "WA RTE TLE",
            "PA 0",
        ),
        (
            LegacyGrader {
                accepts_if_any_accepted: true,
                ..continuing.clone()
            },
            "WA RTE 2p",
            "PA 2",
        ),
        (
            LegacyGrader {
                ignores_samples: true,
                ..continuing.clone()
            },
            "WA 3p 9p",
            "AC 9",
        ),
        (
            LegacyGrader {
                aggregate: Aggregate::Average,
                ..continuing.clone()
            },
            "1p 2p 6p",
            "PA 3",
        ),
        (
            LegacyGrader {
                aggregate: Aggregate::Min,
                ..continuing.clone()
            },
            "4p 2p 6p",
            "PA 2",
        ),
        (
            LegacyGrader {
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
    let custom = LegacyGrader {
        program_arguments: Some(vec!["strict".into()]),
        ..LegacyGrader::default()
    };
    let members = [
        group("a", 5, Scorer::Grader(custom), [0]),
        group("b", 5, Scorer::Min, [1]),
    ]
    .map(GroupMember::Group);
    let scoring = of([Group {
        members: members.into(),
        ..group("all", 10, Scorer::Grader(LegacyGrader::default()), [])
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

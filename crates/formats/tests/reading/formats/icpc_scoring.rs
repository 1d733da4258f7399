//! Scoring in each version of the ICPC format.

use podium_problem_core::Scope;
use podium_rules::Verdict;
use podium_rules::scoring::{Scorer, VerdictRule};
use proptest::prelude::proptest;
use proptest::sample::select;

use super::icpc::LEGACY;
use super::{assert_refused, groups, read, try_read};
use crate::archives::FileList;

const GROUPED: &FileList = &[
    ("data/sample/1.in", "0 0\n"),
    ("data/sample/1.ans", "0\n"),
    ("data/secret/a/x.in", "1 2\n"),
    ("data/secret/a/x.ans", "3\n"),
    ("data/secret/b/x.in", "1 2\n"),
    ("data/secret/b/x.ans", "3\n"),
    ("data/secret/b/y.in", "2 2\n"),
    ("data/secret/b/y.ans", "4\n"),
];

const OLYMPIAD: &FileList = &[
    (
        "problem.yaml",
        "type: scoring\ngrading:\n  show_test_data_groups: yes\n",
    ),
    (
        "data/testdata.yaml",
        "on_reject: continue\nrange: 0 100\ngrader_flags: ignore_sample\n",
    ),
    (
        "data/secret/testdata.yaml",
        "grader_flags: first_error accept_if_any_accepted\n",
    ),
    (
        "data/secret/a/testdata.yaml",
        "on_reject: break\naccept_score: 30\ngrader_flags: min\n",
    ),
    (
        "data/secret/b/testdata.yaml",
        "on_reject: break\naccept_score: 70\ngrader_flags: min\n",
    ),
];

const SUBTASKS: &FileList = &[
    (
        "problem.yaml",
        "problem_format_version: 2025-09\ntype: scoring\n",
    ),
    (
        "data/secret/a/test_group.yaml",
        "max_score: 30\nrequire_pass: sample\n",
    ),
    (
        "data/secret/b/test_group.yaml",
        "max_score: 70\nscore_aggregation: sum\nrequire_pass: [secret/a]\n",
    ),
];

#[test]
fn an_olympiads_groups_become_subtasks_and_a_shared_test_is_one() {
    let draft = read(GROUPED, OLYMPIAD);
    assert_eq!(
        groups(&draft),
        ["sample=0[0]", "secret/a=30[1]", "secret/b=70[1, 2]"]
    );
    assert!(draft.problem.scoring.groups[0].is_ignored && !draft.problem.scoring.is_open_ended);
    assert_eq!(draft.problem.scoring.verdict, VerdictRule::AnyPassed);

    let base = [GROUPED, OLYMPIAD].concat();
    let custom = (
        "data/testdata.yaml",
        "on_reject: continue\nrange: 0 100\ngrading: custom\n",
    );
    assert_refused(
        &base,
        &[custom],
        "graders: grading: custom needs one program",
    );
    let draft = read(&base, &[custom, ("graders/grade.py", "1")]);
    assert_eq!(groups(&draft), ["data=100[0, 1, 1, 2]"]);
    assert!(
        draft.problem.grader.is_some()
            && draft.problem.scoring.verdict == VerdictRule::FirstFailure
    );
}

#[test]
fn groups_of_2025_have_points_scorers_and_requirements() {
    let draft = read(GROUPED, SUBTASKS);
    assert_eq!(
        groups(&draft),
        ["sample=0[0]", "secret/a=30[1]", "secret/b=70[1, 2]"]
    );
    let [_, a, b] = &draft.problem.scoring.groups[..] else {
        panic!()
    };
    assert_eq!(
        (&a.scorer, &*a.requires[0], &b.scorer, &*b.requires[0]),
        (&Scorer::AllOrNothing, "sample", &Scorer::Sum, "secret/a")
    );
    assert_eq!(b.members[0].weight().to_string(), "35");
    assert_eq!(
        groups(&read(GROUPED, &SUBTASKS[..1])),
        ["sample=0[0]", "secret=100[1, 1, 2]"]
    );
    assert_refused(GROUPED, &SUBTASKS[..2], "both groups and tests");

    let unbounded = read(
        GROUPED,
        &[
            SUBTASKS[0],
            ("data/secret/test_group.yaml", "max_score: unbounded"),
        ],
    );
    assert!(unbounded.problem.scoring.is_open_ended);
}

#[test]
fn an_early_draft_scores_each_test_and_takes_the_minimum_below_secret() {
    let changes = [
        (
            "problem.yaml",
            "problem_format_version: 2023-07-draft\ntype: scoring\n",
        ),
        ("data/secret/a/testdata.yaml", "scoring: {score: 40}"),
        (
            "data/secret/b/testdata.yaml",
            "scoring: {score: 30, aggregation: sum}",
        ),
    ];
    assert_eq!(
        groups(&read(GROUPED, &changes)),
        ["sample=0[0]", "secret/a=40[1]", "secret/b=60[1, 2]"]
    );
}

#[test]
fn submission_rules_add_up_and_a_folders_own_rule_replaces_its_defaults() {
    let rules = "wrong_answer:\n  permitted: [AC, WA, TLE]\n'*/{b,c}.py':\n  secret/a:\n    required: [WA]\n    score: [0, 10]\n";
    let changes = [
        ("submissions/submissions.yaml", rules),
        ("submissions/wrong_answer/b.py", "1"),
        ("submissions/run_time_error/a.py", "2"),
    ];
    let solutions = read(&[GROUPED, SUBTASKS].concat(), &changes)
        .problem
        .solutions;
    assert_eq!(
        Vec::from_iter(
            solutions
                .iter()
                .map(|it| (it.expectations.len(), it.sets_time_limit))
        ),
        [(1, true), (4, false)]
    );
    let [usual, score, tests, own] = &solutions[1].expectations[..] else {
        panic!()
    };
    assert!(usual.permitted.is_empty() && usual.required.contains(&Verdict::WrongAnswer));
    assert!(own.permitted.contains(&Verdict::TimeLimit));
    assert_eq!(
        (&score.scope, &tests.scope),
        (&Scope::Group("secret/a".into()), &Scope::Tests(vec![1]))
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_setting_gives_a_problem_or_a_refusal_that_says_why(
        path in select(&["problem.yaml", "data/secret/testdata.yaml", "data/secret/b/test_group.yaml", "submissions/submissions.yaml"][..]),
        key in "type|limits|range|accept_score|max_score|require_pass|constants|grading|args|name|accepted|\\*/\\{",
        value in "-?[0-9]{1,20}|\\.inf|\\.nan|~|\\[[a-z0-9, ]{0,6}\\]|\\{score: \\[[0-9, ]{0,6}\\]\\}|[0-9]{1,3} -?[0-9]{1,3}|[ -~]{0,8}",
        base in select(&[OLYMPIAD, SUBTASKS][..]),
    ) {
        let base = [GROUPED, base, &LEGACY[6..]].concat();
        match try_read(&base, &[(path, &format!("'{key}': {value}\n"))]) {
            Ok(draft) => assert!(draft.problem.tests.len() >= 3),
            Err(error) => assert!([".yaml", "data/", "group"].iter().any(|place| error.to_string().contains(place)), "{error}"),
        }
    }
}

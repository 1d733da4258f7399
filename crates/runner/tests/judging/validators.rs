//! What the ICPC format gives to validators, and which of their scores it calls judge errors.

use podium_problem_core::{Convention, Extras, Problem, Protocol};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, LegacyGrader, Scorer};

use crate::checkers::{scored, scripted_checker};
use crate::harness::{Harness, printing, result};
use crate::interactive::interactive_problem;

/// The same script for a validator, and for an interactive validator.
fn problems(harness: &Harness, script: &str) -> [Problem; 2] {
    let input = printing(script);
    let mut batch = scored(harness, &input);
    batch.evaluate.checkers = vec![scripted_checker(harness, Convention::Icpc)];
    [
        batch,
        interactive_problem(harness, Protocol::Icpc, 1, &input),
    ]
}

#[test]
fn a_score_must_suit_its_group() {
    let harness = Harness::new();
    let bounded = |scorer| Group::new("all", Score::points(40), scorer, [0]);
    let legacy = bounded(Scorer::Grader(LegacyGrader::default()));
    let unbounded = Group {
        points: Score::ZERO,
        members: vec![GroupMember::Test {
            test: 0,
            weight: Score::ZERO,
        }],
        ..legacy.clone()
    };
    let (pass_fail, min) = (bounded(Scorer::AllOrNothing), bounded(Scorer::Min));
    for (group, is_open_ended, script, expected) in [
        (&pass_fail, false, "", "AC 40"),
        (&pass_fail, false, "write score.txt 40", "VE 0"),
        (&pass_fail, false, "write score_multiplier.txt 1", "VE 0"),
        (&unbounded, true, "write score.txt 500", "AC 500"),
        (&unbounded, true, "", "VE 0"),
        (&unbounded, true, "write score_multiplier.txt 1", "VE 0"),
        (&unbounded, true, "write score.txt -1", "VE 0"),
        (&min, true, "write score.txt 10", "PA 10"),
        (&min, true, "write score.txt 41", "VE 0"),
        (&legacy, false, "write score.txt", "AC 40"),
    ] {
        for mut problem in problems(&harness, &format!("{script}; exit 42")) {
            problem.scoring.groups = vec![group.clone()];
            problem.scoring.is_open_ended = is_open_ended;
            let report = harness.judge(problem);
            assert_eq!(result(&report), expected, "{script}: {report:?}");
        }
    }
}

#[test]
fn a_rejudge_runs_a_test_again_when_its_group_forbids_scores() {
    let harness = Harness::new();
    let [mut problem, _] = problems(&harness, "write score.txt 10; exit 42");
    let before = harness.judge(problem.clone());
    problem.scoring.groups[0].scorer = Scorer::AllOrNothing;
    assert_ne!(before.tests[0].key, harness.judge(problem).tests[0].key);
}

#[test]
fn a_validator_finds_the_submitted_files_and_takes_none_for_its_reply() {
    let harness = Harness::new();
    let script = "find scripted.c; find notes/a.txt; find table.txt; exit 42";
    for mut problem in problems(&harness, script) {
        let extras = Extras {
            files: vec![harness.file(("table.txt", "7"))],
            ..Extras::default()
        };
        problem.prepare.extras.insert("c".to_owned(), extras);
        let mut request = harness.request(problem);
        let more = [("notes/a.txt", "mine"), ("feedback/score.txt", "1")];
        request.files.extend(more.map(|file| harness.file(file)));
        assert_eq!(result(&harness.run(request)), "AC 40");
    }
}

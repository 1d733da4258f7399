//! The model's methods, and its stored form.

use std::collections::BTreeSet;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{
    Checker, Convention, Expectation, LimitOverride, NamedFile, OUTPUT_LANGUAGE, Problem, RunMode,
    Sample, Scope, Solution, Statement,
};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer};
use serde_json::json;

use crate::{blob, problem, program};

#[test]
fn an_override_for_the_language_wins_and_then_one_for_the_test() {
    let seconds = |language: Option<&str>, seconds| LimitOverride {
        language: language.map(str::to_owned),
        time: Some(Duration::from_secs(seconds)),
        memory: None,
    };
    let mut problem = problem();
    problem.limits.overrides = vec![seconds(Some("java"), 2), seconds(Some("python3"), 3)];
    problem.tests[1].limits = vec![seconds(None, 4), seconds(Some("python3"), 5)];
    for (test, language, expected) in [
        (0, "cpp", 1),
        (0, "python3", 3),
        (1, "cpp", 4),
        (1, "java", 2),
        (1, "python3", 5),
    ] {
        let limits = problem.limits.of(&problem.tests[test], language);
        assert_eq!(limits.time.as_secs(), expected, "test {test} in {language}");
        assert_eq!(limits.memory, problem.limits.memory);
    }
}

#[test]
fn only_an_output_only_problem_allows_output_files_and_nothing_else() {
    let allowed = |problem: &Problem| ["c", "java", OUTPUT_LANGUAGE].map(|id| problem.allows(id));
    let mut problem = problem();
    assert_eq!(allowed(&problem), [true, true, false]);
    problem.prepare.languages = vec!["java".to_owned()];
    assert_eq!(allowed(&problem), [false, true, false]);
    problem.run.mode = RunMode::OutputOnly;
    assert_eq!(allowed(&problem), [false, false, true]);
}

#[test]
fn removing_a_test_renumbers_nested_groups_and_expectations() {
    let mut problem = problem();
    let mut outer = Group::new("outer", Score::HUNDRED, Scorer::Min, [0]);
    outer.members.push(GroupMember::Group(Group::new(
        "inner",
        Score::ONE,
        Scorer::Min,
        [1, 2],
    )));
    problem.scoring.groups = vec![outer];
    problem.solutions.push(Solution {
        expectations: vec![Expectation {
            scope: Scope::Tests(vec![1, 2]),
            ..Expectation::default()
        }],
        ..Solution::default()
    });
    let before = problem.clone();
    problem.remove_test(3);
    assert_eq!(problem, before);

    problem.remove_test(1);
    assert_eq!(
        Vec::from_iter(problem.tests.iter().map(|it| &it.name)),
        ["0", "2"]
    );
    assert_eq!(problem.scoring.groups[0].tests(), [0, 1]);
    assert_eq!(
        problem.solutions[0].expectations[0].scope,
        Scope::Tests(vec![1])
    );
}

#[test]
fn judging_needs_tests_and_checkers_but_not_statements_or_solutions() {
    let mut problem = problem();
    problem.evaluate.checkers = vec![Checker::new(program("checker"), Convention::Icpc)];
    problem.attachments = vec![NamedFile::new("a.txt", blob("attachment"))];
    problem.statements.push(Statement {
        pdf: Some(blob("pdf")),
        assets: [("a.png".to_owned(), blob("picture"))].into(),
        ..Statement::default()
    });
    problem.samples.push(Sample {
        input: Some(blob("sample")),
        ..Sample::default()
    });
    problem.solutions.push(Solution {
        program: program("solution"),
        ..Solution::default()
    });
    let mut expected = BTreeSet::from(["input", "answer", "checker"].map(blob));
    assert_eq!(problem.judging_blobs(), expected);
    expected.extend(["attachment", "pdf", "picture", "sample", "solution"].map(blob));
    assert_eq!(problem.blobs(), expected);
}

#[test]
fn stored_limits_are_plain_numbers_and_missing_fields_get_defaults() {
    let stored = json!({"name": "Sum", "limits": {"time_ms": 1500, "source_bytes": 1024}});
    let mut expected = Problem::new("Sum");
    expected.limits.time = Duration::from_millis(1500);
    expected.limits.source = Some(ByteSize::kib(1));
    assert_eq!(serde_json::from_value::<Problem>(stored).unwrap(), expected);
    let written = serde_json::to_value(&expected).unwrap();
    assert_eq!(written["limits"]["time_ms"], 1500);
    assert_eq!(written["limits"]["memory_bytes"], 256 << 20);
}

#[test]
fn a_variant_gets_what_the_problem_gives_its_language_unless_it_is_named_itself() {
    let problem: Problem = serde_json::from_value(serde_json::json!({
        "prepare": {"languages": ["python3"], "extras": {"python3": {"entry": "grader.py"}, "*": {}}},
        "limits": {"overrides": [
            {"language": "python3", "time_ms": 3000, "memory_bytes": 1000},
            {"language": "cpython3", "time_ms": 9000},
        ]},
    }))
    .unwrap();
    assert!(problem.allows("cpython3") && !problem.allows("csharp"));
    let extras = problem.prepare.extras_for("cpython3").unwrap();
    assert_eq!(extras.entry.as_deref(), Some("grader.py"));
    let limits = problem.limits.of(&Default::default(), "cpython3");
    assert_eq!((limits.time.as_secs(), limits.memory.0), (9, 1000));
}

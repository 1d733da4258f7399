//! omegaUp packages.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{Comparison, Convention};
use podium_rules::scoring::Scorer;
use podium_rules::{Score, Verdict};
use proptest::prelude::proptest;

use super::{assert_refused, assert_warned, blob, groups, read, test_names, try_read};
use crate::archives::FileList;

pub const PACKAGE: &FileList = &[
    ("cases/easy.1.in", "1  \n"),
    ("cases/easy.1.out", "2"),
    ("cases/easy.2.in", "2\n"),
    ("cases/easy.2.out", "4\n"),
    ("cases/easy-2.in", "3\n"),
    ("cases/easy-2.out", "6\n"),
    ("testplan", "easy-2 7\neasy.1 3\neasy.2 0\n"),
    (
        "settings.json",
        r#"{"title": "Doblé", "limits": {"TimeLimit": 1500, "MemoryLimit": 67108864}}"#,
    ),
    ("statements/es.markdown", "Dobla el número.\n"),
];

#[test]
fn both_forms_of_testplan_give_normalized_groups() {
    for plan in [
        "easy-2 7\neasy.1 3\neasy.2 0\n",
        "# weights\n  easy.1\t1.5\neasy.2 1.5 # twice\neasy-2 1\neasy-2.in 7\nstray words here",
        "[easy]\nweight = 30\neasy.1.in\neasy.2.in\n\n[easy-2]\nweight=70\neasy-2.in\n",
        "[easy]\nWeight = \"0.3\"\n[easy-2]\nweight = 0.7\n",
    ] {
        let draft = read(PACKAGE, &[("testplan", plan)]);
        assert_eq!(groups(&draft), ["easy=30[0, 1]", "easy-2=70[2]"], "{plan}");
        assert_eq!(test_names(&draft), ["easy.1", "easy.2", "easy-2"]);
    }
    let unplanned = read(PACKAGE, &[("testplan", "-")]);
    assert_eq!(
        groups(&unplanned),
        ["easy=66.666667[0, 1]", "easy-2=33.333333[2]"]
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_weights_add_up_to_a_hundred_in_proportion(a in 0..999_u32, b in 0..999_u32, c in 1..999_u32, scale in -9..9_i32) {
        let [x, y, z] = [a, b, c].map(|weight| f64::from(weight) * 10_f64.powi(scale));
        let plan = format!("easy.1 {x}\neasy.2 {y}\neasy-2 {z}");
        let problem = read(PACKAGE, &[("testplan", &plan)]).problem;
        assert_eq!(problem.max_score(), Score::HUNDRED);
        let share = f64::from(c) / f64::from(a + b + c);
        assert!((problem.scoring.groups[1].points.as_f64() - 100.0 * share).abs() < 2e-6);
    }

    #[test]
    fn a_garbled_testplan_is_refused_or_adds_up_to_a_hundred(
        plan in r"(easy\.1|easy\.2|easy-2|\[easy\]|\[|weight|=|1|0|1e308|é|#| |\n){0,30}",
    ) {
        match try_read(PACKAGE, &[("testplan", &plan)]) {
            Ok(draft) => assert_eq!(draft.problem.max_score(), Score::HUNDRED),
            Err(error) => assert!(error.to_string().starts_with("testplan: "), "{error}"),
        }
    }
}

#[test]
fn cases_are_trimmed_as_an_upload_trims_them() {
    let test = read(PACKAGE, &[]).problem.tests.remove(0);
    assert_eq!((test.input, test.answer), (blob("1\n"), blob("2\n")));
}

#[test]
fn the_servers_dialect_is_read() {
    let settings = r#"{"Limits": {"TimeLimit": "1m0.5s", "MemoryLimit": -1, "OutputLimit": "2KiB"},
        "Validator": {"Name": "token-numeric", "Tolerance": 1e-9, "GroupScorePolicy": "min"}}"#;
    let problem = read(PACKAGE, &[("settings.json", settings)]).problem;
    assert_eq!(problem.limits.time, Duration::from_millis(60_500));
    assert_eq!(problem.limits.memory, ByteSize::mib(640));
    assert_eq!(problem.limits.output, ByteSize::kib(2));
    assert_eq!(
        problem.evaluate.comparison,
        Comparison::Numbers { tolerance: 1e-9 }
    );
    assert_eq!(problem.scoring.groups[0].scorer, Scorer::Min);
}

#[test]
fn an_unstated_output_limit_leaves_room_for_the_answers() {
    let long = "1\n".repeat(10_000);
    let draft = read(
        PACKAGE,
        &[("settings.json", "-"), ("cases/easy-2.out", &long)],
    );
    assert_eq!(draft.problem.limits.output, ByteSize(40_000));
    assert_eq!(draft.problem.limits.memory, ByteSize::mib(32));
    assert_warned(&draft, "states no limits");
}

#[test]
fn a_validator_is_found_under_any_of_omegaups_language_ids() {
    let draft = read(PACKAGE, &[("validator.cpp17-gcc", "")]);
    let checker = &draft.problem.evaluate.checkers[0];
    assert_eq!(checker.convention, Convention::Omegaup);
    assert_eq!(checker.program.language.as_deref(), Some("cpp"));
}

#[test]
fn examples_become_samples_and_keep_their_descriptions() {
    let statement = "Dobla.\n\n# Ejemplo\n\n||input\n9\n||output\n18\n||examplefile\na\n\
        ||description\nUno.\n||end\n\n# Otro\n||examplefile\na\n||end\n# Límites\n";
    let draft = read(
        PACKAGE,
        &[
            ("statements/es.markdown", statement),
            ("examples/a.in", "-> ../cases/easy.1.in"),
            ("examples/a.out", "-> ../cases/generated.out"),
        ],
    );
    assert_eq!(
        draft.statement_sources["statements/es.markdown"],
        "Dobla.\n\n# Ejemplo\n\n\n**#2**\n\nUno.\n\n\n# Límites\n"
    );
    let samples = draft.problem.samples.iter();
    assert_eq!(
        Vec::from_iter(samples.map(|it| (it.input.unwrap(), it.output.unwrap()))),
        [(blob("9\n"), blob("18\n")), (blob("1\n"), blob("2\n"))]
    );
    let tests = draft.problem.tests.iter();
    assert_eq!(
        Vec::from_iter(tests.map(|it| it.is_sample)),
        [true, false, false]
    );
}

#[test]
fn expected_results_are_out_of_a_hundred() {
    let plan = r#"{"solutions": [{"filename": "../solutions/half.cpp20-gcc", "verdict": "PA",
        "score_range": [0.3, 0.3]}, {"filename": "gone.py"}]}"#;
    let draft = read(
        PACKAGE,
        &[("tests/tests.json", plan), ("solutions/half.cpp20-gcc", "")],
    );
    let solution = &draft.problem.solutions[0];
    assert_eq!(solution.label, "PA, 30 points");
    assert_eq!(solution.program.language.as_deref(), Some("cpp"));
    assert_eq!(
        solution.expectations[0].verdicts,
        [Verdict::PartiallyAccepted]
    );
    assert_warned(&draft, "tests/gone.py");
}

#[test]
fn faults_and_missing_features_are_refused_by_name() {
    let lost = [("cases/easy.2.out", "-"), ("solutions/solution.py", "")];
    assert_refused(PACKAGE, &lost, "cases/easy.2.in has no answer");
    let stray = [
        ("settings.json", r#"{"validator": {"name": "token"}}"#),
        ("validator.py", ""),
    ];
    assert_refused(PACKAGE, &stray, "remove validator.py");
    for (path, content, words) in [
        ("cases/easy.1.in", "<ejecucion>", "Karel"),
        (
            "settings.json",
            r#"{"misc": {"languages": "kp,kj"}}"#,
            "Karel",
        ),
        (
            "settings.json",
            r#"{"validator": {"name": "custom"}}"#,
            "custom validator",
        ),
        (
            "settings.json",
            r#"{"limits": {"TimeLimit": "1,5"}}"#,
            "limits.TimeLimit is \"1,5\"",
        ),
        ("settings.json", "{\n\"title\": }", "line 2"),
        ("validator.py2", "", "python2 to run validator.py2"),
        ("testplan", "", "no weight to easy-2, easy.1, easy.2"),
        ("testplan", "easy.1 1\neasy.2 1", "no weight to easy-2"),
        (
            "testplan",
            "easy.1 1\nhard 1",
            "line 2: there is no cases/hard.in",
        ),
        ("testplan", "easy.1 1.2.3", "\"1.2.3\" is not a weight"),
        ("testplan", "easy.1 12,5", "\"12,5\" is not a weight"),
        (
            "testplan",
            "easy.1 0\neasy.2 0\neasy-2 0",
            "add up to nothing",
        ),
        ("testplan", "[easy]\neasy.1.in", "[easy] has no weight"),
    ] {
        assert_refused(PACKAGE, &[(path, content)], words);
    }
}

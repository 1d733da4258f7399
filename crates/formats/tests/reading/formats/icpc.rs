//! ICPC packages: tests, limits, validators and labels.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{Comparison, Convention, Passes, RunMode, TokenRules};

use super::{assert_refused, assert_warned, blob, file_names, read, test_names};
use crate::archives::FileList;

pub const LEGACY: &FileList = &[
    ("problem.yaml", "name: Sum\n"),
    (
        "problem_statement/problem.en.tex",
        "\\problemname{Add Them}\nAdd.",
    ),
    ("data/sample/1.in", "0 0\n"),
    ("data/sample/1.ans", "0\n"),
    ("data/secret/1.in", "1 2\n"),
    ("data/secret/1.ans", "3\n"),
    ("submissions/accepted/sum.py", "print(3)\n"),
];

#[test]
fn tests_run_in_plain_lexicographic_order_with_groups_among_them() {
    let names = ["10", "2", "1-b", "1a/z", "B"];
    let files = names
        .iter()
        .flat_map(|name| ["in", "ans"].map(|end| format!("data/secret/{name}.{end}")));
    let files = Vec::from_iter(files);
    let draft = read(
        LEGACY,
        &Vec::from_iter(files.iter().map(|path| (&**path, "1\n"))),
    );
    assert_eq!(
        test_names(&draft),
        [
            "sample/1",
            "secret/1",
            "secret/1-b",
            "secret/10",
            "secret/1a/z",
            "secret/2",
            "secret/B"
        ]
    );
}

#[test]
fn the_time_limit_comes_from_the_first_place_that_states_it() {
    let sources = [
        ("problem.yaml", "limits: {time_limit: 4}"),
        (
            "domjudge-problem.ini",
            "timelimit = '2.5'\ncolor = \"#ff0000\"\n",
        ),
        (".timelimit", "0.75\n"),
    ];
    for (first, milliseconds) in [(0, 4000), (1, 2500), (2, 750)] {
        let draft = read(LEGACY, &sources[first..]);
        assert_eq!(
            (draft.problem.limits.time, draft.inference),
            (Duration::from_millis(milliseconds), None)
        );
    }
    assert_warned(&read(LEGACY, &sources), "overruled");
    assert_eq!(read(LEGACY, &sources).problem.color.unwrap(), "#ff0000");
    for (metadata, multiplier) in [
        ("", 5.0),
        ("limits: {time_multiplier: 1.5}", 1.5),
        ("problem_format_version: 2025-09", 2.0),
        (
            "problem_format_version: 2025-09\nlimits: {time_multipliers: {ac_to_time_limit: 3}}",
            3.0,
        ),
    ] {
        assert_eq!(
            read(LEGACY, &[("problem.yaml", metadata)])
                .inference
                .unwrap()
                .multiplier,
            multiplier
        );
    }
}

#[test]
fn names_and_limits_have_the_formats_defaults() {
    let draft = read(
        LEGACY,
        &[(
            "problem.yaml",
            "limits:\n  memory: 512\n  code: 64\nflavour: mint\n",
        )],
    );
    let limits = &draft.problem.limits;
    assert_eq!(
        (limits.memory, limits.output, limits.source),
        (
            ByteSize::mib(512),
            ByteSize::mib(8),
            Some(ByteSize::kib(64))
        )
    );
    assert_eq!(draft.problem.name, "Add Them");
    assert_warned(&draft, "flavour");
    assert_eq!(
        read(LEGACY, &[("problem.yaml", "name: {de: Summe, en: Sum}")])
            .problem
            .name,
        "Sum"
    );
}

#[test]
fn a_groups_validator_flags_are_added_to_those_of_the_problem() {
    let changes = [
        (
            "problem.yaml",
            "validator_flags: case_sensitive float_tolerance 1e-3",
        ),
        (
            "data/secret/testdata.yaml",
            "output_validator_flags: float_absolute_tolerance 0.5",
        ),
    ];
    let problem = read(LEGACY, &changes).problem;
    let rules = TokenRules {
        case_sensitive: true,
        absolute_tolerance: Some(1e-3),
        relative_tolerance: Some(1e-3),
        space_sensitive: false,
    };
    assert_eq!(problem.evaluate.comparison, Comparison::Tokens(rules));
    let own = Comparison::Tokens(TokenRules {
        absolute_tolerance: Some(0.5),
        ..rules
    });
    assert_eq!(
        (problem.tests[0].comparison, problem.tests[1].comparison),
        (None, Some(own))
    );
}

#[test]
fn validators_are_found_in_either_folder() {
    let custom = [
        (
            "problem.yaml",
            "validation: custom\nvalidator_flags: strict",
        ),
        ("output_validators/one/check.cpp", "1"),
        ("output_validators/one/check.h", "2"),
        ("output_validators/two.py", "3"),
        ("output_validators/README.md", "4"),
    ];
    let problem = read(LEGACY, &custom).problem;
    let checkers = &problem.evaluate.checkers;
    assert_eq!(
        (checkers.len(), checkers[0].convention),
        (2, Convention::Icpc)
    );
    assert_eq!(
        file_names(&checkers[0].program.files),
        ["check.cpp", "check.h"]
    );
    assert_eq!(problem.tests[1].checker_arguments, ["strict"]);
    assert_warned(
        &read(LEGACY, &custom[1..]),
        "does not say validation: custom",
    );

    let passes = [
        (
            "problem.yaml",
            "validation: custom multi-pass\nlimits: {validation_passes: 26}",
        ),
        ("output_validator/check.py", "1"),
    ];
    assert_eq!(
        read(LEGACY, &passes).problem.run.passes,
        Passes::OnRequest { at_most: 26 }
    );
}

#[test]
fn an_interactive_problem_shows_its_transcripts_and_hides_its_files() {
    let changes = [
        ("problem.yaml", "validation: custom interactive"),
        ("output_validators/talk.c", "1"),
        ("data/sample/2.interaction", ">1\n<2\n"),
        ("data/secret/1.ans", "-"),
    ];
    let problem = read(LEGACY, &changes).problem;
    assert!(matches!(problem.run.mode, RunMode::Interactive(_)));
    let shown = Vec::from_iter(
        problem
            .samples
            .iter()
            .map(|it| (it.input, it.output, it.interaction)),
    );
    assert_eq!(shown, [(None, None, Some(blob(">1\n<2\n")))]);
}

#[test]
fn a_test_of_2025_has_arguments_files_and_constants() {
    let changes = [
        (
            "problem.yaml",
            "problem_format_version: 2025-09\nconstants: {most: {value: 9, word: nine}}\nlanguages: [cppgmp, python3]",
        ),
        ("data/secret/1.yaml", "args: [--most, '{{most}}']"),
        ("data/secret/1.in", "{{most}}\n"),
        ("data/secret/1.files/map.txt", "#"),
        ("data/sample/1.out", "zero\n"),
        ("include/python3/main.py", "{{most.word}} {{1}}\n"),
        ("statement/problem.sv.md", "At most {{most}}."),
    ];
    let draft = read(LEGACY, &changes);
    let (problem, test) = (&draft.problem, &draft.problem.tests[1]);
    assert_eq!(
        (
            test.arguments.join(" "),
            file_names(&test.files),
            test.input
        ),
        ("--most 9".into(), vec!["map.txt"], blob("{{most}}\n"))
    );
    let extras = &problem.prepare.extras["python3"];
    assert_eq!(
        (extras.files[0].blob, extras.entry.as_deref()),
        (blob("nine {{1}}\n"), Some("main.py"))
    );
    assert_eq!(
        draft.statement_sources["statement/problem.sv.md"],
        "At most 9."
    );
    assert_eq!(problem.samples[0].output, Some(blob("zero\n")));
    assert_eq!(problem.prepare.languages, ["cpp", "python3"]);
}

#[test]
fn an_output_only_problem_publishes_its_inputs_under_distinct_names() {
    let problem = read(
        LEGACY,
        &[(
            "problem.yaml",
            "problem_format_version: 2025-09\ntype: submit-answer",
        )],
    )
    .problem;
    assert_eq!(
        file_names(&problem.attachments),
        ["sample-1.in", "secret-1.in"]
    );
    assert_eq!(problem.tests[1].output_file(), "secret-1.out");
}

#[test]
fn labels_come_from_folders_and_tags() {
    let changes = [
        (
            "submissions/accepted/old.py",
            "#!/usr/bin/python2\n# @EXPECTED_RESULTS@: TIMELIMIT\n",
        ),
        ("submissions/accepted/sum", "built"),
        (
            "submissions/mixed/either.c",
            "// @EXPECTED_RESULTS@: CORRECT, TIMELIMIT\n",
        ),
        ("submissions/slow/any.c", "1"),
    ];
    let draft = read(LEGACY, &changes);
    let seen = draft.problem.solutions.iter().map(|it| {
        let verdicts = it.expectations.iter().flat_map(|it| &it.verdicts);
        format!(
            "{} {:?} {}",
            it.name,
            it.program.language,
            Vec::from_iter(verdicts.map(|it| it.code())).join("|")
        )
    });
    let expected = [
        "accepted/old.py Some(\"python2\") AC",
        "accepted/sum.py None AC",
        "mixed/either.c None AC|TLE",
        "slow/any.c None ",
    ];
    assert_eq!(Vec::from_iter(seen), expected);
    assert_warned(&draft, "submissions/accepted/sum.");
}

#[test]
fn faults_are_refused_by_name() {
    for (path, content, words) in [
        (
            "problem.yaml",
            "validation: custom",
            "asks for a custom output validator, and the package has none",
        ),
        ("problem.yaml", "type: interactive", "the package has none"),
        ("problem.yaml", "type: essay", "type is \"essay\""),
        (
            "problem.yaml",
            "problem_format_version: 2031-01",
            "problem_format_version is",
        ),
        (
            "problem.yaml",
            "limits: {memory: lots}",
            "limits.memory is \"lots\"",
        ),
        (
            "problem.yaml",
            "limits: {time_limit: 0}",
            "a time limit must be between",
        ),
        (
            "problem.yaml",
            "name: [",
            "problem.yaml: this is not valid YAML",
        ),
        (
            "problem.yaml",
            "validator_flags: fuzzy",
            "no flag \"fuzzy\"",
        ),
        (
            "problem.yaml",
            "validator_flags: float_tolerance",
            "needs a tolerance",
        ),
        (
            "problem.yaml",
            "type: scoring\ngrading: {objective: min}",
            "objective: min",
        ),
        (
            "domjudge-problem.ini",
            "special_compare = fuzzy",
            "special_compare names \"fuzzy\"",
        ),
        (".timelimit", "fast", ".timelimit: it should hold"),
        ("data/secret/1.ans", "-", "data/secret/1.in has no answer"),
        (
            "data/secret/test_group.yaml",
            "static_validation_score: 5",
            "static validation",
        ),
        (
            "submissions/submissions.yaml",
            "accepted: {permitted: [OK]}",
            "write AC, WA, TLE or RTE",
        ),
    ] {
        assert_refused(LEGACY, &[(path, content)], words);
    }
    assert_warned(
        &read(
            LEGACY,
            &[
                ("data/secret/big one.in", "1"),
                ("data/secret/big one.ans", "1"),
            ],
        ),
        "data/secret/big one.in",
    );
}

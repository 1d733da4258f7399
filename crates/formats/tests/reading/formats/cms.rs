//! CMS's italy_yaml tasks and TPS exports.

use podium_problem_core::{Protocol, RunMode};
use podium_rules::scoring::Scorer;
use proptest::prelude::proptest;

use super::{assert_refused, blob, file_names, groups, read, test_names};
use crate::archives::FileList;

pub const ITALY: &FileList = &[
    (
        "task.yaml",
        "name: sum\ntitle: Più\ntime_limit: 0.5\nmemory_limit: 64\n",
    ),
    (
        "gen/GEN",
        "# ST: 30\n#COPY: att/x\n\n#ST: 70 \n#STNAME: big\n5 # five\n# 6\n7\n",
    ),
    ("input/input0.txt", "0\n"),
    ("input/input1.txt", "1\n"),
    ("input/input2.txt", "2\n"),
    ("output/output0.txt", "0\n"),
    ("output/output1.txt", "2\n"),
    ("output/output2.txt", "4\n"),
    ("att/sum.input0.txt", "9\n"),
    ("att/sum.output0.txt", "18\n"),
];

pub const TPS: &FileList = &[
    (
        "problem.json",
        r#"{"code": "sum", "name": "Süm", "task_type": "Batch", "time_limit": 2.5,
            "memory_limit": 268435456, "task_type_params": "{}"}"#,
    ),
    ("tests/0-01.in", "0\n"),
    ("tests/0-01.out", "0\n"),
    ("tests/1-01.in", "1\n"),
    ("tests/1-01.out", "2\n"),
    (
        "subtasks/00-samples.json",
        r#"{"score": 0, "testcases": ["0-01"]}"#,
    ),
    (
        "subtasks/01-all.json",
        r#"{"score": 100, "testcases": ["0-01", "1-01"]}"#,
    ),
    ("graders/grader.cpp", ""),
    ("graders/sum.h", ""),
];

fn protocol(mode: RunMode) -> (Protocol, u32) {
    let RunMode::Interactive(interactor) = mode else {
        panic!("{mode:?} is not interactive");
    };
    (interactor.protocol, interactor.processes)
}

#[test]
fn gen_defines_the_subtasks_and_named_files_are_the_default() {
    let draft = read(ITALY, &[]);
    assert_eq!(test_names(&draft), ["000", "001", "002"]);
    assert_eq!(groups(&draft), ["1=30[0]", "big=70[1, 2]"]);
    let [input, output] = ["input.txt", "output.txt"].map(|name| Some(name.to_owned()));
    assert_eq!(draft.problem.run.mode, RunMode::Files { input, output });
    assert_eq!(draft.problem.samples[0].output, Some(blob("18\n")));
    let streams = read(ITALY, &[("task.yaml", "infile: ''\noutfile: \"\"")]);
    assert_eq!(streams.problem.run.mode, RunMode::Streams);
}

#[test]
fn a_stated_score_type_comes_before_gen() {
    for (kind, parameters, scorer, expected) in [
        ("Sum", "2.5", Scorer::Sum, &["tests=7.5[0, 1, 2]"][..]),
        (
            "GroupMul",
            "[[40, 1], [60, 2]]",
            Scorer::Product,
            &["1=40[0]", "2=60[1, 2]"],
        ),
        (
            "GroupMin",
            "[[9, '00[02]'], [1, ['001']]]",
            Scorer::Min,
            &["1=9[0, 2]", "2=1[1]"],
        ),
        (
            "GroupThreshold",
            "[[5, 3, 0.5]]",
            Scorer::AtMost(0.5),
            &["1=5[0, 1, 2]"],
        ),
    ] {
        let task = format!("n_input: 3\nscore_type: {kind}\nscore_type_parameters: {parameters}");
        let draft = read(ITALY, &[("task.yaml", &task)]);
        assert_eq!(groups(&draft), expected);
        assert_eq!(draft.problem.scoring.groups[0].scorer, scorer);
    }
    let shared = read(
        ITALY,
        &[("task.yaml", "total_value: 200"), ("gen/GEN", "-")],
    );
    assert_eq!(groups(&shared), ["tests=200[0, 1, 2]"]);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn comments_and_blanks_in_gen_move_no_test(
        noise in proptest::collection::vec("[ \t]{0,2}(#[a-zé #:]{0,8})?", 5),
        cut in 1..3_usize,
    ) {
        let mut lines = vec!["#ST: 1", "a", "b b", "#COPY: c"];
        lines.insert(cut + 1, " # ST : 99");
        let plan = String::from_iter(lines.iter().zip(&noise).map(|(a, b)| format!("{b}\n{a}\n")));
        let groups = read(ITALY, &[("gen/GEN", &plan)]).problem.scoring.groups;
        assert_eq!(groups[0].tests(), Vec::from_iter(0..cut));
        assert_eq!(groups[1].tests(), Vec::from_iter(cut..3));
    }
}

#[test]
fn an_old_manager_that_writes_to_its_first_path_is_recognized() {
    for (manager, is_reversed) in [
        ("fopen(argv[1], \"w\")", true),
        ("fopen(argv[1], \"r\")", false),
    ] {
        let changes = [
            ("check/manager.cpp", manager),
            ("check/manager", "\x7fELF"),
            ("sol/stub.c", ""),
        ];
        let problem = read(ITALY, &changes).problem;
        let uses_fifos = true;
        assert_eq!(
            protocol(problem.run.mode),
            (
                Protocol::Cms {
                    uses_fifos,
                    is_reversed
                },
                1
            )
        );
        assert_eq!(problem.prepare.languages, ["c"]);
    }
}

#[test]
fn an_output_only_task_hands_out_its_inputs() {
    let problem = read(ITALY, &[("task.yaml", "output_only: True")]).problem;
    assert_eq!(problem.tests[1].output_file(), "output_001.txt");
    assert!(file_names(&problem.attachments).contains(&"input_002.txt"));
}

#[test]
fn check_comments_label_a_solution_by_subtask() {
    let source = "// @check-accepted: 1\n// @check-wrong-answer: b*\n";
    let solutions = read(ITALY, &[("sol/half.cpp", source)]).problem.solutions;
    let scopes = solutions[0]
        .expectations
        .iter()
        .map(|it| format!("{:?}", it.scope));
    assert_eq!(Vec::from_iter(scopes), ["Group(\"1\")", "Group(\"big\")"]);
}

#[test]
fn a_tps_export_shares_tests_and_compiles_its_grader_in() {
    let draft = read(TPS, &[]);
    assert_eq!(groups(&draft), ["00-samples=0[0]", "01-all=100[0, 1]"]);
    let extras = &draft.problem.prepare.extras["cpp"];
    assert_eq!(file_names(&extras.files), ["sum.h", "grader.cpp"]);
    assert_eq!(extras.rename_to.as_deref(), Some("sum.cpp"));

    let parameters = r#"{\"task_type_parameters_Communication_num_processes\": 2}"#;
    let task = TPS[0]
        .1
        .replace("Batch", "Communication")
        .replace("{}", parameters);
    let problem = read(TPS, &[("problem.json", &task), ("graders/manager.cpp", "")]).problem;
    let streams = Protocol::Cms {
        uses_fifos: false,
        is_reversed: false,
    };
    assert_eq!(protocol(problem.run.mode), (streams, 2));
}

#[test]
fn faults_and_missing_features_are_refused_by_name() {
    let notice = TPS[0].1.replace("Batch", "Notice");
    for (base, path, content, words) in [
        (
            ITALY,
            "output/output1.txt",
            "-",
            "input/input1.txt has no answer",
        ),
        (
            ITALY,
            "input/input1.txt",
            "-",
            "input/input1.txt is missing",
        ),
        (ITALY, "gen/GEN", "#ST: many", "gen/GEN: line 1"),
        (
            ITALY,
            "task.yaml",
            "time_limit: 1,5",
            "time_limit is \"1,5\"",
        ),
        (
            ITALY,
            "task.yaml",
            "output_only_testcases: 1, 3",
            "numbers of tests below 3",
        ),
        (
            ITALY,
            "check/checker.cpp",
            "#include \"testlib.h\"",
            "testlib.h, which",
        ),
        (TPS, "tests/1-01.out", "-", "tests/1-01.in has no answer"),
        (
            TPS,
            "subtasks/01-all.json",
            r#"{"score": 1, "testcases": ["9"]}"#,
            "testcases.1 is \"9\"",
        ),
        (TPS, "problem.json", &notice, "task type Notice"),
        (
            TPS,
            "problem.json",
            r#"{"type": "Batch"}"#,
            "TPS source repository",
        ),
    ] {
        assert_refused(base, &[(path, content)], words);
    }
}

//! CMS's TwoSteps and BatchAndOutput tasks, its statements, and what it adds to a submission.

use podium_problem_core::{Problem, Protocol, RunMode, Scope, SubmittedOutput};

use super::cms::{ITALY, TPS};
use super::{assert_refused, assert_warned, file_names, read};

fn tps_task(kind: &str, parameters: &str) -> String {
    let task = TPS[0].1.replace("Batch", kind);
    task.replace("\"{}\"", parameters)
}

fn submitted_outputs(problem: &Problem) -> Vec<SubmittedOutput> {
    Vec::from_iter(problem.tests.iter().map(|test| test.submitted_output))
}

#[test]
fn eval_is_defined_without_restricting_the_languages() {
    let alone = tps_task("Batch", r#"["alone", ["", ""], "diff"]"#);
    for draft in [read(ITALY, &[]), read(TPS, &[("problem.json", &alone)])] {
        let extras = &draft.problem.prepare.extras;
        let macros = ["c", "cpp", "pascal"].map(|it| extras[it].compiler_arguments.join(" "));
        assert_eq!(macros, ["-DEVAL", "-DEVAL", "-dEVAL"]);
        assert_eq!(extras["java"].runtime_options, ["-Deval=true"]);
        assert!(draft.problem.allows("go"));
    }
}

#[test]
fn only_an_italy_yaml_checker_is_compiled_with_eval() {
    let arguments = |problem: Problem| {
        problem.evaluate.checkers[0]
            .program
            .compiler_arguments
            .clone()
    };
    let italy = read(ITALY, &[("check/checker.cpp", "")]).problem;
    assert_eq!(arguments(italy), ["-DEVAL"]);
    assert!(arguments(read(TPS, &[("checker/checker.cpp", "")]).problem).is_empty());
}

#[test]
fn a_manager_without_stubs_talks_over_the_standard_streams() {
    let problem = read(ITALY, &[("check/manager.cpp", ""), ("sol/sum.h", "")]).problem;
    let RunMode::Interactive(interactor) = problem.run.mode else {
        panic!("the task is not interactive");
    };
    assert!(matches!(
        interactor.protocol,
        Protocol::Cms {
            uses_fifos: false,
            ..
        }
    ));
    assert_eq!(file_names(&problem.prepare.extras["c"].files), ["sum.h"]);
}

#[test]
fn a_tps_grader_brings_the_sources_that_it_uses() {
    let changes = [
        ("graders/grader.cpp", "#include \"io.cpp\"\n"),
        ("graders/io.cpp", ""),
        ("graders/grader.java", ""),
        ("graders/Reader.java", ""),
        ("graders/sum.java", ""),
    ];
    let extras = read(TPS, &changes).problem.prepare.extras;
    let names = |language: &str| file_names(&extras[language].files);
    assert_eq!(names("cpp"), ["sum.h", "grader.cpp", "io.cpp.inc"]);
    assert_eq!(names("java"), ["Reader.java", "grader.java"]);
}

#[test]
fn the_second_protocol_of_tps_lists_its_parameters() {
    let task = tps_task("Batch", r#"["grader", ["a.in", "a.out"], "diff"]"#);
    let [input, output] = ["a.in", "a.out"].map(|name| Some(name.to_owned()));
    let problem = read(TPS, &[("problem.json", &task)]).problem;
    assert_eq!(problem.run.mode, RunMode::Files { input, output });

    let task = tps_task("Communication", r#"[3, "stub", "fifo_io"]"#);
    let problem = read(TPS, &[("problem.json", &task), ("graders/manager.cpp", "")]).problem;
    let RunMode::Interactive(interactor) = problem.run.mode else {
        panic!("the task is not interactive");
    };
    assert_eq!(interactor.processes, 3);
    assert!(matches!(
        interactor.protocol,
        Protocol::Cms {
            uses_fifos: true,
            ..
        }
    ));
}

#[test]
fn a_two_steps_task_compiles_its_manager_into_the_submission() {
    let task = tps_task("TwoSteps", "\"\"");
    let tps = read(TPS, &[("problem.json", &task), ("graders/manager.c", "")]).problem;
    assert_eq!(tps.run.mode, RunMode::TwoSteps);
    assert_eq!(tps.prepare.languages, ["cpp", "c"]);
    assert_eq!(
        file_names(&tps.prepare.extras["c"].files),
        ["sum.h", "manager.c"]
    );

    let changes = [("task.yaml", "task_type: TwoSteps"), ("sol/manager.c", "")];
    let italy = read(ITALY, &changes).problem;
    assert_eq!(
        (italy.run.mode, italy.solutions),
        (RunMode::TwoSteps, vec![])
    );

    let changes = [("problem.json", &*task), ("graders/grader.cpp", "-")];
    assert_refused(TPS, &changes, "needs a manager or a grader");
}

#[test]
fn a_mixed_task_hands_out_only_the_inputs_that_a_file_can_answer() {
    use SubmittedOutput::{Never, Optional, Required};
    for lists in [
        "output_only_testcases: '0'\noutput_optional_testcases: 0, 002",
        "output_only_testcases: 0\noutput_optional_testcases: [2]",
    ] {
        let changes = [
            ("task.yaml", lists),
            ("check/checker.py", ""),
            ("att/sum.input0.txt", "-"),
        ];
        let problem = read(ITALY, &changes).problem;
        assert_eq!(submitted_outputs(&problem), [Required, Never, Optional]);
        assert_eq!(problem.tests[2].output_file(), "output_002.txt");
        assert_eq!(
            file_names(&problem.attachments)[1..],
            ["input_000.txt", "input_002.txt"]
        );
        assert!(problem.evaluate.checkers[0].gets_test_kind);
        assert!(problem.allows("output") && problem.allows("c"));
    }
    let plain = read(ITALY, &[("task.yaml", "output_only_testcases: ''")]).problem;
    assert!(!plain.allows("output"));

    let task = tps_task("BatchAndOutput", "\"\"");
    let changes = [
        ("problem.json", &*task),
        (
            "subtasks/00-samples.json",
            r#"{"score": 0, "testcases": ["0-01"], "output_only": true}"#,
        ),
        (
            "subtasks/01-all.json",
            r#"{"score": 100, "testcases": ["0-01", "1-01"], "output_optional": true}"#,
        ),
    ];
    let problem = read(TPS, &changes).problem;
    assert_eq!(submitted_outputs(&problem), [Required, Optional]);
    assert_eq!(problem.tests[1].output_file(), "output_1-01.txt");
}

#[test]
fn a_label_leaves_out_the_tests_that_only_a_file_can_answer() {
    let changes = [
        ("task.yaml", "output_only_testcases: 1"),
        (
            "sol/half.c",
            "// @check-accepted: *\n// @check-zero-score: big\n",
        ),
        ("sol/solution.c", ""),
    ];
    let solutions = read(ITALY, &changes).problem.solutions;
    let scopes = |index: usize| {
        Vec::from_iter(
            solutions[index]
                .expectations
                .iter()
                .map(|it| it.scope.clone()),
        )
    };
    assert_eq!(scopes(0), [Scope::Group("1".into()), Scope::Tests(vec![2])]);
    assert_eq!(scopes(1), [Scope::Tests(vec![0, 2])]);
}

#[test]
fn a_statement_is_kept_in_each_language_and_a_pdf_that_is_left_out_is_named() {
    let changes = [
        ("task.yaml", "primary_language: sl"),
        ("statement/english.pdf", "en"),
        ("statement/filipino.pdf", "fil"),
        ("statement/German.PDF", "de"),
        ("statement/klingon.pdf", "tlh"),
        ("statement/slovene.pdf", "sl"),
        ("statement/statement.pdf", "sl"),
        ("testo/testo.pdf", "an old draft"),
    ];
    let draft = read(ITALY, &changes);
    let mut languages = Vec::from_iter(draft.statement_files.iter().map(|it| &*it.language));
    languages[1..].sort_unstable();
    assert_eq!(languages, ["sl", "de", "en", "fil"]);
    assert_warned(&draft, "statement/klingon.pdf is left out: name it");
    assert_warned(
        &draft,
        "testo/testo.pdf is left out: statement/slovene.pdf has",
    );
    assert!(
        draft
            .warnings
            .iter()
            .all(|it| !it.contains("statement.pdf"))
    );

    let changes = [
        ("statement/czech.tex", "\\includegraphics{tree}"),
        ("statement/tree.pdf", ""),
    ];
    let draft = read(ITALY, &changes);
    assert_eq!(
        (&*draft.statement_files[0].language, draft.warnings.len()),
        ("cs", 0)
    );
}

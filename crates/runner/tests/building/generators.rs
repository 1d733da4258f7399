//! Packages whose tests and answers are built by running their programs.

use std::fs::{self, File};
use std::path::Path;
use std::sync::Arc;

use podium_formats::export;
use podium_problem_core::{BlobStore, Problem};
use podium_rules::Verdict;
use podium_runner::Watch;
use podium_runner::import::{ImportError, Imported, import};
use podium_runner::verify::verify;

use crate::slot;

type Files<'a> = [(&'a str, &'a str)];

const DOUBLE: &str = include_str!("files/double.c");
const DOUBLE_SMALL: &str = include_str!("files/double_small.c");
const GENERATE: &str = include_str!("files/generate.c");
const VALIDATE: &str = include_str!("files/validate.c");
const XML: &str = include_str!("files/problem.xml");

const POLYGON: &Files = &[
    ("problem.xml", XML),
    ("files/gen.c", GENERATE),
    ("files/val.c", VALIDATE),
    ("files/check.c", include_str!("files/check.c")),
    ("files/interact.c", include_str!("files/interact.c")),
    ("solutions/double.c", DOUBLE),
    ("solutions/small.c", DOUBLE_SMALL),
    ("tests/01", "1\r\n"),
];

const SIO2: &Files = &[
    ("in/dbl0.in", "1\n"),
    ("in/dbl1a.in", "replaced\n"),
    ("out/dbl0.out", "2 \n"),
    ("prog/dbl.c", DOUBLE),
    ("prog/dblb1.c", DOUBLE_SMALL),
    ("prog/dblingen.c", GENERATE),
    ("prog/dblinwer.c", VALIDATE),
];

struct Host {
    folder: tempfile::TempDir,
    blobs: BlobStore,
}

impl Host {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let blobs = BlobStore::open(folder.path().join("blobs")).unwrap();
        Self { folder, blobs }
    }

    fn write(&self, base: &Files, changes: &Files) -> std::path::PathBuf {
        let root = self.folder.path().join("task");
        for (name, content) in base.iter().chain(changes) {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), content).unwrap();
        }
        root
    }

    fn open(&self, path: &Path) -> Result<Imported, ImportError> {
        import(path, &self.blobs, &[slot(), slot()], &Watch::default())
    }

    fn import(&self, base: &Files, changes: &Files) -> Imported {
        self.open(&self.write(base, changes)).unwrap()
    }

    /// Each test as `input>answer`.
    fn tests(&self, problem: &Problem) -> Vec<String> {
        let text = |id| String::from_utf8(self.blobs.read(id).unwrap()).unwrap();
        let tests = problem.tests.iter();
        tests
            .map(|it| format!("{}>{}", text(it.input), text(it.answer)).replace('\n', ""))
            .collect()
    }

    fn results(&self, problem: &Problem) -> Vec<(Verdict, String)> {
        let problem = Arc::new(problem.clone());
        let verified = verify(&problem, &self.blobs, &[slot()], false, &Watch::default());
        let reports = verified.unwrap().into_iter().map(|it| it.report.unwrap());
        reports
            .map(|it| (it.verdict, it.score.to_string()))
            .collect()
    }
}

#[test]
fn a_polygon_standard_package_is_built_and_its_export_judges_alike_elsewhere() {
    let host = Host::new();
    let statement = [
        (
            "statements/english/problem.tex",
            r"\includegraphics{Square.EPS} Double it.",
        ),
        (
            "statements/english/square.eps",
            include_str!("files/square.eps"),
        ),
        (
            "statements/.pdf/english/problem.pdf",
            "version https://git-lfs",
        ),
    ];
    let imported = host.import(POLYGON, &statement);
    let problem = &imported.problem;
    assert_eq!(imported.format, "Polygon standard");
    assert_eq!(host.tests(problem), ["1>2", "20>40", "30>60", "40>80"]);
    assert_eq!(problem.statements[0].assets.len(), 1);
    assert_eq!(problem.statements[0].pdf, None);
    assert!(imported.warnings[0].contains("made with solutions/double.c"));
    assert!(imported.warnings[1].contains("is not a PDF"));
    let results = host.results(problem);
    let verdicts = Vec::from_iter(results.iter().map(|(verdict, _)| *verdict));
    assert_eq!(verdicts, [Verdict::Accepted, Verdict::WrongAnswer]);

    let elsewhere = Host::new();
    let path = elsewhere.folder.path().join("double.zip");
    export::write(problem, &host.blobs, File::create(&path).unwrap()).unwrap();
    let again = elsewhere.open(&path).unwrap().problem;
    assert_eq!(&again, problem);
    assert_eq!(elsewhere.results(&again), results);
}

#[test]
fn an_interactive_packages_answers_are_what_the_interactor_writes() {
    let interactor = r#"<assets><interactor><source path="files/interact.c"/></interactor>"#;
    let host = Host::new();
    let imported = host.import(
        POLYGON,
        &[("problem.xml", &XML.replace("<assets>", interactor))],
    );
    assert_eq!(
        host.tests(&imported.problem)[..2],
        ["1>2 said", "20>40 said"]
    );
}

#[test]
fn a_sio2_generator_replaces_inputs_and_only_missing_answers_are_made() {
    let host = Host::new();
    let problem = host.import(SIO2, &[]).problem;
    assert_eq!(host.tests(&problem), ["1>2 ", "3>6", "40>80"]);
    let scores = host.results(&problem).into_iter().map(|(_, score)| score);
    assert_eq!(Vec::from_iter(scores), ["100", "50"]);
}

#[test]
fn a_sio2_generator_may_be_a_script_that_reads_its_neighbours() {
    let script = [
        ("prog/dblingen.sh", include_str!("files/generate.sh")),
        ("prog/names.txt", "dbl1a.in dbl1b.in"),
    ];
    let host = Host::new();
    assert_eq!(
        host.tests(&host.import(SIO2, &script).problem),
        ["1>2 ", "7>14", "7>14"]
    );
}

#[test]
fn repositories_without_answers_get_them_from_the_model_solution() {
    let omegaup = [
        ("cases/1.in", "4\n"),
        ("examples/1.in", "4\n"),
        ("solutions/solution.c", DOUBLE),
    ];
    let cms = [
        ("task.yaml", "infile: ''\noutfile: ''"),
        ("gen/GEN", "#COPY: gen/first.txt\n8\n"),
        ("gen/first.txt", "4\n"),
        ("gen/generator.c", GENERATE),
        ("sol/solution.c", DOUBLE),
    ];
    let host = Host::new();
    let problem = host.import(&omegaup, &[]).problem;
    assert_eq!(host.tests(&problem), ["4>8"]);
    assert_eq!(problem.samples[0].output, Some(problem.tests[0].answer));
    let host = Host::new();
    assert_eq!(host.tests(&host.import(&cms, &[]).problem), ["4>8", "8>16"]);
}

#[test]
fn a_program_that_fails_is_named_with_its_test_and_nothing_is_kept() {
    let [failing, invalid] = ["gen fail", "gen 101"].map(|it| XML.replace("gen 20", it));
    for (base, change, words) in [
        (
            POLYGON,
            ("problem.xml", &*failing),
            "files/gen.c: on test 2 it exited with code 3: out of",
        ),
        (
            POLYGON,
            ("problem.xml", &invalid),
            "files/val.c: on test 2 it exited with code 1: too large",
        ),
        (
            POLYGON,
            ("files/gen.c", "broken"),
            "files/gen.c: it does not compile",
        ),
        (
            POLYGON,
            ("tests/01", "x"),
            "solutions/double.c: the answers are made with it, and on test 1",
        ),
        (SIO2, ("in/dbl3.in", "101"), "prog/dblinwer.c: on dbl3.in"),
    ] {
        let host = Host::new();
        let error = host
            .open(&host.write(base, &[change]))
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{words:?} is not in {error:?}");
        let kept = fs::read_dir(host.folder.path().join("blobs")).unwrap();
        assert_eq!(
            Vec::from_iter(kept.map(|it| it.unwrap().file_name())),
            ["incoming"]
        );
    }
}

#[test]
fn a_validator_that_does_not_compile_costs_a_warning() {
    let warnings = Host::new()
        .import(POLYGON, &[("files/val.c", "broken")])
        .warnings;
    assert!(warnings[0].starts_with("The inputs were not validated. files/val.c"));
}

#[test]
fn a_sio2_validator_that_succeeds_need_not_say_ok() {
    let mentions = |source| {
        let warnings = Host::new()
            .import(SIO2, &[("prog/dblinwer.c", source)])
            .warnings;
        warnings.into_iter().find(|it| it.contains("dblinwer"))
    };
    assert_eq!(mentions("int main(void) {}"), None);
    assert_eq!(
        mentions(DOUBLE).unwrap(),
        "On dbl0.in, prog/dblinwer.c printed \"2\", not OK."
    );
}

#[test]
fn generating_can_be_cancelled() {
    let host = Host::new();
    let slots = [slot()];
    let go_on = |doing: &str, _, _| doing != "Generating tests";
    let package = podium_formats::package::Package::open(&host.write(POLYGON, &[])).unwrap();
    let error = podium_runner::build::read(
        &package,
        &host.blobs,
        &slots,
        podium_runner::build::Statements::Rendered,
        &go_on,
    )
    .unwrap_err();
    assert_eq!(error.to_string(), "the import was cancelled");
}

#[test]
fn a_tps_export_is_judged_through_its_grader_in_both_task_types() {
    let export = [
        ("tests/1.in", "1\n"),
        ("tests/1.out", "2\n"),
        ("tests/2.in", "20\n"),
        ("tests/2.out", "40\n"),
        ("subtasks/1.json", r#"{"score": 30, "testcases": ["1"]}"#),
        (
            "subtasks/2.json",
            r#"{"score": 70, "testcases": ["1", "2"]}"#,
        ),
        ("graders/twice.h", "int twice(int);\n"),
        ("graders/grader.c", include_str!("files/tps_grader.c")),
        ("graders/manager.c", include_str!("files/tps_manager.c")),
        ("solutions/small.c", include_str!("files/tps_solution.c")),
    ];
    for kind in ["Batch", "Communication"] {
        let task = format!(r#"{{"task_type": "{kind}", "time_limit": 5, "memory_limit": 3e8}}"#);
        let host = Host::new();
        let problem = host.import(&export, &[("problem.json", &task)]).problem;
        let expected = (Verdict::PartiallyAccepted, "30".to_owned());
        assert_eq!(host.results(&problem), [expected], "{kind}");
    }
}

#[test]
fn missing_answers_are_made_by_an_accepted_solution_wherever_the_package_keeps_it() {
    let listed = r#"{"solutions": [{"filename": "../old/a.c", "verdict": "WA"},
        {"filename": "../old/b.c", "score_range": [1, 1]}]}"#;
    let checked = format!("// @check-accepted: *\n{DOUBLE}");
    let cms = "time_limit: 1\nmemory_limit: 64\ninfile: ''\noutfile: ''\n";
    let packages: [(&Files, &str); 5] = [
        (
            &[
                ("1.in", "1\n"),
                ("1.out", "2\n"),
                ("2.in", "40\n"),
                ("wrong.c", DOUBLE_SMALL),
                ("ac/b.c", DOUBLE),
            ],
            "ac/b.c",
        ),
        (
            &[
                (".timelimit", "1"),
                ("data/sample/1.in", "1\n"),
                ("data/secret/2.in", "40\n"),
                ("submissions/accepted/a.c", "does not compile"),
                ("submissions/accepted/b.c", DOUBLE),
            ],
            "accepted/b.c",
        ),
        (
            &[
                ("cases/1.in", "1\n"),
                ("cases/2.in", "40\n"),
                ("tests/tests.json", listed),
                ("old/a.c", DOUBLE_SMALL),
                ("old/b.c", DOUBLE),
            ],
            "old/b.c",
        ),
        (
            &[
                ("task.yaml", cms),
                ("input/input0.txt", "1\n"),
                ("input/input1.txt", "40\n"),
                ("sol/b.c", &checked),
            ],
            "sol/b.c",
        ),
        (
            &[
                ("config.yml", ""),
                ("in/task0.in", "1\n"),
                ("in/task1a.in", "40\n"),
                ("prog/task2.c", DOUBLE),
            ],
            "prog/task2.c",
        ),
    ];
    for (package, solution) in packages {
        let host = Host::new();
        let Imported {
            problem, warnings, ..
        } = host.import(package, &[]);
        assert_eq!(host.tests(&problem), ["1>2", "40>80"], "{solution}");
        let told = format!("made with {solution}.");
        assert!(warnings.iter().any(|it| it.contains(&told)), "{warnings:?}");
        assert!(
            problem
                .samples
                .iter()
                .all(|it| it.output == Some(problem.tests[0].answer))
        );
    }
}

#[test]
fn a_solution_that_contradicts_the_packages_answers_makes_none() {
    let host = Host::new();
    let package = [
        ("1.in", "1\n"),
        ("1.out", "3\n"),
        ("2.in", "40\n"),
        ("solution.c", DOUBLE),
    ];
    let error = host
        .open(&host.write(&package, &[]))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("solution.c") && error.contains("on test 1 its output differs"),
        "{error}"
    );
}

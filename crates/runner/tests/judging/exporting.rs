//! A problem that is exported in the ICPC format judges alike from those files alone, and comes back
//! exactly with `podium.json`.

use std::fs;
use std::path::Path;

use podium_formats::export::icpc::{FileSource, IcpcProblem};
use podium_problem_core::{Checker, Convention, Interactor, Problem, Protocol, RunMode};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer};
use podium_runner::Watch;
use podium_runner::import::{ImportError, import};
use podium_runner::judging::JudgingRequest;

use crate::harness::Harness;
use crate::source;

/// Returns the gaps.
fn export(harness: &Harness, problem: &Problem, folder: &Path) -> Vec<String> {
    let exported = IcpcProblem::new(problem, &harness.blobs, None).unwrap();
    for file in exported.files {
        let path = folder.join(file.path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        match file.content {
            FileSource::Text(text) => fs::write(path, text).unwrap(),
            FileSource::Blob(blob) => fs::write(path, harness.blobs.read(blob).unwrap()).unwrap(),
        }
    }
    exported.gaps
}

fn read(harness: &Harness, folder: &Path) -> Result<Problem, ImportError> {
    import(folder, &harness.blobs, &harness.slots, &Watch::default()).map(|it| it.problem)
}

/// The problem as `elsewhere` imports its export, with the export's gaps.
pub fn exported_to(
    elsewhere: &Harness,
    harness: &Harness,
    problem: &Problem,
) -> (Problem, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let gaps = export(harness, problem, folder.path());
    (read(elsewhere, folder.path()).unwrap(), gaps)
}

/// The score of a program that repeats its input: on the problem, and on its ICPC files.
fn scores(harness: &Harness, problem: &Problem) -> [String; 2] {
    let folder = tempfile::tempdir().unwrap();
    export(harness, problem, folder.path());
    assert_eq!(&read(harness, folder.path()).unwrap(), problem);
    fs::remove_file(folder.path().join("podium.json")).unwrap();
    [problem.clone(), read(harness, folder.path()).unwrap()].map(|problem| {
        let report = harness.run(JudgingRequest {
            language: "c".to_owned(),
            files: vec![harness.file(source!("repeat_line.c"))],
            ..harness.request(problem)
        });
        assert!(!report.verdict.is_host_fault(), "{report:?}");
        format!("{} of {}", report.score, report.max_score)
    })
}

#[test]
fn groups_score_alike_under_the_formats_default_grader() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[
        ("a\n", "a\n"),
        ("b\n", "b\n"),
        ("c\n", "wrong\n"),
        ("d\n", "d\n"),
    ]);
    let group = |name: &str, points, scorer, tests: &[usize]| {
        Group::new(name, Score::points(points), scorer, tests.to_vec())
    };
    let weighed = [(0, 1), (2, 3)].map(|(test, weight)| GroupMember::Test {
        test,
        weight: Score::points(weight),
    });
    problem.scoring.groups = vec![
        group("passes", 1, Scorer::AllOrNothing, &[0, 1]),
        group("fails", 2, Scorer::Min, &[1, 2]),
        Group {
            requires: vec!["fails".to_owned()],
            ..group("needs", 4, Scorer::AllOrNothing, &[3])
        },
        group("half", 16, Scorer::Sum, &[2, 3]),
        Group {
            members: weighed.into(),
            ..group("quarter", 64, Scorer::Sum, &[])
        },
    ];
    assert_eq!(scores(&harness, &problem), ["25 of 87"; 2]);
}

#[test]
fn a_checker_of_another_convention_is_adapted() {
    let harness = Harness::new();
    for (convention, reply, expected) in [
        (Convention::Testlib, "", "40 of 40"),
        (Convention::Testlib, "sys.exit(1)", "0 of 40"),
        (
            Convention::Testlib,
            "print('points 10', file=sys.stderr); sys.exit(7)",
            "10 of 40",
        ),
        (
            Convention::Cms,
            "assert open(sys.argv[3]).read() == 'a\\n'; print(0.5)",
            "20 of 40",
        ),
        (
            Convention::Sio2,
            "assert open(sys.argv[2]).read() == 'a\\n'; print('OK\\n\\n25')",
            "10 of 40",
        ),
        (
            Convention::Omegaup,
            "print(0.75 * (open('data.in').read().split() == sys.stdin.read().split()))",
            "30 of 40",
        ),
    ] {
        let mut problem = harness.problem(&[("a\n", "b\n")]);
        problem.scoring.groups = vec![Group::new("all", Score::points(40), Scorer::Min, [0])];
        let program = harness.program(("check.py", &format!("import sys\n{reply}\n")));
        problem.evaluate.checkers = vec![Checker::new(program, convention)];
        assert_eq!(scores(&harness, &problem), [expected; 2], "{reply}");
    }
}

#[test]
fn a_testlib_interactor_is_adapted() {
    let harness = Harness::new();
    for (wanted, expected) in [("ping", "100 of 100"), ("pong", "0 of 100")] {
        let mut problem = harness.problem(&[("a\n", "")]);
        let source =
            format!("import sys\nprint('ping', flush=True)\nsys.exit(input() != '{wanted}')\n");
        let program = harness.program(("talk.py", &source));
        problem.run.mode = RunMode::Interactive(Interactor::new(program, Protocol::Testlib));
        assert_eq!(scores(&harness, &problem), [expected; 2]);
    }
}

#[test]
fn what_the_format_cannot_express_is_named_and_an_edit_that_would_be_ignored_is_refused() {
    let (harness, folder) = (Harness::new(), tempfile::tempdir().unwrap());
    let mut problem = harness.problem(&[("a\n", "a\n")]);
    problem.run.mode = RunMode::Files {
        input: Some("in.txt".to_owned()),
        output: None,
    };
    let gaps = export(&harness, &problem, folder.path()).join("\n");
    for words in ["named files", "no accepted solution", "no statement"] {
        assert!(gaps.contains(words), "{gaps}");
    }
    fs::write(folder.path().join("problem.yaml"), "name: Edited\n").unwrap();
    let error = read(&harness, folder.path()).unwrap_err().to_string();
    assert!(error.contains("problem.yaml: it was changed"), "{error}");
}

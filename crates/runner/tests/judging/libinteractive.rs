//! omegaUp's libinteractive problems: the glue of each language, whose fault a failure is, and the
//! contestants' downloads.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use podium_formats::package::Package;
use podium_problem_core::Problem;
use podium_rules::Verdict;
use podium_runner::judging::{JudgingRequest, Report};

use crate::harness::{Harness, result, verdicts};
use crate::importing::import_files;

macro_rules! text {
    ($name:literal) => {
        include_str!(concat!("programs/libinteractive/", $name))
    };
}

/// Each language's id and extension, with a `Main` and a solution of `relay.idl`.
const LANGUAGES: [(&str, &str, &str, &str); 4] = [
    ("c", "c", text!("Main.c"), text!("relay.c")),
    ("cpp", "cpp", text!("Main.c"), text!("relay.c")),
    ("java", "java", text!("Main.java"), text!("relay.java")),
    ("python3", "py", text!("Main.py"), text!("relay.py")),
];
const LIMITS: &str = r#"{"limits": {"TimeLimit": "10s", "MemoryLimit": 268435456}}"#;
const ANSWER: (&str, &str) = ("cases/sample.out", text!("relay.out"));

/// A problem of `relay.idl`. `answers` is the file that its answer comes from.
fn relay(harness: &Harness, extension: &str, main: &str, answers: (&str, &str)) -> Problem {
    let main_path = format!("interactive/Main.{extension}");
    let files = [
        ("settings.json", LIMITS),
        ("cases/sample.in", "100000"),
        answers,
        ("interactive/examples/sample.in", "100000"),
        ("interactive/relay.idl", text!("relay.idl")),
        (&main_path, main),
    ];
    import_files(harness, &files).unwrap().problem
}

/// A problem of `faults.idl`, with a test for each input.
fn faults(harness: &Harness, inputs: &[&str]) -> Problem {
    let files = [
        ("settings.json", r#"{"validator": {"name": "literal"}}"#),
        ("cases/1.in", ""),
        ("cases/1.out", ""),
        ("interactive/faults.idl", text!("faults.idl")),
        ("interactive/Main.c", text!("faults_main.c")),
    ];
    let imported = import_files(harness, &files).unwrap().problem;
    let tests = Vec::from_iter(inputs.iter().map(|input| (*input, "")));
    Problem {
        prepare: imported.prepare,
        run: imported.run,
        evaluate: imported.evaluate,
        ..harness.problem(&tests)
    }
}

fn submit(harness: &Harness, problem: &Problem, language: &str, file: (&str, &str)) -> Report {
    harness.run(JudgingRequest {
        language: language.to_owned(),
        files: vec![harness.file(file)],
        runs_all_tests: true,
        ..harness.request(problem.clone())
    })
}

#[test]
fn every_type_passes_between_a_main_and_a_solution_in_any_two_languages() {
    let harness = Harness::new();
    for (main_language, extension, main, _) in LANGUAGES {
        let problem = relay(&harness, extension, main, ANSWER);
        for (language, extension, _, solution) in LANGUAGES {
            // The name is the one that the other side has.
            let name = format!("Main.{extension}");
            let report = submit(&harness, &problem, language, (&name, solution));
            assert_eq!(
                result(&report),
                "AC 100",
                "{main_language} {language}: {report:?}"
            );
        }
    }
}

#[test]
fn missing_answers_are_what_main_prints_with_the_model_solution() {
    let harness = Harness::new();
    let model = ("solutions/solution.c", text!("relay.c"));
    let problem = relay(&harness, "c", text!("Main.c"), model);
    let answer = harness.blobs.read(problem.tests[0].answer).unwrap();
    assert_eq!(answer, text!("relay.out").as_bytes());
}

#[test]
fn a_solutions_failure_is_its_own_verdict() {
    let harness = Harness::new();
    let cases = [
        ("a", "AC"),
        // Its own output is not judged, and it has no input.
        ("p", "WA"),
        ("i", "AC"),
        ("o", "OLE"),
        ("c", "RTE"),
        ("e", "RTE"),
        // A `Range` limits no call, but a length must be one.
        ("r", "AC"),
        ("n", "RTE"),
        // It writes to the glue's pipe.
        ("g", "RTE"),
        ("l", "RTE"),
    ];
    let inputs = cases.map(|(how, _)| format!("ask {how}"));
    let problem = faults(&harness, &inputs.each_ref().map(String::as_str));
    let report = submit(&harness, &problem, "c", ("a.c", text!("faults.c")));
    assert_eq!(verdicts(&report), cases.map(|it| it.1).join(" "));

    let problem = faults(
        &harness,
        &["ask a", "ask c", "ask e", "ask r", "ask n", "ask g"],
    );
    for (language, file) in [
        ("python3", ("a.py", text!("faults.py"))),
        ("cpython3", ("a.py", text!("faults.py"))),
        ("java", ("a.java", text!("faults.java"))),
    ] {
        let report = submit(&harness, &problem, language, file);
        assert_eq!(verdicts(&report), "AC RTE RTE AC RTE RTE", "{language}");
    }
}

#[test]
fn mains_own_failure_is_the_jurys_fault() {
    let harness = Harness::new();
    for (input, expected) in [
        ("crash a", "VE"),
        ("fail a", "VE"),
        ("spin a", "VE"),
        ("crash c", "RTE"),
        ("leave a", "AC"),
    ] {
        let mut problem = faults(&harness, &[input]);
        problem.limits.checker_time = Duration::from_millis(300);
        let report = submit(&harness, &problem, "c", ("a.c", text!("faults.c")));
        assert_eq!(verdicts(&report), expected, "{input}");
    }
}

#[test]
fn an_endless_solution_is_too_slow_whichever_side_does_the_work() {
    let harness = Harness::new();
    let mut problem = faults(&harness, &["ask s", "ask w"]);
    problem.limits.time = Duration::from_millis(300);
    problem.limits.checker_time = Duration::from_millis(600);
    let report = submit(&harness, &problem, "c", ("a.c", text!("faults.c")));
    assert_eq!(verdicts(&report), "TLE TLE");
    assert!(report.tests[1].is_flagged, "{report:?}");
}

#[test]
fn a_source_that_does_not_fit_the_interface_does_not_compile() {
    let harness = Harness::new();
    let problem = faults(&harness, &["ask a"]);
    for (language, file) in [
        ("c", ("a.c", "int act(char how) { return 100; }")),
        ("cpp", ("a.cpp", "int main() {}")),
        ("java", ("Main.java", "public class Main {}")),
        ("python3", ("a.py", "def act(how) return 100")),
        ("rust", ("a.rs", "fn main() {}")),
    ] {
        let report = submit(&harness, &problem, language, file);
        assert_eq!(report.verdict, Verdict::CompileError, "{language}");
    }
}

/// Unpacks an attachment into `folder`.
fn unpack(harness: &Harness, problem: &Problem, name: &str, folder: &Path) {
    let attachment = problem.attachments.iter().find(|it| it.name == name);
    let zip = folder.join(name);
    fs::write(&zip, harness.blobs.read(attachment.unwrap().blob).unwrap()).unwrap();
    let package = Package::open(&zip).unwrap();
    for name in package.files("") {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, package.bytes(name).unwrap()).unwrap();
    }
}

#[test]
fn each_download_builds_and_runs_outside_the_sandbox() {
    let harness = Harness::new();
    for (index, (_, extension, _, solution)) in LANGUAGES.into_iter().enumerate() {
        let (_, main_extension, main, _) = LANGUAGES[(index + 1) % LANGUAGES.len()];
        let problem = relay(&harness, main_extension, main, ANSWER);
        let folder = tempfile::Builder::new()
            .prefix("my work")
            .tempdir()
            .unwrap();
        unpack(
            &harness,
            &problem,
            &format!("relay-{extension}.zip"),
            folder.path(),
        );
        let run = || {
            let script = folder.path().join("run.sh");
            let output = Command::new("sh").arg(script).output().unwrap();
            assert!(output.status.success(), "{extension}: {output:?}");
            String::from_utf8(output.stdout).unwrap()
        };
        assert!(run().ends_with("not reached\n"), "{extension}");
        fs::write(folder.path().join(format!("relay.{extension}")), solution).unwrap();
        assert_eq!(run(), text!("relay.out"), "{extension}");
    }
}

#[test]
fn an_exported_problem_judges_on_another_machine_and_names_its_protocol_as_a_gap() {
    let (harness, elsewhere) = (Harness::new(), Harness::new());
    let problem = relay(&harness, "c", text!("Main.c"), ANSWER);
    let (again, gaps) = crate::exporting::exported_to(&elsewhere, &harness, &problem);
    assert_eq!(again, problem);
    assert!(gaps.iter().any(|it| it.contains("protocol")), "{gaps:?}");
    let report = submit(&elsewhere, &again, "python3", ("a.py", text!("relay.py")));
    assert_eq!(result(&report), "AC 100", "{report:?}");
}

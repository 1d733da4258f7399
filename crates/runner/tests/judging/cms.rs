//! CMS's tasks, from their packages to their verdicts. Each asks for twice a number.

use std::sync::Arc;

use podium_problem_core::{Problem, Program, Solution, SubmittedOutput};
use podium_runner::Watch;
use podium_runner::judging::{JudgingRequest, Report, produce_output, try_input};
use podium_runner::verify::{Agreement, verify};

use crate::harness::{Harness, result, verdicts};
use crate::importing::import_files;
use crate::source;

type Files<'a> = [(&'a str, &'a str)];

const STREAMS: &str = "infile: ''\noutfile: ''\n";
const CHECKER: (&str, &str) = ("check/checker.py", source!("cms/checker.py").1);
const STEPS_HEADER: (&str, &str) = (
    "sol/steps.h",
    "extern FILE *message; long encode(long), decode(long);",
);
const RIGHT: (&str, &str) = ("any name.py", "print(2 * int(input()))");

/// A task whose four tests are the numbers from 1 to 4.
fn task(harness: &Harness, settings: &str, more: &Files<'_>) -> Problem {
    let manifest = format!("name: twice\ntime_limit: 5\nmemory_limit: 128\n{settings}");
    let mut owned = vec![("task.yaml".to_owned(), manifest)];
    for index in 0..4 {
        owned.push((
            format!("input/input{index}.txt"),
            format!("{}\n", index + 1),
        ));
        owned.push((
            format!("output/output{index}.txt"),
            format!("{}\n", 2 * index + 2),
        ));
    }
    let files = owned.iter().map(|(name, text)| (&**name, &**text));
    let files = Vec::from_iter(files.chain(more.iter().copied()));
    import_files(harness, &files).unwrap().problem
}

fn request(
    harness: &Harness,
    problem: &Problem,
    language: &str,
    files: &Files<'_>,
) -> JudgingRequest {
    JudgingRequest {
        language: language.to_owned(),
        files: files.iter().map(|file| harness.file(*file)).collect(),
        ..harness.request(problem.clone())
    }
}

fn judge(harness: &Harness, problem: &Problem, language: &str, files: &Files<'_>) -> Report {
    harness.run(request(harness, problem, language, files))
}

fn is_missing(harness: &Harness, language: &str) -> bool {
    let found = harness.slots[0].runner().language(language);
    !found.is_some_and(|it| it.is_installed()) && std::env::var_os("CI").is_none()
}

#[test]
fn a_solution_may_use_the_files_under_eval_even_where_the_task_has_streams() {
    let harness = Harness::new();
    let files = [source!("cms/files_under_eval.c")];
    for settings in ["", STREAMS, "infile: ''\n"] {
        let problem = task(&harness, settings, &[CHECKER]);
        assert_eq!(
            result(&judge(&harness, &problem, "c", &files)),
            "AC 100",
            "{settings}"
        );
    }
    let streams = task(&harness, STREAMS, &[]);
    assert_eq!(
        result(&judge(&harness, &streams, "python3", &[RIGHT])),
        "AC 100"
    );
    let named = task(&harness, "", &[]);
    let on_streams = [("a.py", "print(2 * int(open('input.txt').read()))")];
    assert_eq!(
        result(&judge(&harness, &named, "python3", &on_streams)),
        "WA 0"
    );
}

#[test]
fn a_grader_finds_the_submission_whatever_its_name_and_knows_that_it_is_judging() {
    let harness = Harness::new();
    for (language, grader, submission) in [
        (
            "cpp",
            (
                "sol/grader.cpp",
                "#include <iostream>\nint twice(int); int main() { int n; std::cin >> n; std::cout << twice(n) * EVAL; }",
            ),
            ("grader.cpp", "int twice(int n) { return 2 * n; }"),
        ),
        (
            "python3",
            (
                "sol/grader.py",
                "import twice; print(twice.of(int(input())))",
            ),
            ("main.py", "def of(n): return 2 * n"),
        ),
        (
            "pascal",
            (
                "sol/grader.pas",
                "uses twice; var n: longint; begin read(n); {$ifdef EVAL} write(f(n)) {$endif} end.",
            ),
            (
                "a.pas",
                "unit twice; interface function f(n: longint): longint; implementation function f(n: longint): longint; begin f := 2 * n end; end.",
            ),
        ),
        (
            "java",
            (
                "sol/grader.java",
                "public class grader { public static void main(String[] a) { if (Boolean.getBoolean(\"eval\")) System.out.println(twice.of(new java.util.Scanner(System.in).nextInt())); } }",
            ),
            (
                "Main.java",
                "public class twice { static int of(int n) { return 2 * n; } public static void main(String[] a) {} }",
            ),
        ),
    ] {
        if is_missing(&harness, language) {
            continue;
        }
        let problem = task(&harness, STREAMS, &[grader]);
        let report = judge(&harness, &problem, language, &[submission]);
        assert_eq!(
            result(&report),
            "AC 100",
            "{language}: {}",
            report.compile_log
        );
    }
}

#[test]
fn a_message_between_two_steps_does_not_count_as_memory() {
    let harness = Harness::new();
    let managers = [("sol/manager.c", source!("cms/manager.c").1), STEPS_HEADER];
    let mut problem = task(&harness, "task_type: TwoSteps", &managers);
    problem.limits.memory = bytesize::ByteSize::mib(16);
    problem.tests.truncate(1);
    problem.scoring = Default::default();
    let report = judge(&harness, &problem, "c", &[source!("cms/long_message.c")]);
    assert_eq!(result(&report), "AC 100");
}

#[test]
fn the_second_of_two_steps_gets_only_the_message() {
    let harness = Harness::new();
    let managers = [
        ("sol/manager.c", source!("cms/manager.c").1),
        ("sol/manager.py", source!("cms/manager.py").1),
        STEPS_HEADER,
    ];
    let mut problem = task(&harness, "task_type: TwoSteps", &managers);
    problem.limits.output = bytesize::ByteSize::kib(64);
    let first = ("a.c", "long encode(long n) { return n + 7; }");
    let second = ("b.c", "long decode(long n) { return 2 * (n - 7); }");
    for (files, expected) in [
        (&[first, second][..], "AC AC AC AC"),
        (
            &[(
                "a.c",
                "long kept; long encode(long n) { kept = n; return 0; } long decode(long n) { return 2 * kept; }",
            )],
            "WA WA WA WA",
        ),
        (
            &[
                (
                    "a.c",
                    "long encode(long n) { if (n == 2) __builtin_trap(); return n + 7; }",
                ),
                second,
            ],
            "AC RTE AC AC",
        ),
        (
            &[
                first,
                (
                    "b.c",
                    "long decode(long n) { if (n == 10) __builtin_trap(); return 2 * (n - 7); }",
                ),
            ],
            "AC AC RTE AC",
        ),
        (&[first], "- - - -"),
    ] {
        assert_eq!(
            verdicts(&judge(&harness, &problem, "c", files)),
            expected,
            "{files:?}"
        );
    }
    let long_message = [(
        "a.py",
        "encode, decode = lambda n: '1' * 70000 if n == 4 else n, lambda n: 2 * n",
    )];
    let report = judge(&harness, &problem, "python3", &long_message);
    assert_eq!(verdicts(&report), "AC AC AC OLE");

    let (slot, right) = (
        &harness.slots[0],
        request(&harness, &problem, "c", &[first, second]),
    );
    let trial = try_input(slot, &harness.blobs, &right, b"21\n").unwrap();
    assert_eq!(trial.tests[0].output, "42\n");
    let produced = produce_output(slot, &harness.blobs, &right, 3).unwrap();
    assert_eq!(produced, Ok(problem.tests[3].answer));
}

fn mixed_task(harness: &Harness, more: &Files<'_>) -> Problem {
    let settings = format!("{STREAMS}output_only_testcases: 0, 1\noutput_optional_testcases: 2");
    task(harness, &settings, &[&[CHECKER], more].concat())
}

#[test]
fn a_mixed_task_takes_a_program_or_output_files_or_both() {
    let harness = Harness::new();
    let problem = mixed_task(&harness, &[]);
    let [zero, one, two] = [
        ("output_000.txt", "2"),
        ("in/output_001.txt", "4"),
        ("output_002.txt", "6"),
    ];
    let crashing = ("a.py", "exit(1)");
    for (language, files, expected) in [
        ("python3", &[RIGHT][..], "WA WA AC AC"),
        ("output", &[zero, one, two], "AC AC AC WA"),
        ("cpp", &[one], "WA AC WA WA"),
        ("python3", &[zero, one, RIGHT], "AC AC AC AC"),
        (
            "python3",
            &[zero, ("output_002.txt", "7"), RIGHT],
            "AC WA WA AC",
        ),
        ("python3", &[zero, one, two, crashing], "AC AC AC RTE"),
        (
            "python3",
            &[("output_003.txt", "8"), crashing],
            "WA WA RTE RTE",
        ),
        ("c", &[zero, ("a.c", "not C")], "- - - -"),
    ] {
        let report = judge(&harness, &problem, language, files);
        assert_eq!(verdicts(&report), expected, "{files:?}");
    }
    let report = judge(
        &harness,
        &problem,
        "python3",
        &[zero, two, ("Output1.txt", "4"), RIGHT],
    );
    let messages = Vec::from_iter(report.tests.iter().map(|test| &*test.message));
    let missing = "No file called output_001.txt was submitted.";
    assert_eq!(messages, ["outputonly", missing, "batch", "batch"]);
    assert!(report.compile_log.starts_with("Output1.txt is not used"));
}

#[test]
fn output_files_are_no_part_of_the_program() {
    let harness = Harness::new();
    let grader = (
        "sol/grader.py",
        "import twice; print(twice.of(int(input())))",
    );
    let mut problem = mixed_task(&harness, &[grader]);
    problem.limits.source = Some(bytesize::ByteSize(100));
    let padded = format!("{:200}", 2);
    let files = [
        ("output_000.txt", &*padded),
        ("a.py", "def of(n): return 2 * n"),
    ];
    assert_eq!(
        result(&judge(&harness, &problem, "python3", &files)),
        "PA 75"
    );
}

#[test]
fn only_the_test_that_changes_its_kind_gets_a_new_rejudge_key() {
    let harness = Harness::new();
    let mut problem = mixed_task(&harness, &[]);
    let keys = |problem: &Problem| {
        let report = judge(
            &harness,
            problem,
            "python3",
            &[("output_000.txt", "2"), RIGHT],
        );
        Vec::from_iter(report.tests.into_iter().map(|test| test.key))
    };
    let before = keys(&problem);
    problem.set_submitted_output(1, SubmittedOutput::Optional);
    problem.set_submitted_output(2, SubmittedOutput::Never);
    let are_kept = before
        .iter()
        .zip(keys(&problem))
        .map(|(old, new)| *old == new);
    assert_eq!(Vec::from_iter(are_kept), [true, false, false, true]);
}

#[test]
fn the_jurys_solutions_to_a_mixed_task_are_verified() {
    let harness = Harness::new();
    let mut problem = mixed_task(&harness, &[("sol/solution.py", RIGHT.1)]);
    let output = harness.file(("output_000.txt", "2"));
    for files in [vec![output.clone()], vec![output, harness.file(RIGHT)]] {
        problem.solutions.push(Solution {
            program: Program::new(files),
            ..Solution::default()
        });
    }
    let (problem, watch) = (Arc::new(problem), Watch::default());
    let verified = verify(&problem, &harness.blobs, &harness.slots, false, &watch).unwrap();
    assert_eq!(verified[0].agreement, Agreement::Agrees);
    let results = verified
        .iter()
        .map(|it| result(it.report.as_ref().unwrap()));
    assert_eq!(Vec::from_iter(results), ["PA 50", "PA 25", "PA 75"]);
}

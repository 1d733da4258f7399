//! Files that a package adds to a submission. The name of a team's file never decides its verdict.

use podium_problem_core::Problem;
use podium_rules::Verdict;
use podium_runner::judging::{JudgingRequest, Report};

use crate::harness::Harness;
use crate::importing::import_files;

type Files<'a> = [(&'a str, &'a str)];

/// Stems that are in the way of an added file, of a standard module or of a compiler's rules.
const STEMS: [&str; 15] = [
    "a",
    "zz",
    "main",
    "Main",
    "__main__",
    "library",
    "grader",
    "twice",
    "submission",
    "math",
    "random",
    "a b",
    "1",
    "-a",
    "a_test",
];

/// Each language with a library, and a submission that uses it. A library has a main program of its
/// own where its language allows two.
const LIBRARIES: [(&str, (&str, &str), &str); 11] = [
    (
        "csharp",
        ("Library.cs", "class Library { public const int Two = 2; }"),
        "class A { static void Main() { System.Console.WriteLine(21 * Library.Two); } }",
    ),
    (
        "javascript",
        ("library.mjs", "export const two = 2;"),
        "import { two } from './library.mjs';\nconsole.log(21 * two);",
    ),
    (
        "c",
        ("library.c", "int two(void) { return 2; }"),
        "#include <stdio.h>\nint two(void); int main() { printf(\"%d\", 21 * two()); }",
    ),
    (
        "cpp",
        ("library.h", "int two() { return 2; }"),
        "#include <cstdio>\n#include \"library.h\"\nint main() { printf(\"%d\", 21 * two()); }",
    ),
    (
        "python3",
        (
            "library.py",
            "two = 2\nif __name__ == '__main__': print('test')",
        ),
        "import math, random, library\nrandom.seed(1)\nprint(21 * library.two)",
    ),
    (
        "java",
        (
            "Library.java",
            "public class Library { static int two = 2; public static void main(String[] a) {} }",
        ),
        "class Zebra { public static void main(String[] a) { System.out.println(21 * Library.two); } }",
    ),
    (
        "kotlin",
        ("library.kt", "val two = 2\nfun main(a: Array<String>) {}"),
        "fun main(a: Array<String>) = println(21 * two)",
    ),
    (
        "javascript",
        ("library.js", "exports.two = 2;"),
        "console.log(21 * require('./library').two);",
    ),
    (
        "rust",
        ("library.rs", "pub const TWO: i32 = 2; fn main() {}"),
        "mod library; fn main() { print!(\"{}\", 21 * library::TWO) }",
    ),
    (
        "go",
        ("library.go", "package main\nconst two = 2"),
        "package main\nimport \"fmt\"\nfunc main() { fmt.Println(21 * two) }",
    ),
    (
        "pascal",
        (
            "grader.pas",
            "unit grader; interface const two = 2; implementation end.",
        ),
        "uses math, grader; begin writeln(max(0, 21 * two)) end.",
    ),
];

/// Each language with a driver, and a submission that it calls. A submission has a main program of
/// its own where its language allows two.
const DRIVERS: [(&str, (&str, &str), &str); 13] = [
    (
        "csharp",
        (
            "Main.cs",
            "class Driver { static void Main() { System.Console.WriteLine(Twice.Of(21)); } }",
        ),
        "class Twice { public static int Of(int n) { return 2 * n; } }",
    ),
    (
        "java",
        (
            "grader.java",
            "public class grader { static int n = 21; public static void main(String[] a) { System.out.println(new sum().twice()); } }",
        ),
        "public class sum { int twice() { return 2 * grader.n; } public static void main(String[] a) {} }",
    ),
    (
        "c",
        (
            "grader.c",
            "#include \"stdio.h\"\nint twice(int); int main() { printf(\"%d\", twice(21)); }",
        ),
        "int twice(int n) { return 2 * n; }",
    ),
    (
        "cpp",
        (
            "main.cpp",
            "#include <cstdio>\n#include \"twice.h\"\nint main() { printf(\"%d\", twice(21)); }",
        ),
        "int twice(int n) { return 2 * n; }",
    ),
    (
        "python3",
        (
            "main.py",
            "import os, random\nfrom twice import twice\nrandom.seed(1)\nprint(twice(21))",
        ),
        "twice = lambda n: 2 * n\nif __name__ == '__main__': print('test')",
    ),
    (
        "python3",
        (
            "__main__.py",
            "exec(open('twice.py').read())\nprint(twice(21))",
        ),
        "twice = lambda n: 2 * n",
    ),
    (
        "python3",
        ("grader.py", "import solution\nprint(solution.twice(21))"),
        "twice = lambda n: 2 * n",
    ),
    (
        "java",
        (
            "Main.java",
            "public class Main { public static void main(String[] a) { System.out.println(Twice.of(21)); } }",
        ),
        "public class Twice { static int of(int n) { return 2 * n; } public static void main(String[] a) {} }",
    ),
    (
        "kotlin",
        ("main.kt", "fun main(a: Array<String>) = println(twice(21))"),
        "fun twice(n: Int) = 2 * n\nfun main(a: Array<String>) {}",
    ),
    (
        "javascript",
        ("main.js", "console.log(require('./twice').twice(21));"),
        "exports.twice = (n) => 2 * n;",
    ),
    (
        "rust",
        (
            "main.rs",
            "mod twice; fn main() { print!(\"{}\", twice::twice(21)) }",
        ),
        "pub fn twice(n: i32) -> i32 { 2 * n } fn main() {}",
    ),
    (
        "go",
        (
            "main.go",
            "package main\nimport \"fmt\"\nfunc main() { fmt.Println(twice(21)) }",
        ),
        "package main\nfunc twice(n int) int { return 2 * n }",
    ),
    (
        "pascal",
        ("grader.pas", "uses twice; begin writeln(doubled(21)) end."),
        "unit Twice; interface function doubled(n: longint): longint; implementation function doubled(n: longint): longint; begin doubled := 2 * n end; end.",
    ),
];

/// A problem whose one answer is 42.
fn icpc(harness: &Harness, more: &Files<'_>) -> Problem {
    let files = [
        (
            "problem.yaml",
            "limits: {time_limit: 20, compilation_time: 600}",
        ),
        ("data/secret/1.in", ""),
        ("data/secret/1.ans", "42\n"),
    ];
    import_files(harness, &[&files, more].concat())
        .unwrap()
        .problem
}

fn judge(harness: &Harness, problem: &Problem, language: &str, files: &Files<'_>) -> Report {
    harness.run(JudgingRequest {
        language: language.to_owned(),
        files: files.iter().map(|file| harness.file(*file)).collect(),
        ..harness.request(problem.clone())
    })
}

#[track_caller]
fn assert_accepted(harness: &Harness, problem: &Problem, language: &str, files: &Files<'_>) {
    let report = judge(harness, problem, language, files);
    assert_eq!(report.verdict, Verdict::Accepted, "{files:?}: {report:?}");
}

/// Submits `source` under every awkward name, and under the names of the added files.
fn assert_accepted_under_any_name(harness: &Harness, problem: &Problem, id: &str, source: &str) {
    let language = harness.slots[0].runner().language(id).unwrap();
    if !language.is_installed() {
        assert!(std::env::var_os("CI").is_none(), "{id} is not installed");
        return;
    }
    let names = STEMS.map(|stem| format!("{stem}.{}", language.extensions()[0]));
    let added = problem.prepare.extras_for(id).unwrap().files.iter();
    let others = added
        .map(|file| &*file.name)
        .chain(["input.txt", "program"]);
    for name in names.iter().map(String::as_str).chain(others) {
        assert_accepted(harness, problem, id, &[(name, source)]);
    }
}

fn assert_each_accepted(cases: &[(&str, (&str, &str), &str)]) {
    let harness = Harness::new();
    for (language, (name, added), source) in cases {
        let problem = icpc(&harness, &[(&format!("include/{language}/{name}"), added)]);
        assert_accepted_under_any_name(&harness, &problem, language, source);
    }
}

#[test]
fn an_included_library_never_runs_in_the_submissions_place() {
    assert_each_accepted(&LIBRARIES);
}

#[test]
fn an_included_driver_runs_and_finds_the_submission() {
    assert_each_accepted(&DRIVERS);
}

#[test]
fn a_driver_may_call_the_submission_by_a_standard_modules_name() {
    let harness = Harness::new();
    let source = "answer = 42";
    let files = [
        (
            "include/python3/main.py",
            "import queue\nprint(queue.answer)",
        ),
        ("submissions/accepted/queue.py", source),
    ];
    assert_accepted_under_any_name(&harness, &icpc(&harness, &files), "python3", source);
}

#[test]
fn python_behind_a_driver_is_checked_for_syntax_by_either_interpreter() {
    let harness = Harness::new();
    let driver = (
        "include/python3/main.py",
        "import twice\nprint(twice.answer)",
    );
    let problem = icpc(&harness, &[driver]);
    for language in ["python3", "cpython3"] {
        assert_accepted_under_any_name(&harness, &problem, language, "answer = 42");
        let report = judge(&harness, &problem, language, &[("a.py", "answer = = 42")]);
        assert_eq!(report.verdict, Verdict::CompileError, "{language}");
    }
}

#[test]
fn a_submission_of_several_files_starts_at_its_own_main_file() {
    let harness = Harness::new();
    let library = (
        "include/default/library.py",
        "two = 2\nif __name__ == '__main__': pass",
    );
    let (plain, with_library) = (icpc(&harness, &[]), icpc(&harness, &[library]));
    let main = "import random, helper\nrandom.seed(1)\nprint(2 * helper.half)";
    let helper = (
        "helper.py",
        "half = 21\nif __name__ == '__main__': print('test')",
    );
    for name in ["a.py", "zz.py", "random.py", "a b.py"] {
        assert_accepted(&harness, &plain, "python3", &[helper, (name, main)]);
        let copy = ("library.py", "the problem's own replaces this");
        assert_accepted(
            &harness,
            &with_library,
            "python3",
            &[copy, helper, (name, main)],
        );
    }
    let misnamed = [helper, ("library.py", main)];
    assert_accepted(&harness, &with_library, "python3", &misnamed);
    let (_, (name, library), source) = *LIBRARIES.iter().find(|it| it.0 == "c").unwrap();
    let in_c = icpc(&harness, &[("include/c/library.c", library)]);
    assert_accepted(
        &harness,
        &in_c,
        "c",
        &[("a.c", "int unused;"), (name, source)],
    );
    let driver = (
        "include/python3/main.py",
        "import twice\nprint(twice.of(21))",
    );
    let source = "from helper import half\nof = lambda n: n + half";
    for name in ["a.py", "twice.py"] {
        let files = [
            ("main.py", "print('my own driver')"),
            helper,
            (name, source),
        ];
        assert_accepted(&harness, &icpc(&harness, &[driver]), "python3", &files);
    }
}

#[test]
fn included_and_submitted_files_are_in_the_working_folder() {
    let harness = Harness::new();
    let problem = icpc(&harness, &[("include/default/tables/bytes.txt", "20\r\n")]);
    let source = "import os\nassert not os.path.exists('input.txt')\nassert open('tables/bytes.txt', 'rb').read() == b'20\\r\\n'\nprint(20 + int(open('own.txt').read()))";
    let files = [
        ("a.py", source),
        ("own.txt", "22"),
        ("input.txt", "the team's own test"),
        ("tables", "in the way of the problem's folder"),
    ];
    assert_accepted(&harness, &problem, "python3", &files);
}

#[test]
fn a_polygon_grader_runs_in_the_submissions_place() {
    let harness = Harness::new();
    let python = "twice = lambda n: 2 * n\nif __name__ == '__main__': print('test')";
    let java = "class Main { static int twice(int n) { return 2 * n; } public static void main(String[] a) {} }";
    for (language, types, path, grader, source) in [
        (
            "python3",
            "python.*",
            "files/main.py",
            "import sys, solution\nprint(solution.twice(21))",
            python,
        ),
        (
            "python3",
            "python.*",
            "files/run.py",
            "def run():\n  from solution import twice\n  print(twice(21))\nrun()",
            python,
        ),
        (
            "java",
            "java*",
            "files/Runner.java",
            "public class Runner { public static void main(String[] a) { System.out.println(Main.twice(21)); } }",
            java,
        ),
        (
            "cpp",
            "c.*;cpp.*",
            "files/grader.cpp",
            "#include <cstdio>\nlong long big(); int main() { long long n; sscanf(\"8589934634\", \"%I64d\", &n); printf(\"%I64d\", n - big()); }",
            "long long big() { return 1LL << 33; }",
        ),
    ] {
        let xml = include_str!("programs/graded.xml")
            .replace("TYPES", types)
            .replace("GRADER", path);
        let files = [
            ("problem.xml", &*xml),
            (
                "files/check.py",
                "import sys\nsys.exit(open(sys.argv[2]).read().split() != ['42'])",
            ),
            (path, grader),
            ("tests/01", "\n"),
            ("tests/01.a", "42\n"),
        ];
        let problem = import_files(&harness, &files).unwrap().problem;
        assert_accepted_under_any_name(&harness, &problem, language, source);
    }
}

#[test]
fn a_sio2_library_is_beside_the_submission() {
    let harness = Harness::new();
    let files = [
        (
            "config.yml",
            "time_limit: 20000\nmemory_limit: 262144\nextra_execution_files: {py: [library.py]}",
        ),
        ("prog/library.py", "two = 2"),
        ("in/sum1.in", "\n"),
        ("out/sum1.out", "42\n"),
    ];
    let problem = import_files(&harness, &files).unwrap().problem;
    assert_accepted_under_any_name(
        &harness,
        &problem,
        "python3",
        "import library\nprint(21 * library.two)",
    );
}

#[test]
fn a_cms_grader_finds_the_submission() {
    let harness = Harness::new();
    let files = [
        (
            "task.yaml",
            "{name: twice, time_limit: 20, memory_limit: 256, n_input: 1, infile: '', outfile: ''}",
        ),
        ("sol/grader.py", "import twice\nprint(twice.of(21))"),
        ("input/input0.txt", "\n"),
        ("output/output0.txt", "42\n"),
    ];
    let problem = import_files(&harness, &files).unwrap().problem;
    let source = "of = lambda n: 2 * n";
    assert_accepted_under_any_name(&harness, &problem, "python3", source);
    assert_accepted(
        &harness,
        &problem,
        "python3",
        &[("a.py", source), ("grader.py", "")],
    );
}

#[test]
fn stated_limits_for_compilers_and_validators_are_granted() {
    let harness = Harness::new();
    let validator = (
        "output_validator/v.py",
        "import sys\nfor n in range(70): print('x' * 2**20)\nsys.exit(42)",
    );
    let mut problem = icpc(&harness, &[validator]);
    let verdict = |problem: &Problem| judge(&harness, problem, "c", &[("a.c", "int main() {}")]);
    assert_eq!(verdict(&problem).verdict, Verdict::ValidatorError);
    problem.limits.checker_output = Some(bytesize::ByteSize::mib(71));
    assert_eq!(verdict(&problem).verdict, Verdict::Accepted);
    problem.limits.compile_memory = Some(bytesize::ByteSize::mib(1));
    let report = verdict(&problem);
    assert_eq!(report.verdict, Verdict::CompileError);
    assert!(
        report.compile_log.contains("1.0 MiB of memory"),
        "{report:?}"
    );
}

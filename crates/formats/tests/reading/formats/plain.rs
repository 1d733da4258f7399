//! Plain folders of inputs and answers.

use podium_problem_core::Convention;
use proptest::prelude::proptest;
use proptest::sample::select;

use super::{assert_refused, assert_warned, blob, file_names, read, test_names, try_read};
use crate::archives::FileList;

pub const PACKAGE: &FileList = &[
    ("1.in", "1 2\n"),
    ("1.out", "3\n"),
    ("sample.in", "0 0\n"),
    ("sample.out", "0\n"),
    ("statement.md", "# Añadir\n\nAdd.\n"),
    ("solution.py", "print(3)\n"),
];

/// An input, its answer and the test's name, with `#` for the number.
const NAMINGS: [[&str; 3]; 20] = [
    ["#.in", "#.out", "#"],
    ["#.in", "#.ans", "#"],
    ["#.IN", "#.OUT", "#"],
    ["#", "#.a", "#"],
    ["#.txt", "#.sol", "#"],
    ["#.in.txt", "#.out.txt", "#"],
    ["input#.txt", "output#.txt", "#"],
    ["in#.txt", "out#.txt", "#"],
    ["Input #.TXT", "Output #.TXT", "#"],
    ["input#.dat", "output#.dat", "#"],
    ["input/#.txt", "output/#.txt", "#"],
    ["inputs/input#.txt", "outputs/output#.txt", "#"],
    ["in/#.in", "out/#.out", "#"],
    ["test#/input.txt", "test#/output.txt", "test#"],
    ["sum.in.#", "sum.out.#", "sum.#"],
    ["sum.in#", "sum.out#", "sum#"],
    ["case#_input.txt", "case#_expected_output.txt", "case#"],
    ["testInput#.txt", "testOutput#.txt", "test#"],
    ["entrada#.txt", "salida#.txt", "#"],
    ["sold-out#.inp", "sold-out#.out", "sold-out#"],
];

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn each_input_is_paired_with_its_answer_in_natural_order(
        naming in select(&NAMINGS[..]),
        numbers in proptest::collection::btree_set(0..120_u32, 2..6),
    ) {
        let spell = |part: usize, number: &u32| naming[part].replace('#', &number.to_string());
        let files = numbers.iter().flat_map(|number| {
            [(spell(0, number), format!("in {number}")), (spell(1, number), format!("out {number}"))]
        });
        let files = Vec::from_iter(files);
        let files = Vec::from_iter(files.iter().map(|(path, text)| (&**path, &**text)));
        let draft = read(&files, &[]);
        assert_eq!(test_names(&draft), Vec::from_iter(numbers.iter().map(|it| spell(2, it))));
        for (test, number) in draft.problem.tests.iter().zip(&numbers) {
            assert_eq!(test.input, blob(&format!("in {number}")));
            assert_eq!(test.answer, blob(&format!("out {number}")));
        }
    }

    #[test]
    fn odd_names_never_crash_or_pair_a_file_with_itself(
        names in proptest::collection::btree_set("(in|out|a|é|İ|1|01|txt|[._ -]){1,5}", 1..6),
    ) {
        let names = names.iter().filter(|name| !name.starts_with('.') && *name != "-");
        let files = Vec::from_iter(names.map(|name| (&**name, &**name)));
        for test in try_read(&files, &[("x", "")]).iter().flat_map(|it| &it.problem.tests) {
            assert_ne!(test.input, test.answer);
        }
    }
}

#[test]
fn samples_come_first_and_the_statement_names_the_problem() {
    let draft = read(PACKAGE, &[("wrong_solution.py", ""), ("gen.py", "")]);
    assert_eq!(draft.problem.name, "Añadir");
    assert_eq!(test_names(&draft), ["sample", "1"]);
    assert_eq!(draft.problem.samples.len(), 1);
    let solutions = draft.problem.solutions.iter();
    assert_eq!(
        Vec::from_iter(solutions.map(|it| (&*it.name, it.expectations.len()))),
        [("solution.py", 1), ("wrong_solution.py", 0)]
    );
}

#[test]
fn an_editorial_is_never_taken_for_the_statement() {
    for name in ["solution.pdf", "problem solutions.md", "answers.pdf"] {
        let draft = read(PACKAGE, &[("statement.md", "-"), (name, "secret")]);
        assert_eq!(draft.statement_files, [], "{name}");
    }
}

#[test]
fn unpaired_inputs_and_incomplete_checkers_are_refused_by_name() {
    for (changes, words) in [
        (&[("2.in", "")][..], "2.in has no answer; add 2.out"),
        (&[("1.ans", "4\n")], "1.out is for the same test"),
        (
            &[("check.cpp", "#include \"testlib.h\"")],
            "testlib.h, which",
        ),
        (
            &[("a/task.yaml", ""), ("b/problem.xml", "")],
            "the packages a, b",
        ),
    ] {
        assert_refused(PACKAGE, changes, words);
    }
    let numbered = [("input1.txt", ""), ("output1.txt", ""), ("input2.txt", "")];
    assert_refused(&numbered, &[], "add output2.txt");
    assert_refused(&[("notes.txt", "")], &[], "not a problem package");
}

#[test]
fn unpaired_files_give_a_warning_and_equal_duplicates_do_not() {
    let strays = [
        ("7.out", ""),
        ("handed in late.txt", ""),
        ("1.ans", "3\r\n"),
    ];
    let draft = read(PACKAGE, &strays);
    assert_warned(&draft, "handed in late.txt, 7.out");
    assert_eq!(draft.problem.tests.len(), 2);
    assert_warned(
        &read(PACKAGE, &[("1.out", "")]),
        "The answer is empty in test 1.",
    );
}

#[test]
fn a_program_brings_what_it_includes_from_anywhere_in_the_package() {
    let draft = read(
        PACKAGE,
        &[
            (
                "checker.cpp",
                "#include <testlib.h>\n#include \"lib/a.cpp\"\n",
            ),
            ("lib/a.cpp", "#include \"../checker.cpp\"\n#include <map>\n"),
            ("testlib.h", ""),
            ("unused.h", ""),
        ],
    );
    let checker = &draft.problem.evaluate.checkers[0];
    assert_eq!(checker.convention, Convention::Testlib);
    let files = &checker.program.files;
    assert_eq!(file_names(files), ["checker.cpp", "a.cpp.inc", "testlib.h"]);
    let rewritten = "#include <testlib.h>\n#include \"a.cpp.inc\"\n";
    assert_eq!(files[0].blob, blob(rewritten));
}

//! Each file of a package is used, harmless or listed.

use podium_formats::readers::ProblemDraft;
use podium_problem_core::FileKind::{self, *};

use super::cms::ITALY;
use super::encodings::PACKAGES;
use super::plain::PACKAGE as PLAIN;
use super::{assert_refused, assert_warned, blob, file_names, read};
use crate::archives::FileList;

const ICPC: &FileList = &[
    ("problem.yaml", "name: Tide\n"),
    (".timelimit", "1\n"),
    ("data/secret/1.in", "1\n"),
    ("data/secret/1.ans", "2\n"),
];
const TESTLIB_CHECKER: &str = "#include \"testlib.h\"\nint main() { registerTestlibCmd(c, v); }";
const NO_STATEMENT: (&str, &str) = ("statement.md", "-");

fn unused(draft: &ProblemDraft) -> Vec<(&str, FileKind)> {
    let files = draft.problem.unused_files.iter();
    files.map(|it| (&*it.path, it.looks_like)).collect()
}

fn statements(draft: &ProblemDraft) -> Vec<(&str, &str)> {
    let files = draft.statement_files.iter();
    files.map(|it| (&*it.language, &*it.path)).collect()
}

#[test]
fn a_stray_judging_program_is_listed_in_every_format() {
    for package in PACKAGES {
        let before = read(package, &[]).problem.unused_files;
        assert_eq!(before, [], "{package:?}");
        for (path, content, kind) in [
            ("spj.cpp", "int main() {}", Checker),
            ("tidechecker.py", "print(1)", Checker),
            ("extra/Judge.exe", "MZ", Checker),
            ("compare.sh", "diff $1 $2", Checker),
            ("prüfer.cpp", "fopen(argv[3]);", Checker),
            ("my_interactor.cpp", "int main() {}", Interactor),
            ("x.cpp", "registerInteraction(c, v);", Interactor),
            ("lib/grader.cpp", "int main() {}", Grader),
            ("lib/harness.o", "ELF", Grader),
            ("spj.pyc", "code", Checker),
            ("input_output_checker.cpp", "int main() {}", Checker),
        ] {
            let draft = read(package, &[(path, content)]);
            assert_eq!(unused(&draft), [(path, kind)], "{}", draft.format);
            assert_eq!(draft.problem.unused_files[0].files[0].blob, blob(content));
        }
    }
}

#[test]
fn other_files_are_listed_by_what_they_look_like() {
    for (package, path, kind) in [
        (ITALY, "cor/correttore.exe", Checker),
        (ICPC, "output_validators/a/main.cpp", Checker),
        (ICPC, "problem_statement/problem.solution.pdf", Document),
        (ICPC, "fast.cpp", Solution),
        (ICPC, "data/more.zip", Tests),
        (ICPC, "data/extra/1.in", Other),
        (ITALY, "sol/checker.cpp", Checker),
        (PLAIN, "check_gen.cpp", Checker),
        (PLAIN, "validator.py", Checker),
        (PLAIN, "init.yml", Settings),
        (PLAIN, "problem.conf", Settings),
        (PLAIN, "config.yml", Settings),
        (PLAIN, "statement.docx", Document),
        (PLAIN, "scan.jpg", Document),
        (PLAIN, "broken.zip", Tests),
        (PLAIN, "marks.xlsx", Other),
    ] {
        let draft = read(package, &[(path, "some: text")]);
        assert_eq!(unused(&draft), [(path, kind)]);
    }
}

#[test]
fn authoring_files_and_litter_are_harmless() {
    let litter = [
        ("Makefile", "-> ../build/problem.mk"),
        ("data/gen.sh", "-> ../../tools/gen.sh"),
        ("loop/.again", "-> .."),
        ("LICENSE", "text"),
        ("input_validators/check/check.py", "exit(42)"),
        ("generators/random.py", "print(1)"),
        ("solution/solution.en.tex", "Sort."),
        ("data/secret/1.desc", "small"),
        ("data/invalid_input/1.in", "-1"),
        ("data/manual/1.in", "1\n"),
        ("data/chain.py", "print(1)"),
        ("problem_statement/problem.tex", "\\input{part}"),
        ("problem_statement/part.tex", "Add."),
        ("problem_statement/boat.png", "picture"),
    ];
    assert_eq!(unused(&read(ICPC, &litter)), []);
    let built = [
        ("checker.cpp", TESTLIB_CHECKER),
        ("checker.exe", "MZ"),
        ("testlib.h", "// testlib"),
        ("gen.py", "print(1)"),
        ("val.cpp", "registerValidation();"),
    ];
    assert_eq!(unused(&read(PLAIN, &built)), []);
    let scripts = [
        ("scripts/run-checker-tests.sh", "echo 1"),
        ("scripts/run-checker-tests.bat", "echo 2"),
    ];
    assert_eq!(unused(&read(super::polygon::PACKAGE, &scripts)), []);
}

#[test]
fn a_link_out_of_the_package_refuses_it_only_where_it_is_needed() {
    for path in ["data/secret/2.in", "data/secret/big", "output_validators"] {
        let words = format!("link {path} leads to ../../../x, outside");
        assert_refused(ICPC, &[(path, "-> ../../../x")], &words);
    }
    let draft = read(ICPC, &[("checker.cpp", "-> ../checker.cpp")]);
    assert_eq!(unused(&draft), [("checker.cpp", Checker)]);
    assert_eq!(draft.problem.unused_files[0].files, []);
}

#[test]
fn loose_tests_are_listed_under_their_folder_without_those_in_use() {
    let more = [
        ("extra/1.in", "1\n"),
        ("extra/1.out", "2\n"),
        ("extra/2.in", "7\r\n"),
        ("extra/2.out", "2\n"),
    ];
    let draft = read(ICPC, &more);
    assert_eq!(unused(&draft), [("extra/", Tests)]);
    let tests = draft.problem.unused_files[0].tests.iter();
    assert_eq!(Vec::from_iter(tests.map(|it| it.input)), [blob("7\n")]);
    assert_eq!(unused(&read(ICPC, &more[..2])), []);
}

#[test]
fn a_testlib_checker_is_used_under_any_name_and_beside_a_folder_called_cases() {
    let package = [
        ("cases/1.in", "1\n"),
        ("cases/1.out", "2\n"),
        ("statement.md", "# Tide\n"),
        ("tide_verdict.cpp", TESTLIB_CHECKER),
        ("testlib.h", ""),
    ];
    let draft = read(&package, &[]);
    let checker = &draft.problem.evaluate.checkers[0].program;
    assert_eq!(
        file_names(&checker.files),
        ["tide_verdict.cpp", "testlib.h"]
    );
    assert_eq!(statements(&draft), [("en", "statement.md")]);
    assert_eq!(read(&package[..2], &[]).format, "omegaUp");
}

#[test]
fn a_document_is_the_statement_only_on_evidence() {
    let editorial = "## Input\nTwo numbers.\n## Output\nTheir sum.\n## Lösung\nAdd.\n";
    for (path, text) in [
        ("corrige.md", "# Corrigé\nTrier.\n"),
        ("razbor.pdf", "%PDF"),
        ("题解.pdf", "%PDF"),
        ("problem_omowienie.pdf", "%PDF"),
        ("statement/ratkaisu.pdf", "%PDF"),
        ("README.md", "The trick is to sort.\n"),
        ("sum.md", editorial),
        ("problem_s.pdf", "%PDF"),
        ("editorial.md", "## Input\nTwo.\n## Output\nOne.\n"),
        ("task2.notes.md", "# Sum: editorial\n## Input\n## Output\n"),
        ("README.md", "## Input\n## Output\n## Official solution\n"),
        ("README.md", "## Input\n## Output\n## Approach\nSort.\n"),
        (
            "README.md",
            "## Input\n## Output\n```cpp\nint main() {}\n```\n",
        ),
    ] {
        let draft = read(PLAIN, &[NO_STATEMENT, (path, text)]);
        assert_eq!(statements(&draft), [], "{path}");
        assert_eq!(unused(&draft), [(path, Document)]);
    }
    for (path, text, language) in [
        (
            "README.md",
            "# Sum\n## Input\nTwo.\n## Output\nOne.\n",
            "en",
        ),
        ("suma.txt", "Suma.\nEntrada\nDos.\nSalida\nUno.\n", "en"),
        ("Problem A.pdf", "%PDF", "en"),
        ("statement/fr.md", "Somme.", "fr"),
        ("условие.ru.pdf", "%PDF", "ru"),
    ] {
        let draft = read(PLAIN, &[NO_STATEMENT, (path, text)]);
        assert_eq!(statements(&draft), [(language, path)]);
    }
    let two = read(
        PLAIN,
        &[("statement.es.md", "# Suma\n"), ("razbor.pdf", "%PDF")],
    );
    assert_eq!(
        statements(&two),
        [("en", "statement.md"), ("es", "statement.es.md")]
    );
    let guessed = read(PLAIN, &[NO_STATEMENT, ("a.md", "## Input\n## Output\n")]);
    assert_warned(&guessed, "a.md is taken for the statement");
    let told = read(PLAIN, &[("statement.md", editorial)]);
    assert_warned(&told, "has a section that is called a solution");
}

#[test]
fn no_format_takes_an_editorials_name_for_a_language() {
    let editorials = [
        "statement/problem.sol.pdf",
        "statements/solution.md",
        "statements/editorial.pdf",
        "statement/ed.pdf",
        "doc/abczad-opr.pdf",
    ];
    for package in PACKAGES {
        let added = editorials.map(|path| (path, "%PDF"));
        assert_eq!(
            statements(&read(package, &added)),
            statements(&read(package, &[]))
        );
    }
}

#[test]
fn a_guess_at_a_solution_and_an_attachment_that_may_be_one_are_named() {
    assert_warned(
        &read(PLAIN, &[("评测.cpp", "int main() {}")]),
        "solutions: 评测.cpp.",
    );
    let handed_out = [
        ("submissions/accepted/a.py", "print(2)\n"),
        ("attachments/start.py", "print(2)\n"),
        ("attachments/solution.py", "print(...)\n"),
        ("attachments/editorial.pdf", "%PDF"),
    ];
    assert_warned(
        &read(ICPC, &handed_out),
        "download editorial.pdf, start.py, which may",
    );
}

#[test]
fn a_solution_that_may_be_wrong_is_not_labelled_accepted() {
    for (path, label) in [
        ("solutions/accepted/sol2.c", "accepted"),
        ("sol_100.c", "accepted"),
        ("points10_sol.c", "accepted"),
        ("sol_30.c", ""),
        ("sol-mle.c", ""),
        ("solutions/rejected/sol.c", ""),
        ("solutions/run_time_error/sol.c", ""),
        ("solutions/time_limit_exceeded/sol.c", ""),
        ("solutions/partially_accepted/a.c", ""),
    ] {
        let solutions = read(PLAIN, &[(path, "int main() {}")]).problem.solutions;
        let solution = solutions.iter().find(|it| it.name == path).unwrap();
        assert_eq!(solution.label, label, "{path}");
    }
}

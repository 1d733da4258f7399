//! The readers take a program's language from the one table of languages.

use podium_problem_core::languages;

use super::{cms, file_names, icpc, omegaup, plain, read, sio2};

/// The language of a solution with this extension in a plain folder, if it counts as a solution.
fn solution_language(extension: &str) -> Option<String> {
    let name = format!("other.{extension}");
    let solutions = read(plain::PACKAGE, &[(&name, "")]).problem.solutions;
    let solution = solutions.into_iter().find(|it| it.name == name)?;
    solution.program.language
}

#[test]
fn every_extension_of_the_table_names_its_language() {
    for language in languages::by_package_rank() {
        for extension in &language.extensions {
            let expected = (!language.not_in_packages.contains(extension)).then_some(&language.id);
            assert_eq!(
                solution_language(extension).as_ref(),
                expected,
                ".{extension}"
            );
        }
    }
}

#[test]
fn rare_extensions_other_cases_and_unsupported_languages_are_recognized() {
    for (extension, expected) in [
        ("c", "c"),
        ("C", "cpp"),
        ("c++", "cpp"),
        ("CPP", "cpp"),
        ("py3", "python3"),
        ("pp", "pascal"),
        ("dpr", "pascal"),
        ("PAS", "pascal"),
        ("py2", "python2"),
        ("RB", "ruby"),
    ] {
        assert_eq!(
            solution_language(extension).as_deref(),
            Some(expected),
            ".{extension}"
        );
    }
}

#[test]
fn a_checker_ending_in_capital_c_is_cpp() {
    for (package, path) in [
        (sio2::PACKAGE, "prog/sumchk.C"),
        (cms::ITALY, "check/checker.C"),
        (omegaup::PACKAGE, "validator.C"),
    ] {
        let problem = read(package, &[(path, "")]).problem;
        let checker = &problem.evaluate.checkers[0].program;
        assert_eq!(checker.language.as_deref(), Some("cpp"), "{path}");
    }
}

#[test]
fn a_capital_c_in_a_setting_names_c() {
    let config = "override_limits: {C: {time_limit: 9000}}\nextra_compilation_args: {C: -DX}";
    let problem = read(sio2::PACKAGE, &[("config.yml", config)]).problem;
    assert_eq!(problem.tests[0].limits[0].language.as_deref(), Some("c"));
    assert_eq!(Vec::from_iter(problem.prepare.extras.keys()), ["c"]);

    let plan = r#"{"solutions": [{"filename": "a.txt", "language": "C11-gcc"}]}"#;
    let changes = [("tests/tests.json", plan), ("tests/a.txt", "")];
    let solutions = read(omegaup::PACKAGE, &changes).problem.solutions;
    assert_eq!(solutions[0].program.language.as_deref(), Some("c"));
}

#[test]
fn a_node_module_is_not_taken_for_a_checker() {
    let problem = read(plain::PACKAGE, &[("check.mjs", ""), ("checker.cjs", "")]).problem;
    assert_eq!(problem.evaluate.checkers, []);
}

#[test]
fn a_python_program_brings_the_modules_that_it_imports() {
    let changes = [
        ("prog/sumchk.py", "import sys\nfrom first import check\n"),
        ("prog/first.py", "import second\n"),
        ("prog/second.py", ""),
        ("prog/unused.py", ""),
    ];
    let problem = read(sio2::PACKAGE, &changes).problem;
    let files = &problem.evaluate.checkers[0].program.files;
    assert_eq!(file_names(files), ["sumchk.py", "first.py", "second.py"]);
}

#[test]
fn an_included_driver_is_the_entry_point_as_a_class_or_a_file() {
    for (language, file, expected) in [
        ("java", "Main.java", "Main"),
        ("kotlin", "Main.kt", "MainKt"),
        ("cpp", "main.cpp", "main.cpp"),
    ] {
        let path = format!("include/{language}/{file}");
        let problem = read(icpc::LEGACY, &[(&path, "")]).problem;
        assert_eq!(
            problem.prepare.extras[language].entry.as_deref(),
            Some(expected)
        );
    }
}

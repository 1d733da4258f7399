//! Full Polygon packages.

use podium_problem_core::{Passes, RunMode};
use podium_rules::scoring::Scorer;
use proptest::prelude::proptest;

use super::{assert_refused, blob, file_names, groups, read, try_read};
use crate::archives::FileList;

const XML: &str = include_str!("problem.xml");

pub const PACKAGE: &FileList = &[
    ("problem.xml", XML),
    ("files/check.cpp", "#include \"testlib.h\"\n"),
    ("files/testlib.h", ""),
    ("files/grader.cpp", ""),
    ("solutions/main.cpp", "scanf(\"%I64d\", &n);\n"),
    ("solutions/old.py", "print 3\n"),
    ("statements/.html/russian/problem.html", ""),
    ("statements/russian/problem.tex", ""),
    ("statements/russian/example.01", "shown\n"),
    ("tests/01", "1\n"),
    ("tests/01.a", "2\n"),
    ("tests/02", "2\n"),
    ("tests/02.a", "4\n"),
    ("tests/03", "3\n"),
    ("tests/03.a", "6\n"),
];

#[test]
fn a_full_package_is_read_without_running_programs() {
    let draft = read(PACKAGE, &[]);
    let problem = &draft.problem;
    assert_eq!(
        (&*draft.format, &*problem.name),
        ("Polygon full", "Сумма & ещё")
    );
    assert_eq!(problem.limits.time.as_millis(), 1500);
    let input = Some("sum.in".to_owned());
    assert_eq!(
        problem.run.mode,
        RunMode::Files {
            input,
            output: None
        }
    );
    let checker = &problem.evaluate.checkers[0].program;
    assert_eq!(file_names(&checker.files), ["check.cpp", "testlib.h"]);
    assert_eq!(checker.compiler_arguments, ["-std=gnu++11"]);
    assert_eq!(
        file_names(&problem.prepare.extras["cpp"].files),
        ["grader.cpp"]
    );
    assert_eq!(problem.samples[0].input, Some(blob("shown\n")));
    let statement = &draft.statement_files[0];
    assert_eq!(
        (&*statement.language, &*statement.path),
        ("ru", "statements/russian/problem.tex")
    );
}

#[test]
fn a_group_runs_after_those_it_depends_on() {
    let draft = read(PACKAGE, &[]);
    assert_eq!(groups(&draft), ["small=40[2]", "big=60[0, 1]"]);
    let big = &draft.problem.scoring.groups[1];
    assert_eq!(
        (&big.scorer, &*big.requires[0]),
        (&Scorer::AllOrNothing, "small")
    );
}

#[test]
fn groups_without_points_are_pass_fail_and_two_runs_are_chained() {
    let xml = XML.replace("60.0", "0").replace("40.0", "0");
    let xml = xml.replace("<judging ", "<judging run-count=\"2\" ");
    let problem = read(PACKAGE, &[("problem.xml", &xml)]).problem;
    assert!(problem.scoring.is_pass_fail());
    assert_eq!(problem.run.passes, Passes::Chained { count: 2 });
}

#[test]
fn sources_written_for_windows_keep_their_meaning() {
    let solutions = read(PACKAGE, &[]).problem.solutions;
    assert_eq!(
        solutions[0].program.files[0].blob,
        blob("scanf(\"%lld\", &n);\n")
    );
    assert_eq!(solutions[1].program.language.as_deref(), Some("python2"));
}

#[test]
fn faults_are_refused_by_name() {
    assert_refused(PACKAGE, &[("tests/03.a", "-")], "tests/03 has no answer");
    assert_refused(PACKAGE, &[("tests/03", "-")], "tests/03 is missing");
    assert_refused(PACKAGE, &[("tests/02", "-")], "gen, which is not among");
    assert_refused(
        PACKAGE,
        &[("files/testlib.h", "-")],
        "files/check.cpp: it includes testlib.h",
    );
    for (from, to, words) in [
        (">1500<", ">1,5<", "time-limit is \"1,5\""),
        (">3<", ">2<", "test-count is 2"),
        ("%02d.a", "%s", "answer-path-pattern"),
        ("</names>", "</name>", "near line 3"),
        (
            "dependency group=\"small\"",
            "dependency group=\"big\"",
            "circle",
        ),
        ("name=\"tests\"", "name=\"other\"", "no testset"),
        ("each-test", "lottery", "points policy lottery"),
    ] {
        assert_refused(PACKAGE, &[("problem.xml", &XML.replace(from, to))], words);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_description_that_is_cut_short_is_refused(length in 0..XML.trim_end().len()) {
        let xml = &XML[..XML.floor_char_boundary(length)];
        let error = try_read(PACKAGE, &[("problem.xml", xml)]).unwrap_err();
        assert!(error.to_string().starts_with("problem.xml: "), "{error}");
    }
}

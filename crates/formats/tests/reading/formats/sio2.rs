//! SIO2 packages.

use podium_problem_core::{Protocol, RunMode};
use podium_rules::Score;
use podium_rules::scoring::Curve;
use proptest::prelude::proptest;

use super::{assert_refused, assert_warned, file_names, groups, read, test_names};
use crate::archives::FileList;

pub const PACKAGE: &FileList = &[
    (
        "config.yml",
        "title: Żółw\ntime_limit: 1000\nscores:\n  1: 20\n  2: 30\n  10: 50\n",
    ),
    ("in/sum0.in", "0\n"),
    ("in/sum1a.in", "1\n"),
    ("in/sum1ocen.in", "2\n"),
    ("in/sum2.in", "3\n"),
    ("in/sum10a.in", "4\n"),
    ("out/sum0.out", "0\n"),
    ("out/sum1a.out", "1\n"),
    ("out/sum1ocen.out", "2\n"),
    ("out/sum2.out", "3\n"),
    ("out/sum10a.out", "4\n"),
    ("prog/sum.cpp", "int main() {}\n"),
];

#[test]
fn examples_form_an_ignored_group_and_tests_are_in_natural_order() {
    let draft = read(PACKAGE, &[]);
    assert_eq!(test_names(&draft), ["0", "1a", "1ocen", "2", "10a"]);
    assert_eq!(
        groups(&draft),
        ["0=0[0, 2]", "1=20[1]", "2=30[3]", "10=50[4]"]
    );
    assert!(draft.problem.scoring.groups[0].is_ignored);
    assert_eq!(draft.problem.samples.len(), 2);
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 24, ..crate::seeded() })]

    #[test]
    fn without_scores_the_last_groups_get_the_remainder(count in 1..30_i64) {
        let files = (1..=count).flat_map(|it| [format!("in/a{it}.in"), format!("out/a{it}.out")]);
        let files = Vec::from_iter(files);
        let files = Vec::from_iter(files.iter().map(|path| (&**path, "")));
        let problem = read(&files, &[("config.yml", "")]).problem;
        let points = Vec::from_iter(problem.scoring.groups.iter().map(|group| group.points));
        assert_eq!(problem.max_score(), Score::HUNDRED);
        assert!(points.is_sorted() && points[0] == Score::points(100 / count));
        assert!(points[points.len() - 1] - points[0] <= Score::ONE);
    }
}

#[test]
fn the_most_specific_limit_wins() {
    let config = "time_limit: 1000\ntime_limits: {1: 2000, 1a: 3000, 7: 1}\n\
        override_limits: {py: {time_limit: 9000, memory_limits: {'2': 4096}}}";
    let latex = "%\\RAM{1}\n\\title{Suma} \\RAM{64}";
    let draft = read(
        PACKAGE,
        &[("config.yml", config), ("doc/sumzad.tex", latex)],
    );
    let problem = &draft.problem;
    for (test, language, milliseconds, kib) in [
        (0, "cpp", 1000, 66_000),
        (1, "cpp", 3000, 66_000),
        (2, "cpp", 2000, 66_000),
        (1, "python3", 9000, 66_000),
        (3, "python3", 9000, 4096),
    ] {
        let limits = problem.limits.of(&problem.tests[test], language);
        assert_eq!(
            (limits.time.as_millis(), limits.memory.0 / 1024),
            (milliseconds, kib)
        );
    }
    assert_eq!(problem.name, "Suma");
    assert_warned(&draft, "time_limits names 7");
}

#[test]
fn dependencies_add_tests_and_are_not_transitive() {
    let config = "sinol_contest_type: oi\nsubtask_dependencies: {2: [1], 10: [2]}";
    let draft = read(PACKAGE, &[("config.yml", config)]);
    assert_eq!(
        groups(&draft)[1..],
        ["1=33[1]", "2=33[1, 3]", "10=34[3, 4]"]
    );
    assert_eq!(draft.problem.scoring.groups[1].curve, Curve::TimeThreshold);
}

#[test]
fn a_library_is_compiled_once_and_only_where_it_is_named() {
    let config = "extra_compilation_files: [libs/lib.c, lib.h]\n\
        extra_compilation_args: {c: lib.c -DX, cpp: [lib.c]}\nextra_execution_files: {py: [lib.py]}";
    let library = [
        ("prog/libs/lib.c", ""),
        ("prog/lib.h", ""),
        ("prog/lib.py", ""),
    ];
    let draft = read(&[PACKAGE, &library].concat(), &[("config.yml", config)]);
    let extras = &draft.problem.prepare.extras;
    assert_eq!(Vec::from_iter(extras.keys()), ["c", "cpp", "python3"]);
    assert_eq!(file_names(&extras["c"].files), ["lib.c", "lib.h"]);
    assert_eq!(extras["c"].compiler_arguments, ["-DX"]);
    assert_eq!(extras["cpp"].compiler_arguments, ["lib.c"]);
    assert_eq!(file_names(&extras["python3"].files), ["lib.py"]);
}

#[test]
fn an_interactive_task_needs_no_answers_and_shows_no_inputs() {
    let changes = [
        ("config.yml", "num_processes: 2"),
        ("prog/sumsoc.cpp", ""),
        ("out/sum2.out", "-"),
    ];
    let problem = read(PACKAGE, &changes).problem;
    let RunMode::Interactive(interactor) = problem.run.mode else {
        panic!("it is not interactive");
    };
    assert_eq!(
        (interactor.protocol, interactor.processes),
        (Protocol::Sio2, 2)
    );
    assert_eq!(problem.samples, []);
}

#[test]
fn solutions_are_labelled_by_name_and_other_programs_are_skipped() {
    let names = [
        "sum2.c",
        "sumb10_x.py",
        "sums1.cpp",
        "sumchk.cpp",
        "sumlib.cpp",
    ];
    let paths = names.map(|name| format!("prog/{name}"));
    let problem = read(PACKAGE, &paths.each_ref().map(|path| (&**path, ""))).problem;
    let labels = Vec::from_iter(problem.solutions.iter().map(|it| &*it.label));
    assert_eq!(labels, ["correct", "correct", "wrong", "slow"]);
}

#[test]
fn faults_are_refused_by_name() {
    let lost = [("out/sum2.out", "-"), ("prog/sum.cpp", "-")];
    assert_refused(PACKAGE, &lost, "in/sum2.in has no answer; add out/sum2.out");
    for (path, content, words) in [
        ("in/sumA.in", "", "in/sumA.in: this is no test's name"),
        ("in/sub1.in", "", "named after sub, sum"),
        ("config.yml", "sinol_task_id: abc", "sinol_task_id is abc"),
        (
            "config.yml",
            "scores: {1: 50, 2: 50}",
            "scores.10 is missing",
        ),
        (
            "config.yml",
            "scores: {1: 1, 2: 1, 3: 1, 10: 1}",
            "the group 3",
        ),
        ("config.yml", "time_limit: 1s", "time_limit is \"1s\""),
        (
            "config.yml",
            "subtask_dependencies: {1: [2], 2: [1]}",
            "circle",
        ),
        ("config.yml", "subtask_dependencies: {1: [0]}", "names 0"),
        (
            "config.yml",
            "extra_compilation_files: [a.h]",
            "prog/a.h is missing",
        ),
    ] {
        assert_refused(PACKAGE, &[(path, content)], words);
    }
}

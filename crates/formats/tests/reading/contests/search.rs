//! Telling apart the problems in a folder or an archive.

use podium_formats::contests;

use super::{assert_named, ids, open, read};

#[test]
fn neighbouring_problems_stay_apart_and_groups_of_tests_stay_together() {
    // The folder itself is called `task`.
    for (paths, expected) in [
        ("buoy/@ tide/@ mast/* keel.zip/@", "buoy keel mast tide"),
        ("buoy.zip/@ tide.zip/*", "buoy tide"),
        ("tide/@ keel.zip/@", "keel tide"),
        ("mast/* keel.zip/*", "keel mast"),
        ("p10/@ p9/@", "p9 p10"),
        ("raft/tests/* dock/cases/* mast/data/*", "dock mast raft"),
        (
            "raft/input/1 raft/output/1 dock/in/1 dock/out/1",
            "dock raft",
        ),
        ("data/raft/* data/dock/*", "dock raft"),
        ("data/* raft/* dock/*", "data dock raft"),
        ("A/* B/* statement.pdf", "A B"),
        ("1/tests/* 2/tests/*", "1 2"),
        (
            "easy/* easy/statement.md hard/* hard/statement.md",
            "easy hard",
        ),
        (
            "A/tests.zip/* A/statement.md B/tests.zip/* B/statement.md",
            "A B",
        ),
        ("day1/A/@ day1/B/@ day2/A/@", "day1-A B day2-A"),
        ("tide/package/@ buoy/package/@", "buoy tide"),
        ("tide/@ tide.zip/@ buoy/@", "buoy tide"),
        (
            "X1/Test01/X.INP X1/Test01/X.OUT X1/Test02/X.INP X1/Test02/X.OUT \
             Y1/Test01/Y.INP Y1/Test01/Y.OUT Y1/Test02/Y.INP Y1/Test02/Y.OUT",
            "X1 Y1",
        ),
        ("./* A/* A/statement.md B/* B/statement.md", "A B"),
        (
            "buoy/@ tide/@ sample/A/* sample/B/* cup_samples.zip/*",
            "buoy tide",
        ),
        ("buoy/@ tide/@ built/tide.zip/@", "buoy tide"),
        ("./*", "task"),
        ("./@ attachments/more.zip/*", "task"),
        ("inner/@ README.md", "task"),
        ("./* large.zip/*", "task"),
        ("tests/* old.zip/*", "task"),
        ("sample/* secret/*", "task"),
        ("samples/* mine/*", "task"),
        ("SubTask1/* SubTask2/*", "task"),
        ("1/* 2/*", "task"),
        ("tests/small/* tests/large/*", "task"),
        ("trees/* chains/* statement.md", "task"),
        ("tests/trees/* tests/chains/* checker.cpp", "task"),
        ("input/1.txt output/1.txt", "task"),
        (
            "empty/input.txt empty/output.txt full/input.txt full/output.txt",
            "task",
        ),
        ("tests/* generators/input1.txt", "task"),
        ("notes.md", "task"),
    ] {
        assert_eq!(ids(&open(paths, &[]).0), expected, "{paths}");
    }
}

#[test]
fn what_is_in_no_problem_is_named_and_an_id_makes_one_problem() {
    let (contents, scratch) = open("raft/* dock/* README.md booklet.pdf tools/run.sh", &[]);
    assert_named(&contents, "Not imported: booklet.pdf, tools.");
    assert_named(&contents, "dock, raft are taken for separate problems");
    let one = contests::open_as_one(&scratch.path().join("task")).unwrap();
    assert_eq!(
        (&*ids(&one), read(&one, 0).problem.tests.len()),
        ("task", 4)
    );

    let (contents, _scratch) = open("A/tests.zip/* A/statement.md B/* broken.zip", &[]);
    assert_eq!(read(&contents, 0).problem.tests.len(), 2);
    assert!(contents.problems[2].package.is_err());
}

#[test]
fn a_problem_that_may_be_several_and_problems_that_may_be_one_are_named() {
    let flat = "raft1.in raft1.out raft2.in raft2.out dock1.in dock1.out dock2.in dock2.out";
    for paths in [
        flat,
        "raft/raft.in raft/raft.out dock/dock.in dock/dock.out",
    ] {
        assert_named(&open(paths, &[]).0, "called dock, raft all belong to");
    }
    for paths in [
        &format!("{flat} statement.md"),
        &flat.replace("dock", "big"),
    ] {
        assert_eq!(open(paths, &[]).0.warnings, [""; 0], "{paths}");
    }
    let revisions = "sail-9$linux.zip/@ sail-10$linux.zip/@";
    assert_named(&open(revisions, &[]).0, "revisions of one problem");
    let (listed, _scratch) = open(revisions, &[("problems.yaml", "[sail]")]);
    assert_eq!(listed.problems[0].source, "sail-10$linux.zip");
}

#[test]
fn a_list_that_lies_among_the_problems_keeps_the_reserve_out() {
    let files = [
        ("contest.yaml", "name: Cup"),
        ("problems/problems.yaml", "[tide]"),
    ];
    let (contents, _scratch) = open("problems/tide/@ problems/buoy/@", &files);
    assert_eq!((&*ids(&contents), contents.warnings.len()), ("tide", 1));
}

#[test]
fn a_plain_problems_name_and_samples_are_not_taken_from_the_wrong_word() {
    let paths = "raft/tests/* sample-sort/sample-sort.1.in sample-sort/sample-sort.1.out \
        sample-sort/sample-sort.2.in sample-sort/sample-sort.2.out \
        tide/sample/* tide/secret/sample-big.in tide/secret/sample-big.out";
    let (contents, _scratch) = open(paths, &[]);
    let found = [0, 1, 2].map(|index| {
        let problem = read(&contents, index).problem;
        let samples = problem.tests.iter().filter(|it| it.is_sample);
        format!("{} {}", problem.name, samples.count())
    });
    assert_eq!(found, ["raft 0", "sample-sort 0", "tide 2"]);
}

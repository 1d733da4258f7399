//! Reading a contest's own files, and finding the problems that they list.

mod search;

use std::path::{Path, PathBuf};
use std::time::Duration;

use podium_formats::contests::{self, Contents, RosterSource, StatedRules, revision_stem};
use podium_formats::loader::PackageLoader;
use podium_formats::readers::{self, ProblemDraft};
use podium_problem_core::BlobStore;
use podium_rules::Span;
use tempfile::TempDir;

use crate::archives::{self, ALL, FileList};

/// Makes a folder from paths with spaces between them. `DIR/*` is two tests, `DIR/@` is an ICPC
/// package, and `NAME.zip` holds either, as `NAME.zip/*`.
fn layout(parent: &Path, paths: &str, more: &FileList) -> PathBuf {
    let tests = [
        ("1.in", "1\n"),
        ("1.out", "2\n"),
        ("2.in", "2\n"),
        ("2.out", "4\n"),
    ];
    let icpc = [
        ("problem.yaml", ""),
        ("data/secret/1.in", "1\n"),
        ("data/secret/1.ans", "2\n"),
    ];
    let root = archives::folder(parent, &[more, &[(".keep", "")]].concat());
    let write = |path: PathBuf, content: &[u8]| {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    };
    for path in paths.split_whitespace() {
        let (dir, files): (_, &FileList) = match path.rsplit_once('/') {
            Some((dir, "*")) => (dir, &tests),
            Some((dir, "@")) => (dir, &icpc),
            _ => ("", &[(path, "text\n")]),
        };
        if dir.ends_with(".zip") {
            write(root.join(dir), &archives::zip_bytes(files));
            continue;
        }
        for (name, content) in files {
            write(root.join(dir).join(name), content.as_bytes());
        }
    }
    root
}

fn try_open(paths: &str, more: &FileList) -> (Result<Contents, String>, TempDir) {
    let scratch = tempfile::tempdir().unwrap();
    let contents = contests::open(&layout(scratch.path(), paths, more));
    (contents.map_err(|error| error.to_string()), scratch)
}

#[track_caller]
fn open(paths: &str, more: &FileList) -> (Contents, TempDir) {
    let (contents, scratch) = try_open(paths, more);
    (contents.unwrap(), scratch)
}

fn ids(contents: &Contents) -> String {
    Vec::from_iter(contents.problems.iter().map(|it| &*it.id)).join(" ")
}

#[track_caller]
fn read(contents: &Contents, index: usize) -> ProblemDraft {
    let (found, blobs) = (&contents.problems[index], BlobStore::temporary().unwrap());
    let package = found.package.as_ref().unwrap();
    let mut draft = readers::read(&PackageLoader::new(package, &blobs)).unwrap();
    found.listing.apply(package, &mut draft).unwrap();
    draft.problem.validate().unwrap();
    draft
}

#[track_caller]
fn assert_named(contents: &Contents, words: &str) {
    let warnings = &contents.warnings;
    assert!(warnings.iter().any(|it| it.contains(words)), "{warnings:?}");
}

const PROBLEMS: &str = "- {id: tide, label: A, rgb: '#AA3311', time_limit: 1.5}\n\
    - {id: buoy, label: C, rgb: 6f0, name: {de: Boje, en: Buoy}, memory_limit: 64}\n";

#[test]
fn an_icpc_contest_is_read_however_it_is_packed() {
    let files = [
        (
            "cup/contest.yaml",
            "name: Cup\nduration: 2:30:00\npenalty-time: 0:10:00\nmedals: 3\n",
        ),
        ("cup/problems.yaml", PROBLEMS),
        ("cup/common/io.py", "import sys\n"),
        ("cup/tide/attachments/io.py", "-> ../../common/io.py"),
        ("cup/tide/data/secret/1.in", "1\n"),
        ("cup/tide/data/secret/1.ans", "2\n"),
        ("cup/problems/Buoy/1.in", "1\n"),
        ("cup/problems/Buoy/1.out", "2\n"),
        ("cup/anchor/problem.yaml", ""),
    ];
    for pack in ALL {
        let scratch = tempfile::tempdir().unwrap();
        let contents = contests::open(&pack(scratch.path(), &files)).unwrap();
        let settings = &contents.contest.as_ref().unwrap().settings;
        assert_eq!(
            (
                settings.name.as_deref(),
                settings.duration,
                settings.freeze,
                settings.penalty_minutes
            ),
            (
                Some("Cup"),
                Some(Span::minutes(150)),
                Some(Span::ZERO),
                Some(10)
            )
        );
        let listed = contents.problems.iter().map(|it| {
            format!("{} {:?} {:?}", it.id, it.listing.label, it.listing.color).replace("Some", "")
        });
        assert_eq!(
            Vec::from_iter(listed),
            [r##"tide ("A") ("#aa3311")"##, r##"buoy ("C") ("#66ff00")"##]
        );
        let (tide, buoy) = (read(&contents, 0), read(&contents, 1).problem);
        assert_eq!(
            (tide.problem.limits.time, tide.inference),
            (Duration::from_millis(1500), None)
        );
        assert_eq!(tide.problem.attachments[0].name, "io.py");
        assert_eq!(contents.problems[0].path, None);
        assert_eq!((&*buoy.name, buoy.limits.memory.0), ("Buoy", 64 << 20));
        assert_named(
            &contents,
            "anchor is left out, since problems.yaml does not list it",
        );
        assert_named(&contents, "are not imported: medals");
        assert_eq!(contents.warnings.len(), 2, "{:?}", contents.warnings);
    }
}

#[test]
fn a_colour_that_yaml_takes_for_a_comment_is_named() {
    let files = [
        ("cup/problems.yaml", "- id: tide\n  rgb: #aa3311\n"),
        ("cup/tide/1.in", "1\n"),
        ("cup/tide/1.out", "2\n"),
    ];
    let scratch = tempfile::tempdir().unwrap();
    let contents = contests::open(&ALL[0](scratch.path(), &files)).unwrap();
    assert_named(&contents, "gives tide an empty colour");
}

#[test]
fn a_listed_problem_is_found_wherever_tools_put_it() {
    let list = [("problems.json", r#"[{"id": "tide", "label": "B"}]"#)];
    for paths in [
        "tide/@ B.zip/@",
        "tide.zip/@",
        "problems/tide/tide.zip/@ problems/tide/tide.pdf",
        "problems/tide/package.zip/@",
        "problems/tide/tide/@",
        "problems/tide-8$linux.zip/@",
        "B/@",
        "b-tide/@",
        "round/one/tide/@",
    ] {
        let (contents, _scratch) = open(paths, &list);
        let draft = read(&contents, 0);
        assert_eq!(
            (&*ids(&contents), draft.problem.tests.len()),
            ("tide", 1),
            "{paths}"
        );
        assert_eq!(draft.statement_files.len(), paths.matches(".pdf").count());
    }
    let (contents, _scratch) = open("buoy/@", &list);
    let error = contents.problems[0].package.as_ref().err().unwrap();
    assert!(error.to_string().contains("it lists tide"), "{error}");
}

#[test]
fn one_problem_gets_all_its_tests_from_inner_archives_and_beside_a_contests_file() {
    for paths in [
        "sum/statement.md sum/tests.zip/*",
        "statement.md tests/small.zip/*",
        "wrapper/statement.md wrapper/tests/all.zip/*",
    ] {
        let (contents, _scratch) = open(paths, &[]);
        let draft = read(&contents, 0);
        assert_eq!(
            (draft.problem.tests.len(), draft.statement_files.len()),
            (2, 1),
            "{paths}"
        );
    }
    let (contents, _scratch) = open("./*", &[("contest.json", "{}")]);
    assert_eq!(
        (&*ids(&contents), contents.contest.is_some()),
        ("task", false)
    );
}

#[test]
fn a_statement_that_is_linked_from_outside_is_named_and_costs_no_problem() {
    let (contents, _scratch) = open(
        "tide/@ buoy/@",
        &[("buoy/problem.pdf", "-> ../../doc/buoy.pdf")],
    );
    let draft = read(&contents, 0);
    assert_eq!(draft.statement_files, []);
    assert_eq!(draft.problem.unused_files, []);
    assert!(draft.warnings[0].contains("problem.pdf leads to ../../doc/buoy.pdf"));
}

#[test]
fn an_empty_list_is_named_and_a_name_is_one_printable_line() {
    let more = [
        ("problems.yaml", ""),
        ("contest.json", r#"{"name": "\u001b[32mCup\n1\u0000"}"#),
    ];
    let (contents, _scratch) = open("tide/@", &more);
    assert_named(&contents, "problems.yaml is empty");
    assert_eq!(ids(&contents), "tide");
    assert_eq!(contents.contest.unwrap().settings.name.unwrap(), "Cup 1");
}

#[test]
fn a_packages_own_limit_wins_over_the_list_with_a_warning() {
    let more = [("problems.yaml", PROBLEMS), ("tide/.timelimit", "3")];
    let (contents, _scratch) = open("tide/@ buoy/@", &more);
    let draft = read(&contents, 0);
    assert_eq!(draft.problem.limits.time, Duration::from_secs(3));
    assert!(
        draft
            .warnings
            .iter()
            .any(|it| it.contains("time limit of 1.5s"))
    );
}

#[test]
fn a_faulty_contest_file_is_refused_by_name() {
    for (file, text, words) in [
        (
            "contest.yaml",
            "duration: 5",
            "duration is 5; write a length",
        ),
        (
            "contest.yaml",
            "duration: 1:00:00\nscoreboard_freeze_duration: 2:00:00",
            "at most the duration",
        ),
        ("contest.yaml", "penalty_time: -20", "penalty_time is -20"),
        ("contest.json", "{", "not valid JSON"),
        ("problems.yaml", "tide: A", "should hold a list"),
        ("problems.yaml", "[{label: A}]", "1.id is missing"),
        (
            "problems.yaml",
            "[{id: a, label: A}, {id: b, label: A}]",
            "two problems have the label A",
        ),
        ("contest.xml", "<contest><problems>", "near line 1"),
        ("mock.cdf", "{}", "it has no tasks"),
    ] {
        let error = try_open("tide/@", &[(file, text)]).0.err().unwrap();
        assert!(error.starts_with(file) && error.contains(words), "{error}");
    }
    let days = [("day1/contest.yaml", ""), ("day2/contest.yaml", "")];
    let error = try_open("", &days).0.err().unwrap();
    assert!(error.contains("the contests day1, day2"), "{error}");
}

#[test]
fn a_polygon_contest_gives_its_letters() {
    let xml = r#"<contest><names><name language="russian" value="Регата"/></names><problems>
        <problem index="a" url="https://polygon.example/p/setter/sail"/>
        <problem index="b1" url="https://polygon.example/p/setter/keel"/></problems></contest>"#;
    let (contents, _scratch) = open("problems/keel/@ problems/sail/@", &[("contest.xml", xml)]);
    let labels = contents
        .problems
        .iter()
        .flat_map(|it| it.listing.label.as_deref());
    assert_eq!(
        (&*ids(&contents), Vec::from_iter(labels)),
        ("sail keel", vec!["A", "B1"])
    );
    assert_eq!(contents.contest.unwrap().settings.name.unwrap(), "Регата");
}

#[test]
fn a_cms_contest_gives_its_tasks_users_and_length() {
    let contest = "name: gara\ndescription: Gara\nstart: 2025-03-01 09:00:00\nstop: 1740830400\n\
        tasks: [vela, faro]\nteams: [{code: MI, name: Milano}]\nusers:\n\
        - {username: lia, password: 0012, first_name: Lia, last_name: Moretto, team: MI}\n\
        - {username: prova, password: x, hidden: true, ip: 10.0.0.0/8}\n";
    let tasks = "vela/input/input0.txt vela/output/output0.txt faro/input/input0.txt faro/output/output0.txt";
    let more = [
        ("contest.yaml", contest),
        ("vela.yaml", "time_limit: 1.5"),
        ("faro/task.yaml", ""),
    ];
    let (contents, _scratch) = open(tasks, &more);
    assert_eq!(
        (&*ids(&contents), &contents.warnings),
        ("vela faro", &vec![])
    );
    assert_eq!(
        read(&contents, 0).problem.limits.time,
        Duration::from_millis(1500)
    );
    let contest = contents.contest.unwrap();
    assert_eq!(
        (contest.settings.rules, contest.settings.duration),
        (Some(StatedRules::Ioi), Some(Span::hours(3)))
    );
    let Some(RosterSource::Entrants {
        entrants: teams, ..
    }) = &contest.roster
    else {
        panic!("{:?}", contest.roster);
    };
    let shown = teams
        .iter()
        .map(|it| (&*it.name, &*it.password, &*it.organization, it.is_hidden));
    assert_eq!(
        Vec::from_iter(shown),
        [
            ("Lia Moretto", "0012", "Milano", false),
            ("prova", "x", "", true)
        ]
    );
}

#[test]
fn each_task_of_a_lemonlime_contest_is_a_problem() {
    let task = |name: &str| {
        serde_json::json!({"problemTitle": name.to_uppercase(), "sourceFileName": name, "testCases": [
            {"fullScore": 100, "inputFiles": [format!("{name}\\1.IN")], "outputFiles": [format!("{name}/1.out")]}]})
    };
    let cdf = serde_json::json!({"contestTitle": "Mock", "tasks": [task("raft"), task("dock")]});
    let cdf = cdf.to_string();
    let (contents, scratch) = open(
        "data/raft/* data/dock/* data/spare/*",
        &[("mock.cdf", &cdf)],
    );
    assert_eq!(
        (&*ids(&contents), &*read(&contents, 1).problem.name),
        ("raft dock", "DOCK")
    );
    assert_named(&contents, "data/spare");

    std::fs::write(scratch.path().join("task/old.cdf"), "{}").unwrap();
    assert!(contests::open(&scratch.path().join("task")).is_err());
    let chosen = contests::open(&scratch.path().join("task/mock.cdf")).unwrap();
    assert_eq!(ids(&chosen), "raft dock");
}

#[test]
fn a_revisions_name_has_its_problems_stem() {
    for name in [
        "sum",
        "sum-8$linux",
        "sum-12$windows (1)",
        "sum(2)",
        "sum_v2",
        "sum - Copy",
        "sum-final",
    ] {
        assert_eq!(revision_stem(name), "sum", "{name}");
    }
    for name in ["sum-2", "sum2", "renew", "final", "(1)"] {
        assert_eq!(revision_stem(name), name);
    }
}

#[test]
fn a_cms_contest_gives_the_tokens_and_caps_on_which_its_tasks_agree() {
    let (finite, endless) = ("token_mode: finite", "token_mode: infinite");
    let old = "token_initial: 3\ntoken_max: 4\ntoken_gen_number: 1\ntoken_gen_time: 60";
    let cap = "max_submission_number: 9";
    // The initial tokens and whether each task has its own; endless tokens; the cap; a warning.
    let cases = [
        (
            finite,
            [endless, endless],
            (Some((2, false)), false, None),
            "",
        ),
        (finite, ["token_mode: disabled"; 2], (None, false, None), ""),
        (
            "token_mode: disabled",
            [finite, finite],
            (None, false, None),
            "",
        ),
        (endless, [old, old], (Some((3, true)), false, None), ""),
        (endless, [endless, endless], (None, true, None), ""),
        (
            endless,
            [old, finite],
            (None, false, None),
            "differ in their tokens",
        ),
        (
            old,
            [finite, finite],
            (Some((3, false)), false, None),
            "Only the contest's limits",
        ),
        ("", [cap, cap], (None, false, Some(9)), ""),
        ("", [cap, ""], (None, false, None), "differ in their caps"),
        (
            "",
            ["token_mode: many", ""],
            (None, false, None),
            "disabled, finite or infinite",
        ),
    ];
    for (contest, [first, second], expected, warning) in cases {
        let contest = format!("tasks: [a, b]\n{contest}");
        let files = [
            ("contest.yaml", &*contest),
            ("a/task.yaml", first),
            ("b/task.yaml", second),
        ];
        let tests =
            "a/input/input0.txt a/output/output0.txt b/input/input0.txt b/output/output0.txt";
        let (contents, _scratch) = open(tests, &files);
        let (said, it) = (
            contents.warnings.concat(),
            contents.contest.unwrap().settings.rations,
        );
        let tokens = it.tokens.map(|it| (it.initial, it.is_per_problem));
        assert_eq!(
            (tokens, it.shows_every_test, it.max_submissions_per_problem),
            expected,
            "{files:?}"
        );
        assert!(
            said.contains(warning) && said.is_empty() == warning.is_empty(),
            "{files:?}: {said}"
        );
    }
}

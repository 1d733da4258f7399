//! Collecting a second time: after changes, from another stick, and after Ctrl-C.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use super::{by, class, collect, gather, scores};
use crate::harness::pluck;

fn counts(report: &Value) -> Value {
    let fields = ["new", "replaced", "unchanged", "withdrawn", "rejudged"];
    fields
        .map(|it| report["changes"][it].clone())
        .to_vec()
        .into()
}

#[test]
fn only_what_changed_is_replaced_and_the_new_file_counts() {
    let event = class("");
    let files = [
        ("Ana/sum.c", "right.c"),
        ("Ana/max.c", "right.c"),
        ("Bo/sum.c", "right.c"),
        ("Bo/second.c", "all_but_large.c"),
        ("Cy/sum.c", "right.c"),
    ];
    gather(&event, "stick", &files);
    let first = collect(&event, &["stick", "--assign", "Bo/second.c=max"]);
    assert_eq!(scores(&first), json!({"Ana": 200, "Bo": 175, "Cy": 100}));
    let same = collect(&event, &["stick"]);
    assert_eq!(counts(&same), json!([0, 0, 5, 0, 0]));
    assert_eq!(same["teams"], first["teams"]);

    fs::remove_file(event.path("stick/Ana/max.c")).unwrap();
    fs::remove_dir_all(event.path("stick/Cy")).unwrap();
    let worse = [
        ("Ana/sum.c", "small_only.c"),
        ("Bo/second.c", "small_only.c"),
    ];
    gather(&event, "stick", &worse);
    let changed = collect(&event, &["stick"]);
    assert_eq!(counts(&changed), json!([0, 2, 2, 1, 0]));
    assert_eq!(scores(&changed), json!({"Ana": 50, "Bo": 150, "Cy": 100}));
    assert_eq!(changed["changes"]["kept"], 1);

    event.write("sum/4.out", "777\n");
    event.ok(&["import", "event", "sum"]);
    let mended = collect(&event, &["stick", "--whole"]);
    assert_eq!(counts(&mended), json!([0, 0, 3, 1, 2]));
    assert_eq!(scores(&mended), json!({"Ana": 75, "Bo": 125, "Cy": null}));
}

#[test]
fn another_class_adds_to_the_first_and_its_namesake_replaces_nobody() {
    let event = class("");
    gather(
        &event,
        "red",
        &[("Ana/sum.c", "right.c"), ("Bo/sum.c", "right.c")],
    );
    gather(
        &event,
        "blue",
        &[("Ana/sum.c", "small_only.c"), ("Cy/sum.c", "right.c")],
    );
    collect(&event, &["red"]);
    let both = collect(&event, &["blue"]);
    assert_eq!(scores(&both), json!({"Ana": 100, "Bo": 100, "Cy": 100}));
    assert_eq!(
        by(&both["left_out"], "path", "reason"),
        json!({"Ana": "unknown_owner"})
    );
    collect(&event, &["blue", "--owner", "Ana=new"]);
    for source in ["red", "blue"] {
        let by_id = by(&collect(&event, &[source])["teams"], "id", "score");
        assert_eq!(
            by_id,
            json!({"ana": 100, "ana-2": 50, "bo": 100, "cy": 100})
        );
    }
}

#[test]
fn an_interrupted_run_goes_on_where_it_stopped() {
    let event = class("");
    gather(
        &event,
        "stick",
        &[("Ana/sum.c", "right.c"), ("Bo/sum.c", "sleeps.c")],
    );
    let mut command = event.podium();
    command.current_dir(event.path(""));
    command.args(["collect", "event", "stick", "--slots", "1", "--json"]);
    let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut errors = BufReader::new(child.stderr.take().unwrap());
    assert!(
        (&mut errors)
            .lines()
            .any(|it| it.unwrap().starts_with("Judged 0 of 2"))
    );
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let mut said = String::new();
    errors.read_to_string(&mut said).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(said.contains("run the same command again"), "{said}");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));

    gather(&event, "stick", &[("Bo/sum.c", "small_only.c")]);
    let report = collect(&event, &["stick"]);
    assert_eq!(counts(&report), json!([0, 1, 1, 0, 0]));
    assert_eq!(pluck(&report["teams"], "score"), json!([100, 50]));
}

#[test]
fn a_language_that_this_machine_lacks_holds_its_solutions_and_scores_nobody_zero() {
    let event = class("");
    gather(
        &event,
        "stick",
        &[
            ("Ana/sum.c", "right.c"),
            ("Bo/sum.java", "collected/Solution.java"),
        ],
    );
    let refusal = event.refused(&["collect", "event", "stick"]);
    assert!(refusal.contains("still to judge: 1 of 2"), "{refusal}");
    let problems = by(
        &event.json(&["standings", "event"])["teams"],
        "name",
        "problems",
    );
    assert_eq!(
        json!([problems["Ana"][0]["score"], problems["Bo"][0]["pending"]]),
        json!([100, 1])
    );
}

#[test]
fn a_second_day_finds_the_pupils_of_the_first_and_one_missed_day_is_no_absence() {
    let event = class("name\nAna\nBo\nCy\n");
    gather(
        &event,
        "first",
        &[("Ana/sum.c", "right.c"), ("Bo/sum.c", "small_only.c")],
    );
    gather(&event, "second", &[("ana/sum.c", "right.c")]);
    collect(&event, &["first"]);
    event.ok(&[
        "contests",
        "add",
        "event",
        "two",
        "--rules",
        "ioi",
        "--teams-from",
        "main",
    ]);
    event.ok(&["import", "event", "sum", "--contest", "two"]);
    let second = collect(&event, &["second", "--contest", "two"]);
    assert_eq!(scores(&second), json!({"Ana": 100, "Bo": null, "Cy": null}));
    event.ok(&["rankings", "add", "event", "both", "main", "two"]);
    event.ok(&["export", "event", "both.csv", "--ranking", "both"]);
    let text = fs::read_to_string(event.path("both.csv")).unwrap();
    let totals = Vec::from_iter(text.lines().filter_map(|it| it.split(',').nth(5)));
    assert_eq!(totals[1..], ["200", "50", "\"absent\""]);
}

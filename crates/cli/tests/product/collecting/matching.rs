//! Which folders are contestants', whose they are, and which files count. Nothing is judged.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use serde_json::{Value, json};

use super::{by, class, collect, gather};
use crate::harness::{Event, program, zip_of};

/// Writes a different program to each of the paths, which `|` separates.
fn write_all(event: &Event, folder: &str, paths: &str) {
    for path in paths.split('|') {
        gather(event, folder, &[(path, "right.c")]);
        if !path.ends_with('/') {
            let marked = [program("right.c"), format!("// {path}\n").into()].concat();
            event.write(&format!("{folder}/{path}"), marked);
        }
    }
}

fn dry_run(event: &Event, folder: &str, paths: &str) -> Value {
    write_all(event, folder, paths);
    collect(event, &[folder, "--dry-run"])
}

#[test]
fn contestants_folders_are_told_from_those_around_and_inside_them() {
    let event = class("");
    let cases = [
        ("Ana/sum.c|Bo/max.c", "Ana Bo"),
        ("Ana/sum.c", "Ana"),
        ("Ana/sum/main.c", "Ana"),
        (
            "round/day/Ana/sum.c|round/day/Bo/A/x.c",
            "round/day/Ana round/day/Bo",
        ),
        ("round/Ana/sum.c", "round/Ana"),
        ("7A/Ana/sum.c|7B/Bo/sum.c|7C/", "7A/Ana 7B/Bo"),
        (
            "red/Ana/sum.c|red/Bo/sum.c|blue/Cy/max.c",
            "blue/Cy red/Ana red/Bo",
        ),
        (
            "A/Ana/sum.c|A/Bo/max.c|B/Cy/sum.c|B/Di/sum.c",
            "A/Ana A/Bo B/Cy B/Di",
        ),
        ("Ana/exam/sum.c|Bo/exam/sum.c", "Ana Bo"),
        ("Ana/v1/sum.c|Ana/v2/sum.c|Bo/sum.c", "Ana Bo"),
        ("Ana/Foo/main.c|Ana/Bar/main.c|Bo/sum.c", "Ana Bo"),
        ("Ana/sum.c|Max/sum.c|Max/max.c|Sum/", "Ana Max"),
        ("Ana/sum.c|Bo/|sum/solution.c", "Ana Bo"),
        (
            "7A/demo.c|7A/Ana/sum.c|7A/Bo/sum.c|7A/Cy/sum.c",
            "7A/Ana 7A/Bo 7A/Cy",
        ),
        (
            "7A/Ana/zad1.c|7A/Bo/zad1.c|7B/Cy/zad1.c",
            "7A/Ana 7A/Bo 7B/Cy",
        ),
        ("Ana/one/sum.c|Ana/two/sum.c|Bo/sum.c|Cy/sum.c", "Ana Bo Cy"),
        ("1/sum.c|2/sum.c|12b/sum.c", "1 12b 2"),
    ];
    for (index, (paths, expected)) in cases.into_iter().enumerate() {
        let report = dry_run(&event, &format!("stick{index}"), paths);
        let found = by(&report["folders"], "path", "team");
        let mut found = Vec::from_iter(found.as_object().unwrap().keys().cloned());
        found.sort();
        assert_eq!(found.join(" "), expected, "{paths}");
    }
}

#[test]
fn a_file_counts_only_where_it_fits_a_problem_better_than_any_other() {
    let event = class("");
    // A pupil's files, the one that counts for `sum`, and why the others are left out.
    let cases = [
        ("sUm.CPP", Some("sUm.CPP"), ""),
        ("sum.cpp.cpp", Some("sum.cpp.cpp"), ""),
        ("Sum - Copy (2).cpp.txt", Some("Sum - Copy (2).cpp.txt"), ""),
        ("a.py|a.py~|sum.in", Some("a.py"), "harmless harmless"),
        ("SUM/src/x.c|SUM/.vs/y.c", Some("SUM/src/x.c"), "harmless"),
        ("sum/b.c", Some("sum/b.c"), ""),
        ("sum.c|sum (1).c", Some("sum.c"), "outranked"),
        ("old/sum.c|sum/main.c", Some("sum/main.c"), "outranked"),
        ("sum.c|sum.cpp", None, "rival rival"),
        ("sum/one.c|sum/two.c", None, "rival rival"),
        ("sum/max.c", None, "no_problem"),
        (
            "sum2.c|task1.c|sum.txt",
            None,
            "no_problem no_problem no_problem",
        ),
        ("sum.rb", None, "not_a_source"),
    ];
    for (index, (paths, ..)) in cases.iter().enumerate() {
        write_all(&event, &format!("stick/pupil{index}"), paths);
    }
    event.write("stick/blank/sum.c", "");
    event.write("stick/large/sum.c", vec![b' '; 300_000]);
    event.write("stick/cut.zip", b"PK\x03\x04");
    let report = collect(&event, &["stick", "--dry-run"]);
    let left_out = |team: &str| {
        let all = report["left_out"].as_array().unwrap().iter();
        Vec::from_iter(all.filter(|it| it["team"] == team))
    };
    let reasons = |team: &str| {
        Vec::from_iter(left_out(team).iter().filter_map(|it| it["reason"].as_str())).join(" ")
    };
    let problems = by(&report["teams"], "name", "problems");
    for (index, (paths, counted, expected)) in cases.into_iter().enumerate() {
        let pupil = format!("pupil{index}");
        let counted = counted.map(|it| format!("{pupil}/{it}"));
        assert_eq!(problems[&pupil][0]["path"], json!(counted), "{paths}");
        assert_eq!(reasons(&pupil), expected, "{paths}");
    }
    assert!(
        left_out("pupil11")
            .iter()
            .all(|it| it["likely_problem"] == "sum")
    );
    assert_eq!(
        ["blank", "large", "cut"].map(reasons),
        ["refused", "refused", "unreadable"]
    );
}

#[test]
fn namesakes_are_told_apart_by_class_or_left_to_the_teacher() {
    let roster = "id,name,group\n1,Li Wei,7A\n2,Li Wei,7B\n3,Ana Ruiz,7A\n4,Bo Chen,7A\n5,Cy Dahl,7B\n6,Eva Novak,7B\n";
    let event = class(roster);
    let paths = "7A/li wei/sum.c|7B/WeiLi_2/|7B/Wei Li/sum.c|7A/Ana Ruiz/sum.c|7B/Ana Ruiz/sum.c|\
                 7A/Bo Chen_4711_assignsubmission_file_/sum.c|7B/5 Cy Dahl/sum.c|7B/Eva Nowak/sum.c|\
                 7A/Zoe/sum.c|7B/Zoe/sum.c";
    let report = dry_run(&event, "stick", paths);
    let expected = json!({
        "7A/li wei": "1",
        "7B/Wei Li": "2",
        "7B/WeiLi_2": "weili-2",
        "7A/Ana Ruiz": "3",
        "7B/Ana Ruiz": "ana-ruiz",
        "7A/Bo Chen_4711_assignsubmission_file_": "4",
        "7B/5 Cy Dahl": "5",
        "7B/Eva Nowak": "eva-nowak",
        "7A/Zoe": "zoe",
        "7B/Zoe": "zoe-2",
    });
    assert_eq!(by(&report["folders"], "path", "team"), expected);
    assert_eq!(
        by(&report["folders"], "path", "candidates")["7B/Eva Nowak"],
        json!(["6"])
    );

    let report = dry_run(
        &event,
        "flat",
        "Li Wei/sum.c|Bo Chen/sum.c|Bo Chen 77/max.c",
    );
    assert_eq!(
        by(&report["left_out"], "path", "reason"),
        json!({"Li Wei": "unknown_owner", "Bo Chen 77": "unknown_owner"})
    );
    assert_eq!(
        by(&report["folders"], "path", "candidates")["Li Wei"],
        json!(["1", "2"])
    );
    let report = collect(&event, &["flat", "--dry-run", "--owner", "Li Wei=2"]);
    assert_eq!(
        by(&report["teams"], "id", "problems")["2"][0]["path"],
        "Li Wei/sum.c"
    );
}

#[test]
fn names_in_windows_code_pages_find_their_pupils() {
    let event = class("id,name\n1,José Muñoz\n2,Jürgen Groß\n");
    for name in [&b"Jos\xe9 Mu\xf1oz"[..], b"J\xfcrgen Gro\xdf"] {
        let folder = event.path("stick").join(OsStr::from_bytes(name));
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("sum.c"), program("right.c")).unwrap();
    }
    let source = program("right.c");
    let inner = zip_of(&[("sum.c", &source)]);
    let mut archive = zip_of(&[
        ("round\\Jos# Mu%oz\\sum.c", &source),
        ("round/Jurgen Gross.zip", &inner),
    ]);
    // Code page 437, in both of the places where a zip has a name.
    for at in 0..archive.len() - 10 {
        if archive[at..].starts_with(b"Jos# Mu%oz") {
            archive[at..at + 10].copy_from_slice(b"Jos\x82 Mu\xa4oz");
        }
    }
    event.write("round.zip", archive);
    let owners = |source| {
        by(
            &collect(&event, &[source, "--dry-run"])["folders"],
            "path",
            "team",
        )
    };
    assert_eq!(
        owners("stick"),
        json!({"José Muñoz": "1", "Jürgen Groß": "2"})
    );
    assert_eq!(
        owners("round.zip"),
        json!({"round/José Muñoz": "1", "round/Jurgen Gross.zip": "2"})
    );
}

//! Grading the folders that a teacher has gathered.

mod again;
mod matching;
mod serving;

use std::fs;

use serde_json::{Value, json};

use crate::harness::{Event, pluck, program, zip_of};

/// An event under IOI rules with the plain problems `sum` (A) and `max` (B). On both, `right.c`
/// scores 100, `all_but_large.c` 75 and `small_only.c` 50.
fn class(roster: &str) -> Event {
    let event = Event::new(&["--rules", "ioi"]);
    event.keep_languages(&["c"]);
    for problem in ["sum", "max"] {
        event.write_plain_folder(problem, &[("1", 1), ("2", 20), ("3", 300), ("4", 4000)]);
    }
    event.ok(&["import", "event", "sum", "max"]);
    if !roster.is_empty() {
        event.write("roster.csv", roster);
        event.ok(&["teams", "import", "event", "roster.csv"]);
    }
    event
}

/// Each path under `folder` gets a file of `programs/`. A path that ends in a slash is a folder.
fn gather(event: &Event, folder: &str, files: &[(&str, &str)]) {
    for (path, name) in files {
        match path.ends_with('/') {
            true => fs::create_dir_all(event.path(&format!("{folder}/{path}"))).unwrap(),
            false => event.write(&format!("{folder}/{path}"), program(name)),
        }
    }
}

fn collect(event: &Event, arguments: &[&str]) -> Value {
    event.json(&[&["collect", "event"], arguments].concat())
}

/// One field of each item, by another.
fn by(items: &Value, key: &str, field: &str) -> Value {
    let items = items.as_array().unwrap().iter();
    items
        .map(|it| (it[key].as_str().unwrap(), it[field].clone()))
        .collect()
}

fn scores(report: &Value) -> Value {
    by(&report["teams"], "name", "score")
}

fn utf16(text: &[u8]) -> Vec<u8> {
    let text = format!("\u{feff}{}", String::from_utf8_lossy(text)).replace('\n', "\r\n");
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_teachers_stick_is_graded_with_no_server() {
    let roster = "id,name,username,group\n7,Ana López,alopez,7A\n8,Bo Chen,bchen,7A\n\
                  9,Cy Dahl,cdahl,7B\n10,Di Egan,degan,7B\n11,Ed Fox,efox,7B\n";
    let event = class(roster);
    event.keep_languages(&["c", "java"]);
    let files = [
        ("7A/lopez_ana/SUM.C", "right.c"),
        ("7A/lopez_ana/b.c.txt", "all_but_large.c"),
        ("7A/lopez_ana/sum.exe", "right.c"),
        ("7A/008/Sum/main.c", "collected/project.c"),
        ("7A/008/Sum/twice.h", "collected/twice.h"),
        ("7A/008/Sum/twice.c", "collected/twice.c"),
        ("7A/008/Sum/obj/Debug/main.o", "right.c"),
        ("7A/008/mxa.c", "right.c"),
        ("7B/degan/", ""),
        ("7B/Gus/sum.c", "broken.c"),
        ("7B/Gus/Max (1).java", "collected/Solution.java"),
        ("readme.docx", "right.c"),
    ];
    gather(&event, "stick/Exam", &files);
    let sources: [(&str, &[u8]); 1] = [("Cy/sum.c", &utf16(&program("small_only.c")))];
    event.write("stick/Exam/7B/CDAHL.zip", zip_of(&sources));

    let report = collect(&event, &["stick"]);
    let expected = json!({"Ana López": 175, "Bo Chen": 100, "Cy Dahl": 50, "Di Egan": 0, "Ed Fox": null, "Gus": 100});
    assert_eq!(scores(&report), expected);
    assert_eq!(
        pluck(&report["teams"], "rank"),
        json!([1, 2, 2, 4, 5, null])
    );
    assert_eq!(by(&report["teams"], "name", "groups")["Gus"], json!(["7B"]));
    assert_eq!(
        by(&report["left_out"], "path", "reason"),
        json!({
            "Exam/7A/008/mxa.c": "no_problem",
            "Exam/readme.docx": "loose",
            "Exam/7A/008/Sum/obj/Debug/main.o": "harmless",
            "Exam/7A/lopez_ana/sum.exe": "harmless",
        })
    );
    assert_eq!(report["left_out"][0]["likely_problem"], "max");

    assert_eq!(scores(&event.json(&["standings", "event"])), expected);
    for (file, absent, zero) in [
        (
            "out.csv",
            "\"Ed Fox\",\"\",\"7B\",0,\"absent\"",
            "\"Di Egan\",\"\",\"7B\",0,0",
        ),
        ("out.html", "<b>absent</b>", "<b>0</b>"),
    ] {
        event.ok(&["export", "event", file]);
        let text = fs::read_to_string(event.path(file)).unwrap();
        assert!(text.contains(absent) && text.contains(zero), "{text}");
    }

    event.ok(&["contests", "finalize", "event"]);
    assert!(
        event
            .refused(&["collect", "event", "stick"])
            .contains("final")
    );
    event.ok(&["export", "event", "round.zip"]);
    event.ok(&["new", "copy"]);
    event.ok(&["import", "copy", "round.zip"]);
    assert_eq!(scores(&event.json(&["standings", "copy"])), expected);
}

#[test]
fn output_files_are_collected_in_any_letter_case() {
    let event = Event::new(&["--rules", "ioi"]);
    let queens = concat!(env!("CARGO_MANIFEST_DIR"), "/../../problems/queens");
    event.ok(&["import", "event", queens]);
    let right = |test| {
        fs::read(format!(
            "{queens}/submissions/accepted/mirrored/queens{test}.out"
        ))
    };
    for test in 1..=5 {
        event.write(&format!("stick/Ana/queens{test}.out"), right(test).unwrap());
    }
    for test in 1..=2 {
        event.write(
            &format!("stick/Bo/Queens/QUEENS{test}.OUT"),
            right(test).unwrap(),
        );
    }
    let report = collect(&event, &["stick"]);
    assert_eq!(scores(&report), json!({"Ana": 100, "Bo": 40}));
}

#[test]
fn what_cannot_be_collected_is_refused_and_changes_nothing() {
    let event = class("");
    gather(
        &event,
        "one",
        &[("sum.c", "right.c"), ("max/main.c", "right.c")],
    );
    gather(&event, "stick", &[("Ana/sum.c", "right.c")]);
    event.write("cut.zip", &zip_of(&[("Ana/sum.c", b"int main;")])[..40]);
    let cases: [(&[&str], &str); 7] = [
        (&["one"], "a folder or a zip for each contestant"),
        (&["sum"], "a folder or a zip for each contestant"),
        (&["nowhere"], "nowhere"),
        (&["cut.zip"], "damaged"),
        (&["one/sum.c"], "not a folder"),
        (&["stick", "--assign", "Ana/x.c=sum"], "Ana/x.c"),
        (
            &["stick", "--assign", "Ana/sum.c=min"],
            "no problem \"min\"",
        ),
    ];
    for (arguments, cause) in cases {
        let refusal = event.refused(&[&["collect", "event"], arguments].concat());
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert_eq!(event.json(&["teams", "list", "event"]), json!([]));
    assert_eq!(
        event.json(&["contests", "list", "event"])[0]["phase"],
        "waiting"
    );
    event.ok(&["new", "empty"]);
    assert!(
        event
            .refused(&["collect", "empty", "stick"])
            .contains("no problems yet")
    );
}

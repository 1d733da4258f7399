//! How the tests of a plain folder share its points.

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, pluck, program};

const FOUR: [(&str, u32); 4] = [("1", 1), ("2", 20), ("3", 300), ("4", 4000)];

fn ioi_event() -> Event {
    let event = Event::ready(&["--rules", "ioi"]);
    event.keep_languages(&["c"]);
    event
}

async fn score(event: &Event, problems: &[&str]) -> Value {
    let server = event.serve(&["--start"]);
    let (ada, mut scores) = (server.client("ada"), Vec::new());
    for problem in problems {
        let id = ada.submit(problem, "all_but_large.c").await;
        scores.push(ada.judged(&id).await["submission"]["score"].take());
    }
    scores.into()
}

#[tokio::test]
async fn tests_and_subtask_folders_share_exactly_100_points() {
    let event = ioi_event();
    event.write_plain_folder("flat", &[&FOUR[..], &[("sample1", 5)]].concat());
    event.write_plain_folder("thirds", &FOUR[..3]);
    let grouped = [
        ("Subtask1/1", 1),
        ("Subtask1/2", 2),
        ("subtask2/1", 3),
        ("subtask2/2", 4000),
        ("subtask10/1", 5),
        ("subtask10/2", 6),
    ];
    event.write_plain_folder("grouped", &grouped);
    let stated = [
        ("group 1 (30 points)/a", 1),
        ("group 2 (70 points)/a", 4000),
    ];
    event.write_plain_folder("stated", &stated);
    let said = event.ok(&["import", "event", "flat", "thirds", "grouped", "stated"]);
    for sentence in [
        "100 points: 25 for each of 4 tests. Samples give none.",
        "33 for Subtask1 (all 2 tests must pass), 34 for subtask2 (all 2 tests must pass), 33 for subtask10",
        "30 for group 1 (1 test), 70 for group 2 (1 test).",
    ] {
        assert!(said.contains(sentence), "{said}");
    }
    assert!(!said.contains("separate problems") && !said.contains("Rounded"));
    let scores = score(&event, &["flat", "thirds", "grouped", "stated"]).await;
    assert_eq!(scores, json!([75, 100, 66, 30]));

    event.write("a.c", program("all_but_large.c"));
    let alone = event.json(&["judge", "flat", "a.c"]);
    assert_eq!(json!([alone["verdict"], alone["score"]]), json!(["WA", 0]));
}

#[tokio::test]
async fn a_stored_problem_keeps_its_scoring_until_its_points_are_shared() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    event.write_plain_folder("old", &FOUR);
    assert!(!event.ok(&["import", "event", "old"]).contains("100 points"));
    let said = event.ok(&["contests", "set", "event", "rules=ioi"]);
    assert!(said.contains("old --share-points") && !said.contains("double"));
    event.write_plain_folder("new", &FOUR);
    let said = event.ok(&["import", "event", "old", "new", "--link"]);
    assert!(said.contains("old gives 100 points or none"), "{said}");
    assert_eq!(score(&event, &["old", "new"]).await, json!([0, 75]));
    let server = event.serve(&[]);
    let problems = server
        .client("judge")
        .get(&format!("{MAIN}/problems"))
        .await;
    let lacking = pluck(&pluck(&problems, "jury"), "lacks_shared_points");
    assert_eq!(lacking, json!([false, true, false]));
    drop(server);

    let said = event.ok(&["problems", "set", "event", "old", "--share-points"]);
    assert!(said.contains("podium rejudge DIR old"), "{said}");
    assert!(event.ok(&["rejudge", "event"]).contains("Submissions: 1."));
    assert_eq!(
        event.json(&["standings", "event"])["teams"][0]["score"],
        150
    );

    for name in ["old", "new"] {
        event.write_plain_folder(name, &[("5", 7)]);
    }
    let said = event.ok(&["import", "event", "old", "new"]);
    assert_eq!(said.matches("20 for each of 5 tests").count(), 2, "{said}");
    assert_eq!(score(&event, &["old", "new"]).await, json!([80, 80]));
}

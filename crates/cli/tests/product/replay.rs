//! `podium replay`, which computes a board from an event feed.

use serde_json::json;

use crate::harness::{Event, ICPC, MAIN, pluck};

/// The same contest in the older and the newer feed format, with deletions, rejudged submissions, a
/// hidden team and a late submission.
const OLDER: &str = include_str!("feeds/older.ndjson");
const NEWER: &str = include_str!("feeds/newer.ndjson");

#[test]
fn both_feed_formats_give_the_same_board() {
    let event = Event::blank();
    event.write("feed", OLDER);
    let board = event.json(&["replay", "feed"]);
    let scores = json!([
        {"num_solved": 1, "total_time": 30, "time": 20},
        {"num_solved": 1, "total_time": 299, "time": 299},
    ]);
    assert_eq!(pluck(&board["rows"], "score"), scores);
    assert_eq!(
        pluck(&board["rows"], "team_name"),
        json!(["Zebras", "Émus"])
    );
    let first = json!({"id": "first-to-solve-a", "citation": "First to solve problem A", "team_ids": ["1"]});
    assert!(
        board["awards"].as_array().unwrap().contains(&first),
        "{board}"
    );
    assert_eq!(
        board["warnings"],
        json!(["Submissions made after the end are left out: 1."])
    );

    let windows = format!("\u{feff}{}", NEWER.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let array = format!("[{}]", NEWER.trim().replace('\n', ",\n"));
    for feed in [NEWER.into(), windows.into_bytes(), wide, array.into_bytes()] {
        event.write("feed", feed);
        assert_eq!(event.json(&["replay", "feed"]), board);
    }
    let results = event.ok(&["replay", "feed", "--tsv", "--medals", "1,0,0", "--honors"]);
    let expected =
        "results\t1\n901\t1\tGold Medal\t1\t30\t20\tSchools\n2\t2\tHighest Honors\t1\t299\t299\n";
    assert_eq!(results, expected);
    let table = String::from_utf8(event.run(&["replay", "-"], OLDER).stdout).unwrap();
    assert!(
        table.contains("   1  Zebras       1    30  *2/20       .\n"),
        "{table}"
    );
}

#[test]
fn in_a_scored_feed_the_best_submission_counts() {
    let event = Event::blank();
    let feed = NEWER
        .replace("pass-fail", "score")
        .replace(r#""AC"}"#, r#""AC","score":20}"#);
    event.write("feed", feed.replace(r#""WA"}"#, r#""WA","score":62.5}"#));
    let scores = json!([{"score": 62.5, "time": 10}, {"score": 20, "time": 299}]);
    assert_eq!(
        pluck(&event.json(&["replay", "feed"])["rows"], "score"),
        scores
    );
}

#[test]
fn a_broken_feed_is_refused_with_its_line_number() {
    let event = Event::blank();
    for (feed, cause) in [
        (String::new(), "describes no contest"),
        ("<contest/>".to_owned(), "line 1 is not JSON"),
        ("{\"rows\": []}".to_owned(), "line 1 is not an event"),
        (
            NEWER[..NEWER.len() - 9].to_owned(),
            "breaks off within the event at line 23",
        ),
        (
            NEWER.replace("0:10:30.000", "soon"),
            "line 13 is not valid as one of the submissions: \"soon\"",
        ),
        (
            NEWER.replace("0:10:00.000", "-1"),
            "line 2 is not valid as a contest",
        ),
    ] {
        event.write("feed", feed);
        let refusal = event.refused(&["replay", "feed"]);
        assert!(
            refusal.contains("cannot replay feed") && refusal.contains(cause),
            "{refusal}"
        );
    }
}

#[tokio::test]
async fn replaying_the_jury_feed_gives_the_jury_board_with_extra_time_and_a_removed_interval() {
    let event = Event::ready(&["--duration", "1:00:00"]);
    event.start_earlier("1:40:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .edit_team("ada", json!({"extra_time": 3_600_000}))
        .await;
    admin
        .edit_team("bo", json!({"adjustment_minutes": 90}))
        .await;
    admin.add_submissions("ada double 1:30:00 AC, bo double 0:25:00 AC, cy double 0:15:00 AC, cy double 0:12:00 WA").await;
    let start = admin.get(MAIN).await["schedule"]["start"].as_i64().unwrap();
    admin
        .clock(
            json!({"action": "remove_interval", "from": start + 600_000, "to": start + 1_800_000}),
        )
        .await;
    event.write(
        "feed",
        admin
            .bytes(&format!("{ICPC}/event-feed?stream=false"))
            .await,
    );
    let (replayed, served) = (
        event.json(&["replay", "feed"]),
        admin.icpc("scoreboard").await,
    );
    assert_eq!(
        pluck(&pluck(&served["rows"], "score"), "total_time"),
        json!([30, 70, 100])
    );
    for field in ["rank", "team_id", "score"] {
        assert_eq!(
            pluck(&replayed["rows"], field),
            pluck(&served["rows"], field)
        );
    }
}

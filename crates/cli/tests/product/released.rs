//! Events of every released format still open. `events/` holds a small event in each format, and
//! these are never regenerated. A `.json` file beside an event holds the boards and the export that
//! the Podium of that format gave for it.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, PASSWORD, pluck};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/product/events")
        .join(name)
}

pub fn copy_of(name: &str) -> Event {
    let event = Event::blank();
    let copied = Command::new("cp")
        .arg("-r")
        .arg(fixture(name))
        .arg(event.path("event"))
        .status();
    assert!(copied.unwrap().success());
    event
}

#[tokio::test]
async fn an_event_in_format_1_opens_with_all_its_records_and_resumes_judging() {
    let event = copy_of("1");
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let submissions = admin.get(&format!("{MAIN}/submissions")).await["submissions"].take();
    assert_eq!(
        pluck(&submissions, "verdict"),
        json!([null, "PE", "AC", "WA"])
    );
    let rejudged = admin.judged(submissions[3]["id"].as_str().unwrap()).await;
    assert_eq!(pluck(&rejudged["judgements"], "rejudge"), json!([null, 1]));
    assert_eq!(rejudged["report"]["tests"][0]["output"], "1\n");
    assert!(
        rejudged["files"][0]["content"]["text"]
            .as_str()
            .unwrap()
            .contains("scanf")
    );

    let lists = [
        ("clarifications", "text", json!(["Is n positive?", "Yes."])),
        ("rejudges", "state", json!(["applied"])),
        ("balloons", "is_done", json!([true])),
        ("printouts", "team", json!(["007"])),
        ("teams", "username", json!(["ada", "bo"])),
    ];
    for (list, field, expected) in lists {
        assert_eq!(
            pluck(&admin.get(&format!("{MAIN}/{list}")).await, field),
            expected
        );
    }
    assert_eq!(
        admin.get("/api/v1/audit").await[0]["action"],
        "contest.clock"
    );
    assert_eq!(
        ada.get(&format!("{MAIN}/board")).await["rows"][0]["penalty"],
        20
    );
    let material = ada.get(&format!("{MAIN}/problems/double/material")).await;
    assert!(
        material["statements"][0]["html"]
            .as_str()
            .unwrap()
            .contains("Print twice")
    );

    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": false}))
        .await;
    assert_eq!(
        admin.verdict(submissions[0]["id"].as_str().unwrap()).await,
        "AC"
    );
}

/// These events hold the same contest under IOI rules, frozen and final, whose problem has three
/// equal subtasks and is worth 100 points. Team 4 is secret, and team 5 was removed.
#[tokio::test]
async fn final_results_open_with_the_same_boards_except_for_corrected_rounding() {
    for name in ["1-final", "2-final", "3-final"] {
        let event = copy_of(name);
        // The Podium of format 1 rounded two subtasks of one submission together.
        let expected = std::fs::read_to_string(fixture(name).with_extension("json")).unwrap();
        let expected = expected
            .replace("66.67", "66.66")
            .replace("66670000", "66660000");
        let expected: Value = serde_json::from_str(&expected).unwrap();
        let server = event.serve(&[]);
        let admin = server.client("admin");
        let record = admin.team_record("1", json!({"ranking": "secret"})).await;
        admin
            .ok("PUT", "/api/v1/contests/second/teams/1", record)
            .await;

        drop(server);
        let server = event.serve(&[]);
        let admin = server.client("admin");
        for (kind, ranks) in [
            ("public", json!([1, 1, 3])),
            ("jury", json!([1, 2, null, 2])),
        ] {
            let board = admin.get(&format!("{MAIN}/board?kind={kind}")).await;
            assert_eq!(
                without_ranks(&board),
                without_ranks(&expected[kind]),
                "{name}, {kind}"
            );
            assert_eq!(pluck(&board["rows"], "rank"), ranks, "{name}, {kind}");
        }
        let exported = admin
            .bytes(&format!("{MAIN}/exports/submissions.csv"))
            .await;
        assert_eq!(
            expected["submissions"],
            *String::from_utf8_lossy(&exported[3..])
        );
        let submissions = admin.submissions().await;
        let rejudged = admin.judged(submissions[3]["id"].as_str().unwrap()).await;
        assert_eq!(
            (
                &rejudged["submission"]["team"],
                &rejudged["report"]["score"]
            ),
            (&json!("4"), &rejudged["submission"]["score"])
        );
        assert_eq!(
            server
                .client("team1")
                .get(&format!("{MAIN}/submissions"))
                .await["total"],
            2
        );

        admin.clock(json!({"action": "thaw"})).await;
        assert_eq!(
            admin.board_column("rank").await,
            json!({"1": 2, "2": 2, "3": 1})
        );
        admin
            .ok("DELETE", &format!("{MAIN}/final"), Value::Null)
            .await;
        admin
            .post("/api/v1/rejudges/3", json!({"action": "undo"}))
            .await;
        assert_eq!(
            admin.board_column("score").await,
            json!({"2": 66.66, "3": 100})
        );
        let text = format!("name,username,password\nNew,new,{PASSWORD}\n");
        let plan = admin
            .post(
                &format!("{MAIN}/roster"),
                json!({"source": {"kind": "text", "text": text}}),
            )
            .await;
        assert_eq!(plan["accounts"][0]["team"]["id"], "6");
    }
}

fn without_ranks(board: &Value) -> Value {
    let mut rows = board["rows"].as_array().unwrap().clone();
    rows.sort_by_key(|row| row["ordinal"].as_u64());
    rows.iter_mut().for_each(|row| row["rank"] = Value::Null);
    json!([board["rules"], board["problems"], board["teams"], rows])
}

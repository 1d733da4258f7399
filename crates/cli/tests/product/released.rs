//! `events/` holds a small event in each format that has been released. They are never remade.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::harness::{Event, MAIN, pluck};

#[tokio::test]
async fn an_event_in_format_1_opens_whole_and_goes_on() {
    let event = Event::blank();
    let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/product/events/1");
    assert!(
        Command::new("cp")
            .arg("-r")
            .arg(kept)
            .arg(event.path("event"))
            .status()
            .unwrap()
            .success()
    );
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

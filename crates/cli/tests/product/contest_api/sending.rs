//! Sending submissions and clarifications through the Contest API.

use std::io::{Cursor, read_to_string};

use serde_json::{Value, json};

use super::refused;
use crate::harness::{Event, ICPC, MAIN, eventually, pluck, program, submission};

#[tokio::test]
async fn a_team_submits_once_and_reads_its_own_verdict_and_files() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (ada, bo, judge) = (
        server.client("ada"),
        server.client("bo"),
        server.client("judge"),
    );
    let send = || {
        let request = ada.request("POST", &format!("{ICPC}/submissions"));
        let request = request.header("Idempotency-Key", "first");
        request.json(&submission("A", "right.c")).send()
    };
    let (first, again) = (send().await.unwrap(), send().await.unwrap());
    assert_eq!([first.status(), again.status()], [201, 200]);
    let location = first.headers()["location"].to_str().unwrap().to_owned();
    let created: Value = first.json().await.unwrap();
    assert_eq!(ada.get(&location).await, created);
    assert_eq!(ada.icpc("submissions").await, json!([created]));

    let path = format!(
        "judgements?submission_id={}",
        created["id"].as_str().unwrap()
    );
    let judgement = eventually("a verdict", async || ada.icpc(&path).await.get(0).cloned()).await;
    assert_eq!(judgement["judgement_type_id"], "AC");
    let runs = judge
        .icpc(&format!(
            "runs?judgement_id={}",
            judgement["id"].as_str().unwrap()
        ))
        .await;
    assert_eq!(pluck(&runs, "ordinal"), json!([1, 2, 3, 4]));
    let run = format!("runs/{}", runs[2]["id"].as_str().unwrap());
    assert_eq!(judge.icpc(&run).await, runs[2]);
    assert!(
        refused(&ada, "GET", &format!("/{run}"), Value::Null)
            .await
            .starts_with("404")
    );

    let href = format!("/api/{}", created["files"][0]["href"].as_str().unwrap());
    let mut archive = zip::ZipArchive::new(Cursor::new(ada.bytes(&href).await)).unwrap();
    let source = read_to_string(archive.by_name("right.c").unwrap()).unwrap();
    assert_eq!(source.into_bytes(), program("right.c"));
    for endpoint in ["submissions", "judgements", "runs"] {
        assert_eq!(bo.icpc(endpoint).await, json!([]));
    }
    for path in [&location, &href] {
        assert_eq!(bo.call("GET", path, Value::Null).await.0, 404);
    }
}

#[tokio::test]
async fn a_bad_submission_is_refused_with_its_cause_and_a_late_one_is_kept() {
    let event = Event::ready(&["--submit-gap", "60"]);
    event.start_earlier("0:01:00").await;
    let server = event.serve(&[]);
    let (ada, admin) = (server.client("ada"), server.client("admin"));
    let good = submission("double", "right.c");
    let tar = json!([{"data": good["files"][0]["data"], "mime": "application/x-tar"}]);
    for (field, value, expected) in [
        (
            "problem_id",
            json!("triple"),
            "400 There is no problem \"triple\".",
        ),
        ("problem_id", Value::Null, "400 The request is not valid"),
        (
            "language_id",
            json!("cobol"),
            "400 The language \"cobol\" is not offered.",
        ),
        (
            "team_id",
            json!("bo"),
            "403 A team sends only in its own name.",
        ),
        (
            "time",
            json!("2020-01-01T00:00:00Z"),
            "403 Only an admin can set",
        ),
        ("id", json!("1"), "400 Podium gives the id."),
        (
            "files",
            json!([]),
            "400 A submission has from 1 to 1000 files.",
        ),
        (
            "files",
            json!([{"data": "!"}]),
            "400 The data of files.zip is not base64.",
        ),
        (
            "files",
            json!([{"data": "AAAA"}]),
            "400 The zip cannot be read",
        ),
        (
            "files",
            tar,
            "400 The mime of a zip must be application/zip.",
        ),
    ] {
        let mut body = good.clone();
        body[field] = value;
        let refusal = refused(&ada, "POST", "/submissions", body).await;
        assert!(refusal.starts_with(expected), "{refusal}");
    }
    assert_eq!(admin.icpc("submissions").await, json!([]));
    ada.post(&format!("{ICPC}/submissions/"), good.clone())
        .await;
    let too_soon = refused(&ada, "POST", "/submissions", good.clone()).await;
    assert!(too_soon.starts_with("429 Wait"), "{too_soon}");

    admin.clock(json!({"action": "end"})).await;
    let late = refused(&server.client("bo"), "POST", "/submissions", good).await;
    assert!(
        late.starts_with("403") && late.contains("kept for the jury"),
        "{late}"
    );
    assert_eq!(
        admin.get(&format!("{MAIN}/overview")).await["late_submissions"],
        1
    );
}

#[tokio::test]
async fn clarifications_reach_only_their_recipients() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (path, judge) = (format!("{ICPC}/clarifications"), server.client("judge"));
    let question = json!({"text": "Even?", "problem_id": "double"});
    let asked = server.client("ada").post(&path, question).await["id"].take();
    judge
        .post(
            &path,
            json!({"text": "Yes.", "reply_to_id": asked, "to_team_id": "ada"}),
        )
        .await;
    judge
        .post(
            &path,
            json!({"text": "All are even.", "reply_to_id": asked}),
        )
        .await;
    let to_group = json!({"text": "Lunch.", "to_group": "North"});
    judge
        .post(&format!("{MAIN}/clarifications"), to_group)
        .await;

    let of_ada = server.client("ada").icpc("clarifications").await;
    assert_eq!(
        pluck(&of_ada, "reply_to_id"),
        json!([null, asked, asked, null])
    );
    let of_cy = server.client("cy").icpc("clarifications").await;
    assert_eq!(pluck(&of_cy, "text"), json!(["All are even."]));
    assert_eq!(of_cy[0]["reply_to_id"], Value::Null);
    let to = pluck(
        &judge.icpc("clarifications?from_team_id=").await,
        "to_team_id",
    );
    assert_eq!(to, json!(["ada", null, "ada", "bo"]));
    for spectator in [server.anonymous(), server.client("staff")] {
        assert_eq!(spectator.icpc("clarifications").await, json!([]));
    }
    let foreign_reply = json!({"text": "What?", "reply_to_id": asked});
    let refusal = refused(
        &server.client("cy"),
        "POST",
        "/clarifications",
        foreign_reply,
    )
    .await;
    assert!(
        refusal.starts_with("400 There is no clarification"),
        "{refusal}"
    );
}

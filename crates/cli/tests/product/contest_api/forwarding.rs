//! Another system forwards submissions and messages, with its own ids and times.

use podium_rules::Moment;
use serde_json::{Value, json};

use super::refused;
use crate::harness::{Event, ICPC, MAIN, pluck, submission};

#[tokio::test]
async fn a_submission_is_put_once_under_its_own_id_and_judged() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    let body = |id: &str, team: &str| {
        let mut body = submission("double", "right.c");
        (body["id"], body["team_id"]) = (id.into(), team.into());
        body
    };
    // One id begins with another, and the last is as long as an id can be.
    for id in ["site1", "site1-1", "123e4567-e89b-12d3-a456-426614174000"] {
        let path = format!("{ICPC}/submissions/{id}");
        let (status, created) = admin.call("PUT", &path, body(id, "ada")).await;
        assert_eq!((status, &created["id"]), (201, &json!(id)));
        assert_eq!(
            admin.call("PUT", &path, body(id, "ada")).await,
            (200, created.clone())
        );
        assert_eq!(admin.get(&path).await, created);
        admin.judged(id).await;
        let judgements = admin.icpc(&format!("judgements?submission_id={id}")).await;
        assert_eq!(pluck(&judgements, "judgement_type_id"), json!(["AC"]));
        let judgement = judgements[0]["id"].as_str().unwrap();
        assert_eq!(
            admin.icpc(&format!("judgements/{judgement}")).await,
            judgements[0]
        );
        let runs = admin.icpc(&format!("runs?judgement_id={judgement}")).await;
        assert_eq!(pluck(&runs, "ordinal"), json!([1, 2, 3, 4]));
        let run = runs[3]["id"].as_str().unwrap();
        assert!(run.len() <= 36, "{run}");
        assert_eq!(admin.icpc(&format!("runs/{run}")).await, runs[3]);
    }
    for (who, path, body, expected) in [
        (
            "admin",
            "/submissions/site1",
            body("site1", "bo"),
            "409 Another submission has the id",
        ),
        (
            "admin",
            "/submissions/x",
            body("y", "bo"),
            "409 \"id\" is not the one",
        ),
        (
            "admin",
            "/submissions/a b",
            body("a b", "bo"),
            "400 An id has 1 to 36",
        ),
        (
            "admin",
            "/submissions/x",
            submission("double", "right.c"),
            "400 Give \"id\"",
        ),
        ("admin", "/teams/x", json!({"id": "x"}), "405"),
        ("judge", "/submissions/x", body("x", "bo"), "403"),
        ("bo", "/submissions/x", body("x", "bo"), "403"),
    ] {
        let refusal = refused(&server.client(who), "PUT", path, body).await;
        assert!(refusal.starts_with(expected), "{refusal}");
    }
    assert_eq!(admin.icpc("submissions").await.as_array().unwrap().len(), 3);
}

#[tokio::test]
async fn a_message_keeps_its_own_id_and_time() {
    let event = Event::ready(&[]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let judge = server.client("judge");
    let start = judge.get(MAIN).await["schedule"]["start"].as_i64().unwrap();
    let time = |minutes: i64| Moment(start + minutes * 60_000).to_string();
    let question =
        json!({"id": "site1-1", "from_team_id": "ada", "text": "Even?", "time": time(5)});
    let path = format!("{ICPC}/clarifications/site1-1");
    let (status, asked) = judge.call("PUT", &path, question.clone()).await;
    assert_eq!(
        (status, &asked["contest_time"]),
        (201, &json!("0:05:00.000"))
    );
    assert_eq!(
        judge.call("PUT", &path, question).await,
        (200, asked.clone())
    );
    let answer =
        json!({"text": "Yes.", "reply_to_id": "site1-1", "to_team_id": "ada", "time": time(7)});
    let answer = judge.post(&format!("{ICPC}/clarifications"), answer).await;
    assert_eq!(
        [&answer["reply_to_id"], &answer["time"]],
        ["site1-1", &time(7)]
    );
    for (id, time, expected) in [
        ("site1-1", Value::Null, "409 Another message has the id"),
        ("3", Value::Null, "400 Podium numbers its own messages."),
        ("3-ada", Value::Null, "400 Podium numbers its own messages."),
        (
            "site1-2",
            json!(time(600)),
            "400 \"time\" lies in the future.",
        ),
    ] {
        let body = json!({"id": id, "text": "Other", "time": time});
        let refusal = refused(&judge, "PUT", &format!("/clarifications/{id}"), body).await;
        assert!(refusal.starts_with(expected), "{refusal}");
    }
    drop(server);
    let server = event.serve(&[]);
    assert_eq!(
        server.client("ada").icpc("clarifications").await,
        json!([asked, answer])
    );
}

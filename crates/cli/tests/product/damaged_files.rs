//! Stored files that are damaged while an event is open.

use std::io::Cursor;

use serde_json::{Value, json};

use crate::backups::spoil;
use crate::harness::{Client, Event, MAIN, eventually, pluck, program, upload};

async fn wait_for_no_damage(admin: &Client) {
    let poll = async || {
        let kinds = pluck(&admin.get("/api/v1/alarms").await, "kind");
        (!kinds.to_string().contains("damage")).then_some(())
    };
    eventually("the alarm to end", poll).await;
}

async fn assert_refused_as_damaged(client: &Client, method: &str, path: &str, body: Value) {
    let (status, reply) = client.call(method, path, body).await;
    let message = reply["message"].as_str().unwrap_or_default();
    assert!(
        status >= 400 && message.contains("damaged"),
        "{path}: {status} {reply}"
    );
}

#[tokio::test]
async fn a_damaged_answer_is_mended_from_the_backup() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.post("/api/v1/backups", Value::Null).await;
    spoil(&event.path("event"), b"600\n", b"601\n");

    let id = ada.submit("double", "right.c").await;
    assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
    admin
        .wait_for_alarm("test secret/b of problem double damaged, and mended it from a backup")
        .await;
    wait_for_no_damage(&admin).await;
}

#[tokio::test]
async fn a_sample_with_no_copy_is_never_served_and_holds_submissions_until_it_is_imported_again() {
    let event = Event::ready(&[]);
    spoil(&event.path("event"), b"2\n", b"3\n");
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin
        .wait_for_alarm("the answer of test sample/1 of problem double")
        .await;

    let sample = format!("{MAIN}/problems/double/samples/0/output");
    assert_refused_as_damaged(&ada, "GET", &sample, Value::Null).await;
    let package = format!("{MAIN}/problems/double/package");
    assert_refused_as_damaged(&admin, "GET", &package, Value::Null).await;
    let trial = json!({"problem": "double", "files": [upload("a.c", &program("right.c"))]});
    assert_refused_as_damaged(&ada, "POST", &format!("{MAIN}/trials"), trial).await;
    let id = ada.submit("double", "right.c").await;
    admin.wait_for_alarm("1 submission is held").await;
    admin
        .wait_for_grader("the hold", |it| it["jobs"][0]["state"] == "held")
        .await;

    let import = json!({"paths": [event.path("double")]});
    admin.post(&format!("{MAIN}/imports"), import).await;
    assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
    assert_eq!(ada.bytes(&sample).await, b"2\n");
    wait_for_no_damage(&admin).await;
}

#[tokio::test]
async fn a_damaged_source_is_marked_in_its_submission_and_the_export_until_it_is_sent_again() {
    let event = Event::ready(&[]);
    event.configure("backup_interval_seconds", json!(3600));
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let has_backup = async || admin.get("/api/v1/host").await["backup"]["made"].as_i64();
    eventually("the only backup", has_backup).await;
    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": true}))
        .await;
    let id = ada.submit("double", "right.c").await;
    spoil(&event.path("event"), &program("right.c"), b"int main(");
    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": false}))
        .await;
    admin.wait_for_alarm("right.c of submission 1").await;

    let path = format!("/api/v1/submissions/{id}");
    let file = admin.get(&path).await["files"][0].take();
    assert_eq!(
        json!([file["is_damaged"], file["content"]["text"]]),
        json!([true, ""])
    );
    assert_refused_as_damaged(&ada, "GET", &format!("{path}/files/0"), Value::Null).await;
    let export = admin.bytes(&format!("{MAIN}/exports/sources.zip")).await;
    let export = zip::ZipArchive::new(Cursor::new(export)).unwrap();
    let marked = "ada/double/1-unjudged/right.c.DAMAGED.txt";
    assert!(export.index_for_name(marked).is_some());
    assert_eq!(export.len(), 2);
    let similarity = admin.get(&format!("{MAIN}/similarity")).await;
    assert_eq!(similarity["submissions"], 0);

    ada.submit("double", "right.c").await;
    assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
    wait_for_no_damage(&admin).await;
}

//! Collecting through the console's routes.

use serde_json::{Value, json};

use super::{by, scores};
use crate::harness::{Client, Event, MAIN, program, zip_of};

async fn upload(client: &Client, collects: &str, archive: Vec<u8>) -> Value {
    // Each archive has its own name, since one that is named like a problem is taken for that.
    let name = archive.len();
    let path = format!("{MAIN}/uploads?name=of{name}.zip&asks=true&collects={collects}");
    let response = client.request("POST", &path).body(archive).send();
    response.await.unwrap().json().await.unwrap()
}

async fn report(admin: &Client) -> Value {
    admin.wait_for_empty_queue().await;
    admin.get(&format!("{MAIN}/collection")).await["report"].take()
}

#[tokio::test]
async fn dropped_folders_are_recognized_confirmed_and_assigned_beside_live_submissions() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start"]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    let right = program("right.c");
    let files: [(&str, &[u8]); 3] = [
        ("Ada/double.c", &right),
        ("Boo/A.c", &right),
        ("Dee/main.c", &right),
    ];
    assert_eq!(
        upload(&judge, "always", zip_of(&files)).await["code"],
        "forbidden"
    );
    let tests: [(&str, &[u8]); 3] = [("1.in", b"1"), ("1.out", b"2"), ("sol/double.c", &right)];
    let package = upload(&admin, "if_recognized", zip_of(&tests)).await;
    assert_eq!(
        admin.wait_for_task(&package).await["result"]["kind"],
        "import"
    );

    let task = upload(&admin, "if_recognized", zip_of(&files)).await;
    assert_eq!(
        admin.wait_for_task(&task).await["result"]["kind"],
        "collection_review"
    );
    let confirm = format!("/api/v1/tasks/{}/collection", task["number"]);
    let preview = admin.post(&confirm, json!({"is_preview": true})).await;
    assert_eq!(
        json!([preview["added"], preview["absent"]]),
        json!([["Boo", "Dee"], ["Bo", "Cy"]])
    );
    assert_eq!(report(&admin).await, Value::Null);
    assert_eq!(admin.post(&confirm, json!({})).await, preview);
    assert!(
        admin
            .refused("POST", &confirm, json!({}))
            .await
            .contains("already")
    );
    let first = report(&admin).await;
    assert_eq!(
        by(&first["folders"], "path", "candidates")["Boo"],
        json!(["bo"])
    );

    let assignments = json!([
        {"kind": "folder", "path": "Boo", "owner": {"kind": "team", "team": "bo"}},
        {"kind": "file", "path": "Dee/main.c", "problem": "double"},
    ]);
    admin
        .post(&format!("{MAIN}/collection/assignments"), assignments)
        .await;
    let expected = json!({"Ada": 100, "Bo": 100, "Cy": null, "Dee": 100});
    assert_eq!(scores(&report(&admin).await), expected);
    let ranks = server.anonymous().board_column("rank").await;
    assert_eq!(ranks, json!({"ada": 1, "bo": 1, "cy": null, "dee": 1}));

    server.client("cy").submit_and_wait("wrong.c").await;
    assert_eq!(report(&admin).await["teams"][3]["score"], 0);
    drop(server);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let task = upload(&admin, "always", zip_of(&files)).await;
    admin.wait_for_task(&task).await;
    let confirm = format!("/api/v1/tasks/{}/collection", task["number"]);
    assert_eq!(admin.post(&confirm, json!({})).await["unchanged"], 3);
}

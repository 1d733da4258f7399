//! Removing a team or a problem. A new team or problem with the same id inherits none of the
//! removed one's records.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, PASSWORD, pluck};

async fn import(admin: &Client, event: &Event, package: &str) -> Value {
    let tasks = admin
        .post(
            &format!("{MAIN}/imports"),
            json!({"paths": [event.path(package)]}),
        )
        .await;
    admin.wait_for_task(&tasks[0]).await;
    admin.get(&format!("{MAIN}/problems")).await
}

async fn remove_double(admin: &Client) {
    admin
        .ok("DELETE", &format!("{MAIN}/problems/double"), Value::Null)
        .await;
}

#[tokio::test]
async fn a_new_team_inherits_neither_the_id_nor_the_messages_of_a_removed_one() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin.change_settings(json!({"is_open": true})).await;
    let messages = format!("{MAIN}/clarifications");
    let register = async |name: &str| {
        let body = json!({"name": name, "username": name, "password": PASSWORD});
        server
            .anonymous()
            .post(&format!("{MAIN}/registrations"), body)
            .await;
        server.client(name)
    };
    let enrol = async |text: String| {
        let body = json!({"source": {"kind": "text", "text": text}});
        admin.post(&format!("{MAIN}/roster"), body).await["accounts"][0]["team"]["id"].take()
    };
    let asked = register("gone")
        .await
        .post(&messages, json!({"text": "Why?"}))
        .await;
    assert_eq!(asked["from_team"], "1");
    admin
        .post(
            &messages,
            json!({"text": "Because.", "reply_to": asked["number"], "to_team": "1"}),
        )
        .await;
    admin
        .ok("DELETE", &format!("{MAIN}/teams/1"), Value::Null)
        .await;

    assert_eq!(register("newcomer").await.get(&messages).await, json!([]));
    assert_eq!(enrol("name\nListed\n".into()).await, "3");
    assert_eq!(
        enrol(format!(
            "id,name,username,password\n1,Same id,same,{PASSWORD}\n"
        ))
        .await,
        "1"
    );
    assert_eq!(server.client("same").get(&messages).await, json!([]));
    assert_eq!(
        pluck(&admin.get(&messages).await, "from_team"),
        json!(["1-removed", null])
    );
}

#[tokio::test]
async fn a_waiting_submission_is_judged_once_its_problem_is_back() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": true}))
        .await;
    let id = server.client("ada").submit("double", "right.c").await;
    remove_double(&admin).await;
    let overview = format!("{MAIN}/overview");
    assert_eq!(admin.get(&overview).await["undecided_submissions"], 1);
    let undecided = admin
        .get(&format!("{MAIN}/submissions?needs_decision=true"))
        .await;
    assert_eq!(pluck(&undecided["submissions"], "id"), json!([id]));

    event.write("double/data/secret/d.in", "5\n");
    event.write("double/data/secret/d.ans", "10\n");
    import(&admin, &event, "double").await;
    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": false}))
        .await;
    assert_eq!(admin.verdict(&id).await, "AC");
    assert_eq!(admin.get(&overview).await["undecided_submissions"], 0);
}

#[tokio::test]
async fn another_problem_under_the_same_id_inherits_nothing_and_nothing_is_lost() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    ada.submit_and_wait("right.c").await;
    let messages = format!("{MAIN}/clarifications");
    admin
        .post(
            &messages,
            json!({"text": "n is small.", "problem": "double"}),
        )
        .await;
    remove_double(&admin).await;
    for (name, text) in [
        ("problem.yaml", "name: Triple\n"),
        (".timelimit", "1\n"),
        ("data/secret/a.in", "2\n"),
        ("data/secret/a.ans", "6\n"),
    ] {
        event.write(&format!("other/double/{name}"), text);
    }
    let warnings = import(&admin, &event, "other/double").await[0]["jury"]["warnings"].to_string();
    assert!(warnings.contains("double-removed"), "{warnings}");
    assert_eq!(ada.board_column("solved").await["ada"], 0);
    assert_eq!(
        pluck(&ada.get(&messages).await, "problem"),
        json!(["double-removed"])
    );
    let content = admin.get(&format!("{MAIN}/problems/double/content")).await;
    assert_eq!(pluck(&content["versions"], "number"), json!([2]));

    event.write_package("double-removed");
    import(&admin, &event, "double-removed").await;
    assert_eq!(ada.board_column("solved").await["ada"], 1);
}

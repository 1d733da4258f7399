//! A write that is sent again with its `Idempotency-Key` is carried out once.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, PASSWORD, pluck};

async fn keyed(client: &Client, key: &str, path: &str, body: &Value) -> reqwest::Response {
    let request = client.request("POST", path).header("idempotency-key", key);
    request.json(body).send().await.unwrap()
}

#[tokio::test]
async fn a_repeat_gets_the_first_response_and_only_from_the_same_caller() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (ada, bo) = (server.client("ada"), server.client("bo"));
    let (path, body) = (format!("{MAIN}/clarifications"), json!({"text": "Why?"}));
    let ask = async |client, key| {
        let response = keyed(client, key, &path, &body).await;
        response.json::<Value>().await.unwrap()["number"].take()
    };
    let together = tokio::join!(ask(&ada, "k"), ask(&ada, "k"));
    assert_eq!(together, (json!(1), json!(1)));
    assert_eq!(ask(&ada, "k").await, 1);
    assert_eq!(ask(&bo, "k").await, 2);
    assert_eq!(ask(&ada, "other").await, 3);
    let asked = server.client("judge").get(&path).await;
    assert_eq!(pluck(&asked, "from_team"), json!(["ada", "bo", "ada"]));
    let long = keyed(&ada, &"k".repeat(201), &path, &body).await;
    assert_eq!(long.status(), 413);
}

#[tokio::test]
async fn neither_a_refusal_nor_a_session_is_replayed() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (ada, path) = (server.client("ada"), format!("{MAIN}/printouts"));
    let page = json!({"name": "a.c", "text": "int"});
    assert_eq!(keyed(&ada, "k", &path, &page).await.status(), 403);
    let admin = server.client("admin");
    admin
        .change_settings(json!({"allows_printing": true}))
        .await;
    assert_eq!(keyed(&ada, "k", &path, &page).await.status(), 200);

    for (password, status) in [
        (PASSWORD.to_owned(), 204),
        ("x".repeat(PASSWORD.len()), 401),
    ] {
        let body = json!({"username": "ada", "password": password});
        let response = keyed(&server.anonymous(), "k", "/api/v1/session", &body).await;
        assert_eq!(response.status(), status);
    }
}

//! Where teams have their own time, those who have not started learn nothing, by any route.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, PASSWORD, submission, upload};
use crate::roles::table;

/// In the problem's id, name, statement, sample and attachment, and in all that is said of it.
const SECRET: &str = "narwhal";
const ENDPOINTS: &str = "access account accounts awards clarifications commentary groups \
    judgement-types judgements languages organizations persons problems runs scoreboard state \
    submissions teams";

/// Calls every route but those that would start the caller or sign it out. Returns the answers, with
/// the ids that were asked for taken out, and without the time of day.
async fn walk(client: &Client, problem: &str, submission_id: &str) -> BTreeMap<String, String> {
    let own_body = json!({
        "problem": problem, "language": "c", "files": [upload("a.c", b"int main() {}")],
        "name": "a.c", "text": "Hello?",
    });
    let mut icpc_body = submission(problem, "right.c");
    icpc_body["text"] = "Hello?".into();
    let mut answers = BTreeMap::new();
    for [_, method, route] in table() {
        if route.ends_with("/start") || (method, route) == ("DELETE", "/api/v1/session") {
            continue;
        }
        let endpoints = if route.contains("{endpoint}") {
            ENDPOINTS
        } else {
            "-"
        };
        for endpoint in endpoints.split_whitespace() {
            let parts = route.split('/').map(|part| match part {
                "{contest}" => "main",
                "{endpoint}" => endpoint,
                "{id}" if endpoint == "problems" => problem,
                "{problem}" => problem,
                "{id}" if endpoint == "clarifications" => "2",
                "{submission}" | "{id}" | "{other}" => submission_id,
                "{language}" => "en",
                "{part}" => "input",
                "{team}" => "ada",
                "{number}" => "1",
                "event-feed" => "event-feed?stream=false",
                part if part.starts_with('{') => "0",
                part => part,
            });
            let body = match (method, route.starts_with("/api/v1")) {
                ("GET" | "DELETE", _) => Value::Null,
                (_, true) => own_body.clone(),
                (_, false) => icpc_body.clone(),
            };
            let (status, mut answer) = client
                .call(method, &Vec::from_iter(parts).join("/"), body)
                .await;
            forget_the_time(&mut answer);
            let mut text = format!("{status} {answer}");
            if status >= 400 {
                text = text.replace(problem, "?").replace(submission_id, "?");
            }
            answers.insert(format!("{method} {route} {endpoint}"), text);
        }
    }
    answers
}

fn forget_the_time(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(forget_the_time),
        Value::Object(fields) => fields.retain(|key, _| key != "now" && key != "elapsed"),
        _ => {}
    }
}

fn telling(answers: &BTreeMap<String, String>) -> Vec<&str> {
    let found = answers
        .iter()
        .filter(|it| it.1.to_lowercase().contains(SECRET));
    found.map(|it| it.0.as_str()).collect()
}

#[tokio::test]
async fn no_route_and_no_socket_tells_anything_to_those_who_have_not_started() {
    let event = Event::ready(&[]);
    event.write_package(SECRET);
    event.write("narwhal/problem.yaml", "name: Narwhal\n");
    for file in [
        "problem_statement/problem.en.md",
        "attachments/notes.txt",
        "data/sample/1.in",
    ] {
        event.write(&format!("narwhal/{file}"), "1 narwhal\n");
    }
    event.ok(&["import", "event", SECRET]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--slots", "1"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let own_time = json!({"length": 3_600_000, "is_self_started": false});
    let settings = json!({"own_time": own_time, "is_open": true, "allows_printing": true, "allows_practice": true, "tokens": {}});
    admin.change_settings(settings).await;
    let messages = format!("{MAIN}/clarifications");
    admin.post(&messages, json!({"text": "Welcome"})).await;
    admin.clock(json!({"action": "start"})).await;
    admin
        .arrange(json!({"action": "set_shift", "teams": ["cy"], "shift": "Late"}))
        .await;
    let planned = admin.get(MAIN).await["now"].as_i64().unwrap() + 7_200_000;
    admin
        .arrange(json!({"action": "start_shift", "shift": "Late", "at": planned}))
        .await;
    admin
        .arrange(json!({"action": "start", "team": "ada"}))
        .await;
    let registration = json!({"name": "Spare", "username": "spare", "password": PASSWORD});
    let spare = server
        .anonymous()
        .with_cookie_from(&format!("{MAIN}/registrations"), registration)
        .await;

    let waiting = [
        server.client("bo"),
        server.client("cy"),
        spare,
        server.anonymous(),
    ];
    let (mut sockets, mut before) = (Vec::new(), Vec::new());
    for client in &waiting {
        let mut socket = client.socket().await;
        assert_eq!(socket.watch("public").await["type"], "refused");
        sockets.push(socket);
        before.push(walk(client, "unheard", "0123456789abcdef").await);
        client
            .refused("POST", &format!("{MAIN}/start"), Value::Null)
            .await;
    }

    let solved = ada.submit(SECRET, "right.c").await;
    assert_eq!(ada.verdict(&solved).await, "AC");
    let asked = ada
        .post(&messages, json!({"text": "A narwhal?", "problem": SECRET}))
        .await;
    for message in [
        json!({"text": "Yes, a narwhal.", "reply_to": asked["number"], "question": "A narwhal?"}),
        json!({"text": "The narwhal has one tusk."}),
        json!({"text": "Narwhals live up north.", "to_group": "North"}),
        json!({"text": "Mind the narwhal.", "to_team": "bo", "problem": SECRET}),
    ] {
        admin.post(&messages, message).await;
    }
    let for_bo = json!({"team": "bo", "problem": SECRET, "files": [upload("a.c", b"narwhal")]});
    let for_bo = admin.post(&format!("{MAIN}/submissions"), for_bo).await["id"].take();
    let for_bo = for_bo.as_str().unwrap();
    admin.judged(for_bo).await;
    admin
        .send_ruling(for_bo, json!({"action": "admit", "is_admitted": true}))
        .await;

    // Nothing tells a real problem or submission from one that does not exist, or a busy contest
    // from an idle one.
    for ((client, before), asked) in waiting
        .iter()
        .zip(&before)
        .zip([for_bo, &solved, &solved, &solved])
    {
        let after = walk(client, SECRET, asked).await;
        assert_eq!(telling(&after), [""; 0]);
        for (route, answer) in &after {
            assert_eq!(answer, &before[route], "{route}");
        }
    }
    admin
        .post(&messages, json!({"text": "Take seat 4.", "to_team": "bo"}))
        .await;
    let note = sockets[0].next_of("clarification").await;
    assert_eq!(note["clarification"]["text"], "Take seat 4.");
    admin.change_settings(json!({"name": "Renamed"})).await;
    for socket in &mut sockets {
        socket.until(|it| it["topic"] == "problems").await;
        let heard = json!(socket.received).to_string().to_lowercase();
        assert!(
            !heard.contains(SECRET) && !heard.contains("rows"),
            "{heard}"
        );
    }

    let mut feed = waiting[0].follow("").await;
    admin
        .arrange(json!({"action": "start", "team": "bo"}))
        .await;
    sockets[0].until(|it| it["topic"] == "contests").await;
    assert_eq!(feed.next_of("problems").await["type"], "problems");
    assert_eq!(sockets[0].watch("public").await["type"], "board");
    let after = walk(&waiting[0], SECRET, for_bo).await;
    for route in [
        "/problems -",
        "/material -",
        "/board -",
        "/standing -",
        "/rations -",
        "/attachments/{index} -",
        "/clarifications -",
        "/event-feed -",
        "{endpoint} scoreboard",
    ] {
        assert!(
            telling(&after).iter().any(|it| it.ends_with(route)),
            "{route}"
        );
    }
    admin.clock(json!({"action": "end"})).await;
    assert!(
        waiting[3]
            .get(&format!("{ICPC}/problems"))
            .await
            .to_string()
            .contains(SECRET)
    );
}

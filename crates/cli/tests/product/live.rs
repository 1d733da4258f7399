//! Live updates over WebSockets.

use std::collections::BTreeMap;

use flate2::read::GzDecoder;
use futures_util::future::join_all;
use serde_json::{Value, json};

use crate::harness::{Event, MAIN, PASSWORD, program, upload};

#[tokio::test]
async fn a_teams_socket_follows_its_submission_from_queued_to_judged() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    let mut socket = ada.socket().await;
    judge
        .ok("PUT", "/api/v1/grader", json!({"is_paused": true}))
        .await;
    ada.submit("double", "sleeps.c").await;
    assert_eq!(
        socket.next_of("submission").await["submission"]["stage"],
        "queued"
    );
    judge
        .ok("PUT", "/api/v1/grader", json!({"is_paused": false}))
        .await;
    let running = socket
        .until(|it| it["submission"]["samples"].is_array())
        .await;
    assert_eq!(running["submission"]["stage"], "running");
    assert_eq!(running["submission"]["samples"][0]["verdict"], "AC");
    let judged = socket
        .until(|it| it["submission"]["stage"] == "judged")
        .await;
    assert_eq!(judged["submission"]["verdict"], "AC");
    assert!(judged["submission"]["jury"].is_null());
}

#[tokio::test]
async fn a_socket_gets_only_what_its_role_allows_and_stops_when_access_ends() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let users = [
        (server.anonymous(), false),
        (server.client("ada"), false),
        (server.client("staff"), false),
        (server.client("judge"), true),
    ];
    for (client, is_judge) in users {
        let mut socket = client.socket().await;
        assert_eq!(socket.watch("public").await["type"], "board");
        assert_eq!(socket.watch("jury").await["type"] == "board", is_judge);
        socket
            .send(json!({"type": "watch_grader", "is_on": true}))
            .await;
        let answer = socket
            .until(|it| it["type"] == "grader" || it["type"] == "refused")
            .await;
        assert_eq!(answer["type"] == "grader", is_judge);
        socket.send(json!({"type": "nonsense"})).await;
        assert_eq!(
            socket.next_of("refused").await["refusal"]["code"],
            "invalid"
        );
    }

    let (admin, credentials) = (
        server.client("admin"),
        json!({"username": "ada", "password": PASSWORD}),
    );
    let ada = server
        .anonymous()
        .with_cookie_from("/api/v1/session", credentials)
        .await;
    let mut socket = ada.socket().await;
    socket.watch("public").await;
    admin.change_settings(json!({"board": "jury"})).await;
    socket.next_of("changed").await;
    admin
        .judged(&server.client("bo").submit("double", "right.c").await)
        .await;
    admin.get(&format!("{MAIN}/board")).await;
    admin
        .post(&format!("{MAIN}/passwords"), json!({"teams": ["ada"]}))
        .await;
    socket.next_of("signed_out").await;
    assert!(socket.received.iter().all(|it| it["type"] != "rows"));
    assert!(ada.get("/api/v1/session").await["user"].is_null());
}

/// Rows keyed by team, without the ranks, which a client derives from the rows' sort keys.
fn by_team(rows: &Value) -> BTreeMap<String, Value> {
    let rows = rows.as_array().unwrap().iter().cloned().map(|mut row| {
        row["rank"].take();
        (row["team"].to_string(), row)
    });
    rows.collect()
}

#[tokio::test]
async fn a_compressed_board_is_never_older_than_its_request() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start"]);
    let submit_and_read = async |team: &str| {
        let client = server.client(team);
        for tries in 1..=5 {
            client.submit("double", "wrong.c").await;
            let request = client.request("GET", &format!("{MAIN}/board"));
            let response = request.header("accept-encoding", "gzip").send().await;
            let bytes = response.unwrap().bytes().await.unwrap();
            let board: Value = serde_json::from_reader(GzDecoder::new(&bytes[..])).unwrap();
            let cell = &by_team(&board["rows"])[&json!(team).to_string()]["cells"][0];
            let counts = ["judged", "pending"].map(|it| cell[it].as_u64().unwrap());
            assert_eq!(counts[0] + counts[1], tries);
        }
    };
    join_all(["ada", "bo", "cy"].map(submit_and_read)).await;
}

#[tokio::test]
async fn the_live_board_always_equals_one_computed_from_scratch() {
    for (rules, mut seed) in [("icpc", 1_u64), ("ioi", 2)] {
        let mut random_below = |bound: usize| {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (seed >> 33) as usize % bound
        };
        let event = Event::ready(&["--rules", rules]);
        event.write_package("again");
        event.ok(&["import", "event", "again"]);
        let server = event.serve(&["--start"]);
        let admin = server.client("admin");
        let mut socket = admin.socket().await;
        let mut revision = socket.watch("public").await["revision"].as_u64().unwrap();
        let mut live = by_team(&admin.get(&format!("{MAIN}/board")).await["rows"]);
        let mut ids: Vec<Value> = Vec::new();
        for _ in 0..120 {
            let verdict = ["AC", "WA", "CE", "PA"][random_below(4)];
            let rulings = [
                json!({"action": "override", "verdict": verdict, "score": random_below(101), "reason": "by chance"}),
                json!({"action": "ignore", "reason": "by chance"}),
                json!({"action": "count"}),
            ];
            if ids.is_empty() || random_below(3) == 0 {
                let name = ["right.c", "wrong.c", "broken.c"][random_below(3)];
                let (team, problem) = (
                    ["ada", "bo", "cy"][random_below(3)],
                    ["double", "again"][random_below(2)],
                );
                let body = json!({"team": team, "problem": problem, "files": [upload(name, &program(name))]});
                ids.push(admin.post(&format!("{MAIN}/submissions"), body).await["id"].clone());
            } else {
                let path = format!(
                    "/api/v1/submissions/{}/rulings",
                    ids[random_below(ids.len())].as_str().unwrap()
                );
                admin.post(&path, rulings[random_below(3)].clone()).await;
            }
            let served = admin.get(&format!("{MAIN}/board")).await;
            while revision < served["revision"].as_u64().unwrap() {
                let update = socket.next_of("rows").await;
                revision += 1;
                assert_eq!(update["revision"], revision);
                for change in update["rows"].as_array().unwrap() {
                    let row = live.get_mut(&change["team"].to_string()).unwrap();
                    for total in ["key", "solved", "score", "penalty"] {
                        row[total] = change[total].clone();
                    }
                    for (at, cell) in change["cells"].as_object().unwrap() {
                        row["cells"][at.parse::<usize>().unwrap()] = cell.clone();
                    }
                }
            }
            assert_eq!(live, by_team(&served["rows"]));
            // The resolver's first board is computed from scratch. A verdict may arrive between the
            // two requests.
            let whole = admin.get(&format!("{MAIN}/resolver")).await["board"].take();
            if admin.get(&format!("{MAIN}/board")).await["revision"] == revision {
                assert_eq!(served["rows"], whole["rows"]);
            }
        }
        for id in &ids {
            admin.judged(id.as_str().unwrap()).await;
        }
        let last = admin.get(&format!("{MAIN}/board")).await;
        drop(server);
        let from_scratch = event
            .serve(&[])
            .anonymous()
            .get(&format!("{MAIN}/board"))
            .await;
        assert_eq!(last["rows"], from_scratch["rows"]);
    }
}

//! The Contest API's event feed, and resuming it from a token.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, pluck};

fn token(event: &Value) -> &str {
    event["token"].as_str().unwrap()
}

/// Applies events as a client would, and compares the result with every endpoint.
async fn assert_feed_matches_endpoints(client: &Client, events: &[Value]) {
    let mut known: BTreeMap<(&str, Option<&str>), &Value> = BTreeMap::new();
    for event in events {
        let key = (event["type"].as_str().unwrap(), event["id"].as_str());
        known.insert(key, &event["data"]);
    }
    known.retain(|_, data| !data.is_null());
    for endpoint in client.icpc("access").await["endpoints"].as_array().unwrap() {
        let kind = endpoint["type"].as_str().unwrap();
        let mut served = match kind {
            "scoreboard" | "event-feed" => continue,
            "contest" => vec![client.icpc("").await],
            "state" => vec![client.icpc(kind).await],
            _ => client.icpc(kind).await.as_array().unwrap().clone(),
        };
        served.sort_by_key(|it| it["id"].as_str().map(String::from));
        let from_feed = known.extract_if(.., |key, _| key.0 == kind);
        assert_eq!(
            Vec::from_iter(from_feed.map(|it| it.1.clone())),
            served,
            "{kind}"
        );
        let listed = endpoint["properties"].as_array().unwrap();
        for (name, value) in served.iter().flat_map(|it| it.as_object().unwrap()) {
            assert!(
                value.is_null() || listed.contains(&json!(name)),
                "{kind}.{name}"
            );
        }
    }
    assert!(known.is_empty(), "access does not list {known:?}");
}

#[tokio::test]
async fn the_feed_follows_a_contest_live_and_resumes_from_any_token() {
    let event = Event::ready(&["--freeze", "0:00:00"]);
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let mut feed = admin.follow("").await;
    assert_eq!(feed.next_of("state").await["data"]["started"], Value::Null);
    admin.clock(json!({"action": "start"})).await;
    assert!(feed.next_of("state").await["data"]["started"].is_string());
    let id = ada.submit("double", "right.c").await;
    assert_eq!(feed.next_of("submissions").await["id"], id);
    assert_eq!(
        feed.next_of("judgements").await["data"]["judgement_type_id"],
        "AC"
    );
    assert_eq!(feed.next_of("runs").await["data"]["ordinal"], 1);
    assert_eq!(
        feed.next_of("awards").await["data"]["team_ids"],
        json!(["ada"])
    );

    let events = admin.events("").await;
    for read in 1..=events.len() {
        let rest = admin.events(token(&events[read - 1])).await;
        // An object that changed after it first appeared may come again.
        let lacking = events[read..].iter().map(|it| &it["data"]);
        let resent = Vec::from_iter(rest.iter().map(|it| &it["data"]));
        assert!(
            lacking.clone().all(|it| resent.contains(&it)),
            "after {read}"
        );
        assert!(
            resent.len() <= lacking.count() + 2,
            "after {read}: {resent:?}"
        );
    }
    assert_eq!(
        admin.events(token(events.last().unwrap())).await,
        [Value::Null; 0]
    );
    for client in [&admin, &ada, &server.client("staff"), &server.anonymous()] {
        assert_feed_matches_endpoints(client, &client.events("").await).await;
    }
    for query in [
        "since_token=1-00000000",
        "since_token=x",
        "since_id=1",
        "types=balloons",
    ] {
        let path = format!("{ICPC}/event-feed?{query}");
        assert_eq!(
            admin.call("GET", &path, Value::Null).await.0,
            400,
            "{query}"
        );
    }
    let borrowed = format!("{ICPC}/event-feed?since_token={}", token(&events[0]));
    assert_eq!(ada.call("GET", &borrowed, Value::Null).await.0, 400);

    let before = events;
    admin
        .send_ruling(
            &id,
            json!({"action": "override", "verdict": "WA", "reason": "Seen"}),
        )
        .await;
    let after = admin.events(token(before.last().unwrap())).await;
    assert_feed_matches_endpoints(&admin, &[before, after].concat()).await;

    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    let last = admin.events("").await.pop().unwrap();
    assert!(last["data"]["end_of_updates"].is_string(), "{last}");
}

#[tokio::test]
async fn nothing_follows_the_end_of_updates_until_the_contest_is_reopened() {
    let event = Event::ready(&["--freeze", "0:00:00"]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    let end = admin.events("").await.pop().unwrap();
    let bye = admin
        .post(&format!("{ICPC}/clarifications"), json!({"text": "Bye."}))
        .await;
    admin
        .ok("DELETE", "/api/v1/accounts/staff", Value::Null)
        .await;
    assert_eq!(admin.events(token(&end)).await, [Value::Null; 0]);

    // A new client gets the message, and the end after it.
    let events = admin.events("").await;
    assert_feed_matches_endpoints(&admin, &events).await;
    let ended = events.last().unwrap()["data"]["end_of_updates"].as_str();
    assert!(ended > bye["time"].as_str(), "{ended:?}");

    drop(server);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    assert_eq!(admin.events(token(&end)).await, [Value::Null; 0]);
    admin
        .ok("DELETE", &format!("{MAIN}/final"), Value::Null)
        .await;
    admin.finalize().await;
    let missed = admin.events(token(&end)).await;
    assert!(missed.iter().any(|it| it["data"] == bye), "{missed:?}");
    assert_eq!(missed.last().unwrap()["type"], "state");
}

#[tokio::test]
async fn a_token_works_after_the_host_is_killed_and_resumes_with_only_the_changes() {
    let event = Event::ready(&[]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let ids = server
        .client("admin")
        .add_submissions("ada double 0:10:00 WA, bo double 0:20:00 WA")
        .await;
    let before = server.client("judge").events("").await;
    let ignoring = json!({"action": "ignore", "reason": "Copied"});
    server.client("admin").send_ruling(&ids[0], ignoring).await;
    drop(server);

    let server = event.serve(&[]);
    let judge = server.client("judge");
    let added = server
        .client("admin")
        .add_submissions("cy double 0:30:00 ?")
        .await;
    let mut after = judge.events(token(before.last().unwrap())).await;
    assert_feed_matches_endpoints(&judge, &[before, after.clone()].concat()).await;
    // Languages are detected again at each start.
    after.retain(|it| it["type"] != "languages");
    assert_eq!(
        pluck(&json!(after), "type"),
        json!(["submissions", "judgements", "submissions"])
    );
    assert_eq!(
        (&after[0]["id"], &after[2]["id"]),
        (&json!(added[0]), &json!(ids[0]))
    );
    assert_eq!(after[2]["data"], Value::Null);
}

#[tokio::test]
async fn a_feed_ends_when_its_account_is_removed() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let mut feed = server
        .client("judge")
        .follow("types=state,clarifications")
        .await;
    assert_eq!(feed.next().await.unwrap()["type"], "state");
    let admin = server.client("admin");
    admin
        .ok("DELETE", "/api/v1/accounts/judge", Value::Null)
        .await;
    admin
        .post(&format!("{ICPC}/clarifications"), json!({"text": "Gone."}))
        .await;
    assert_eq!(feed.next().await, None);
}

//! What the public board hides: frozen verdicts, secret teams, and problems before the start.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck};

async fn cells(client: &Client, kind: &str) -> Vec<Value> {
    let board = client.get(&format!("{MAIN}/board?kind={kind}")).await;
    let mut rows = board["rows"].as_array().unwrap().clone();
    rows.sort_by_key(|row| row["team"].to_string());
    rows.iter().map(|row| row["cells"][0].clone()).collect()
}

#[tokio::test]
async fn frozen_cells_look_alike_whatever_their_verdicts() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "1:00:00"]);
    let server = event.serve(&["--start", "--slots", "1"]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": true}))
        .await;
    let programs_by_team = [
        ("ada", ["broken.c", "right.c"]),
        ("bo", ["right.c", "wrong.c"]),
        ("cy", ["wrong.c", "wrong.c"]),
    ];
    let mut ids = Vec::new();
    for (team, programs) in programs_by_team {
        for program in programs {
            ids.push(server.client(team).submit("double", program).await);
        }
    }
    let unjudged = public.get(&format!("{MAIN}/board")).await;
    let mut rival = server.client("cy").socket().await;
    rival.watch("public").await;

    admin
        .ok("PUT", "/api/v1/grader", json!({"is_paused": false}))
        .await;
    for id in &ids {
        admin.judged(id).await;
    }
    assert_eq!(
        pluck(&cells(&admin, "jury").await.into(), "solved"),
        json!([true, true, false])
    );
    // Not even the revision has changed, for the public or for the team that solved the problem
    // first.
    for viewer in [&public, &server.client("bo"), &server.client("staff")] {
        assert_eq!(viewer.get(&format!("{MAIN}/board")).await, unjudged);
    }
    assert_eq!(
        pluck(&cells(&public, "public").await.into(), "pending"),
        json!([2, 2, 2])
    );
    assert_eq!(
        server
            .client("staff")
            .get(&format!("{MAIN}/balloons"))
            .await,
        json!([])
    );
    assert_eq!(server.client("bo").verdict(&ids[2]).await, "AC");

    admin
        .post(
            &format!("{MAIN}/clarifications"),
            json!({"text": "That is all."}),
        )
        .await;
    rival.next_of("clarification").await;
    assert!(rival.received.iter().all(|it| it["type"] != "rows"));
    let others = rival
        .received
        .iter()
        .filter(|it| it["type"] == "submission" && it["submission"]["team"] != "cy");
    assert_eq!(others.count(), 0);

    admin.clock(json!({"action": "end"})).await;
    assert_eq!(public.get(&format!("{MAIN}/board")).await, unjudged);
    admin.clock(json!({"action": "thaw"})).await;
    assert_eq!(
        rival.next_of("rows").await["rows"]
            .as_array()
            .unwrap()
            .len(),
        3
    );
    assert_eq!(cells(&public, "public").await, cells(&admin, "jury").await);
}

#[tokio::test]
async fn unranked_teams_take_no_rank_and_secret_teams_are_not_shown() {
    let event = Event::ready(&[]);
    event.write(
        "rankings.csv",
        "id,name,ranking\nada,Ada,secret\nbo,Bo,unranked\n",
    );
    event.ok(&["teams", "import", "event", "rankings.csv"]);
    let server = event.serve(&["--start"]);
    for team in ["ada", "bo", "cy"].map(|team| server.client(team)) {
        team.judged(&team.submit("double", "right.c").await).await;
    }
    let board = server.anonymous().get(&format!("{MAIN}/board")).await;
    assert!(!board.to_string().contains("ada"));
    assert_eq!(pluck(&board["rows"], "rank"), json!([null, 1]));
    let marks = pluck(
        &cells(&server.client("judge"), "jury").await.into(),
        "first_to_solve",
    );
    assert_eq!(marks, json!([false, false, true]));
}

#[tokio::test]
async fn nothing_of_a_problem_is_reachable_before_the_start() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let note = json!({"text": "Soon.", "problem": "double"});
    admin.post(&format!("{MAIN}/clarifications"), note).await;
    let parts = [
        "material",
        "samples/0/input",
        "statements/en/pdf",
        "statements/en/assets/a.png",
        "attachments/0",
    ];
    let paths = ["double", "guess"]
        .into_iter()
        .flat_map(|id| parts.map(|part| format!("{MAIN}/problems/{id}/{part}")));
    for path in paths.chain([format!("{MAIN}/problems")]) {
        assert_eq!(
            ada.refused("GET", &path, Value::Null).await,
            "not_open: The contest has not started."
        );
    }
    for path in ["", "/board", "/clarifications"] {
        let answer = ada.get(&format!("{MAIN}{path}")).await.to_string();
        assert!(!answer.to_lowercase().contains("double"), "{answer}");
    }
    admin.clock(json!({"action": "start"})).await;
    let material = ada.get(&format!("{MAIN}/problems/double/material")).await;
    assert!(
        material["statements"][0]["html"]
            .as_str()
            .unwrap()
            .contains("Print twice")
    );
    assert_eq!(material["samples"][0]["output"]["text"], "2\n");
}

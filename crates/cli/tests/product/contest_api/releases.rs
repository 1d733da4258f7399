//! Release 2026-01 beside 2023-06, and objects without extensions.

use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, pluck, submission};

const NEWER: &str = "/api/2026-01/contests/main";

async fn newer(client: &Client, endpoint: &str) -> Value {
    client.get(&format!("{NEWER}/{endpoint}")).await
}

/// The rows that the newer feed leads to must be those that the older release serves.
async fn assert_replays(event: &Event, admin: &Client) {
    let feed = admin
        .bytes(&format!("{NEWER}/event-feed?stream=false"))
        .await;
    event.write("feed", feed);
    let (replayed, served) = (
        event.json(&["replay", "feed"]),
        admin.icpc("scoreboard").await,
    );
    for field in ["rank", "team_id", "score"] {
        assert_eq!(
            pluck(&replayed["rows"], field),
            pluck(&served["rows"], field)
        );
    }
}

#[tokio::test]
async fn the_newer_release_has_relative_times_limits_and_a_main_group() {
    let event = Event::ready(&[]);
    event.write_package("twice");
    event.write(
        "twice/problem.yaml",
        "name: Twice\nlimits:\n  memory: 300\n  output: 5\n  code: 64\n",
    );
    event.write("twice/attachments/tool.py", "pass\n");
    event.ok(&["import", "event", "twice"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin
        .add_submissions("ada double 0:10:00 WA, ada double 0:50:30 AC, cy double 0:01:00 AC")
        .await;
    for base in ["/api/2026-01", "/api/2026-01/"] {
        assert_eq!(ada.get(base).await["version"], "2026-01");
    }
    let contest = newer(&ada, "").await;
    assert_eq!(contest["penalty_time"], "0:20:00.000");
    assert_eq!(contest.get("main_scoreboard_group_id"), None);
    assert_eq!(ada.get("/api/2026-01/contests").await, json!([contest]));
    assert_eq!(ada.icpc("").await["penalty_time"], 20);

    assert_eq!(ada.icpc("commentary").await, json!([]));
    let commentary = format!("{NEWER}/commentary");
    assert_eq!(ada.call("GET", &commentary, Value::Null).await.0, 404);

    let problem = newer(&ada, "problems/twice").await;
    let limits = ["memory_limit", "output_limit", "code_limit"];
    assert_eq!(limits.map(|it| &problem[it]), [300, 5, 64]);
    let href = problem["attachments"][0]["href"].as_str().unwrap();
    assert_eq!(ada.bytes(href).await, b"pass\n");
    for other in [
        ada.icpc("problems/twice").await,
        newer(&server.anonymous(), "problems/twice").await,
    ] {
        assert!(
            limits
                .iter()
                .chain(&["attachments"])
                .all(|it| other.get(it).is_none()),
            "{other}"
        );
    }

    admin.edit_team("cy", json!({"ranking": "secret"})).await;
    let main = newer(&admin, "").await["main_scoreboard_group_id"].take();
    let groups = pluck(&newer(&admin, "teams").await, "group_ids");
    assert_eq!(groups, json!([["North", main], ["North", main], ["South"]]));
    assert_eq!(
        pluck(&newer(&admin, "groups").await, "id"),
        json!(["North", "South", main])
    );
    assert_eq!(
        pluck(&admin.icpc("groups").await, "id"),
        json!(["North", "South"])
    );
    // The group would tell the others that there is a secret team.
    assert_eq!(newer(&ada, "").await, contest);

    let rows = newer(&admin, "scoreboard").await["rows"].take();
    let scores = json!([
        {"num_solved": 1, "total_time": "1:10:00.000", "time": "0:50:00.000"},
        {"num_solved": 0, "total_time": "0:00:00.000", "time": null},
    ]);
    assert_eq!(pluck(&rows, "score"), scores);
    assert_eq!(
        pluck(&rows[0]["problems"], "time"),
        json!(["0:50:00.000", null])
    );
    let of_main = format!("scoreboard?group_id={}", main.as_str().unwrap());
    assert_eq!(newer(&admin, &of_main).await["rows"], rows);
    assert_replays(&event, &admin).await;

    let sent = ada.request("POST", &format!("{NEWER}/submissions"));
    let sent = sent
        .json(&submission("double", "right.c"))
        .send()
        .await
        .unwrap();
    let location = sent.headers()["location"].to_str().unwrap().to_owned();
    assert!(location.starts_with(NEWER), "{location}");
    let href = ada.get(&location).await["files"][0]["href"].take();
    let files = ada
        .bytes(&format!("/api/2026-01/{}", href.as_str().unwrap()))
        .await;
    assert!(files.starts_with(b"PK"));
    let token = admin.events("").await[0]["token"].take();
    let foreign = format!("{NEWER}/event-feed?since_token={}", token.as_str().unwrap());
    assert_eq!(
        admin.call("GET", &foreign, Value::Null).await.1["code"],
        400
    );
}

#[tokio::test]
async fn in_the_newer_release_a_judgement_that_scores_is_accepted() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .add_submissions("ada double 0:05:00 PA 30, bo double 0:06:00 WA 0")
        .await;
    let types = |judgements: Value| pluck(&judgements, "judgement_type_id");
    assert_eq!(
        types(newer(&admin, "judgements").await),
        json!(["AC", "WA"])
    );
    assert_eq!(types(admin.icpc("judgements").await), json!(["WA", "WA"]));
    let scores = pluck(&newer(&admin, "scoreboard").await["rows"], "score");
    assert_eq!(scores[0], json!({"score": 30, "time": "0:05:00.000"}));
    assert_eq!(scores[1], json!({"score": 0, "time": null}));
    assert_eq!(newer(&admin, "").await.get("penalty_time"), None);
    assert_replays(&event, &admin).await;

    for base in [ICPC, NEWER] {
        for endpoint in ["", "access", "judgements", "event-feed"] {
            let is_extended = async |strict: bool| {
                let path = format!("{base}/{endpoint}?stream=false&strict={strict}");
                let text = String::from_utf8(admin.bytes(&path).await).unwrap();
                text.contains("podium_") || text.contains("shortname")
            };
            assert!(
                is_extended(false).await && !is_extended(true).await,
                "{base}/{endpoint}"
            );
        }
    }
}

#[tokio::test]
async fn a_message_goes_to_one_team_or_one_group_in_either_spelling() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, ada, cy) = (
        server.client("judge"),
        server.client("ada"),
        server.client("cy"),
    );
    assert_eq!(
        newer(&ada, "access").await["capabilities"],
        json!(["team_submit", "post_clar"])
    );
    assert_eq!(
        ada.icpc("access").await["capabilities"],
        json!(["team_submit", "team_clar"])
    );
    let (new, old) = (
        format!("{NEWER}/clarifications"),
        format!("{ICPC}/clarifications"),
    );
    let lunch = judge
        .post(&new, json!({"text": "Lunch.", "to_group_ids": ["North"]}))
        .await;
    assert_eq!(lunch["to_group_ids"], json!(["North"]));
    judge
        .post(&new, json!({"text": "One.", "to_team_id": "ada"}))
        .await;
    judge
        .post(&old, json!({"text": "Two.", "to_team_ids": ["ada"]}))
        .await;
    let read = ada.get(&new).await;
    assert_eq!(read[0], lunch);
    assert_eq!(pluck(&read, "to_team_ids"), json!([null, ["ada"], ["ada"]]));
    assert_eq!(read[1].get("to_team_id"), None);
    let copies = judge.get(&old).await;
    assert_eq!(
        pluck(&copies, "to_team_id"),
        json!(["ada", "bo", "ada", "ada"])
    );
    assert_eq!(copies[2].get("to_team_ids"), None);
    ada.post(
        &old,
        json!({"text": "Where?", "reply_to_id": copies[0]["id"]}),
    )
    .await;
    for (client, mut body) in [
        (&judge, json!({"to_team_ids": ["ada", "bo"]})),
        (&judge, json!({"to_team_ids": []})),
        (&judge, json!({"to_group_ids": ["West"]})),
        (&ada, json!({"to_group_ids": ["South"]})),
    ] {
        body["text"] = "Hello".into();
        assert_eq!(client.call("POST", &new, body).await.0, 400);
    }
    assert_eq!(cy.get(&new).await, json!([]));
}

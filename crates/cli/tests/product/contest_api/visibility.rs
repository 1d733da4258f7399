//! What the Contest API hides from teams, staff and the public.

use serde_json::{Value, json};

use super::refused;
use crate::harness::{Client, Event, pluck, submission};

/// All that a client can learn. The feed stands in for the other endpoints, since `event_feed.rs`
/// shows that it holds their data.
async fn everything(client: &Client) -> String {
    let board = client.icpc("scoreboard").await["rows"].take();
    json!([client.events("").await, board, client.icpc("access").await]).to_string()
}

#[tokio::test]
async fn nothing_changes_for_others_when_a_frozen_submission_is_judged() {
    let event = Event::ready(&["--duration", "5:00:00", "--freeze", "1:00:00"]);
    event.start_earlier("4:30:00").await;
    let server = event.serve(&[]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    let script = "cy double 1:00:00 TLE, ada double 4:00:00 ?, ada double 4:10:00 ?";
    let ids = admin.add_submissions(script).await;
    let others = [
        server.anonymous(),
        server.client("bo"),
        server.client("staff"),
    ];
    let mut before = Vec::new();
    for other in &others {
        before.push(everything(other).await);
    }
    for (id, verdict) in ids[1..].iter().zip(["AC", "CE"]) {
        admin
            .send_ruling(
                id,
                json!({"action": "override", "verdict": verdict, "reason": "Seen"}),
            )
            .await;
    }
    for (other, before) in others.iter().zip(before) {
        assert_eq!(everything(other).await, before);
    }
    let types =
        async |client: &Client| pluck(&client.icpc("judgements").await, "judgement_type_id");
    assert_eq!(types(&public).await, json!(["RE"]));
    assert_eq!(types(&server.client("ada")).await, json!(["AC", "CE"]));
    assert_eq!(
        server.client("ada").icpc("awards/winner").await["team_ids"],
        json!([])
    );
    assert_eq!(
        admin.icpc("awards/winner").await["team_ids"],
        json!(["ada"])
    );
    let frozen = format!("/judgements/{}", ids[1]);
    assert!(
        refused(&public, "GET", &frozen, Value::Null)
            .await
            .starts_with("404")
    );
    let shown = public.icpc(&format!("submissions/{}", ids[0])).await;
    assert_eq!(
        (&shown["language_id"], shown.get("files")),
        (&json!("undisclosed"), None)
    );

    admin.clock(json!({"action": "end"})).await;
    admin.clock(json!({"action": "thaw"})).await;
    assert_eq!(types(&public).await, json!(["RE", "AC"]));
    assert_eq!(public.icpc("awards").await, admin.icpc("awards").await);
}

#[tokio::test]
async fn a_secret_team_leaves_no_trace_even_in_a_feed_that_once_listed_it() {
    let event = Event::ready(&[]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    let ids = admin.add_submissions("cy double 0:01:00 AC").await;
    assert!(everything(&public).await.contains(&ids[0]));
    let roster = json!({"source": {"kind": "text", "text": "id,name,ranking\ncy,Cy,secret\n"}});
    admin.post("/api/v1/contests/main/roster", roster).await;
    for other in [public, server.client("ada"), server.client("staff")] {
        let known = everything(&other).await;
        for trace in ["\"cy\"", "Cy", "South", &ids[0]] {
            assert!(!known.contains(trace), "{trace} in {known}");
        }
        for path in ["/teams/cy", "/scoreboard?group_id=South"] {
            assert!(
                refused(&other, "GET", path, Value::Null)
                    .await
                    .starts_with("404")
            );
        }
    }
    assert_eq!(admin.icpc("teams/cy").await["hidden"], true);
    assert_eq!(
        pluck(&server.client("cy").icpc("submissions").await, "id"),
        json!(ids)
    );
}

#[tokio::test]
async fn no_problem_is_named_before_the_start() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let note = json!({"text": "Soon.", "problem_id": "double"});
    admin.post("/api/contests/main/clarifications", note).await;
    let mut trial = submission("double", "right.c");
    trial["team_id"] = "ada".into();
    admin.post("/api/contests/main/submissions", trial).await;
    for other in [&server.anonymous(), &ada, &server.client("staff")] {
        let known = everything(other).await.to_lowercase();
        assert!(!known.contains("double"), "{known}");
    }
    for guess in ["double", "triple"] {
        let refusal = refused(&ada, "POST", "/submissions", submission(guess, "right.c")).await;
        assert_eq!(refusal, "403 The contest has not started.");
    }
    admin.clock(json!({"action": "start"})).await;
    assert_eq!(pluck(&ada.icpc("problems").await, "id"), json!(["double"]));
}

#[tokio::test]
async fn withheld_verdicts_and_a_private_board_stay_hidden() {
    let event = Event::ready(&[]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let (admin, ada, public) = (
        server.client("admin"),
        server.client("ada"),
        server.anonymous(),
    );
    admin.change_settings(json!({"feedback": "hidden"})).await;
    admin
        .add_submissions("ada double 0:01:00 CE, ada double 0:02:00 AC")
        .await;
    assert_eq!(
        pluck(&ada.icpc("judgements").await, "judgement_type_id"),
        json!(["CE"])
    );
    assert_eq!(public.icpc("judgements").await, json!([]));
    let cell = ada.icpc("scoreboard").await["rows"][0]["problems"][0].take();
    assert_eq!(cell["num_pending"], 2);

    let mut feed = public.follow("").await;
    admin
        .change_settings(json!({"feedback": "verdict", "board": "jury"}))
        .await;
    while feed.next().await.is_some() {}
    assert_eq!(public.get("/api/contests").await, json!([]));
    for path in ["", "/teams", "/scoreboard", "/event-feed"] {
        assert!(
            refused(&public, "GET", path, Value::Null)
                .await
                .starts_with("404")
        );
    }
    assert!(
        refused(&ada, "GET", "/scoreboard", Value::Null)
            .await
            .starts_with("403")
    );
    assert_eq!(pluck(&ada.icpc("teams").await, "id"), json!(["ada"]));
    assert_eq!(pluck(&ada.icpc("accounts").await, "id"), json!(["ada"]));
    assert_eq!(ada.icpc("awards").await, json!([]));
    for endpoint in ["teams", "problems", "submissions", "awards"] {
        assert_eq!(server.client("staff").icpc(endpoint).await, json!([]));
    }
}

//! Teams' questions and the jury's messages.

use serde_json::json;

use crate::harness::{Event, pluck};

const CLARIFICATIONS: &str = "/api/v1/contests/main/clarifications";

#[tokio::test]
async fn each_message_reaches_only_its_recipients() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    let (mut judges, mut rival) = (judge.socket().await, server.client("cy").socket().await);
    let question = ada
        .post(
            CLARIFICATIONS,
            json!({"text": "Is my idea right?", "problem": "double"}),
        )
        .await;
    assert_eq!(
        judges.next_of("clarification").await["clarification"],
        question
    );
    let number = &question["number"];
    judge
        .ok(
            "PUT",
            &format!("{CLARIFICATIONS}/{number}"),
            json!({"is_claimed": true}),
        )
        .await;
    assert_eq!(
        server.client("admin").get(CLARIFICATIONS).await[0]["handler"],
        "judge"
    );

    judge
        .post(
            CLARIFICATIONS,
            json!({"text": "private", "reply_to": number, "to_team": "ada"}),
        )
        .await;
    judge
        .post(
            CLARIFICATIONS,
            json!({"text": "north", "to_group": "North"}),
        )
        .await;
    judge
        .post(CLARIFICATIONS, json!({"text": "all", "reply_to": number}))
        .await;
    let expected = [
        (
            "ada",
            json!(["Is my idea right?", "private", "north", "all"]),
        ),
        ("bo", json!(["north", "all"])),
        ("cy", json!(["all"])),
    ];
    for (team, texts) in expected {
        let seen = server.client(team).get(CLARIFICATIONS).await;
        assert_eq!(pluck(&seen, "text"), texts);
        assert!(!seen.to_string().contains("judge"));
    }
    let first_received = rival.next_of("clarification").await;
    assert_eq!(first_received["clarification"]["text"], "all");
    assert_eq!(judge.get(CLARIFICATIONS).await[0]["is_answered"], true);
}

#[tokio::test]
async fn a_team_cannot_address_others_or_flood_the_jury() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let ada = server.client("ada");
    let cases = [
        (json!({"text": "psst", "to_team": "bo"}), "jury alone"),
        (json!({"text": " "}), "empty"),
        (json!({"text": "é".repeat(8001)}), "8000"),
        (json!({"text": "?", "problem": "nope"}), "no problem"),
    ];
    for (message, cause) in cases {
        assert!(
            ada.refused("POST", CLARIFICATIONS, message)
                .await
                .contains(cause),
            "{cause}"
        );
    }
    for _ in 0..10 {
        ada.post(CLARIFICATIONS, json!({"text": "?"})).await;
    }
    assert!(
        ada.refused("POST", CLARIFICATIONS, json!({"text": "?"}))
            .await
            .contains("10 of your questions")
    );
}

#[tokio::test]
async fn a_question_has_one_subject_which_its_answers_follow() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin
        .change_settings(json!({"question_categories": ["SysOps", "Operations"]}))
        .await;
    for (mut body, cause) in [
        (json!({"category": "Lunch"}), "no category"),
        (
            json!({"category": "SysOps", "problem": "double"}),
            "not both",
        ),
    ] {
        body["text"] = "Help".into();
        assert!(
            ada.refused("POST", CLARIFICATIONS, body)
                .await
                .contains(cause)
        );
    }
    ada.post(
        CLARIFICATIONS,
        json!({"text": "No mouse", "category": "SysOps"}),
    )
    .await;
    admin
        .post(
            CLARIFICATIONS,
            json!({"text": "Coming", "reply_to": 1, "to_team": "ada"}),
        )
        .await;
    assert_eq!(
        pluck(&ada.get(CLARIFICATIONS).await, "category"),
        json!(["SysOps", "SysOps"])
    );
    admin
        .ok(
            "PUT",
            &format!("{CLARIFICATIONS}/1/subject"),
            json!({"problem": "double"}),
        )
        .await;
    let all = ada.get(CLARIFICATIONS).await;
    assert_eq!(pluck(&all, "problem"), json!(["double", "double"]));
    assert_eq!(pluck(&all, "category"), json!([null, null]));
}

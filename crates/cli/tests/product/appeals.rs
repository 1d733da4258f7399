//! What teams get after the end: full results, the tests, and appeals.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck};
use crate::marks::mark;

async fn status(client: &Client, method: &str, path: &str, body: Value) -> u16 {
    client.call(method, path, body).await.0
}

#[tokio::test]
async fn results_tests_and_appeals_wait_for_the_last_team_and_for_the_jury() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let [admin, ada, bo] = ["admin", "ada", "bo"].map(|it| server.client(it));
    admin.divide_into_subtasks().await;
    let after_end = json!({"shows_tests": true, "takes_appeals": true});
    admin
        .change_settings(json!({"feedback": "verdict", "after_end": after_end}))
        .await;
    admin
        .edit_team("bo", json!({"extra_time": 3_600_000}))
        .await;
    let path = format!(
        "/api/v1/submissions/{}",
        ada.submit_and_wait("small_only.c").await
    );
    let (test, appeals) = (format!("{path}/tests/2"), format!("{path}/appeals"));
    let tests = async || ada.get(&path).await["report"]["tests"].take();
    let is_closed = async || {
        assert!(tests().await.as_array().is_none_or(|it| it.len() == 1));
        assert_eq!(status(&ada, "GET", &test, Value::Null).await, 403);
        assert_eq!(
            status(&ada, "GET", &format!("{test}/answer"), Value::Null).await,
            403
        );
        let (_, refusal) = ada.call("POST", &appeals, json!({"text": "Why?"})).await;
        assert_eq!(refusal["reason"]["kind"], "appeals_closed");
    };
    is_closed().await;
    admin.clock(json!({"action": "end"})).await;
    assert_eq!(bo.get(MAIN).await["phase"], "running");
    is_closed().await;
    admin.change_settings(json!({"feedback": "hidden"})).await;
    admin.edit_team("bo", json!({"extra_time": 0})).await;
    is_closed().await;

    admin.change_settings(json!({"feedback": "verdict"})).await;
    assert_eq!(
        pluck(&tests().await, "verdict"),
        json!(["AC", "AC", "WA", "WA"])
    );
    assert_eq!(tests().await[2]["output"], "777\n");
    assert!(!tests().await.to_string().contains("jury_message"));
    assert_eq!(ada.get(&test).await["input"]["text"], "300\n");
    assert_eq!(ada.bytes(&format!("{test}/answer")).await, b"600\n");
    assert_eq!(status(&bo, "GET", &test, Value::Null).await, 404);
    assert_eq!(
        status(&bo, "POST", &appeals, json!({"text": "Hers"})).await,
        404
    );

    admin
        .change_settings(json!({"after_end": {"shows_results": true}}))
        .await;
    assert_eq!(
        (&tests().await[2]["verdict"], &tests().await[2]["output"]),
        (&json!("WA"), &Value::Null)
    );
    assert_eq!(status(&ada, "GET", &test, Value::Null).await, 403);
}

#[tokio::test]
async fn an_appeal_holds_up_final_results_until_its_answer_is_audited() {
    let event = Event::ready(&["--rules", "ioi"]);
    {
        let server = event.serve(&["--start"]);
        let [admin, judge, ada] = ["admin", "judge", "ada"].map(|it| server.client(it));
        admin
            .change_settings(json!({"after_end": {"takes_appeals": true}}))
            .await;
        let id = ada.submit_and_wait("wrong.c").await;
        let appeals = format!("/api/v1/submissions/{id}/appeals");
        admin.clock(json!({"action": "end"})).await;
        ada.post(&appeals, json!({"text": "The statement is unclear"}))
            .await;
        assert_eq!(
            status(&ada, "POST", &appeals, json!({"text": "Again"})).await,
            409
        );
        let (_, refusal) = admin
            .call("PUT", &format!("{MAIN}/final"), Value::Null)
            .await;
        assert!(
            refusal.to_string().contains("Unanswered appeals: 1."),
            "{refusal}"
        );

        mark(
            &judge,
            &id,
            json!({"points": 30, "text": "For the other reading"}),
        )
        .await;
        let answer = json!({"is_upheld": true, "text": "It is"});
        judge.post(&format!("{appeals}/1"), answer.clone()).await;
        assert_eq!(
            status(&admin, "POST", &format!("{appeals}/1"), answer).await,
            409
        );
        let own = ada.get(&format!("{MAIN}/appeals")).await[0].take();
        assert_eq!([&own["score"], &own["answer"]["score"]], [0, 30]);
        assert_eq!(own["answer"]["by"], Value::Null);
        assert_eq!(
            server.client("bo").get(&format!("{MAIN}/appeals")).await,
            json!([])
        );
        let log = admin.get("/api/v1/audit").await.to_string();
        assert!(
            log.contains("appeal.uphold") && log.contains("score changed from 0 to 30: It is"),
            "{log}"
        );
        ada.post(&appeals, json!({"text": "More, please"})).await;
        let listed = event.json(&["appeals", "list", "event"]);
        assert_eq!(pluck(&listed, "number"), json!([2, 1]));
    }
    event.ok(&["appeals", "reject", "event", "1", "No"]);
    assert!(
        event
            .refused(&["appeals", "uphold", "event", "1", "Yes"])
            .contains("no unanswered appeal")
    );
    event.ok(&["appeals", "add", "event", "ada/A", "On paper"]);
    event.ok(&["appeals", "uphold", "event", "ada/A", "Noted"]);
    assert!(
        event
            .refused(&["appeals", "add", "event", "1", "A fourth"])
            .contains("at most 3")
    );
    event.ok(&["contests", "finalize", "event"]);
    assert!(
        event
            .refused(&["appeals", "add", "event", "1", "Late"])
            .contains("does not take appeals")
    );
}

//! Subtasks on the board, under IOI rules.

use serde_json::json;

use crate::harness::{Event, pluck};

#[tokio::test]
async fn the_same_subtasks_score_the_same_in_one_submission_or_in_two() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin.divide_into_subtasks().await;
    admin.set_points(100).await;
    for (team, program) in [
        ("ada", "all_but_large.c"),
        ("bo", "small_only.c"),
        ("bo", "middle_only.c"),
        ("cy", "right.c"),
    ] {
        server.client(team).submit_and_wait(program).await;
    }
    assert_eq!(
        admin.board_column("score").await,
        json!({"ada": 66.66, "bo": 66.66, "cy": 100})
    );
    assert_eq!(
        admin.board_column("rank").await,
        json!({"ada": 2, "bo": 2, "cy": 1})
    );
}

#[tokio::test]
async fn an_override_keeps_the_points_of_subtasks_that_it_does_not_name() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.divide_into_subtasks().await;
    let id = ada.submit_and_wait("small_only.c").await;
    ada.submit_and_wait("middle_only.c").await;
    let rulings = [
        (json!({"verdict": "PA"}), 20),
        (json!({"verdict": "PA", "score": 10}), 20),
        (
            json!({"verdict": "PA", "subtasks": [{"name": "3", "score": 4}]}),
            24,
        ),
        (json!({"verdict": "PA", "score": 7}), 17),
        (json!({"verdict": "WA"}), 10),
        (json!({"verdict": "AC"}), 30),
    ];
    for (mut ruling, total) in rulings {
        (ruling["action"], ruling["reason"]) = ("override".into(), "Appeal".into());
        admin.send_ruling(&id, ruling.clone()).await;
        assert_eq!(ada.board_column("score").await["ada"], total, "{ruling}");
    }
    // The team still sees what its feedback level promises.
    let report = ada.judged(&id).await["report"].take();
    assert_eq!(
        (&report["verdict"], pluck(&report["groups"], "score")),
        (&json!("AC"), json!([10, 10, 10]))
    );
    assert_eq!(report["tests"][0]["output"], "2\n");

    for (name, score, cause) in [("4", 1, "no subtask"), ("1", 11, "from 0 to 10")] {
        let ruling = json!({"action": "override", "verdict": "PA", "reason": "x", "subtasks": [{"name": name, "score": score}]});
        let refusal = admin
            .refused("POST", &format!("/api/v1/submissions/{id}/rulings"), ruling)
            .await;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

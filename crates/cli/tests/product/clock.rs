//! The contest's clock: a planned start, edits, extra time and late submissions.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, eventually, pluck, program, upload};

const SUBMISSIONS: &str = "/api/v1/contests/main/submissions";
const MINUTE: i64 = 60_000;

fn lengths(action: &str, duration: i64, freeze: i64) -> Value {
    json!({"action": action, "duration": duration * MINUTE, "freeze": freeze * MINUTE})
}

/// The details of the audit log's entries, newest first.
async fn audited(admin: &Client) -> Vec<String> {
    serde_json::from_value(pluck(&admin.get("/api/v1/audit").await, "detail")).unwrap()
}

#[tokio::test]
async fn a_planned_start_happens_on_its_own_and_reaches_sockets() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let test =
        json!({"team": "ada", "problem": "double", "files": [upload("a.c", &program("right.c"))]});
    let by_jury = admin.post(SUBMISSIONS, test).await;
    assert_eq!(
        (&by_jury["contest_time"], &by_jury["standing"]),
        (&json!(0), &json!("practice"))
    );

    let mut socket = ada.socket().await;
    socket.watch("public").await;
    let plan = async || {
        let start = admin.get(MAIN).await["now"].as_i64().unwrap() + 1500;
        let (status, _) = admin
            .call(
                "POST",
                &format!("{MAIN}/clock"),
                json!({"action": "plan", "start": start}),
            )
            .await;
        (status == 204).then_some(())
    };
    eventually("a start that is still ahead", plan).await;
    socket.next_of("board").await;
    assert_eq!(ada.get(MAIN).await["phase"], "running");
    assert_eq!(
        ada.get(&format!("{MAIN}/board")).await["rows"][0]["cells"][0]["judged"],
        0
    );
}

#[tokio::test]
async fn editing_the_clock_is_previewed_and_moves_no_submission() {
    let event = Event::ready(&["--duration", "1:00:00"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let id = ada.submit("double", "right.c").await;
    let (before, ends) = (
        ada.judged(&id).await,
        admin.get(MAIN).await["ends"].as_i64().unwrap(),
    );
    let longer = json!({"action": "resize", "duration": 5_400_000, "freeze": 0});
    let preview = admin
        .post(&format!("{MAIN}/clock/preview"), longer.clone())
        .await;
    assert_eq!(
        (&preview["ends"], &preview["submissions_affected"]),
        (&json!(ends + 1_800_000), &json!(0))
    );
    assert_eq!(admin.get(MAIN).await["ends"], ends);
    admin.clock(longer).await;
    admin.clock(json!({"action": "pause"})).await;
    let paused = admin.get(MAIN).await["elapsed"].clone();

    drop(server);
    let server = event.serve(&["--start"]);
    assert_eq!(server.client("ada").get(MAIN).await["elapsed"], paused);
    assert_eq!(server.client("ada").judged(&id).await, before);
}

#[tokio::test]
async fn late_work_is_kept_for_the_jury_and_results_are_final_only_when_nothing_is_pending() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada, bo) = (
        server.client("admin"),
        server.client("ada"),
        server.client("bo"),
    );
    let finalize = format!("{MAIN}/final");
    let mut record = admin.get(&format!("{MAIN}/teams")).await[1].clone();
    record["extra_time"] = json!(3_600_000);
    admin
        .ok("PUT", &format!("{MAIN}/teams/bo"), record.clone())
        .await;
    let question = ada
        .post(&format!("{MAIN}/clarifications"), json!({"text": "Why?"}))
        .await;
    admin.clock(json!({"action": "end"})).await;
    assert_eq!(
        [&ada.get(MAIN).await["phase"], &bo.get(MAIN).await["phase"]],
        ["ended", "running"]
    );

    let late = ada.submit("double", "right.c").await;
    assert_eq!(ada.judged(&late).await["submission"]["standing"], "late");
    assert_eq!(
        bo.judged(&bo.submit("double", "right.c").await).await["submission"]["standing"],
        "official"
    );
    let solved = async || pluck(&ada.get(&format!("{MAIN}/board")).await["rows"], "solved");
    assert_eq!(solved().await, json!([1, 0, 0]));
    let rulings = format!("/api/v1/submissions/{late}/rulings");
    admin
        .post(&rulings, json!({"action": "admit", "is_admitted": true}))
        .await;
    assert_eq!(solved().await, json!([1, 1, 0]));

    let refusal = admin.refused("PUT", &finalize, Value::Null).await;
    assert!(
        refusal.contains("has not ended") && refusal.contains("Unanswered questions: 1"),
        "{refusal}"
    );
    record["extra_time"] = json!(0);
    admin.ok("PUT", &format!("{MAIN}/teams/bo"), record).await;
    admin
        .post(
            &format!("{MAIN}/clarifications"),
            json!({"text": "Because.", "reply_to": question["number"]}),
        )
        .await;
    admin.ok("PUT", &finalize, Value::Null).await;
    assert!(
        admin
            .refused("POST", &rulings, json!({"action": "ignore", "reason": "x"}))
            .await
            .contains("final")
    );

    let request = json!({"problem": "double", "files": [upload("a.c", &program("right.c"))]});
    let cy = server.client("cy");
    assert_eq!(
        cy.refused("POST", SUBMISSIONS, request.clone()).await,
        "not_open: The contest has ended."
    );
    admin
        .change_settings(json!({"allows_practice": true}))
        .await;
    assert_eq!(cy.post(SUBMISSIONS, request).await["standing"], "practice");
    assert_eq!(solved().await, json!([1, 0, 0]));
}

#[tokio::test]
async fn a_team_in_its_extra_time_has_its_own_clock_and_can_be_paused() {
    let event = Event::ready(&["--duration", "1:00:00"]);
    event.start_earlier("1:10:00").await;
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin
        .edit_team("ada", json!({"extra_time": 3_600_000}))
        .await;
    assert_eq!(ada.get(MAIN).await["phase"], "running");
    assert_eq!(
        (
            ada.icpc("").await["duration"].take(),
            ada.icpc("state").await["ended"].take()
        ),
        (json!("2:00:00.000"), Value::Null)
    );
    admin.clock(json!({"action": "pause"})).await;
    let (own, of_jury) = (ada.get(MAIN).await, admin.get(MAIN).await);
    assert_eq!(
        [&own["phase"], &of_jury["phase"], &of_jury["last_phase"]],
        ["paused", "ended", "paused"]
    );
    admin.clock(json!({"action": "resume"})).await;
    assert_eq!(ada.get(MAIN).await["phase"], "running");
}

#[tokio::test]
async fn the_freeze_of_a_frozen_board_changes_as_its_preview_and_the_audit_log_say() {
    let event = Event::ready(&["--duration", "2:00:00", "--freeze", "1:00:00"]);
    event.start_earlier("1:10:00").await;
    let server = event.serve(&[]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    admin.add_submissions("ada double 0:45:00 AC").await;
    let shown = async || public.board_column("solved").await["ada"].take();
    let previewed = async |action: &Value| {
        let preview = admin
            .post(&format!("{MAIN}/clock/preview"), action.clone())
            .await;
        admin.clock(action.clone()).await;
        let disclosure = &preview["disclosure"];
        json!([
            disclosure["hidden_from_board"],
            disclosure["revealed_on_board"],
            preview["holds_freeze"]
        ])
    };

    assert_eq!(
        previewed(&lengths("resize", 130, 60)).await,
        json!([0, 0, false])
    );
    assert!(audited(&admin).await[0].ends_with("set to last 2:10:00, frozen for 1:10:00"));
    assert_eq!(
        previewed(&lengths("resize", 130, 100)).await,
        json!([1, 0, false])
    );
    assert_eq!(shown().await, 0);
    assert_eq!(
        previewed(&lengths("resize", 130, 30)).await,
        json!([0, 0, true])
    );
    assert_eq!(shown().await, 0);
    assert!(audited(&admin).await[0].contains("the scoreboard stays frozen from"));
    assert_eq!(
        previewed(&lengths("set_lengths", 130, 20)).await,
        json!([0, 1, false])
    );
    assert_eq!(shown().await, 1);

    let log = audited(&admin).await;
    admin.clock(lengths("resize", 130, 20)).await;
    assert_eq!(audited(&admin).await, log);
}

#[tokio::test]
async fn lengthening_a_contest_that_was_ended_by_mistake_brings_its_freeze_back() {
    let event = Event::ready(&["--duration", "5:00:00", "--freeze", "1:00:00"]);
    let server = event.serve(&["--start"]);
    server.client("admin").clock(json!({"action": "end"})).await;
    drop(server);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    assert_eq!(admin.get(MAIN).await["freeze"], 0);
    admin.clock(lengths("resize", 300, 0)).await;
    let view = admin.get(MAIN).await;
    assert_eq!(
        json!([view["phase"], view["freeze"], view["lengths_before_end"]]),
        json!(["running", 60 * MINUTE, null])
    );
}

#[tokio::test]
async fn an_action_on_a_clock_that_has_since_changed_is_refused() {
    let event = Event::ready(&["--duration", "1:00:00"]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    let base = admin.get(MAIN).await["schedule"].take();
    let [first, second] = [70, 80].map(|minutes| {
        let mut action = lengths("resize", minutes, 0);
        action["base"] = base.clone();
        action
    });
    admin.clock(first).await;
    let refusal = admin
        .refused("POST", &format!("{MAIN}/clock"), second)
        .await;
    assert!(refusal.starts_with("conflict: Someone else"), "{refusal}");
    assert_eq!(admin.get(MAIN).await["schedule"]["duration"], 70 * MINUTE);
}

#[tokio::test]
async fn what_a_judge_sends_for_a_team_in_a_pause_or_after_the_end_can_be_admitted() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin
        .change_settings(json!({"allows_practice": true}))
        .await;
    for (action, team) in [("pause", "ada"), ("end", "bo")] {
        admin.clock(json!({"action": action})).await;
        let files = [upload("a.c", &program("right.c"))];
        let body = json!({"team": team, "problem": "double", "files": files});
        let id = admin.post(SUBMISSIONS, body).await["id"].take();
        let id = id.as_str().unwrap();
        assert_eq!(admin.judged(id).await["submission"]["standing"], "practice");
        assert_eq!(admin.board_column("solved").await[team], 0);
        admin
            .send_ruling(id, json!({"action": "admit", "is_admitted": true}))
            .await;
        assert_eq!(admin.board_column("solved").await[team], 1);
    }
}

//! The grader on one machine: the order of jobs, pausing, cancelling and restarts.

use std::fs;

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, children, eventually, kill, pluck};

async fn pause(judge: &Client, is_paused: bool) {
    judge
        .ok("PUT", "/api/v1/grader", json!({"is_paused": is_paused}))
        .await;
}

async fn set_problem(judge: &Client, key: &str, value: bool) {
    let mut settings = judge.get(&format!("{MAIN}/problems")).await[0]["jury"]["settings"].take();
    settings[key] = value.into();
    judge
        .ok("PUT", &format!("{MAIN}/problems/double"), settings)
        .await;
}

/// Waits until a job is past its sample. `sleeps.c` is quick on the sample and slow on the secret
/// tests.
async fn wait_for_secret_test(judge: &Client) -> Value {
    let is_running = |it: &Value| it["jobs"][0]["tests_done"].as_u64() > Some(0);
    judge.wait_for_grader("a secret test", is_running).await
}

#[tokio::test]
async fn teams_take_turns_before_a_rejudge_and_a_judge_can_reorder_and_cancel_jobs() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start", "--slots", "1"]);
    let judge = server.client("judge");
    let old = server.client("cy").submit("double", "right.c").await;
    judge.judged(&old).await;
    pause(&judge, true).await;
    judge
        .post(&format!("{MAIN}/rejudges"), json!({"selection": {}}))
        .await;
    let mut ids = Vec::new();
    for team in ["ada", "ada", "ada", "bo"] {
        ids.push(server.client(team).submit("double", "right.c").await);
    }
    // The grader learns of a job just after the reply that reports it.
    let order = async |count| {
        let has_all = |it: &Value| it["jobs"].as_array().unwrap().len() == count;
        pluck(
            &judge.wait_for_grader("the jobs", has_all).await["jobs"],
            "submission",
        )
    };
    assert_eq!(order(5).await, json!([ids[0], ids[3], ids[1], ids[2], old]));
    assert_eq!(
        judge.get("/grader/status/").await,
        json!({"status": "ok", "grader": {
            "running": false,
            "queue_length": {"urgent": 0, "contest": 4, "normal": 0, "rejudge": 1},
            "runners": {"total": 1, "available": 1},
        }})
    );

    judge
        .send_ruling(&ids[2], json!({"action": "move_to_front"}))
        .await;
    judge
        .send_ruling(&ids[1], json!({"action": "cancel"}))
        .await;
    assert_eq!(order(4).await, json!([ids[2], ids[0], ids[3], old]));
    server
        .client("admin")
        .change_settings(json!({"is_urgent": true}))
        .await;
    set_problem(&judge, "is_slow", true).await;
    let queue = json!({"urgency": "urgent", "slow": true});
    judge
        .wait_for_grader("the slow urgent queue", |it| {
            it["jobs"][1]["queue"] == queue
        })
        .await;

    pause(&judge, false).await;
    judge.wait_for_empty_queue().await;
    let cancelled = judge.get(&format!("/api/v1/submissions/{}", ids[1])).await;
    assert_eq!(cancelled["submission"]["stage"], "cancelled");
    judge
        .send_ruling(&ids[1], json!({"action": "enqueue"}))
        .await;
    for id in &ids {
        assert_eq!(judge.verdicts(id).await, json!(["AC"]));
    }
}

#[tokio::test]
async fn work_that_waits_for_a_paused_problem_is_judged_when_it_resumes() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    set_problem(&judge, "is_paused", true).await;
    let id = server.client("ada").submit("double", "right.c").await;
    judge
        .wait_for_grader("a paused job", |it| it["jobs"][0]["state"] == "paused")
        .await;
    set_problem(&judge, "is_paused", false).await;
    assert_eq!(judge.verdicts(&id).await, json!(["AC"]));
}

#[tokio::test]
async fn endless_blank_lines_get_a_verdict_and_the_next_job_runs() {
    let event = Event::ready(&[]);
    event.configure("keep_job_files", json!(true));
    let server = event.serve(&["--start", "--slots", "1"]);
    let ada = server.client("ada");
    let ids = [
        ada.submit("double", "blank_lines.c").await,
        ada.submit("double", "right.c").await,
    ];
    assert_eq!(
        [ada.verdict(&ids[0]).await, ada.verdict(&ids[1]).await],
        ["OLE", "AC"]
    );
    let kept = fs::read_dir(event.path("event/debug")).unwrap().flatten();
    assert_eq!(
        kept.filter(|it| it.path().join("report.json").is_file())
            .count(),
        2
    );
}

#[tokio::test]
async fn a_rejudge_yields_between_tests_and_survives_a_killed_sandbox_helper() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start", "--slots", "1"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    let slow = ada.submit("double", "sleeps.c").await;
    judge.judged(&slow).await;
    let interfere = async {
        wait_for_secret_test(&judge).await;
        let quick = ada.submit("double", "right.c").await;
        let quick = judge.judged(&quick).await;
        wait_for_secret_test(&judge).await;
        let helpers = children(server.child.id(), false);
        assert!(helpers.into_iter().filter(|&it| kill(it)).count() > 0);
        quick
    };
    let ((path, _), quick) = tokio::join!(
        judge.rejudge(json!({"selection": {}, "is_full": true})),
        interfere
    );
    judge.post(&path, json!({"action": "apply"})).await;
    let slow = judge.judged(&slow).await;
    assert_eq!(pluck(&slow["judgements"], "verdict"), json!(["AC", "AC"]));
    assert!(quick["judgements"][0]["ended"].as_i64() < slow["judgements"][1]["ended"].as_i64());
}

#[tokio::test]
async fn a_host_that_is_stopped_or_killed_in_a_job_resumes_by_itself() {
    let event = Event::ready(&[]);
    let mut ids = Vec::new();
    for is_orderly in [true, false] {
        let server = event.serve(&["--start", "--slots", "1"]);
        for team in ["ada", "bo"] {
            ids.push(server.client(team).submit("double", "sleeps.c").await);
        }
        wait_for_secret_test(&server.client("judge")).await;
        assert!(!is_orderly || server.terminate().success());
    }
    let server = event.serve(&[]);
    for id in &ids {
        assert_eq!(server.client("judge").verdicts(id).await, json!(["AC"]));
    }
}

#[tokio::test]
async fn metrics_count_the_work_and_a_busy_metrics_port_does_not_stop_the_host() {
    let event = Event::ready(&[]);
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap();
    event.configure("metrics", json!(address));
    let server = event.serve(&["--start"]);
    assert_eq!(
        server.client("judge").get("/grader/status/").await["status"],
        "ok"
    );
    drop((server, taken));

    let server = event.serve(&["--slots", "1"]);
    let ada = server.client("ada");
    ada.judged(&ada.submit("double", "wrong.c").await).await;
    let metrics = Client::new(&format!("http://{address}"))
        .get("/metrics")
        .await;
    let lines = [
        r#"podium_judgements_total{verdict="WA"} 1"#,
        r#"podium_queue_length{queue="contest",slow="false"} 0"#,
        "podium_wait_seconds_count 1",
        "podium_slots 1",
    ];
    assert!(
        lines
            .iter()
            .all(|it| metrics.as_str().unwrap().contains(it)),
        "{metrics}"
    );
    let log = fs::read_dir(event.path("event/logs"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    let warning = async || {
        fs::read_to_string(&log)
            .unwrap()
            .find("metrics are not served")
    };
    eventually("the warning", warning).await;
}

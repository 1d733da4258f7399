//! Applying and undoing rejudges that overlap with other rejudges or with rulings.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck};

/// Rejudges everything, waits for the results, and returns the rejudge's path.
async fn rejudge(judge: &Client) -> String {
    judge.rejudge(json!({"selection": {}})).await.0
}

async fn applied_rejudge(judge: &Client) -> String {
    let path = rejudge(judge).await;
    judge.post(&path, json!({"action": "apply"})).await;
    path
}

fn ruling(verdict: &str) -> Value {
    json!({"action": "override", "verdict": verdict, "reason": "Seen"})
}

#[tokio::test]
async fn undoing_every_rejudge_brings_back_the_first_verdict() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, undo) = (server.client("judge"), json!({"action": "undo"}));
    let id = server.client("ada").submit_and_wait("right.c").await;
    judge.replace_answer(1, "0\n").await;
    let (first, second) = (applied_rejudge(&judge).await, applied_rejudge(&judge).await);
    assert_eq!(judge.get(&first).await["later_rejudge"], 2);
    assert!(
        judge
            .refused("POST", &first, undo.clone())
            .await
            .contains("Undo that one first")
    );
    judge.post(&second, undo.clone()).await;
    judge.post(&first, undo).await;
    assert_eq!(
        pluck(&judge.get(&format!("{MAIN}/rejudges")).await, "state"),
        json!(["undone", "undone"])
    );
    assert_eq!(judge.verdict(&id).await, "AC");
}

#[tokio::test]
async fn undoing_an_older_rejudge_makes_a_preview_stale_and_a_fresh_preview_applies() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    let id = server
        .client("ada")
        .submit_and_wait("all_but_large.c")
        .await;
    judge.replace_answer(3, "777\n").await;
    judge.replace_answer(2, "0\n").await;
    let first = applied_rejudge(&judge).await;
    judge.replace_answer(2, "600\n").await;
    let (second, preview) = judge.rejudge(json!({"selection": {}})).await;
    judge.post(&first, json!({"action": "undo"})).await;
    let apply = |preview: Value| json!({"action": "apply", "fingerprint": preview["fingerprint"]});
    assert!(
        judge
            .refused("POST", &second, apply(preview))
            .await
            .contains("Look at it again")
    );
    judge.post(&second, apply(judge.get(&second).await)).await;
    assert_eq!(judge.verdict(&id).await, "AC");
}

#[tokio::test]
async fn an_applied_rejudge_lists_only_the_changes_that_it_made() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    let id = server.client("ada").submit_and_wait("right.c").await;
    judge.replace_answer(1, "0\n").await;
    let path = rejudge(&judge).await;
    judge.send_ruling(&id, ruling("AC")).await;
    assert_eq!(judge.get(&path).await["kept"], 1);
    judge.post(&path, json!({"action": "apply"})).await;
    let shown = judge.get(&path).await;
    assert_eq!(
        (
            judge.verdict(&id).await,
            &shown["rejudge"]["changed"],
            &shown["ranks"]
        ),
        (json!("AC"), &json!(0), &json!([]))
    );
}

#[tokio::test]
async fn an_undo_after_a_later_ruling_is_refused_unless_asked_to_keep_the_ruling() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    let ruled = server.client("ada").submit_and_wait("right.c").await;
    let other = server.client("bo").submit_and_wait("right.c").await;
    judge.replace_answer(1, "0\n").await;
    let path = applied_rejudge(&judge).await;
    judge.send_ruling(&ruled, ruling("TLE")).await;
    assert!(
        judge
            .refused("POST", &path, json!({"action": "undo"}))
            .await
            .contains("such as submission 1")
    );
    judge
        .post(
            &path,
            json!({"action": "undo", "keeps_later_verdicts": true}),
        )
        .await;
    assert_eq!(
        [judge.verdict(&ruled).await, judge.verdict(&other).await],
        ["TLE", "AC"]
    );
}

#[tokio::test]
async fn a_rejudge_whose_jobs_were_cancelled_is_not_reported_as_applied() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    let id = server.client("ada").submit_and_wait("right.c").await;
    judge
        .ok("PUT", "/api/v1/grader", json!({"is_paused": true}))
        .await;
    judge
        .post(
            &format!("{MAIN}/rejudges"),
            json!({"selection": {}, "applies_itself": true}),
        )
        .await;
    judge.send_ruling(&id, json!({"action": "cancel"})).await;
    let shown = judge.get("/api/v1/rejudges/1").await;
    assert_eq!(
        (&shown["rejudge"]["state"], &shown["unjudged"]),
        (&json!("open"), &json!(1))
    );
    assert!(
        judge
            .refused("POST", "/api/v1/rejudges/1", json!({"action": "apply"}))
            .await
            .contains("no results")
    );
}

#[tokio::test]
async fn a_change_that_was_ruled_on_since_is_marked_and_an_undone_run_is_not_the_last() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    let id = server.client("ada").submit_and_wait("right.c").await;
    judge.replace_answer(1, "0\n").await;
    let path = applied_rejudge(&judge).await;
    let marks = async || pluck(&judge.get(&path).await["changes"], "is_superseded");
    assert_eq!(marks().await, json!([false]));
    judge.send_ruling(&id, ruling("TLE")).await;
    assert_eq!(marks().await, json!([true]));
    assert_eq!(judge.judged(&id).await["last_run"], 2);
    judge
        .post(
            &path,
            json!({"action": "undo", "keeps_later_verdicts": true}),
        )
        .await;
    assert_eq!(judge.judged(&id).await["last_run"], 1);
}

#[tokio::test]
async fn a_ruling_on_a_submission_that_has_changed_since_its_base_is_refused() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, admin) = (server.client("judge"), server.client("admin"));
    let id = server.client("ada").submit_and_wait("right.c").await;
    let path = format!("/api/v1/submissions/{id}/rulings");
    let claim = json!({"action": "claim", "is_claimed": true});
    for (first, second, cause) in [
        (ruling("WA"), ruling("TLE"), "another verdict"),
        (
            json!({"action": "ignore", "reason": "Copied"}),
            ruling("TLE"),
            "ignored",
        ),
        (
            json!({"action": "admit", "is_admitted": true}),
            json!({"action": "count"}),
            "admission",
        ),
        (claim.clone(), claim, "taken"),
    ] {
        let mut base = judge.judged(&id).await["submission"]["jury"].take();
        base["judgement"] = base["judgement"]["number"].take();
        let [first, second] = [first, second].map(|mut it| {
            it["base"] = base.clone();
            it
        });
        judge.post(&path, first).await;
        let refusal = admin.refused("POST", &path, second).await;
        assert!(
            refusal.contains("conflict") && refusal.contains(cause),
            "{refusal}"
        );
    }
    assert_eq!(judge.verdict(&id).await, "WA");
}

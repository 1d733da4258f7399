//! Selecting, previewing, applying and undoing a rejudge.

use futures_util::future::join_all;
use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, eventually, pluck};

const REJUDGES: &str = "/api/v1/contests/main/rejudges";

async fn solvers(client: &Client) -> Vec<Value> {
    let board = client.get(&format!("{MAIN}/board")).await;
    let rows = board["rows"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["solved"] == 1);
    rows.map(|row| row["team"].clone()).collect()
}

#[tokio::test]
async fn a_corrected_test_is_rejudged_previewed_applied_and_undone() {
    let event = Event::ready(&[]);
    event.write("double/data/secret/b.ans", "777\n");
    event.write("double/data/secret/c.ans", "777\n");
    event.ok(&["import", "event", "double"]);
    let server = event.serve(&["--start"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    let (right, lucky) = (
        ada.submit("double", "right.c").await,
        server.client("bo").submit("double", "small_only.c").await,
    );
    assert_eq!(
        [judge.verdict(&right).await, judge.verdict(&lucky).await],
        ["WA", "AC"]
    );
    let first_report = judge.judged(&right).await["report"].clone();

    let content = format!("{MAIN}/problems/double/content");
    let mut edits = Vec::new();
    for (index, answer) in [(2, "600\r\n"), (3, "8000\r\n")] {
        let stored = judge
            .request("POST", "/api/v1/blobs?is_text=true")
            .body(answer)
            .send()
            .await
            .unwrap();
        edits.push(json!({"kind": "mend_test", "index": index, "answer": stored.json::<Value>().await.unwrap()}));
    }
    judge
        .post(
            &content,
            json!({"base": judge.get(&content).await["version"], "edits": edits}),
        )
        .await;
    assert_eq!(
        judge.get(&format!("{MAIN}/problems")).await[0]["jury"]["outdated_submissions"],
        2
    );

    let (path, preview) = judge
        .rejudge(json!({"selection": {"problems": ["double"]}, "reason": "Wrong answers"}))
        .await;
    assert_eq!(
        pluck(&pluck(&preview["changes"], "after"), "verdict"),
        json!(["AC", "WA"])
    );
    assert_eq!(
        pluck(&pluck(&preview["ranks"], "after"), "rank"),
        json!([1, 2])
    );
    assert_eq!(solvers(&ada).await, ["bo"]);
    assert_eq!(ada.verdict(&right).await, "WA");

    judge.post(&path, json!({"action": "apply"})).await;
    assert_eq!(solvers(&ada).await, ["ada"]);
    // Tests that did not change are not run again, so their measurements are identical.
    assert_eq!(
        judge.judged(&right).await["report"]["tests"][1],
        first_report["tests"][1]
    );
    assert!(
        judge
            .refused("POST", &path, json!({"action": "discard"}))
            .await
            .contains("has been applied")
    );
    judge.post(&path, json!({"action": "undo"})).await;
    assert_eq!(solvers(&ada).await, ["bo"]);

    let (_, done) = judge
        .rejudge(json!({"selection": {"verdicts": ["WA"]}, "applies_itself": true}))
        .await;
    assert_eq!(
        (&done["rejudge"]["state"], &done["rejudge"]["total"]),
        (&json!("applied"), &json!(1))
    );
    assert_eq!(solvers(&ada).await, ["ada", "bo"]);
    let log = judge.get("/api/v1/audit").await;
    let actions = [
        "rejudge.apply",
        "rejudge.start",
        "rejudge.undo",
        "rejudge.apply",
        "rejudge.start",
        "problem.version",
    ];
    assert_eq!(pluck(&log, "action").as_array().unwrap()[..6], actions);
    assert!(
        log[2]["detail"].as_str().unwrap().contains("Wrong answers") && log[2]["by"] == "judge"
    );
}

#[tokio::test]
async fn a_selection_says_what_it_skips_and_why() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    let mut ids = Vec::new();
    for (team, program) in [("ada", "right.c"), ("bo", "wrong.c"), ("cy", "wrong.c")] {
        ids.push(server.client(team).submit("double", program).await);
        judge.judged(ids.last().unwrap()).await;
    }
    let selections = [
        (json!({}), 3),
        (json!({"verdicts": ["WA"], "teams": ["ada", "bo"]}), 1),
        (json!({"languages": ["java"]}), 0),
        (json!({"runners": ["host"], "from": 0, "to": 3_600_000}), 3),
        (json!({"runners": ["elsewhere"]}), 0),
        (json!({"from": 3_600_000}), 0),
    ];
    for (selection, count) in selections {
        assert_eq!(
            judge
                .post(&format!("{REJUDGES}/selection"), selection.clone())
                .await["count"],
            count,
            "{selection}"
        );
    }

    let (first, _) = judge
        .rejudge(json!({"selection": {"teams": ["ada"]}}))
        .await;
    let rulings = format!("/api/v1/submissions/{}/rulings", ids[1]);
    let ruling = |reason| json!({"action": "override", "verdict": "AC", "reason": reason});
    assert!(
        judge
            .refused("POST", &rulings, ruling(" "))
            .await
            .contains("reason")
    );
    judge
        .post(&rulings, ruling("The statement was unclear"))
        .await;
    let (_, second) = judge.rejudge(json!({"selection": {}})).await;
    assert_eq!(
        pluck(&second["skipped"], "reason"),
        json!(["in_another_rejudge", "overridden"])
    );
    assert_eq!(pluck(&second["skipped"], "number"), json!([1, 2]));
    assert_eq!(second["rejudge"]["total"], 1);
    assert!(
        judge
            .refused("POST", REJUDGES, json!({"selection": {}}))
            .await
            .contains("In another open rejudge: 2")
    );

    judge.post(&first, json!({"action": "discard"})).await;
    assert_eq!(solvers(&judge).await, ["ada", "bo"]);
    judge
        .post(
            &rulings,
            json!({"action": "ignore", "reason": "A test by the jury"}),
        )
        .await;
    assert_eq!(solvers(&judge).await, ["ada"]);
}

#[tokio::test]
async fn submissions_that_arrive_while_a_rejudge_is_applied_each_get_one_verdict() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    judge.judged(&ada.submit("double", "wrong.c").await).await;
    let (path, _) = judge.rejudge(json!({"selection": {}})).await;
    let ten = || join_all((0..10).map(|_| ada.submit("double", "right.c")));
    let (before, _, after) =
        tokio::join!(ten(), judge.post(&path, json!({"action": "apply"})), ten());
    for id in before.iter().chain(&after) {
        let details = judge.judged(id).await;
        assert_eq!(pluck(&details["judgements"], "verdict"), json!(["AC"]));
    }
}

#[tokio::test]
async fn a_selection_covers_what_the_list_shows_under_the_same_filter() {
    let event = Event::ready(&[]);
    event.start_earlier("0:30:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let script =
        "ada double 0:01:00 AC, bo double 0:02:00 WA, bo double 0:03:00 WA, cy double 0:04:00 ?";
    let ids = admin.add_submissions(script).await;
    for id in &ids[..2] {
        admin
            .send_ruling(id, json!({"action": "ignore", "reason": "A test"}))
            .await;
    }
    admin
        .send_ruling(&ids[3], json!({"action": "cancel"}))
        .await;
    for (query, mut selection, count) in [
        ("standing=ignored", json!({"standings": ["ignored"]}), 2),
        (
            "standing=official&verdict=WA",
            json!({"standings": ["official"], "verdicts": ["WA"]}),
            1,
        ),
        ("needs_decision=true", json!({"needs_decision": true}), 1),
        ("needs_decision=false", json!({"needs_decision": false}), 3),
        ("borderline=true", json!({"borderline": true}), 0),
    ] {
        selection["includes_overridden"] = true.into();
        let listed = admin.get(&format!("{MAIN}/submissions?{query}")).await;
        let selected = admin
            .post(&format!("{REJUDGES}/selection"), selection)
            .await;
        assert_eq!(
            [&listed["total"], &selected["count"], &selected["paused"]],
            [count; 3],
            "{query}"
        );
    }
}

#[tokio::test]
async fn a_rejudge_is_out_of_date_once_a_test_is_mended_and_can_be_started_again() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let judge = server.client("judge");
    server.client("ada").submit_and_wait("right.c").await;
    let ruled = server.client("bo").submit_and_wait("right.c").await;
    let (path, preview) = judge
        .rejudge(json!({"selection": {}, "reason": "Test 1"}))
        .await;
    assert_eq!(preview["rejudge"]["readiness"], "ready");
    judge.replace_answer(1, "0\n").await;
    assert_eq!(judge.get(REJUDGES).await[0]["readiness"], "out_of_date");
    let apply = json!({"action": "apply", "fingerprint": preview["fingerprint"]});
    assert!(
        judge
            .refused("POST", &path, apply)
            .await
            .contains("Look at it again")
    );

    let ruling = json!({"action": "override", "verdict": "AC", "reason": "Seen"});
    judge.send_ruling(&ruled, ruling).await;
    let restart = format!("{path}/restart");
    let again = judge.post(&restart, Value::Null).await;
    assert_eq!(
        json!([again["total"], again["reason"]]),
        json!([1, "Test 1"])
    );
    assert!(
        judge
            .refused("POST", &restart, Value::Null)
            .await
            .contains("has been discarded")
    );
    let is_ready = |it: &Value| it["rejudge"]["readiness"] == "ready";
    let poll = async || Some(judge.get("/api/v1/rejudges/2").await).filter(is_ready);
    let preview = eventually("the second rejudge", poll).await;
    assert_eq!(
        pluck(&pluck(&preview["changes"], "after"), "verdict"),
        json!(["WA"])
    );
}

#[tokio::test]
async fn a_rejudge_says_that_its_problem_is_paused_and_that_its_jobs_were_cancelled() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    let id = server.client("ada").submit_and_wait("right.c").await;
    let mut settings = admin.get(&format!("{MAIN}/problems")).await[0]["jury"]["settings"].take();
    settings["is_paused"] = true.into();
    admin
        .ok("PUT", &format!("{MAIN}/problems/double"), settings)
        .await;
    let started = admin.post(REJUDGES, json!({"selection": {}})).await;
    assert_eq!(started["readiness"], "paused");
    assert_eq!(admin.get("/api/v1/rejudges/1").await["paused"], 1);
    admin.send_ruling(&id, json!({"action": "cancel"})).await;
    assert_eq!(admin.get(REJUDGES).await[0]["readiness"], "cancelled");
}

//! Tokens, caps on submissions, and scoring by the chosen submission.

use podium_results::Replay;
use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, pluck, program, upload};

fn path(submission: &str, rest: &str) -> String {
    format!("/api/v1/submissions/{submission}{rest}")
}

async fn own_score(team: &Client) -> Value {
    team.get(&format!("{MAIN}/standing")).await["score"].take()
}

/// Ada's score on the jury's board, after checking that the feed leads to the same.
async fn jury_score(admin: &Client) -> Value {
    let feed = admin
        .bytes(&format!("{ICPC}/event-feed?stream=false"))
        .await;
    let replayed = Replay::read(&feed).unwrap().json([1, 1, 1]);
    let served = admin.icpc("scoreboard").await;
    assert_eq!(
        pluck(&replayed["rows"], "score"),
        pluck(&served["rows"], "score")
    );
    admin.get(&format!("{MAIN}/board?kind=jury")).await["rows"][0]["score"].take()
}

#[tokio::test]
async fn a_token_shows_one_submission_to_its_team_and_nothing_to_any_board() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.keep_languages(&["c"]);
    let settings = "contests set event rules.counts=best_submission feedback=hidden \
        counted=tokened_and_last tokens.initial=1 tokens.gain=0";
    event.ok(&Vec::from_iter(settings.split_whitespace()));
    let server = event.serve(&["--start", "--slots", "1"]);
    let [admin, ada, bo] = ["admin", "ada", "bo"].map(|it| server.client(it));
    admin.divide_into_subtasks().await;
    let mut ids = Vec::new();
    for name in ["all_but_large.c", "right.c", "small_only.c", "broken.c"] {
        ids.push(ada.submit_and_wait(name).await);
    }
    assert_eq!(
        (own_score(&ada).await, jury_score(&admin).await),
        (json!(0), json!(10))
    );
    let board = format!("{MAIN}/board");
    let hidden = bo.get(&board).await;

    let token = |index: usize| path(&ids[index], "/token");
    assert!(
        bo.refused("PUT", &token(0), Value::Null)
            .await
            .starts_with("not_found")
    );
    assert!(
        ada.refused("PUT", &token(3), Value::Null)
            .await
            .contains("does not compile")
    );
    for _ in 0..2 {
        ada.ok("PUT", &token(0), Value::Null).await;
    }
    assert!(
        ada.refused("PUT", &token(1), Value::Null)
            .await
            .contains("no token left")
    );
    assert_eq!(
        ada.get(&format!("{MAIN}/rations")).await[0]["tokens"]["left"],
        0
    );
    let shown = ada.get(&path(&ids[0], "")).await;
    assert_eq!(
        pluck(&shown["report"]["tests"], "verdict"),
        json!(["AC", "AC", "AC", "WA"])
    );
    assert_eq!(
        pluck(&shown["report"]["tests"], "name"),
        json!(["sample/1", "2", "3", "4"])
    );
    let listed = ada.get(&format!("{MAIN}/submissions")).await["submissions"].take();
    assert_eq!(pluck(&listed, "score"), json!([0, null, null, 20]));
    assert_eq!(ada.get(&path(&ids[1], "")).await["report"], Value::Null);
    assert_eq!(
        pluck(&ada.icpc("judgements").await, "score"),
        json!([20, 0])
    );
    assert_eq!(
        (own_score(&ada).await, jury_score(&admin).await),
        (json!(20), json!(20))
    );
    for viewer in [&ada, &bo, &server.anonymous()] {
        assert_eq!(viewer.get(&board).await, hidden);
    }
}

#[tokio::test]
async fn the_chosen_submission_counts_and_a_cap_ends_submitting() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start", "--slots", "1"]);
    let [admin, ada] = ["admin", "ada"].map(|it| server.client(it));
    admin.divide_into_subtasks().await;
    let settings =
        json!({"counted": "chosen", "max_submissions_per_problem": 2, "allows_practice": true});
    admin.change_settings(settings).await;
    let small = ada.submit_and_wait("small_only.c").await;
    let right = ada.submit_and_wait("right.c").await;
    assert_eq!(jury_score(&admin).await, 30);
    for (method, id, score) in [
        ("PUT", &right, 30),
        ("PUT", &small, 10),
        ("DELETE", &right, 10),
        ("DELETE", &small, 30),
        ("PUT", &small, 10),
    ] {
        ada.ok(method, &path(id, "/choice"), Value::Null).await;
        assert_eq!(
            (own_score(&ada).await, jury_score(&admin).await),
            (json!(score), json!(score))
        );
    }

    let third = json!({"problem": "double", "files": [upload("a.c", &program("right.c"))]});
    let refusal = ada
        .call("POST", &format!("{MAIN}/submissions"), third)
        .await
        .1;
    assert_eq!(
        refusal["reason"],
        json!({"kind": "submissions_used", "limit": 2})
    );
    admin
        .send_ruling(&small, json!({"action": "ignore", "reason": "Wrong file"}))
        .await;
    assert_eq!(jury_score(&admin).await, 30);
    assert_eq!(
        ada.get(&format!("{MAIN}/rations")).await[0]["submissions_left"],
        1
    );
    ada.submit("double", "wrong.c").await;
    admin.clock(json!({"action": "end"})).await;
    ada.submit("double", "wrong.c").await;
    assert!(
        ada.refused("PUT", &path(&right, "/choice"), Value::Null)
            .await
            .contains("over")
    );
}

#[tokio::test]
async fn a_cms_contest_brings_its_tokens_caps_and_own_time() {
    let event = Event::ready(&["--kind", "icpc"]);
    event.keep_languages(&["c"]);
    let contest = "name: gara\nstart: 1740819600\nstop: 1740855600\nper_user_time: 10800\ntasks: [vela]\n\
        token_mode: infinite\nmax_submission_number: 80\nip_restriction: true\n";
    let task = "name: vela\ntitle: Vela\nn_input: 1\ntime_limit: 1\nmemory_limit: 64\nmax_submission_number: 50\n\
        token_mode: finite\ntoken_gen_initial: 1\ntoken_gen_number: 1\ntoken_gen_interval: 900\ntoken_gen_max: 3\n";
    for (name, text) in [
        ("contest.yaml", contest),
        ("vela/task.yaml", task),
        ("vela/input/input0.txt", "1\n"),
        ("vela/output/output0.txt", "2\n"),
    ] {
        event.write(&format!("gara/{name}"), text);
    }
    let output = event.run(&["import", "event", "gara"], "");
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        output.status.success() && !said.contains("not imported"),
        "{said}"
    );
    let server = event.serve(&["--slots", "0"]);
    let view = server.client("admin").get(MAIN).await;
    assert_eq!(view["schedule"]["duration"], 36_000_000);
    let expected = json!({
        "kind": "olympiad", "feedback": "hidden", "counted": "tokened_and_last", "machine_rule": "seat",
        "own_time": {"length": 10_800_000, "is_self_started": true},
        "max_submissions": 80, "max_submissions_per_problem": 50,
        "tokens": {"initial": 1, "gain": 1, "interval": 900_000, "max_held": 3, "max_used": null, "gap": 0, "is_per_problem": true},
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&view["settings"][key], value, "{key}");
    }
}

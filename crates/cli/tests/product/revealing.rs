//! A hidden verdict stays hidden until the jury shows it on purpose.

use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, pluck, program, upload};

const HOUR: i64 = 3_600_000;

async fn preview(admin: &Client, proposal: Value) -> Value {
    admin.post(&format!("{MAIN}/preview"), proposal).await
}

#[tokio::test]
async fn removing_an_interval_keeps_frozen_results_hidden_until_they_are_revealed() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "0:30:00"]);
    event.start_earlier("0:40:00").await;
    let server = event.serve(&[]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    admin
        .add_submissions("bo double 0:25:00 AC, ada double 0:35:00 AC")
        .await;
    let start = admin.get(MAIN).await["schedule"]["start"].as_i64().unwrap();
    let removal = json!({"action": "remove_interval", "from": start, "to": start + HOUR / 3});
    let clock_preview = admin
        .post(&format!("{MAIN}/clock/preview"), removal.clone())
        .await;
    assert_eq!(
        (
            &clock_preview["holds_freeze"],
            &clock_preview["disclosure"]["revealed_on_board"]
        ),
        (&json!(true), &json!(0))
    );
    admin.clock(removal).await;
    let frozen = json!({"ada": 0, "bo": 1, "cy": 0});
    assert_eq!(public.board_column("solved").await, frozen);
    assert_eq!(
        pluck(&public.icpc("judgements").await, "judgement_type_id"),
        json!(["AC"])
    );
    assert_eq!(
        admin.icpc("").await["scoreboard_freeze_duration"],
        "0:50:00.000"
    );

    assert_eq!(
        preview(&admin, json!({"action": "reveal"})).await["revealed_on_board"],
        1
    );
    assert_eq!(public.board_column("solved").await, frozen);
    admin.post(&format!("{MAIN}/reveal"), Value::Null).await;
    assert_eq!(public.board_column("solved").await["ada"], 1);
    assert_eq!(
        admin.get("/api/v1/audit").await[0]["action"],
        "contest.reveal"
    );
}

#[tokio::test]
async fn a_contest_that_runs_again_after_a_thaw_is_frozen_again() {
    for by_extra_time in [false, true] {
        let event = Event::ready(&["--duration", "1:00:00", "--freeze", "1:00:00"]);
        let server = event.serve(&["--start"]);
        let (admin, public) = (server.client("admin"), server.anonymous());
        server.client("bo").submit_and_wait("right.c").await;
        admin.clock(json!({"action": "end"})).await;
        admin.clock(json!({"action": "thaw"})).await;
        match by_extra_time {
            true => admin.edit_team("ada", json!({"extra_time": HOUR})).await,
            false => {
                admin
                    .clock(json!({"action": "resize", "duration": HOUR, "freeze": HOUR}))
                    .await
            }
        }
        server.client("ada").submit_and_wait("right.c").await;
        assert_eq!(
            public.board_column("solved").await,
            json!({"ada": 0, "bo": 1, "cy": 0})
        );
        assert_eq!(public.get(MAIN).await["is_frozen"], true);
    }
}

#[tokio::test]
async fn hidden_feedback_shows_the_samples_and_ending_it_reveals_nothing_to_the_public() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.change_settings(json!({"feedback": "hidden"})).await;
    let shown = ada.judged(&ada.submit("double", "wrong.c").await).await;
    assert_eq!(
        (&shown["submission"]["verdict"], &shown["report"]),
        (&Value::Null, &Value::Null)
    );
    assert_eq!(
        pluck(&shown["submission"]["samples"], "verdict"),
        json!(["WA"])
    );

    let right = ada.submit_and_wait("right.c").await;
    let mut settings = admin.get(MAIN).await["settings"].take();
    settings["feedback"] = "verdict".into();
    assert_eq!(
        preview(
            &admin,
            json!({"action": "edit_settings", "settings": settings})
        )
        .await,
        json!({"revealed_on_board": 0, "revealed_to_teams": 2, "hidden_from_board": 0})
    );
    admin.ok("PUT", MAIN, settings).await;
    assert_eq!(ada.verdict(&right).await, "AC");
    assert_eq!(server.anonymous().board_column("solved").await["ada"], 0);
}

#[tokio::test]
async fn the_jury_is_told_before_a_secret_team_or_board_is_shown() {
    let event = Event::ready(&[]);
    event.start_earlier("0:10:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin.edit_team("ada", json!({"ranking": "secret"})).await;
    admin
        .add_submissions("ada double 0:01:00 WA, ada double 0:02:00 AC, bo double 0:03:00 AC")
        .await;
    let record = admin.team_record("ada", json!({"ranking": "ranked"})).await;
    assert_eq!(
        preview(&admin, json!({"action": "edit_team", "record": record})).await["revealed_on_board"],
        2
    );
    let roster = json!({"source": {"kind": "text", "text": "id,name,ranking\nada,Ada,ranked\n"}, "is_preview": true});
    let plan = admin.post(&format!("{MAIN}/roster"), roster).await;
    assert!(
        plan["warnings"]
            .to_string()
            .contains("Ada is no longer secret"),
        "{plan}"
    );

    let settings = admin.get(MAIN).await["settings"].take();
    admin.change_settings(json!({"board": "jury"})).await;
    assert_eq!(
        preview(
            &admin,
            json!({"action": "edit_settings", "settings": settings})
        )
        .await["revealed_on_board"],
        1
    );
}

#[tokio::test]
async fn public_exports_hold_no_frozen_verdict() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "0:30:00"]);
    event.start_earlier("0:40:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .add_submissions("bo double 0:25:00 WA, ada double 0:35:00 TLE")
        .await;
    for (file, verdicts) in [
        ("submissions.csv", ["\"WA\"", "\"TLE\""]),
        ("sources.zip", ["1-WA/", "2-TLE/"]),
    ] {
        for (query, expected) in [("?view=public", [true, false]), ("", [true, true])] {
            let bytes = admin.bytes(&format!("{MAIN}/exports/{file}{query}")).await;
            let text = String::from_utf8_lossy(&bytes);
            assert_eq!(
                verdicts.map(|it| text.contains(it)),
                expected,
                "{file}{query}"
            );
        }
    }
}

#[tokio::test]
async fn a_judges_trial_is_not_shown_to_its_team_before_the_start_or_after() {
    let event = Event::ready(&["--submit-gap", "600"]);
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let mut socket = ada.socket().await;
    let submissions = format!("{MAIN}/submissions");
    let body = |source: &[u8]| json!({"team": "ada", "problem": "double", "files": [upload("a.c", source)]});
    let trial = admin.post(&submissions, body(&program("right.c"))).await;
    let id = trial["id"].as_str().unwrap();
    admin.judged(id).await;
    // The refusal does not even reveal the problem's size limit.
    assert_eq!(
        ada.refused("POST", &submissions, body(&[b' '; 500_000]))
            .await,
        "not_open: The contest has not started."
    );
    for has_started in [false, true] {
        if has_started {
            admin.clock(json!({"action": "start"})).await;
        }
        assert_eq!(ada.get(&submissions).await["total"], 0);
        assert_eq!(ada.icpc("submissions").await, json!([]));
        let own = format!("/api/v1/submissions/{id}");
        for path in [
            format!("{own}/files/0"),
            own,
            format!("{ICPC}/submissions/{id}/files"),
        ] {
            assert_eq!(ada.call("GET", &path, Value::Null).await.0, 404, "{path}");
        }
    }
    // The jury trial does not count towards the team's gap between submissions either.
    ada.submit("double", "wrong.c").await;
    assert_ne!(socket.next_of("submission").await["submission"]["id"], id);
}

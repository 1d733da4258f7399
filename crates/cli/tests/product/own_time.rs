//! Teams that have their own time: starts, shifts, and the boards that follow from them.

use podium_contest::{Action, ContestSettings, OwnTime};
use podium_results::Replay;
use podium_rules::{ContestId, Span};
use podium_store::Store;
use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, pluck, submission};

const MINUTE: i64 = 60_000;

/// A contest of three hours that began 150 minutes ago, and gives each team one hour. Ada started
/// with it, and Bo 100 minutes later.
async fn under_way() -> Event {
    let event = Event::ready(&["--duration", "3:00:00", "--freeze", "0:10:00"]);
    event.keep_languages(&["c"]);
    event.start_earlier("2:30:00").await;
    let store = Store::open(&event.path("event")).await.unwrap();
    let starting = store.write("", |it| {
        let id: ContestId = "main".parse().unwrap();
        let contest = it.state.contest(&id)?;
        let own_time = OwnTime {
            length: Span::hours(1),
            is_self_started: true,
        };
        let settings = ContestSettings {
            own_time: Some(own_time),
            allows_practice: true,
            ..contest.settings.clone()
        };
        it.set_contest(&id, settings)?;
        for (team, minutes) in [("ada", 0), ("bo", 100)] {
            it.now = contest.schedule.start.unwrap() + Span::minutes(minutes);
            it.perform(Action::StartOwnClock(id.clone(), team.parse().unwrap()))?;
        }
        Ok(())
    });
    starting.await.unwrap();
    store.close().await;
    event
}

async fn jury_board(admin: &Client) -> Value {
    admin.get(&format!("{MAIN}/board?kind=jury")).await["rows"].take()
}

#[tokio::test]
async fn minutes_count_from_each_start_on_the_board_in_the_feed_and_in_the_package() {
    let event = under_way().await;
    let server = event.serve(&["--slots", "0"]);
    let (admin, bo) = (server.client("admin"), server.client("bo"));
    admin
        .add_submissions("ada double 0:40:00 AC, bo double 1:45:00 WA, bo double 1:55:00 AC")
        .await;
    let rows = jury_board(&admin).await;
    assert_eq!(pluck(&rows, "team"), json!(["bo", "ada", "cy"]));
    assert_eq!(pluck(&rows, "penalty"), json!([35, 40, 0]));
    assert_eq!(rows[0]["cells"][0]["first_to_solve"], true);
    assert_eq!(
        pluck(&bo.icpc("submissions").await, "contest_time"),
        json!(["0:05:00.000", "0:15:00.000"])
    );
    assert_eq!(bo.get(ICPC).await["duration"], "1:00:00.000");
    // The freeze began when Ada reached her last ten minutes.
    assert_eq!(
        bo.board_column("solved").await,
        json!({"ada": 1, "bo": 0, "cy": 0})
    );
    let feed = admin
        .bytes(&format!("{ICPC}/event-feed?stream=false"))
        .await;
    let replayed = Replay::read(&feed).unwrap().json([1, 1, 1]);
    assert_eq!(
        pluck(&replayed["rows"], "score"),
        pluck(&admin.icpc("scoreboard").await["rows"], "score")
    );

    let mut settings = admin.get(MAIN).await["settings"].take();
    for (own_time, cause) in [
        (json!(null), "switched on or off"),
        (json!({"length": 30 * MINUTE}), "already played"),
    ] {
        settings["own_time"] = own_time;
        let refusal = admin.refused("PUT", MAIN, settings.clone()).await;
        assert!(refusal.contains(cause), "{refusal}");
    }
    server.terminate();
    event.ok(&["export", "event", "cup.zip"]);
    let copy = Event::new(&[]);
    copy.ok(&["import", "event", event.path("cup.zip").to_str().unwrap()]);
    let store = Store::open(&copy.path("event")).await.unwrap();
    let board = {
        let state = store.read();
        let results = state.results(&"main".parse().unwrap()).unwrap();
        results.board(podium_contest::BoardChoice::Jury, store.now())
    };
    assert_eq!(json!(board.rows), rows);
    store.close().await;
}

#[tokio::test]
async fn a_late_start_is_cut_short_a_wrong_one_is_taken_back_and_practice_waits_for_the_end() {
    let event = under_way().await;
    let server = event.serve(&["--slots", "0"]);
    let [admin, ada, cy] = ["admin", "ada", "cy"].map(|it| server.client(it));
    let (start, sittings) = (format!("{MAIN}/start"), format!("{MAIN}/sittings"));
    let sent = submission("double", "right.c");
    let refusal = ada
        .call("POST", &format!("{ICPC}/submissions"), sent.clone())
        .await
        .1;
    assert_eq!(refusal["message"], "Your time is over.");

    admin.clock(json!({"action": "pause"})).await;
    assert!(
        cy.refused("POST", &start, Value::Null)
            .await
            .contains("paused")
    );
    admin.clock(json!({"action": "resume"})).await;
    admin
        .edit_team("cy", json!({"extra_time": 5 * MINUTE}))
        .await;
    cy.post(&start, Value::Null).await;
    let first = cy.get(MAIN).await;
    assert_eq!(
        first["ends"],
        admin.get(MAIN).await["ends"].as_i64().unwrap() + 5 * MINUTE
    );
    assert!(first["sitting"]["schedule"]["duration"].as_i64().unwrap() <= 35 * MINUTE);
    cy.post(&start, Value::Null).await;
    assert_eq!(cy.get(MAIN).await["sitting"], first["sitting"]);

    let reset = json!({"action": "reset", "team": "cy"});
    let id = cy.submit("double", "right.c").await;
    assert!(
        admin
            .refused("POST", &sittings, reset.clone())
            .await
            .contains("has submitted")
    );
    admin
        .send_ruling(&id, json!({"action": "ignore", "reason": "Wrong pupil"}))
        .await;
    assert!(
        server
            .client("judge")
            .refused("POST", &sittings, reset.clone())
            .await
            .contains("admins")
    );
    admin.arrange(reset).await;
    assert_eq!(cy.get(MAIN).await["phase"], "waiting");
    cy.refused("GET", &format!("{MAIN}/problems"), Value::Null)
        .await;
    let audited = admin.audited("sitting.").await;
    assert_eq!(audited[2], "sitting.start by cy: Cy");
    assert!(
        audited[3].starts_with("sitting.reset by admin: Cy: had started at"),
        "{audited:?}"
    );

    admin.edit_team("cy", json!({"extra_time": 0})).await;
    admin.clock(json!({"action": "end"})).await;
    let practice = ada.submit("double", "right.c").await;
    assert_eq!(
        ada.get(&format!("/api/v1/submissions/{practice}")).await["submission"]["standing"],
        "practice"
    );
}

#[tokio::test]
async fn shifts_come_from_a_roster_and_a_planned_one_opens_by_itself() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    event.write(
        "shifts.csv",
        "id,name,Turno\nada,Ada,Morning\nbo,Bo, morning \ncy,Cy,Noon\n",
    );
    event.ok(&["teams", "import", "event", "shifts.csv"]);
    let shifts = || event.json(&["sittings", "list", "event"])["shifts"].take();
    assert_eq!(
        (pluck(&shifts(), "name"), pluck(&shifts(), "teams")),
        (json!(["Morning", "Noon"]), json!([2, 1]))
    );
    assert!(
        event
            .refused(&["sittings", "start", "event", "--shift", "Noon"])
            .contains("start together")
    );
    assert!(
        event
            .refused(&["sittings", "shift", "event", "Noon", "di"])
            .contains("\"di\"")
    );
    event.ok(&["sittings", "shift", "event", "noon", "bo"]);
    event.ok(&["contests", "set", "event", "own_time.length=1h"]);

    let server = event.serve(&["--start", "--slots", "0"]);
    let (admin, bo) = (server.client("admin"), server.client("bo"));
    let mut open = admin.get(MAIN).await["settings"].take();
    open["is_open"] = true.into();
    assert!(
        admin
            .refused("PUT", MAIN, open)
            .await
            .contains("spare account")
    );
    assert!(
        bo.refused("POST", &format!("{MAIN}/start"), Value::Null)
            .await
            .contains("The jury starts")
    );
    let mut socket = bo.socket().await;
    let planning = async || {
        let at = admin.get(MAIN).await["now"].as_i64().unwrap() + 1500;
        let plan = json!({"action": "start_shift", "shift": "Noon", "at": at});
        (admin
            .call("POST", &format!("{MAIN}/sittings"), plan)
            .await
            .0
            == 204)
            .then_some(())
    };
    crate::harness::eventually("a plan that is still in the future", planning).await;
    while bo.get(MAIN).await["phase"] != "running" {
        socket.until(|it| it["topic"] == "contests").await;
    }
    let phases = || {
        pluck(
            &event.json(&["sittings", "list", "event"])["teams"],
            "phase",
        )
    };
    assert_eq!(phases(), json!(["waiting", "running", "running"]));
    server.terminate();
    event.ok(&["sittings", "reset", "event", "--shift", "Noon"]);
    event.ok(&["sittings", "start", "event", "--team", "ada"]);
    assert_eq!(phases(), json!(["running", "waiting", "waiting"]));
}

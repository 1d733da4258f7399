//! The `podium` command line.

use std::fs;

use serde_json::json;

use crate::harness::{Event, MAIN, Server, pluck, podium, program};

#[tokio::test]
async fn a_script_sets_a_contest_up_from_nothing() {
    let event = Event::new(&[
        "--id",
        "cup",
        "--rules",
        "ioi",
        "--duration",
        "189:28:47",
        "--freeze",
        "0:30:00",
        "--submit-gap",
        "7",
    ]);
    event.write_package("twice");
    assert!(
        event
            .ok(&["import", "event", "twice"])
            .contains("Added twice: Double")
    );
    assert!(
        event
            .ok(&["import", "event", "twice/"])
            .contains("Updated twice")
    );
    let added = event.run(
        &[
            "accounts",
            "add",
            "event",
            "Root",
            "--role",
            "admin",
            "--password-stdin",
        ],
        " p:w \r\n",
    );
    assert!(added.status.success());

    let server = event.serve(&["--start"]);
    let admin = server.anonymous().with_basic_auth("root", " p:w ");
    let contest = admin.get("/api/v1/contests/cup").await;
    assert_eq!(contest["phase"], "running");
    assert_eq!(contest["schedule"]["duration"], 682_127_000);
    assert_eq!(contest["schedule"]["freeze"], 1_800_000);
    assert_eq!(contest["settings"]["submit_gap"], 7000);
    assert_eq!(contest["settings"]["rules"]["kind"], "ioi");
    assert_eq!(
        pluck(&admin.get("/api/v1/contests/cup/problems").await, "id"),
        json!(["twice"])
    );
    assert!(server.terminate().success());

    let again = event.serve(&["--start"]);
    let reopened = again.anonymous().get("/api/v1/contests/cup").await;
    assert_eq!(reopened["schedule"], contest["schedule"]);
}

#[test]
fn refused_commands_name_the_cause_and_create_nothing() {
    let event = Event::blank();
    event.write("full/notes.txt", "mine");
    let cases: [(&[&str], &str); 8] = [
        (&["new", "event", "--duration", "5"], "H:MM:SS"),
        (
            &[
                "new",
                "event",
                "--duration",
                "1:00:00",
                "--freeze",
                "2:00:00",
            ],
            "freeze",
        ),
        (&["new", "event", "--id", "a/b"], "a/b"),
        (&["new", "event", "--submit-gap", "90000"], "86400"),
        (&["new", "full"], "full is not empty"),
        (&["serve", "event"], "podium new"),
        (&["import", "event", "full"], "podium new"),
        (&["teams", "list", "full"], "full is not a Podium event"),
    ];
    for (arguments, cause) in cases {
        let message = event.refused(arguments);
        assert!(message.contains(cause), "{arguments:?}: {message}");
    }
    assert!(!event.path("event").exists());
    assert_eq!(fs::read_dir(event.path("full")).unwrap().count(), 1);
}

#[tokio::test]
async fn one_bad_package_fails_the_whole_import() {
    let event = Event::ready(&[]);
    event.write_package("good");
    event.write_package("bad");
    event.write("bad/problem.yaml", "name: Bad\nvalidation: custom\n");
    event.write("good/data/secret/a.in", "21\n");
    let blobs = || {
        fs::read_dir(event.path("event/blobs"))
            .unwrap()
            .flatten()
            .flat_map(|it| fs::read_dir(it.path()).unwrap())
            .count()
    };
    let before = blobs();
    let message = event.refused(&["import", "event", "good", "bad"]);
    assert!(
        message.contains("bad") && message.contains("validator"),
        "{message}"
    );
    assert_eq!(blobs(), before);
    let problems = event
        .serve(&[])
        .client("judge")
        .get(&format!("{MAIN}/problems"))
        .await;
    assert_eq!(pluck(&problems, "id"), json!(["double"]));
}

#[tokio::test]
async fn an_event_is_open_in_one_process_and_names_its_contests() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    assert!(
        event
            .refused(&["teams", "import", "event", "teams.csv"])
            .contains("open in another Podium")
    );
    let round = json!({"name": "Round 2", "duration": 60_000, "freeze": 0});
    assert_eq!(
        server.client("admin").post("/api/v1/contests", round).await,
        "round-2"
    );
    drop(server);
    assert!(
        event
            .refused(&["teams", "list", "event"])
            .contains("main, round-2")
    );
    assert_eq!(
        event.json(&["teams", "list", "event", "--contest", "round-2"]),
        json!([])
    );
}

#[test]
fn a_newer_format_and_bad_settings_are_refused_without_changing_the_database() {
    let event = Event::new(&[]);
    for (config, cause) in [
        ("{\"slot\": 1}", "slot"),
        ("{\"slots\": 999}", "0 to 256"),
        ("{", "line 1"),
    ] {
        event.write("event/config.json", config);
        let message = event.refused(&["serve", "event", "--listen", "127.0.0.1:0"]);
        assert!(
            message.contains("config.json") && message.contains(cause),
            "{message}"
        );
    }
    // SQLite keeps the format's number in bytes 60 to 63 of its file.
    let mut database = fs::read(event.path("event/podium.db")).unwrap();
    database[63] = 200;
    event.write("event/podium.db", &database);
    assert!(
        event
            .refused(&["teams", "list", "event"])
            .contains("newer Podium")
    );
    assert_eq!(fs::read(event.path("event/podium.db")).unwrap(), database);
}

#[test]
fn judge_prints_one_document_whatever_the_verdict() {
    let event = Event::blank();
    event.write_package("double");
    event.write("small_only.c", program("small_only.c"));
    let report = event.json(&["judge", "double", "small_only.c"]);
    assert_eq!(
        (&report["verdict"], &report["max_score"]),
        (&json!("WA"), &json!(100))
    );
    assert_eq!(
        pluck(&report["tests"], "verdict"),
        json!(["AC", "AC", "WA", null])
    );
}

#[tokio::test]
async fn the_demo_runs_and_its_simulated_teams_get_verdicts() {
    let mut command = podium();
    command.args(["demo", "--listen", "127.0.0.1:0", "--simulate"]);
    let mut server = Server::start(command);
    let jury = server.output.nth(1).unwrap().unwrap();
    let admin = server
        .anonymous()
        .with_basic_auth("admin", jury.rsplit(' ').next().unwrap());
    let team = server.anonymous().with_basic_auth("team1", "demo");
    assert_eq!(
        team.get("/api/v1/contests/demo/problems")
            .await
            .as_array()
            .unwrap()
            .len(),
        9
    );
    let mut socket = admin.socket().await;
    let judged = socket
        .until(|it| it["submission"]["stage"] == "judged")
        .await;
    assert_ne!(judged["submission"]["verdict"], "JE");
    assert!(server.terminate().success());
}

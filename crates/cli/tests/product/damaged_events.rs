//! An event whose database is damaged, and writes that fail.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::backups::{crashed_with_backup, spoil, submissions_in};
use crate::harness::{Event, MAIN, Testbed, program, upload};

fn event_checks(event: &Event) -> (bool, Vec<Value>) {
    let output = event.run(&["doctor", "event", "--json"], "");
    let mut report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut checks = std::mem::take(report["checks"].as_array_mut().unwrap());
    checks.retain(|it| it["id"].as_str().unwrap().starts_with("event."));
    (output.status.success(), checks)
}

#[tokio::test]
async fn a_damaged_database_is_refused_with_its_newest_backup() {
    let (event, backup) = crashed_with_backup().await;
    let (database, log) = (
        event.path("event/podium.db"),
        event.path("event/podium.db-wal"),
    );
    let (old, log_bytes) = (fs::read(&database).unwrap(), fs::read(&log).unwrap());
    fs::write(&database, "").unwrap();
    assert!(
        event
            .refused(&["serve", "event"])
            .contains("podium.db is empty")
    );
    assert_eq!(fs::read(&log).unwrap(), log_bytes);

    fs::remove_file(&log).unwrap();
    let mishaps: [(Option<&[u8]>, &str); 4] = [
        (None, "podium.db is missing"),
        (Some(&old[..old.len() / 2]), "cut short or corrupt"),
        (Some(&[7; 8192]), "cut short or corrupt"),
        (Some(&old), "has lost its newest records: 2 submissions"),
    ];
    for (content, cause) in mishaps {
        content
            .map_or_else(|| fs::remove_file(&database), |it| fs::write(&database, it))
            .unwrap();
        let refusal = event.refused(&["teams", "list", "event"]);
        assert!(refusal.contains(cause), "{refusal}");
        assert!(
            refusal.contains(&format!("podium restore {backup} ")),
            "{refusal}"
        );
    }
    let (is_sound, checks) = event_checks(&event);
    assert!(!is_sound && checks[0]["fix"].as_str().unwrap().contains(&backup));

    let server = event.serve(&["--accept-loss", "--slots", "0"]);
    let admin = server.client("admin");
    assert_eq!(admin.get("/api/v1/audit").await[0]["action"], "event.loss");
    admin.wait_for_alarm("holds more: 2 submissions").await;
    assert!(server.terminate().success());
    assert_eq!(submissions_in(&event, &backup).await, 2);
}

#[tokio::test]
async fn the_doctor_names_each_damaged_file_while_the_event_is_served() {
    let (event, _) = crashed_with_backup().await;
    let server = event.serve(&["--slots", "0"]);
    let (is_sound, checks) = event_checks(&event);
    assert!(
        is_sound && checks.iter().all(|it| it["status"] == "ok"),
        "{checks:?}"
    );
    drop(server);
    spoil(&event.path("event"), &program("right.c"), b"int");
    let (is_sound, checks) = event_checks(&event);
    assert!(!is_sound);
    assert_eq!(
        checks[1]["detail"],
        "Missing or damaged: right.c of submission 2."
    );
}

#[tokio::test]
async fn the_jury_hears_of_a_submission_that_could_not_be_saved() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start", "--slots", "0"]);
    fs::rename(event.path("event"), event.path("moved")).unwrap();
    let path = format!("{MAIN}/submissions");
    let refused = server
        .client("ada")
        .call(
            "POST",
            &path,
            json!({"problem": "double", "files": [upload("a.c", &program("right.c"))]}),
        )
        .await;
    assert_eq!(refused.0, 500);
    server
        .client("judge")
        .wait_for_alarm("could not be saved")
        .await;
}

#[tokio::test]
async fn an_event_that_was_closed_in_good_order_opens_on_a_full_disk() {
    let name = "damaged_events::an_event_that_was_closed_in_good_order_opens_on_a_full_disk";
    let Some(mut testbed) = Testbed::enter(name) else {
        return;
    };
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    testbed.move_to_small_disk(&event.path("event"));
    testbed.fill_disks(true);
    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    assert_ne!(admin.get("/api/v1/audit").await, json!([]));
    let (clock, start) = (format!("{MAIN}/clock"), json!({"action": "start"}));
    assert!(
        admin
            .refused("POST", &clock, start.clone())
            .await
            .starts_with("disk_full")
    );
    testbed.fill_disks(false);
    admin.clock(start).await;
    assert_eq!(
        admin.get("/api/v1/audit").await[0]["action"],
        "contest.clock"
    );
    admin.post("/api/v1/backups", Value::Null).await;
}

#[tokio::test]
async fn a_command_that_failed_or_was_killed_can_be_repeated() {
    let (event, backup) = crashed_with_backup().await;
    // Past the size limit, a write fails if the signal is ignored, and kills the command if not.
    for limit in ["trap '' XFSZ; ulimit -f 4", "ulimit -c 0; ulimit -f 4"] {
        for arguments in [&["new", "again"][..], &["restore", &backup, "again"]] {
            let mut cramped = Command::new("sh");
            cramped.args([
                "-c",
                &format!("{limit}; exec \"$0\" \"$@\""),
                env!("CARGO_BIN_EXE_podium"),
            ]);
            let output = cramped
                .args(arguments)
                .current_dir(event.path(""))
                .output()
                .unwrap();
            assert!(!output.status.success());
            event.refused(&["teams", "list", "again"]);
            event.ok(arguments);
            event.ok(&["teams", "list", "again"]);
            fs::remove_dir_all(event.path("again")).unwrap();
        }
    }
    fs::create_dir(event.path("made")).unwrap();
    fs::set_permissions(event.path("made"), fs::Permissions::from_mode(0o755)).unwrap();
    event.ok(&["new", "made"]);
    assert_eq!(
        fs::metadata(event.path("made"))
            .unwrap()
            .permissions()
            .mode()
            & 0o077,
        0
    );
}

#[tokio::test]
async fn nothing_is_acknowledged_or_lost_once_the_open_database_is_deleted() {
    for name in ["podium.db", "podium.db-wal"] {
        let event = Event::ready(&[]);
        event.keep_languages(&["c"]);
        let server = event.serve(&["--start", "--slots", "0"]);
        server.client("ada").submit("double", "right.c").await;
        fs::remove_file(event.path("event").join(name)).unwrap();
        let body = json!({"problem": "double", "files": [upload("a.c", &program("right.c"))]});
        let path = format!("{MAIN}/submissions");
        assert_eq!(server.client("bo").call("POST", &path, body).await.0, 500);
        server.client("judge").wait_for_alarm("open it again").await;
        drop(server);

        let server = event.serve(&["--slots", "0"]);
        server.client("bo").submit("double", "right.c").await;
        let submissions = server.client("admin").submissions().await;
        assert_eq!(submissions.as_array().unwrap().len(), 2, "{name}");
    }
}

#[tokio::test]
async fn a_database_that_is_moved_away_and_back_keeps_its_later_writes() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start", "--slots", "0"]);
    let (home, away) = (event.path("event/podium.db"), event.path("away.db"));
    let pause = json!({"action": "pause"});
    fs::rename(&home, &away).unwrap();
    let admin = server.client("admin");
    admin.refused("POST", &format!("{MAIN}/clock"), pause).await;
    fs::rename(&away, &home).unwrap();
    server.client("ada").submit("double", "right.c").await;
    drop(server);
    let server = event.serve(&["--slots", "0"]);
    let submissions = server.client("admin").submissions().await;
    assert_eq!(submissions.as_array().unwrap().len(), 1);
}

#[tokio::test]
async fn commands_name_an_old_copy_and_a_damaged_file() {
    let (event, backup) = crashed_with_backup().await;
    for name in ["podium.db-wal", "holdings.json"] {
        fs::remove_file(event.path("event").join(name)).unwrap();
    }
    let checks = event_checks(&event).1;
    assert_eq!(checks[0]["status"], "warning");
    assert!(checks[0]["fix"].as_str().unwrap().contains(&backup));

    event.write("tide/1.in", "high\n");
    event.write("tide/1.out", "low\n");
    event.ok(&["import", "event", "tide"]);
    spoil(&event.path("event"), b"low\n", b"lost");
    let refusal = event.refused(&["export", "event", "out.zip"]);
    assert!(
        refusal.contains("answer of test 1 of problem tide"),
        "{refusal}"
    );
}

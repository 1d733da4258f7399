//! Automatic backups, and restoring one.

use std::fs;
use std::path::Path;
use std::process::Command;

use podium_problem_core::BlobId;
use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, Server, eventually, program};

async fn back_up(admin: &Client) -> String {
    let status = admin.post("/api/v1/backups", Value::Null).await;
    status["folder"].as_str().unwrap().to_owned()
}

/// An event whose host was killed with two submissions waiting, and its backup, which has both.
pub async fn crashed_with_backup() -> (Event, String) {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start", "--slots", "0"]);
    for team in ["ada", "bo"] {
        server.client(team).submit("double", "right.c").await;
    }
    let backup = back_up(&server.client("admin")).await;
    (event, backup)
}

/// Changes the stored copy of `content` in an event or a backup.
pub fn spoil(folder: &Path, content: &[u8], into: &[u8]) {
    let name = BlobId::of(content).to_string();
    let path = folder.join("blobs").join(&name[..2]).join(&name[2..]);
    fs::remove_file(&path).unwrap();
    fs::write(path, into).unwrap();
}

/// Restores a backup, and counts its submissions.
pub async fn submissions_in(event: &Event, backup: &str) -> usize {
    let place = Event::blank();
    event.ok(&["restore", backup, place.path("event").to_str().unwrap()]);
    let server = place.serve(&["--slots", "0"]);
    server
        .client("admin")
        .submissions()
        .await
        .as_array()
        .unwrap()
        .len()
}

fn earlier_states(backup: &str) -> Vec<String> {
    let folders = fs::read_dir(Path::new(backup).join("earlier")).unwrap();
    let mut names = Vec::from_iter(folders.map(|it| it.unwrap().path().display().to_string()));
    names.sort();
    names
}

#[tokio::test]
async fn an_old_copy_of_the_event_leaves_the_fuller_backup_alone() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let copied = Command::new("cp")
        .arg("-r")
        .arg(event.path("event"))
        .arg(event.path("old"))
        .status();
    assert!(copied.unwrap().success());
    let server = event.serve(&["--start", "--slots", "0"]);
    let admin = server.client("admin");
    server.client("ada").submit("double", "right.c").await;
    let backup = back_up(&admin).await;
    assert!(backup.starts_with(event.path("data/podium/backups").to_str().unwrap()));
    assert_eq!(
        admin.get("/api/v1/host").await["backup"]["is_on_event_disk"],
        true
    );

    let mut command = event.podium();
    command.arg("serve").arg(event.path("old"));
    command.args(["--listen", "127.0.0.1:0", "--slots", "0", "--start"]);
    let old = Server::start(command);
    old.client("admin")
        .wait_for_alarm("holds more: 1 submission")
        .await;
    // Even with more submissions, the copy lacks the first one.
    for team in ["bo", "cy"] {
        old.client(team).submit("double", "right.c").await;
    }
    assert_eq!(back_up(&old.client("admin")).await, format!("{backup}-2"));
    assert_eq!(submissions_in(&event, &backup).await, 1);
    assert_eq!(back_up(&admin).await, backup);
}

#[tokio::test]
async fn a_damaged_backup_is_refused_and_then_written_again() {
    let (event, backup) = crashed_with_backup().await;
    let source = program("right.c");
    spoil(Path::new(&backup), &source, b"");
    let refusal = event.refused(&["restore", &backup, "new"]);
    assert!(refusal.contains("right.c of submission 2") && refusal.contains("--accept-loss"));
    assert!(!event.path("new").exists());
    event.ok(&["restore", &backup, "partial", "--accept-loss"]);

    let server = event.serve(&["--slots", "0"]);
    server.client("cy").submit("double", "right.c").await;
    assert_eq!(back_up(&server.client("admin")).await, backup);
    drop(server);
    assert_eq!(submissions_in(&event, &backup).await, 3);

    let database = Path::new(&backup).join("podium.db");
    let mut bytes = fs::read(&database).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    fs::write(&database, bytes).unwrap();
    let refusal = event.refused(&["restore", &backup, "new"]);
    let offered = refusal
        .split("podium restore ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    assert_eq!(submissions_in(&event, offered).await, 2);
    let server = event.serve(&["--slots", "0"]);
    back_up(&server.client("admin")).await;
    assert_eq!(submissions_in(&event, &backup).await, 3);
}

#[tokio::test]
async fn settings_that_are_cut_short_are_neither_restored_nor_backed_up() {
    let (event, backup) = crashed_with_backup().await;
    for name in ["config.json", "backup.json"] {
        fs::write(Path::new(&backup).join(name), "{").unwrap();
        let refusal = event.refused(&["restore", &backup, "new"]);
        assert!(refusal.contains(name), "{refusal}");
        if name == "config.json" {
            event.ok(&["restore", &backup, "partial", "--accept-loss"]);
            assert!(!event.path("partial/config.json").exists());
        }
    }
    let place = Path::new(&backup).parent().unwrap().to_str().unwrap();
    assert!(event.refused(&["restore", place, "new"]).contains(&backup));

    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    assert_eq!(back_up(&admin).await, backup);
    event.write("event/config.json", "{");
    let refusal = admin.refused("POST", "/api/v1/backups", Value::Null).await;
    assert!(refusal.contains("config.json"), "{refusal}");
    assert_eq!(submissions_in(&event, &backup).await, 2);
}

#[tokio::test]
async fn a_backup_that_lacks_a_file_is_not_called_good() {
    let (event, backup) = crashed_with_backup().await;
    fs::remove_dir_all(backup).unwrap();
    spoil(&event.path("event"), &program("right.c"), b"int");
    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    let refusal = admin.refused("POST", "/api/v1/backups", Value::Null).await;
    assert!(refusal.contains("right.c of submission 2"), "{refusal}");
    admin.wait_for_alarm("lacks files").await;
}

#[tokio::test]
async fn a_backup_precedes_a_rejudge_and_final_results() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    server.client("ada").submit_and_wait("right.c").await;
    let (rejudge, _) = admin.rejudge(json!({"selection": {}})).await;
    admin.post(&rejudge, json!({"action": "apply"})).await;
    admin.clock(json!({"action": "end"})).await;
    admin.ok("PUT", &format!("{MAIN}/final"), Value::Null).await;
    let states = earlier_states(&back_up(&admin).await);
    let place = Event::blank();
    let before = states
        .iter()
        .find(|it| it.ends_with("before-rejudge"))
        .unwrap();
    event.ok(&["restore", before, place.path("event").to_str().unwrap()]);
    let restored = place.serve(&["--slots", "0"]);
    assert_eq!(
        restored
            .client("admin")
            .get(&format!("{MAIN}/rejudges"))
            .await[0]["state"],
        "open"
    );
    assert!(
        states.iter().any(|it| it.ends_with("before-final-results")),
        "{states:?}"
    );
}

#[tokio::test]
async fn a_backup_precedes_a_migration() {
    let event = crate::released::copy_of("1");
    let server = event.serve(&["--slots", "0"]);
    let states = earlier_states(&back_up(&server.client("admin")).await);
    let before = states
        .iter()
        .find(|it| it.ends_with("before-migration"))
        .unwrap();
    let format = fs::read(Path::new(before).join("podium.db")).unwrap()[63];
    assert_eq!(format, 1);
    assert_eq!(submissions_in(&event, before).await, 4);
}

#[tokio::test]
async fn a_backup_is_automatic_and_restores_in_one_step() {
    let event = Event::ready(&[]);
    fs::create_dir(event.path("stick")).unwrap();
    event.configure("backup_folder", json!(event.path("stick")));
    event.configure("backup_interval_seconds", json!(1));
    let certificate = ["event/certificate.pem", "event/key.pem"];
    certificate.iter().for_each(|name| event.write(name, name));
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    let id = server.client("ada").submit("double", "right.c").await;
    let details = admin.judged(&id).await;
    // A judgement's time is taken before it is saved, so that time does not prove that a backup
    // holds it. The time of a later submission does.
    let next = server.client("cy").submit("double", "right.c").await;
    let judged = admin.judged(&next).await["submission"]["at"].as_i64();
    let newer = async || {
        Some(admin.get("/api/v1/host").await["backup"].clone())
            .filter(|it| it["made"].as_i64() > judged)
    };
    let backup = eventually("a backup", newer).await["folder"]
        .as_str()
        .unwrap()
        .to_owned();

    drop(server);
    fs::remove_dir_all(event.path("event")).unwrap();
    assert!(
        event
            .refused(&["serve", &backup])
            .contains("podium restore")
    );
    event.ok(&["restore", &backup, "event"]);
    for name in certificate {
        assert_eq!(fs::read_to_string(event.path(name)).unwrap(), name);
    }
    let server = event.serve(&[]);
    let admin = server.client("admin");
    assert_eq!(admin.judged(&id).await, details);
    assert_eq!(
        admin
            .bytes(&format!("/api/v1/submissions/{id}/files/0"))
            .await,
        program("right.c")
    );
    assert_eq!(admin.get(MAIN).await["phase"], "running");
    assert_eq!(
        admin
            .verdict(&server.client("bo").submit("double", "small_only.c").await)
            .await,
        "WA"
    );

    fs::rename(event.path("stick"), event.path("pulled")).unwrap();
    assert!(
        admin
            .refused("POST", "/api/v1/backups", Value::Null)
            .await
            .contains("stick")
    );
    assert!(
        admin
            .get("/api/v1/alarms")
            .await
            .to_string()
            .contains("The last backup failed")
    );
}

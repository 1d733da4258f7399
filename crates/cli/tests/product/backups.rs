//! Automatic backups, and restoring one.

use std::fs;

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, eventually, program};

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

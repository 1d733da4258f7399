//! The standby's copy, while the host lives.

use std::fs;
use std::process::Command;

use rustix::process::Signal;
use serde_json::json;

use super::{Hall, STANDBY, assert_refuses_submissions, on_host, signal, submit};
use crate::harness::{Event, Testbed, children, kill};

#[tokio::test]
async fn a_standby_gets_nothing_unapproved_and_never_stops_the_host() {
    let test = "standby::copying::a_standby_gets_nothing_unapproved_and_never_stops_the_host";
    let Some(testbed) = Testbed::enter(test) else {
        return;
    };
    let (hall, host) = Hall::open(testbed).await;
    let (admin, ada) = (on_host("admin"), on_host("ada"));
    let standby = hall.start_standby();
    assert_eq!(hall.request().await["address"], "10.0.0.2:8080");
    admin.wait_for_alarm("spare asks to be the standby").await;
    let mut ids = vec![submit(&ada, "before").await];
    for secret in ["podium.db", "config.json", "link"] {
        assert!(!hall.event.path("copy").join(secret).exists(), "{secret}");
    }
    let refusal = hall.event.refused(&["serve", "copy"]);
    assert!(refusal.contains("no whole copy"), "{refusal}");

    hall.approve().await;
    let refusal = hall.event.refused(&["teams", "list", "copy"]);
    assert!(refusal.contains("is a standby's copy"), "{refusal}");

    signal(&standby, Signal::STOP);
    ids.push(submit(&ada, "while it hangs").await);
    admin.wait_for_alarm("on this host alone").await;
    signal(&standby, Signal::CONT);
    hall.wait_for_phase("in_step").await;

    signal(&standby, Signal::TERM);
    admin.wait_for_alarm("spare was stopped").await;
    drop(standby);
    ids.push(submit(&ada, "while it is away").await);
    let refusal = hall.event.refused(&["serve", "copy"]);
    assert!(refusal.contains("of its records"), "{refusal}");
    assert!(kill(children(host.child.id(), true)[0]));
    let _standby = hall.start_standby();
    hall.wait_for_phase("in_step").await;

    // A take-over beside a living host is a hand-over.
    let new = hall.take_over(&[]);
    assert_refuses_submissions(&ada).await;
    for id in ids {
        assert_eq!(new.client("admin").verdicts(&id).await, json!(["AC"]));
    }
    let audit = new.client("admin").get("/api/v1/audit").await.to_string();
    assert!(audit.contains("last known to be in step 0:0"), "{audit}");
}

#[tokio::test]
async fn a_restarted_host_waits_until_it_knows_that_it_is_the_host() {
    let test = "standby::copying::a_restarted_host_waits_until_it_knows_that_it_is_the_host";
    let Some(testbed) = Testbed::enter(test) else {
        return;
    };
    let (hall, host) = Hall::open(testbed).await;
    let standby = hall.start_standby();
    hall.approve().await;
    drop(host);
    let (folder, older) = (hall.event.path("event"), hall.event.path("older"));
    let copied = Command::new("cp")
        .arg("-a")
        .args([&folder, &older])
        .status();
    assert!(copied.unwrap().success());

    let host = hall.testbed.serve(&hall.event);
    hall.wait_for_phase("in_step").await;
    submit(&on_host("ada"), "the standby has answered").await;

    drop((host, standby));
    let host = hall.testbed.serve(&hall.event);
    assert_refuses_submissions(&on_host("ada")).await;
    on_host("admin").wait_for_alarm("may have taken over").await;
    on_host("admin")
        .post(STANDBY, json!({"action": "carry_on"}))
        .await;
    submit(&on_host("ada"), "an admin has decided").await;

    drop(host);
    fs::rename(&folder, hall.event.path("newer")).unwrap();
    fs::rename(&older, &folder).unwrap();
    let _standby = hall.start_standby();
    let _host = hall.testbed.serve(&hall.event);
    on_host("admin")
        .wait_for_alarm("older than the standby's copy")
        .await;
    assert_refuses_submissions(&on_host("ada")).await;
    let new = hall.take_over(&[]);
    let held = new.client("admin").submissions().await;
    assert_eq!(held.as_array().unwrap().len(), 1);
}

#[test]
fn a_standby_never_writes_into_a_folder_that_holds_something_else() {
    let event = Event::new(&[]);
    let code = "1w4d8-zs5zp-c578e-4sm1d-m0001-12233-44556-6776f@127.0.0.1:1";
    let refusal = event.refused(&["runner", "--join", code, "--standby", "event"]);
    assert!(refusal.contains("is not empty"), "{refusal}");
    assert!(!event.path("event/standby.json").exists());
}

//! Starting and stopping the broker.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::os::unix::fs::PermissionsExt;

use podium_grader_core::{Alarm, AlarmKind};
use podium_link::LinkSettings;

use crate::event::submission;
use crate::harness::{TestHost, enabled};

#[tokio::test]
async fn a_restarted_link_has_the_same_code_and_its_runner_comes_back() {
    let host = TestHost::start().await;
    let code = host.code();
    let _runner = host.add_runner("spare").await;

    host.link.stop().await;
    let status = host.status();
    assert!(!status.is_enabled && !status.is_running, "{status:?}");
    let is_detached = || host.event.grader.status().slots == 0;
    host.event.wait_until("no runner", is_detached).await;
    let number = host.event.submit(submission("main")).await;

    host.link.configure(&enabled()).await;
    assert_eq!(host.code(), code);
    assert_eq!(host.event.result(number).await, "AC on spare");
}

#[tokio::test]
async fn a_missing_program_raises_an_alarm() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("nats-server");
    let host = TestHost::with_settings(&LinkSettings {
        program: Some(program.clone()),
        ..enabled()
    })
    .await;

    let program = program.display();
    let message = format!("No other machine can judge. link.program, {program}, is no file.");
    assert_eq!(host.link.alarms(), [Alarm::new(AlarmKind::Link, message)]);
    assert_eq!(host.status().join_codes, [""; 0]);
}

#[tokio::test]
async fn the_broker_starts_once_its_port_is_free() {
    let occupant = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let address = occupant.local_addr().unwrap();
    let host = TestHost::with_settings(&LinkSettings {
        port: address.port().try_into().ok(),
        ..enabled()
    })
    .await;
    let fault = host.status().fault.unwrap();
    assert!(fault.contains("address already in use"), "{fault}");

    drop(occupant);
    let is_running = || host.status().is_running;
    host.event.wait_until("the broker", is_running).await;
    assert_eq!(host.link.alarms(), []);
    assert!(host.code().ends_with(&format!("@{address}")));
}

#[tokio::test]
async fn only_the_owner_can_read_the_files_that_hold_secrets() {
    let host = TestHost::start().await;
    for name in ["identity.json", "key.pem", "access.conf"] {
        let path = host.event.store.folder().join("link").join(name);
        let mode = fs::metadata(path).unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o600, "{name}");
    }
}

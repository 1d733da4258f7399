//! A standby inside another program, as the desktop app runs it.

use podium_server::{HostOptions, Standby, StandbyProgress, take_over};
use serde_json::json;

use super::{STANDBY, submit};
use crate::harness::{Event, Server, eventually};

#[tokio::test(flavor = "multi_thread")]
async fn a_standby_is_taken_over_from_within_its_own_process() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let host = event.serve(&["--start", "--slots", "0"]);
    let admin = host.client("admin");
    let pasted = format!(
        "podium runner --join {} --standby x",
        admin.join_code().await
    );
    let options = HostOptions {
        listen: "127.0.0.1:0".parse().ok(),
        slots: Some(1),
    };
    let start = |code| Standby::start(code, &event.path("events"), event.path("cache"), &options);
    assert!(start("mistyped").is_err());
    let standby = start(&pasted).unwrap();
    let shown = async || match standby.progress() {
        StandbyProgress::Unapproved { check } => Some(check),
        _ => None,
    };
    let check = eventually("a check code", shown).await;
    let request = admin.get(STANDBY).await["requests"][0].take();
    assert_eq!(request["check"], check);
    let approval = json!({"action": "approve", "id": request["id"]});
    admin.post(STANDBY, approval).await;
    let is_in_step = async || matches!(standby.progress(), StandbyProgress::InStep).then_some(());
    eventually("the copy", is_in_step).await;
    let id = submit(&host.client("ada"), "kept").await;

    assert!(take_over(standby.folder()).await.unwrap());
    eventually("the end", async || (!standby.is_running()).then_some(())).await;
    let mut serve = event.podium();
    serve.arg("serve").arg(standby.folder());
    let new = Server::start(serve);
    assert_eq!(
        new.url,
        format!("http://{}", request["address"].as_str().unwrap())
    );
    assert_eq!(new.client("admin").verdicts(&id).await, json!(["AC"]));
    admin.wait_for_alarm("The event has moved").await;
}

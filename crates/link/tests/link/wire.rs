//! The host as a runner sees it on the wire, and how the host answers messages that are wrong.

use podium_grader_core::{Alarm, AlarmKind};
use serde_json::json;

use crate::event::{RIGHT, submission};
use crate::harness::TestHost;
use crate::raw_client::{ID, RawClient, SECRET, join_secret};

#[tokio::test]
async fn a_runner_that_speaks_the_protocol_by_itself_judges_a_submission() {
    let host = TestHost::start().await;
    let number = host.event.submit(submission("main")).await;
    let mut session = RawClient::join(&host, "raw").await.start_session().await;

    let assignment = session.assignment(1).await;
    assert_eq!(assignment["task"], json!({"step": {"kind": "prepare"}}));
    let source = &assignment["job"]["files"][0]["blob"];
    let expected = (json!({"Ok": RIGHT.len()}), RIGHT.as_bytes()[10..].to_vec());
    assert_eq!(session.fetch(1, source, 10).await, expected);
    let (_, problem) = session.fetch(2, &assignment["problem"], 0).await;
    assert_eq!(problem, serde_json::to_vec(&host.event.problem()).unwrap());
    let prepared = json!({"Ok": {"prepared": {"compile_log": ""}}});
    let done = json!({"done": {"lease": 1, "result": prepared}});
    // A message that arrives twice must not answer the next lease.
    session.send(done.clone()).await;
    session.send(done).await;

    let step = &session.assignment(2).await["task"]["step"];
    assert_eq!(*step, json!({"kind": "test", "index": 0}));
    let test = json!({"name": "2", "verdict": "WA", "time_ms": 1, "memory_kib": 1, "message": ""});
    let done = json!({"done": {"lease": 2, "result": {"Ok": {"tested": test}}}});
    session.send(done).await;
    assert_eq!(host.event.result(number).await, "WA on raw");

    session.send(json!("leaving")).await;
    host.wait_for_runner("raw", |it| !it.is_online).await;
    assert_eq!(host.link.alarms(), []);
}

#[tokio::test]
async fn a_runner_gets_only_the_files_of_its_own_leases() {
    let host = TestHost::start().await;
    let unrelated = host.event.store.blobs().put_bytes(b"unrelated").unwrap();
    host.event.submit(submission("main")).await;
    let mut session = RawClient::join(&host, "raw").await.start_session().await;
    session.assignment(1).await;

    let input = json!(host.event.problem().tests[2].input);
    let sent = (json!({"Ok": 2}), b"5\n".to_vec());
    assert_eq!(session.fetch(1, &input, 0).await, sent);
    let refusal = json!({"Err": "it belongs to no job of this machine's"});
    let reply = session.fetch(2, &json!(unrelated), 0).await;
    assert_eq!(reply, (refusal, Vec::new()));
}

#[tokio::test]
async fn a_malformed_message_ends_the_session_and_moves_its_work() {
    let host = TestHost::start().await;
    let number = host.event.submit(submission("main")).await;
    let mut session = RawClient::join(&host, "raw").await.start_session().await;
    session.assignment(1).await;

    session.send(json!({"unknown": 1})).await;
    host.wait_for_runner("raw", |it| !it.is_online).await;
    let message = "raw no longer answers. Its work has gone to the others.";
    assert_eq!(host.link.alarms(), [Alarm::new(AlarmKind::Link, message)]);
    let _runner = host.add_runner("spare").await;
    assert_eq!(host.event.result(number).await, "AC on spare");
}

#[tokio::test]
async fn a_runner_of_another_release_is_refused_and_the_jury_is_told() {
    let host = TestHost::start().await;
    let client = RawClient::join(&host, "newer").await;
    let hello = json!({"protocol": 9, "version": "9.0.0", "offer": "of another shape"});
    let reply = client.request("hello", hello).await;

    let reason = reply["refused"].as_str().unwrap();
    let start = "newer has Podium 9.0.0 (protocol 9), and the host has";
    assert!(reason.starts_with(start), "{reason}");
    assert_eq!(host.link.alarms(), [Alarm::new(AlarmKind::Link, reason)]);
    assert_eq!(host.event.grader.status().slots, 0);
}

#[tokio::test]
async fn a_join_request_needs_the_current_secret_and_well_formed_credentials() {
    let host = TestHost::start().await;
    let client = RawClient::connect_to_join(&host).await;
    let current = join_secret(&host.code());
    let (stale, not_hexadecimal) = ("0".repeat(16), "z".repeat(32));
    let accepted = json!({"Ok": null});
    let malformed = json!({"Err": "The credentials are malformed."});
    let changed = json!({"Err": "The join code has changed."});
    let cases = [
        (&stale, ID, SECRET, &changed),
        (&current, "abc", SECRET, &malformed),
        (&current, ID, &not_hexadecimal, &malformed),
        (&current, ID, SECRET, &accepted),
        // The same request again, another password for the same id, and a second runner.
        (&current, ID, SECRET, &accepted),
        (&current, ID, ID, &malformed),
        (&current, SECRET, SECRET, &accepted),
    ];
    for (join_secret, id, secret, expected) in cases {
        let credentials = json!({"id": id, "secret": secret});
        let request =
            json!({"join_secret": join_secret, "name": "host", "credentials": credentials});
        let reply = client.request("join", request.clone()).await;
        assert_eq!(reply, *expected, "{request}");
    }

    // The name `host` belongs to the grader's own machine.
    let mut names = host.runner_names();
    names.sort();
    assert_eq!(names, ["host (2)", "host (3)"]);
}

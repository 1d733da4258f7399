//! Which codes admit a runner, and how the jury ends a runner's access.

use podium_contest::Code;
use podium_store::StoreError;

use crate::event::submission;
use crate::harness::{TestHost, TestRunner};
use crate::raw_client::RawClient;

#[tokio::test]
async fn a_runner_does_not_join_a_host_that_did_not_make_its_code() {
    let (host, other) = tokio::join!(TestHost::start(), TestHost::start());
    let (code, other_code) = (host.code(), other.code());
    let address = code.split_once('@').unwrap().1;
    let crossed = format!("{}@{address}", other_code.split_once('@').unwrap().0);

    let runner = TestRunner::start(host.options("lost", &crossed));
    let expected = format!("{address} is not the host that made this code.");
    assert_eq!(runner.error().await, expected);
    assert_eq!(host.runner_names(), [""; 0]);
}

#[tokio::test]
async fn a_renewed_code_admits_no_new_runner_and_keeps_the_old_ones() {
    let host = TestHost::start().await;
    let old_code = host.code();
    host.add_runner("early").await.stop().await;
    host.link.renew_code("admin").await.unwrap();
    assert_ne!(host.code(), old_code);
    // Once the broker accepts the new code, it has dropped the old one.
    RawClient::connect_to_join(&host).await;

    let late = TestRunner::start(host.options("late", &old_code));
    let _early = TestRunner::start(host.options("early", &old_code));
    let number = host.event.submit(submission("main")).await;
    assert_eq!(host.event.result(number).await, "AC on early");
    let _new = host.add_runner("new").await;
    let expected =
        "This join code is no longer valid. Get the current code from the jury's console.";
    assert_eq!(late.error().await, expected);
    assert_eq!(host.runner_names(), ["early", "new"]);
}

#[tokio::test]
async fn a_revoked_runner_is_detached_and_cannot_join_again() {
    let host = TestHost::start().await;
    let old_code = host.code();
    let runner = host.add_runner("spare").await;
    let id = host.status().runners.remove(0).id;

    host.link.revoke("admin", id).await.unwrap();
    assert_ne!(host.code(), old_code);
    let is_detached = || host.event.grader.status().slots == 0;
    host.event.wait_until("no runner", is_detached).await;

    // A restart saves the 10 s of silence after which the runner would sign in again by itself.
    runner.stop().await;
    let restarted = TestRunner::start(host.options("spare", &old_code));
    let expected =
        "The jury has revoked this machine. Get the current code from the jury's console.";
    assert_eq!(restarted.error().await, expected);
    assert_eq!(host.runner_names(), [""; 0]);
    assert_eq!(host.link.alarms(), []);
}

#[tokio::test]
async fn revoking_an_unknown_runner_keeps_the_code() {
    let host = TestHost::start().await;
    let code = host.code();
    let result = host.link.revoke("admin", "unknown".into()).await;
    let is_not_found = matches!(&result, Err(StoreError::Refused(it)) if it.code == Code::NotFound);
    assert!(is_not_found, "{result:?}");
    assert_eq!(host.code(), code);
}

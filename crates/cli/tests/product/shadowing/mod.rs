//! Shadow mode, against feeds in other systems' manners and against a second Podium.

mod feeds;
mod other_system;
mod second_podium;

use serde_json::Value;

use crate::harness::{Client, Event, eventually};

const SHADOW: &str = "/api/v1/contests/main/shadow";

/// Runs `podium shadow event`, which must succeed. Returns its JSON.
fn shadow(event: &Event, arguments: &[&str], password: &str) -> Value {
    let output = event.run(
        &[&["shadow", "event", "--json"], arguments].concat(),
        password,
    );
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Waits for exactly these numbers of agreeing, differing, held and deleted submissions, and no other.
async fn report_with(judge: &Client, expected: [u64; 4]) -> Value {
    eventually(&format!("the counts {expected:?}"), async || {
        let report = judge.get(SHADOW).await["report"].take();
        let counts = &report["counts"];
        let found = ["agreeing", "differing", "held", "deleted"].map(|it| counts[it].as_u64());
        let is_settled = counts["waiting_here"] == 0 && counts["waiting_there"] == 0;
        (is_settled && found == expected.map(Some)).then_some(report)
    })
    .await
}

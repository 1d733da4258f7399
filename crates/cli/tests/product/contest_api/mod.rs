//! The ICPC Contest API.

mod domjudge;
mod forwarding;
mod reading;
mod releases;
mod sending;
mod visibility;

use serde_json::Value;

use crate::harness::{Client, ICPC};

/// The status and the message of a request that must be refused in the specification's form.
async fn refused(client: &Client, method: &str, endpoint: &str, body: Value) -> String {
    let (status, answer) = client
        .call(method, &format!("{ICPC}{endpoint}"), body)
        .await;
    assert!(status >= 400, "{method} {endpoint} gave {status}: {answer}");
    assert_eq!(answer["code"], status);
    format!("{status} {}", answer["message"].as_str().unwrap())
}

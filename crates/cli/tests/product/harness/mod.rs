//! An [`Event`] on disk, a [`Server`] that hosts it, and a [`Client`] or [`Socket`] for each user.

mod client;
mod event;
mod feed;
mod jury;
mod processes;
mod runner;
mod scripted;
mod server;
mod socket;
mod testbed;

use std::time::{Duration, Instant};

pub use client::{Client, upload, zip_of};
pub use event::{Event, PASSWORD, podium, program};
pub use processes::{children, kill};
pub use runner::Runner;
pub use scripted::{ICPC, submission};
pub use server::Server;
pub use socket::Socket;
pub use testbed::Testbed;

/// How long a test waits for anything. Long enough that only a fault reaches it, even on a busy
/// machine.
pub const TIMEOUT: Duration = Duration::from_secs(180);
/// The path of the contest `main`, which every test event has.
pub const MAIN: &str = "/api/v1/contests/main";

/// Calls `poll` until it returns a value. Panics after [`TIMEOUT`], naming `what` was awaited.
pub async fn eventually<T>(what: &str, mut poll: impl AsyncFnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(answer) = poll().await {
            return answer;
        }
        assert!(began.elapsed() < TIMEOUT, "gave up waiting for {what}");
        tokio::time::sleep(Duration::from_millis(40)).await;
    }
}

/// One field of each item of a JSON array, as a JSON array.
pub fn pluck(items: &serde_json::Value, field: &str) -> serde_json::Value {
    let items = items
        .as_array()
        .unwrap_or_else(|| panic!("{items} is no array"));
    items.iter().map(|item| item[field].clone()).collect()
}

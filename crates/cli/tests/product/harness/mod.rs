//! An [`Event`] on disk, a [`Server`] that hosts it, and a [`Client`] or [`Socket`] for each user.

mod client;
mod event;
mod feed;
mod jury;
mod processes;
mod room;
mod runner;
mod script;
mod server;
mod socket;

use std::time::{Duration, Instant};

pub use client::{Client, upload, zip_of};
pub use event::{Event, PASSWORD, podium, program};
pub use processes::{children, kill};
pub use room::Room;
pub use runner::Runner;
pub use script::{ICPC, submission};
pub use server::Server;
pub use socket::Socket;

/// Only a fault takes this long, however busy the machine is.
pub const PATIENCE: Duration = Duration::from_secs(180);
/// The routes of the contest that every event has.
pub const MAIN: &str = "/api/v1/contests/main";

/// Asks until there is an answer.
pub async fn eventually<T>(what: &str, mut ask: impl AsyncFnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(answer) = ask().await {
            return answer;
        }
        assert!(began.elapsed() < PATIENCE, "gave up waiting for {what}");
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

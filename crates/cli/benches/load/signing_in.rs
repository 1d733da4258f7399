//! All teams sign in at the same moment.

use std::path::Path;
use std::time::Instant;

use futures_util::future::join_all;
use serde_json::json;

use crate::harness::{Client, Event, PASSWORD, Server};
use crate::history::{self, Passwords};
use crate::measure::row;

/// With `BASELINE`, that program takes its turn first. The release hashes both kinds of password
/// alike, so it takes only one turn.
pub async fn run(teams: usize) {
    let baseline = match std::env::var_os("BASELINE") {
        Some(program) => {
            let event = Event::blank_for(&Path::new(&program).canonicalize().unwrap());
            Some(seconds_to_sign_in(event, teams, "").await)
        }
        None => None,
    };
    for (kind, password) in [("generated", ""), ("chosen", PASSWORD)] {
        let own = seconds_to_sign_in(Event::blank(), teams, password).await;
        let beside = baseline.map(|it| format!("; the baseline {it:.2} s; ratio {:.3}", own / it));
        row(
            &format!("All teams sign in at once, with {kind} passwords"),
            format!("{own:.2} s{}", beside.unwrap_or_default()),
        );
    }
}

/// Each program makes its own event, and so its own hashes.
async fn seconds_to_sign_in(event: Event, teams: usize, password: &str) -> f64 {
    event.ok(&["new", "event"]);
    event.configure("metrics", json!(null));
    // No compiler warms up meanwhile. The release knows neither of these, and refuses their names.
    event.keep_languages(&["cpython3", "csharp"]);
    let passwords = history::add_teams(&event, teams, password);
    let server = event.serve(&[]);
    let (signing_in, began) = (sign_in(&server, &passwords), Instant::now());
    signing_in.await;
    began.elapsed().as_secs_f64()
}

/// Makes the clients at once. They connect when the result is awaited.
pub fn sign_in(server: &Server, passwords: &Passwords) -> impl Future<Output = Vec<Client>> {
    join_all((0..passwords.len()).map(history::team).map(|username| {
        let credentials = json!({"username": username, "password": passwords[&username]});
        server
            .anonymous()
            .with_cookie_from("/api/v1/session", credentials)
    }))
}

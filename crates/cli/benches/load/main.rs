//! Measures one host under load: the real server, over loopback, with real sign-ins and sockets.
//!
//! Arguments name the parts to run, which are all by default. The variable `TEAMS` sets another
//! number of teams than a thousand, and `BASELINE` names another `podium` to sign in to.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, unused_imports)]
#[path = "../../tests/product/harness/mod.rs"]
mod harness;
mod history;
mod large;
mod live;
mod measure;
mod signing_in;
mod watchers;

use rustix::process::{Resource, getrlimit, setrlimit};

const PARTS: [&str; 4] = ["sign-in", "idle", "live", "large"];

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut descriptors = getrlimit(Resource::Nofile);
    descriptors.current = descriptors.maximum;
    setrlimit(Resource::Nofile, descriptors).unwrap();
    let teams: usize = std::env::var("TEAMS").map_or(1000, |it| it.parse().unwrap());
    let named = Vec::from_iter(std::env::args().skip(1).filter(|it| it != "--bench"));
    let parts = match named.is_empty() {
        true => PARTS.map(String::from).into(),
        false => named,
    };
    println!("| Load of {teams} teams | Podium |\n|---|---|");
    for part in parts {
        match &*part {
            "sign-in" => signing_in::run(teams).await,
            "idle" => live::run_idle(teams).await,
            "live" => live::run(teams).await,
            "large" => large::run().await,
            _ => eprintln!("\"{part}\" is none of the parts {PARTS:?}."),
        }
    }
}

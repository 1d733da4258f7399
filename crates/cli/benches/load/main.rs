//! Measures one host under the load of a thousand teams: the real server, over loopback, with real
//! sign-ins and sockets. The variable `TEAMS` sets another number of teams.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, unused_imports)]
#[path = "../../tests/product/harness/mod.rs"]
mod harness;
mod history;
mod watchers;

use std::time::{Duration, Instant};

use futures_util::{StreamExt, stream};
use nix::time::{clock_getcpuclockid, clock_gettime};
use nix::unistd::Pid;
use rustix::process::{Resource, getrlimit, setrlimit};
use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, PASSWORD, Server, eventually};
use crate::watchers::{BoardWatchers, now_ms};

const EARLIER_SUBMISSIONS_PER_TEAM: usize = 20;
const IDLE: Duration = Duration::from_secs(60);
const LAST_SECONDS: Duration = Duration::from_secs(10);
const VERDICTS_FOLLOWED: usize = 100;
const TIMED_RUNS: usize = 20;

fn row(what: &str, figure: String) {
    println!("| {what} | {figure} |");
}

/// The median, the 99th percentile and the maximum.
fn spread(mut millis: Vec<f64>) -> String {
    millis.sort_by(f64::total_cmp);
    let at = |share: f64| millis[((millis.len() - 1) as f64 * share).round() as usize];
    format!(
        "median {:.1} ms, p99 {:.1} ms, most {:.1} ms",
        at(0.5),
        at(0.99),
        at(1.0)
    )
}

fn millis_since(began: Instant) -> f64 {
    began.elapsed().as_secs_f64() * 1000.0
}

fn peak_megabytes(server: &Server) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
    let line = status
        .lines()
        .find(|line| line.starts_with("VmHWM"))
        .unwrap();
    line.split_whitespace()
        .nth(1)
        .unwrap()
        .parse::<f64>()
        .unwrap()
        * 1.024
        / 1000.0
}

fn cpu_time(server: &Server) -> Duration {
    let clock = clock_getcpuclockid(Pid::from_raw(server.child.id() as i32));
    clock.and_then(clock_gettime).unwrap().into()
}

async fn open(event: &Event, what: &str) -> Server {
    let began = Instant::now();
    let server = event.serve(&[]);
    server.anonymous().get(&format!("{MAIN}/board")).await;
    row(
        what,
        format!(
            "{:.0} ms, {:.0} MB",
            millis_since(began),
            peak_megabytes(&server)
        ),
    );
    server
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut descriptors = getrlimit(Resource::Nofile);
    descriptors.current = descriptors.maximum;
    setrlimit(Resource::Nofile, descriptors).unwrap();
    let teams: usize = std::env::var("TEAMS").map_or(1000, |it| it.parse().unwrap());
    let past = teams * EARLIER_SUBMISSIONS_PER_TEAM;
    let event = history::event(teams);
    history::add_submissions(&event, past).await;

    println!("| Load of {teams} teams | Podium |\n|---|---|");
    let server = open(
        &event,
        &format!("Reopen with {past} submissions, to the first board"),
    )
    .await;
    let admin = server.client("admin");
    row(
        "A CPU-bound run's measured time, idle",
        timed_runs(&admin).await,
    );
    let before = cpu_time(&server);
    tokio::time::sleep(IDLE).await;
    row(
        "CPU used in an idle minute",
        format!("{:.1?}", cpu_time(&server) - before),
    );

    let clients = sign_in(&server, teams).await;
    let watchers = BoardWatchers::connect(&clients).await;
    row(
        &format!("A verdict reaches the boards of {} sockets", 2 * teams),
        follow_verdicts(&admin, &clients, &watchers).await,
    );
    last_seconds(&admin, &clients).await;
    row(
        "The host's peak memory",
        format!("{:.0} MB", peak_megabytes(&server)),
    );
    watchers.disconnect();
    assert!(server.terminate().success());

    history::add_submissions(&event, 9 * past).await;
    open(
        &event,
        &format!("Reopen with {} submissions, to the first board", 10 * past),
    )
    .await;
}

async fn sign_in(server: &Server, teams: usize) -> Vec<Client> {
    let began = Instant::now();
    let signing_in = stream::iter(0..teams).map(|number| {
        let credentials = json!({"username": history::team(number), "password": PASSWORD});
        server
            .anonymous()
            .with_cookie_from("/api/v1/session", credentials)
    });
    let clients = signing_in.buffered(teams).collect().await;
    row(
        "All teams sign in at once",
        format!("{:.1} s", began.elapsed().as_secs_f64()),
    );
    clients
}

/// Measures the delay from the commit of each verdict to its arrival at each socket, at ten
/// verdicts a second.
async fn follow_verdicts(admin: &Client, clients: &[Client], watchers: &BoardWatchers) -> String {
    let mut ids = Vec::new();
    for client in clients.iter().take(VERDICTS_FOLLOWED) {
        ids.push(client.submit(history::UNTRIED, "right.c").await);
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    let (mut delays, mut sizes) = (Vec::new(), Vec::new());
    for id in ids {
        let details = admin.judged(&id).await;
        let (team, ended) = (
            &details["submission"]["team"],
            &details["judgements"][0]["ended"],
        );
        let (bytes, arrivals) =
            eventually("every socket", async || watchers.first_solve_of(team)).await;
        delays.extend(arrivals.iter().map(|at| at - ended.as_f64().unwrap()));
        sizes.push(bytes);
    }
    sizes.sort_unstable();
    format!(
        "{}; a median of {} bytes",
        spread(delays),
        sizes[sizes.len() / 2]
    )
}

/// Every team submits within ten seconds, while others read pages and a timed program runs.
async fn last_seconds(admin: &Client, clients: &[Client]) {
    let submitting = clients.iter().zip(0..).map(async |(client, number)| {
        tokio::time::sleep(LAST_SECONDS * number / clients.len() as u32).await;
        let (sent, began) = (now_ms(), Instant::now());
        let id = client.submit(history::UNTRIED, "small_only.c").await;
        (id, sent, millis_since(began))
    });
    let all = futures_util::future::join_all(submitting);
    let (answers, reads, runs) = tokio::join!(all, read_pages(clients), timed_runs(admin));
    row(
        "All submit in 10 s: acknowledged after",
        spread(answers.iter().map(|it| it.2).collect()),
    );
    let mut lags = Vec::new();
    for (id, sent, _) in answers {
        lags.push(
            admin.judged(&id).await["submission"]["at"]
                .as_f64()
                .unwrap()
                - sent,
        );
    }
    row("Their recorded times, after sending", spread(lags));
    row("Pages and API meanwhile", spread(reads));
    row("A CPU-bound run's measured time, meanwhile", runs);
}

/// Sends a hundred requests a second, each on schedule even if earlier ones are unanswered.
async fn read_pages(clients: &[Client]) -> Vec<f64> {
    let parts = [
        "",
        "/problems",
        "/problems/p01/material",
        "/submissions",
        "/clarifications",
        "/board",
    ];
    let mut paths: Vec<String> = parts.iter().map(|part| format!("{MAIN}{part}")).collect();
    paths.extend(["/", "/api/v1/session"].map(String::from));
    let requests = clients
        .iter()
        .cycle()
        .zip(paths.iter().cycle())
        .zip(0..1000);
    let reading = requests.map(async |((client, path), number)| {
        tokio::time::sleep(LAST_SECONDS * number / 1000).await;
        let began = Instant::now();
        let response = client
            .request("GET", path)
            .header("accept-encoding", "gzip")
            .send()
            .await;
        response
            .unwrap()
            .error_for_status()
            .unwrap()
            .bytes()
            .await
            .unwrap();
        millis_since(began)
    });
    futures_util::future::join_all(reading).await
}

async fn timed_runs(admin: &Client) -> String {
    let source = harness::upload("spin.c", include_bytes!("spin.c"));
    let request = json!({"team": history::team(0), "problem": "p01", "files": [source]});
    let mut times = Vec::new();
    for _ in 0..TIMED_RUNS {
        let submission = admin
            .post(&format!("{MAIN}/submissions"), request.clone())
            .await;
        let id = submission["id"].as_str().unwrap();
        let front = json!({"action": "move_to_front"});
        admin
            .call("POST", &format!("/api/v1/submissions/{id}/rulings"), front)
            .await;
        let time: Value = admin.judged(id).await["report"]["tests"][0]["time_ms"].take();
        times.push(time.as_u64().unwrap());
    }
    times.sort_unstable();
    format!(
        "median {} ms, from {} to {} ms",
        times[TIMED_RUNS / 2],
        times[0],
        times[TIMED_RUNS - 1]
    )
}

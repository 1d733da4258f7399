//! A contest in progress: verdicts reach the boards, and all teams submit in its last seconds.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::harness::{self, Client, Event, MAIN, Server, eventually};
use crate::history::{self, Passwords, Sources};
use crate::measure::{cpu_time, millis_since, peak_megabytes, row, spread};
use crate::signing_in::sign_in;
use crate::watchers::{BoardWatchers, now_ms};

const EARLIER_SUBMISSIONS_PER_TEAM: usize = 20;
const IDLE: Duration = Duration::from_secs(60);
const LAST_SECONDS: Duration = Duration::from_secs(10);
const VERDICTS_FOLLOWED: usize = 100;
const TIMED_RUNS: usize = 20;

/// A host that has just opened an event with earlier submissions.
async fn open(teams: usize) -> (Server, Event, Passwords) {
    let past = teams * EARLIER_SUBMISSIONS_PER_TEAM;
    let (event, passwords) = history::event(teams);
    history::add_submissions(&event, past, Sources::Alike).await;
    let began = Instant::now();
    let server = event.serve(&[]);
    server.anonymous().get(&format!("{MAIN}/board")).await;
    row(
        &format!("Reopen with {past} submissions, to the first board"),
        format!(
            "{:.0} ms, {:.0} MB",
            millis_since(began),
            peak_megabytes(&server)
        ),
    );
    row(
        "A CPU-bound run's measured time, idle",
        timed_runs(&server.client("admin")).await,
    );
    (server, event, passwords)
}

pub async fn run_idle(teams: usize) {
    let (server, _event, _) = open(teams).await;
    let before = cpu_time(&server);
    tokio::time::sleep(IDLE).await;
    row(
        "CPU used in an idle minute",
        format!("{:.1?}", cpu_time(&server) - before),
    );
}

pub async fn run(teams: usize) {
    let (server, _event, passwords) = open(teams).await;
    let (admin, clients) = (server.client("admin"), sign_in(&server, &passwords).await);
    let watchers = BoardWatchers::connect(&clients).await;
    row(
        &format!("A verdict reaches the boards of {} sockets", 2 * teams),
        follow_verdicts(&admin, &clients, &watchers).await,
    );
    row(
        "The host's peak memory so far",
        format!("{:.0} MB", peak_megabytes(&server)),
    );
    last_seconds(&admin, &clients).await;
    row(
        "The host's peak memory",
        format!("{:.0} MB", peak_megabytes(&server)),
    );
    watchers.disconnect();
    assert!(server.terminate().success());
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

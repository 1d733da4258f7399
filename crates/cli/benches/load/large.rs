//! The jury's work in a usual event, and in one that is ten times as large.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::harness::{self, Client, Event, MAIN, PASSWORD, Server, eventually, program};
use crate::history::{self, Sources};
use crate::measure::{forget_peak, median, millis_since, peak_megabytes};

const USUAL_TEAMS: usize = 100;
const USUAL_SUBMISSIONS: usize = 5000;
const USUAL_TESTS: usize = 500;
const READS: usize = 5;
/// The problems with many tests, each with its `problem.yaml`.
const LONG_PROBLEMS: [(&str, &str); 2] = [
    ("pass-fail", "name: Long\n"),
    ("scored", "name: Long\ntype: scoring\n"),
];
const LISTS: [&str; 10] = [
    "overview",
    "submissions",
    "submissions?verdict=WA&problem=p03",
    "board?kind=jury",
    "teams",
    "balloons",
    "rejudges",
    "statistics",
    "awards",
    "resolver",
];
const EXPORTS: [&str; 7] = [
    "exports/standings.xlsx",
    "exports/submissions.csv",
    "exports/sources.zip",
    "exports/site.zip",
    "exports/sheets.html",
    "exports/certificates.html",
    "package",
];

struct Figure {
    what: String,
    millis: f64,
    megabytes: f64,
}

struct Trial {
    server: Server,
    admin: Client,
    figures: Vec<Figure>,
}

pub async fn run() {
    let (usual, large) = (measure(1).await, measure(10).await);
    println!("\n| A large event | Usual | Ten times | Growth of time |\n|---|---|---|---|");
    for (usual, large) in usual.iter().zip(&large) {
        let [one, ten] =
            [usual, large].map(|it| format!("{:.1} ms, {:.0} MB", it.millis, it.megabytes));
        let growth = large.millis / usual.millis;
        println!("| {} | {one} | {ten} | {growth:.1} |", usual.what);
    }
}

async fn measure(factor: usize) -> Vec<Figure> {
    let (event, _) = history::event(USUAL_TEAMS * factor);
    event.keep_languages(&["c"]);
    for (name, settings) in LONG_PROBLEMS {
        add_long_problem(&event, name, settings, USUAL_TESTS * factor);
    }
    history::add_submissions(&event, USUAL_SUBMISSIONS * factor, Sources::Distinct).await;
    rustix::fs::syncfs(std::fs::File::open(event.path("event")).unwrap()).unwrap();

    let began = Instant::now();
    let server = event.serve(&[]);
    server.anonymous().get(&format!("{MAIN}/board")).await;
    let mut trial = Trial {
        admin: server.client("admin"),
        server,
        figures: Vec::new(),
    };
    trial.note("Start-up, to the first board", millis_since(began));
    let admin = &trial.admin.clone();
    let is_made = async || admin.get("/api/v1/host").await["backup"]["made"].as_i64();
    eventually("the first backup", is_made).await;
    trial.note(
        "Start-up, to the end of the first backup",
        millis_since(began),
    );

    let mut long_submission = String::new();
    for (name, _) in LONG_PROBLEMS {
        long_submission = trial.judge_long_problem(name).await;
    }
    let rejudge = trial.rejudge_everything().await;
    for list in LISTS {
        trial
            .read(&format!("Read `{list}`"), &format!("{MAIN}/{list}"))
            .await;
    }
    trial.read("Read the rejudge", &rejudge).await;
    let similarity = format!("{MAIN}/similarity");
    trial
        .time("Compare all sources", admin.bytes(&similarity))
        .await;
    admin
        .post(&format!("{MAIN}/clock"), json!({"action": "end"}))
        .await;
    let backing_up = admin.post("/api/v1/backups", Value::Null);
    trial
        .time("Back up again, checking every file", backing_up)
        .await;
    let exports = EXPORTS.map(|it| format!("{MAIN}/{it}"));
    for path in exports.iter().map(String::as_str).chain(["/api/v1/export"]) {
        let what = format!("Download `{}`", path.rsplit('/').next().unwrap());
        trial.time(&what, admin.bytes(path)).await;
    }
    trial.open_pages(&long_submission);
    trial.figures
}

fn add_long_problem(event: &Event, name: &str, settings: &str, tests: usize) {
    event.write_package(name);
    event.write(&format!("{name}/problem.yaml"), settings);
    for test in 4..tests {
        event.write(
            &format!("{name}/data/secret/{test}.in"),
            format!("{test}\n"),
        );
        event.write(
            &format!("{name}/data/secret/{test}.ans"),
            format!("{}\n", 2 * test),
        );
    }
    event.ok(&["import", "event", name]);
}

impl Trial {
    fn note(&mut self, what: &str, millis: f64) {
        self.figures.push(Figure {
            what: what.to_owned(),
            millis,
            megabytes: peak_megabytes(&self.server),
        });
        forget_peak(&self.server);
    }

    async fn time<T>(&mut self, what: &str, work: impl Future<Output = T>) -> T {
        let began = Instant::now();
        let result = work.await;
        self.note(what, millis_since(began));
        result
    }

    async fn read(&mut self, what: &str, path: &str) {
        let mut times = Vec::new();
        for _ in 0..READS {
            let began = Instant::now();
            self.admin.bytes(path).await;
            times.push(millis_since(began));
        }
        self.note(what, median(times));
    }

    /// Returns the id of an accepted submission.
    async fn judge_long_problem(&mut self, problem: &str) -> String {
        let admin = &self.admin.clone();
        let judge = async |problem: &str| {
            let files = [harness::upload("right.c", &program("right.c"))];
            let request = json!({"team": history::team(0), "problem": problem, "files": files});
            let submission = admin.post(&format!("{MAIN}/submissions"), request).await;
            wait_for_no_jobs(admin).await;
            submission["id"].as_str().unwrap().to_owned()
        };
        // This leaves the program compiled.
        judge(history::UNTRIED).await;
        let id = self
            .time(&format!("Judge all tests, {problem}"), judge(problem))
            .await;
        assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
        let paths = [
            ("submission", format!("/api/v1/submissions/{id}")),
            ("problem", format!("{MAIN}/problems/{problem}/content")),
        ];
        for (what, path) in paths {
            self.read(&format!("Read the {what}, {problem}"), &path)
                .await;
        }
        id
    }

    /// Every test's result is reused, so this is the host's own share of a rejudge. Returns its path.
    async fn rejudge_everything(&mut self) -> String {
        let admin = &self.admin.clone();
        let start = async |path: &str, request: Value| {
            format!(
                "/api/v1/rejudges/{}",
                admin.post(path, request).await["number"]
            )
        };
        let (rejudges, everything) = (format!("{MAIN}/rejudges"), json!({"selection": {}}));
        let first = self
            .time("Rejudge everything: start", start(&rejudges, everything))
            .await;
        let restart = format!("{first}/restart");
        let path = self
            .time("Start it again", start(&restart, Value::Null))
            .await;
        self.time("Its jobs", wait_for_no_jobs(admin)).await;
        assert_eq!(admin.get(&path).await["rejudge"]["changed"], 0);
        self.time("Apply it", admin.post(&path, json!({"action": "apply"})))
            .await;
        path
    }

    fn open_pages(&mut self, long_submission: &str) {
        let script = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../tests/bench/jury-pages.js"
        );
        let mut node = Command::new("node");
        node.args([script, &self.server.url, PASSWORD, long_submission]);
        let output = node.stderr(Stdio::inherit()).output().unwrap();
        assert!(output.status.success());
        for (page, millis) in serde_json::from_slice::<Vec<(String, f64)>>(&output.stdout).unwrap()
        {
            self.note(&format!("Open the page `{page}`"), millis);
        }
    }
}

async fn wait_for_no_jobs(admin: &Client) {
    // The grader learns of a job a moment after its commit.
    tokio::time::sleep(Duration::from_millis(20)).await;
    let is_empty = async || (admin.get("/api/v1/grader").await["jobs"] == json!([])).then_some(());
    eventually("an empty queue", is_empty).await;
}

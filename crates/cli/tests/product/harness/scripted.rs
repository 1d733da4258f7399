//! Sets up a contest in progress, without waiting for its clock or for judging.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use podium_rules::{ClockAction, Moment, Span};
use podium_store::Store;
use serde_json::{Value, json};

use super::{Client, Event, MAIN, program, zip_of};

/// The Contest API's path of the contest `main`.
pub const ICPC: &str = "/api/contests/main";

/// A submission of a file in `programs/`, in the form that the Contest API takes.
pub fn submission(problem: &str, name: &str) -> Value {
    let data = STANDARD.encode(zip_of(&[(name, &program(name))]));
    json!({"problem_id": problem, "language_id": "c", "files": [{"data": data}]})
}

impl Event {
    /// Starts the contest this long ago, with judging paused. The event must not be open.
    pub async fn start_earlier(&self, elapsed: &str) {
        let elapsed: Span = elapsed.parse().unwrap();
        let store = Store::open(&self.path("event")).await.unwrap();
        let starting = store.write("", move |it| {
            it.pause_judging(true);
            it.now = Moment(it.now.0 - elapsed.0);
            it.move_clock(&"main".parse().unwrap(), ClockAction::Start)
        });
        starting.await.unwrap();
        store.close().await;
    }
}

impl Client {
    /// Adds submissions with given times and verdicts, and returns their ids. Needs an admin.
    /// `script` is a comma-separated list of `team problem time verdict [score]`, with `?` for no
    /// verdict.
    pub async fn add_submissions(&self, script: &str) -> Vec<String> {
        let start = Moment(self.get(MAIN).await["schedule"]["start"].as_i64().unwrap());
        let mut ids = Vec::new();
        for item in script.split(',') {
            let fields: Vec<&str> = item.split_whitespace().collect();
            let mut body = submission(fields[1], "right.c");
            body["team_id"] = fields[0].into();
            body["time"] = (start + fields[2].parse::<Span>().unwrap())
                .to_string()
                .into();
            let created = self.post(&format!("{ICPC}/submissions"), body).await;
            let id = created["id"].as_str().unwrap().to_owned();
            if fields[3] != "?" {
                let score = fields.get(4).map(|it| it.parse::<u32>().unwrap());
                let ruling = json!({"action": "override", "verdict": fields[3], "score": score, "reason": "Seen"});
                self.send_ruling(&id, ruling).await;
            }
            ids.push(id);
        }
        ids
    }

    pub async fn send_ruling(&self, submission: &str, ruling: Value) {
        let path = format!("/api/v1/submissions/{submission}/rulings");
        self.post(&path, ruling).await;
    }

    /// Reads an endpoint of the Contest API.
    pub async fn icpc(&self, endpoint: &str) -> Value {
        self.get(&format!("{ICPC}/{endpoint}")).await
    }
}

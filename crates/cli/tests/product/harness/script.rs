//! Plays a contest without waiting for its clock or its judging.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use podium_rules::{ClockAction, Moment, Span};
use podium_store::Store;
use serde_json::{Value, json};

use super::{Client, Event, MAIN, program, zip_of};

/// The Contest API's routes of the contest that every event has.
pub const ICPC: &str = "/api/contests/main";

/// A file of `programs/`, as the Contest API takes it.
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
    /// For an admin. Each play reads `team problem time verdict [score]`, with `?` for no verdict.
    /// Returns the submissions' ids.
    pub async fn play(&self, plays: &str) -> Vec<String> {
        let start = Moment(self.get(MAIN).await["schedule"]["start"].as_i64().unwrap());
        let mut ids = Vec::new();
        for play in plays.split(',') {
            let words: Vec<&str> = play.split_whitespace().collect();
            let mut body = submission(words[1], "right.c");
            body["team_id"] = words[0].into();
            body["time"] = (start + words[2].parse::<Span>().unwrap())
                .to_string()
                .into();
            let made = self.post(&format!("{ICPC}/submissions"), body).await;
            let id = made["id"].as_str().unwrap().to_owned();
            if words[3] != "?" {
                let score = words.get(4).map(|it| it.parse::<u32>().unwrap());
                let ruling = json!({"action": "override", "verdict": words[3], "score": score, "reason": "Seen"});
                self.rule(&id, ruling).await;
            }
            ids.push(id);
        }
        ids
    }

    pub async fn rule(&self, submission: &str, ruling: Value) {
        let path = format!("/api/v1/submissions/{submission}/rulings");
        self.post(&path, ruling).await;
    }

    /// An endpoint of the Contest API.
    pub async fn icpc(&self, endpoint: &str) -> Value {
        self.get(&format!("{ICPC}/{endpoint}")).await
    }
}

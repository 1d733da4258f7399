//! Shortcuts for the contest `main` and its problem `double`. Most need an admin.

use serde_json::{Value, json};

use super::{Client, MAIN};

impl Client {
    /// A team's record with some changes. `ranking` and `name` are changes to the team itself.
    pub async fn team_record(&self, team: &str, changes: Value) -> Value {
        let records = self.get(&format!("{MAIN}/teams")).await;
        let found = records
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["team"]["id"] == team);
        let mut record = found.unwrap().clone();
        for (key, value) in changes.as_object().unwrap().clone() {
            match key.as_str() {
                "ranking" | "name" => record["team"][key] = value,
                _ => record[key] = value,
            }
        }
        record
    }

    pub async fn edit_team(&self, team: &str, changes: Value) {
        let record = self.team_record(team, changes).await;
        self.ok("PUT", &format!("{MAIN}/teams/{team}"), record)
            .await;
    }

    pub async fn edit_problem(&self, edit: Value) {
        let path = format!("{MAIN}/problems/double/content");
        let base = self.get(&path).await["version"].take();
        self.post(&path, json!({"base": base, "edits": [edit]}))
            .await;
    }

    /// Replaces a test's expected answer. The sample is test 0.
    pub async fn replace_answer(&self, index: usize, answer: &'static str) {
        let stored = self.request("POST", "/api/v1/blobs").body(answer).send();
        let answer: Value = stored.await.unwrap().json().await.unwrap();
        self.edit_problem(json!({"kind": "mend_test", "index": index, "answer": answer}))
            .await;
    }

    /// Makes the secret tests the subtasks `1`, `2` and `3`, of 10 points each.
    pub async fn divide_into_subtasks(&self) {
        let groups = [1, 2, 3].map(|test| {
            json!({"name": test.to_string(), "points": 10, "members": [{"test": {"test": test, "weight": 10}}]})
        });
        self.edit_problem(json!({"kind": "scoring", "scoring": {"groups": groups}}))
            .await;
    }

    pub async fn set_points(&self, points: u32) {
        let mut settings =
            self.get(&format!("{MAIN}/problems")).await[0]["jury"]["settings"].take();
        settings["points"] = points.into();
        self.ok("PUT", &format!("{MAIN}/problems/double"), settings)
            .await;
    }

    /// Starts a team or a shift, or does anything else to the sittings.
    pub async fn arrange(&self, action: Value) {
        self.post(&format!("{MAIN}/sittings"), action).await;
    }

    /// The audit log's entries whose action begins with `prefix`, oldest first.
    pub async fn audited(&self, prefix: &str) -> Vec<String> {
        let log = self.get("/api/v1/audit").await;
        let lines = log.as_array().unwrap().iter().rev().map(|it| {
            let [action, by, detail] =
                ["action", "by", "detail"].map(|key| it[key].as_str().unwrap());
            format!("{action} by {by}: {detail}")
        });
        lines.filter(|it| it.starts_with(prefix)).collect()
    }

    pub async fn finalize(&self) {
        self.ok("PUT", &format!("{MAIN}/final"), Value::Null).await;
    }

    /// One field of each row of the public board, keyed by team. Any client may call this.
    pub async fn board_column(&self, field: &str) -> Value {
        let board = self.get(&format!("{MAIN}/board")).await;
        let rows = board["rows"].as_array().unwrap().iter();
        rows.map(|row| (row["team"].as_str().unwrap(), row[field].clone()))
            .collect()
    }

    /// Submits a file of `programs/` to `double`, waits for the verdict, and returns the
    /// submission's id. Needs a team.
    pub async fn submit_and_wait(&self, name: &str) -> String {
        let id = self.submit("double", name).await;
        self.judged(&id).await;
        id
    }
}

//! An HTTP client for one user, with shortcuts for common requests.

use std::io::{Cursor, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use reqwest::header::{AUTHORIZATION, COOKIE, HeaderMap, SET_COOKIE};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use super::{MAIN, Socket, TIMEOUT, eventually, program};

#[derive(Clone)]
pub struct Client {
    pub url: String,
    pub headers: HeaderMap,
    http: reqwest::Client,
}

/// A file in the form that the API takes.
pub fn upload(name: &str, content: &[u8]) -> Value {
    json!({"name": name, "data": STANDARD.encode(content)})
}

pub fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

impl Client {
    pub fn new(url: &str) -> Self {
        Self::at_machine(url, None)
    }

    /// With `machine`, the client connects from the loopback address that ends in that number.
    pub fn at_machine(url: &str, machine: Option<u8>) -> Self {
        let http = reqwest::Client::builder().no_proxy().timeout(TIMEOUT);
        let http = http.local_address(machine.map(|it| [127, 0, 0, it].into()));
        // The server closes idle connections, and a request must not race with that.
        let http = http.pool_idle_timeout(std::time::Duration::from_secs(5));
        Self {
            url: url.to_owned(),
            headers: HeaderMap::new(),
            http: http
                .redirect(reqwest::redirect::Policy::none())
                .build()
                .unwrap(),
        }
    }

    pub fn with_basic_auth(mut self, username: &str, password: &str) -> Self {
        let credentials = STANDARD.encode(format!("{username}:{password}"));
        self.headers.insert(
            AUTHORIZATION,
            format!("Basic {credentials}").parse().unwrap(),
        );
        self
    }

    /// Posts `body`, and keeps the cookie of the response, as a browser would.
    pub async fn with_cookie_from(mut self, path: &str, body: Value) -> Self {
        let response = self.request("POST", path).json(&body).send().await.unwrap();
        assert_eq!(response.status(), 204, "{path} {body}");
        let cookie = response.headers()[SET_COOKIE].to_str().unwrap();
        self.headers
            .insert(COOKIE, cookie.split(';').next().unwrap().parse().unwrap());
        self
    }

    pub fn request(&self, method: &str, path: &str) -> RequestBuilder {
        let method = Method::from_bytes(method.as_bytes()).unwrap();
        let request = self.http.request(method, format!("{}{path}", self.url));
        request.headers(self.headers.clone())
    }

    /// Returns the status and the body. A body that is not JSON is returned as a JSON string. A
    /// null `body` is not sent.
    pub async fn call(&self, method: &str, path: &str, body: Value) -> (u16, Value) {
        let request = self.request(method, path);
        let request = if body.is_null() {
            request
        } else {
            request.json(&body)
        };
        let response = request.send().await.unwrap();
        let (status, bytes) = (response.status().as_u16(), response.bytes().await.unwrap());
        let json = serde_json::from_slice(&bytes);
        (
            status,
            json.unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into()),
        )
    }

    /// The body of a request that must succeed.
    pub async fn ok(&self, method: &str, path: &str, body: Value) -> Value {
        let (status, answer) = self.call(method, path, body).await;
        assert!(
            (200..300).contains(&status),
            "{method} {path} gave {status}: {answer}"
        );
        answer
    }

    pub async fn get(&self, path: &str) -> Value {
        self.ok("GET", path, Value::Null).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Value {
        self.ok("POST", path, body).await
    }

    /// The code and the message of a request that must be refused.
    pub async fn refused(&self, method: &str, path: &str, body: Value) -> String {
        let (status, answer) = self.call(method, path, body).await;
        assert!(status >= 400, "{method} {path} gave {status}: {answer}");
        format!(
            "{}: {}",
            answer["code"].as_str().unwrap(),
            answer["message"].as_str().unwrap()
        )
    }

    pub async fn bytes(&self, path: &str) -> Vec<u8> {
        let response = self.request("GET", path).send().await.unwrap();
        assert_eq!(response.status(), 200, "{path}");
        response.bytes().await.unwrap().into()
    }

    /// Submits a file of `programs/`, and returns the submission's id.
    pub async fn submit(&self, problem: &str, name: &str) -> String {
        let body = json!({"problem": problem, "files": [upload(name, &program(name))]});
        let submission = self.post(&format!("{MAIN}/submissions"), body).await;
        submission["id"].as_str().unwrap().to_owned()
    }

    /// Waits until a submission is judged, and returns its details.
    pub async fn judged(&self, id: &str) -> Value {
        let poll = async || {
            let details = self.get(&format!("/api/v1/submissions/{id}")).await;
            (details["submission"]["stage"] == "judged").then_some(details)
        };
        eventually("a verdict", poll).await
    }

    pub async fn verdict(&self, id: &str) -> Value {
        self.judged(id).await["submission"]["verdict"].clone()
    }

    /// Waits until a background task has ended, and returns it.
    pub async fn wait_for_task(&self, task: &Value) -> Value {
        let poll = async || {
            let task = self.get(&format!("/api/v1/tasks/{}", task["number"])).await;
            (task["state"] != "waiting" && task["state"] != "running").then_some(task)
        };
        eventually("a task", poll).await
    }

    /// All submissions, newest first. Needs a judge.
    pub async fn submissions(&self) -> Value {
        let path = format!("{MAIN}/submissions?limit=5000");
        self.get(&path).await["submissions"].take()
    }

    /// Waits until the grader's status meets a condition, and returns the status. Needs a judge.
    pub async fn wait_for_grader(&self, what: &str, is_met: impl Fn(&Value) -> bool) -> Value {
        eventually(what, async || {
            Some(self.get("/api/v1/grader").await).filter(&is_met)
        })
        .await
    }

    /// Needs a judge. A long queue on a busy machine may take any time, so the timeout restarts
    /// whenever the queue gets shorter.
    pub async fn wait_for_empty_queue(&self) {
        let length = |status: &Value| -> u64 {
            let queues = status["queues"].as_array().unwrap().iter();
            let counts = queues.flat_map(|it| [&it["waiting"], &it["running"]]);
            counts.map(|it| it.as_u64().unwrap()).sum()
        };
        let mut status = self.get("/api/v1/grader").await;
        while status["jobs"] != json!([]) {
            let (what, before) = (format!("a shorter queue than {status}"), length(&status));
            status = self.wait_for_grader(&what, |it| length(it) < before).await;
        }
    }

    /// Waits until a submission is judged, and returns the verdicts of all its judgements, oldest
    /// first. Needs a judge.
    pub async fn verdicts(&self, id: &str) -> Value {
        super::pluck(&self.judged(id).await["judgements"], "verdict")
    }

    /// Waits for an alarm that contains this text. Needs a judge.
    pub async fn wait_for_alarm(&self, text: &str) {
        let poll = async || {
            self.get("/api/v1/alarms")
                .await
                .to_string()
                .contains(text)
                .then_some(())
        };
        eventually(text, poll).await;
    }

    /// Starts a rejudge, waits for all its jobs, and returns its path and details. Needs a judge.
    pub async fn rejudge(&self, request: Value) -> (String, Value) {
        let started = self.post(&format!("{MAIN}/rejudges"), request).await;
        let path = format!("/api/v1/rejudges/{}", started["number"]);
        let poll = async || Some(self.get(&path).await).filter(|it| it["rejudge"]["pending"] == 0);
        let details = eventually("the rejudge", poll).await;
        (path, details)
    }

    /// Lets other machines join, and returns the join code. Needs an admin.
    pub async fn join_code(&self) -> String {
        let switch = json!({"is_enabled": true});
        let status = self.ok("PUT", "/api/v1/machines", switch).await;
        let code = status["join_codes"][0].as_str();
        code.unwrap_or_else(|| panic!("{status}")).to_owned()
    }

    /// Performs a clock action. Needs an admin.
    pub async fn clock(&self, action: Value) {
        self.post(&format!("{MAIN}/clock"), action).await;
    }

    /// Changes some of the contest's settings. Needs an admin.
    pub async fn change_settings(&self, changes: Value) {
        let mut settings = self.get(MAIN).await["settings"].clone();
        settings
            .as_object_mut()
            .unwrap()
            .extend(changes.as_object().unwrap().clone());
        self.ok("PUT", MAIN, settings).await;
    }

    pub async fn socket(&self) -> Socket {
        Socket::connect(self).await
    }
}

//! A loopback server that plays an event feed, and serves the submissions' zips.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

use crate::harness::{program, zip_of};

/// `reader`, with the password `sesame`.
const AUTHORIZATION: &str = "authorization: Basic cmVhZGVyOnNlc2FtZQ==";
pub const CONTEST: &str = "/api/contests/cup";

#[derive(Default)]
pub struct Script {
    /// Events have `op`, as in release 2020-03.
    pub is_old: bool,
    pub events: Vec<Value>,
    /// By path.
    pub files: HashMap<String, Vec<u8>>,
    pub redirects: HashMap<String, String>,
    /// Each connection breaks off in the middle of the event after this many.
    pub breaks_after: Option<usize>,
    /// Raising this ends the open feeds, and makes the earlier tokens unknown.
    pub generation: usize,
    /// The path and query of each request.
    pub requests: Vec<String>,
}

#[derive(Clone)]
pub struct OtherSystem {
    pub origin: String,
    script: Arc<Mutex<Script>>,
}

impl Script {
    /// `Null` deletes the object.
    pub fn tell(&mut self, kind: &str, id: &str, mut data: Value) {
        let operation = if data.is_null() { "delete" } else { "create" };
        if data.is_object() || self.is_old {
            data["id"] = id.into();
        }
        self.events.push(match self.is_old {
            true => json!({"type": kind, "op": operation, "data": data}),
            false => {
                json!({"type": kind, "id": Some(id).filter(|it| !it.is_empty()), "data": data})
            }
        });
    }

    /// A submission at minute `id`, of a program in `programs/`. `fields` replace the usual ones.
    pub fn submit(&mut self, id: u32, team: &str, source: &str, fields: Value) {
        let mut data = json!({
            "team_id": team, "problem_id": "double", "language_id": "c",
            "contest_time": format!("0:{id:02}:00.000"),
            "files": [{"href": format!("contests/cup/submissions/{id}/files")}],
        });
        data.as_object_mut()
            .unwrap()
            .extend(fields.as_object().cloned().unwrap_or_default());
        self.tell("submissions", &id.to_string(), data);
        let zip = zip_of(&[(source, &program(source))]);
        self.files
            .insert(format!("{CONTEST}/submissions/{id}/files"), zip);
    }

    pub fn judge(&mut self, submission: u32, verdict: &str) -> String {
        let id = format!("j{}", self.events.len());
        let mut data = json!({"submission_id": submission.to_string()});
        self.tell("judgements", &id, data.clone());
        (data["judgement_type_id"], data["max_run_time"]) = (verdict.into(), 0.25.into());
        self.tell("judgements", &id, data);
        id
    }

    fn token(&self, index: usize) -> String {
        format!("g{}-{index}", self.generation)
    }

    fn line(&self, index: usize) -> Option<String> {
        let mut event = self.events.get(index)?.clone();
        event[if self.is_old { "id" } else { "token" }] = self.token(index).into();
        Some(format!("{event}\n"))
    }
}

impl OtherSystem {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let system = Self {
            origin: format!("http://{}", listener.local_addr().unwrap()),
            script: Arc::default(),
        };
        let serving = system.clone();
        tokio::spawn(async move {
            while let Ok((socket, _)) = listener.accept().await {
                tokio::spawn(serving.clone().answer(socket));
            }
        });
        system
    }

    pub fn script(&self) -> MutexGuard<'_, Script> {
        self.script.lock().unwrap()
    }

    async fn answer(self, mut socket: TcpStream) -> std::io::Result<()> {
        let (mut head, mut reader) = (String::new(), BufReader::new(&mut socket));
        while reader.read_line(&mut head).await? > 2 {}
        let target = head.split(' ').nth(1).unwrap_or_default().to_owned();
        let (path, query) = target.split_once('?').unwrap_or((&target, ""));
        let (first, file, redirect) = {
            let mut script = self.script();
            script.requests.push(target.clone());
            let parameter = if script.is_old {
                "since_id"
            } else {
                "since_token"
            };
            let is_named = |it: &usize| query == format!("{parameter}={}", script.token(*it));
            let after = (0..script.events.len()).find(is_named).map(|it| it + 1);
            let first = after.or(query.is_empty().then_some(0));
            (
                first,
                script.files.get(path).cloned(),
                script.redirects.get(path).cloned(),
            )
        };
        let (status, body) = match (first, file, redirect) {
            _ if !head.contains(AUTHORIZATION) => ("401 Unauthorized".to_owned(), Vec::new()),
            (_, _, Some(target)) => (format!("302 Found\r\nLocation: {target}"), Vec::new()),
            (Some(first), ..) if path == format!("{CONTEST}/event-feed") => {
                return self.play(socket, first).await;
            }
            (None, ..) => ("400 Bad Request".to_owned(), Vec::new()),
            (_, Some(file), _) => ("200 OK".to_owned(), file),
            _ => ("404 Not Found".to_owned(), Vec::new()),
        };
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n",
            body.len()
        );
        socket.write_all(&[head.as_bytes(), &body].concat()).await
    }

    async fn play(&self, mut socket: TcpStream, first: usize) -> std::io::Result<()> {
        socket
            .write_all(b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n")
            .await?;
        let (generation, mut next) = (self.script().generation, first);
        loop {
            let (line, breaks) = match &*self.script() {
                script if script.generation != generation => return Ok(()),
                script => (script.line(next), script.breaks_after == Some(next - first)),
            };
            let text = match &line {
                Some(line) if breaks => &line[..line.len() / 2],
                Some(line) => line,
                None => "\n",
            };
            socket
                .write_all(format!("{:x}\r\n{text}\r\n", text.len()).as_bytes())
                .await?;
            match line {
                Some(_) if breaks => return Ok(()),
                Some(_) => next += 1,
                None => tokio::time::sleep(Duration::from_millis(50)).await,
            }
        }
    }
}

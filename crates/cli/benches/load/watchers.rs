//! Two sockets for each team, all watching the public board.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use futures_util::{SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::task::JoinHandle;
use tokio_tungstenite::connect_async_with_config;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::client::IntoClientRequest;
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;

use crate::harness::Client;

/// For each revision, its message and when it reached each socket.
type Arrivals = Arc<Mutex<BTreeMap<u64, (String, Vec<f64>)>>>;

pub struct BoardWatchers {
    arrivals: Arrivals,
    sockets: Vec<JoinHandle<()>>,
}

pub fn now_ms() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs_f64() * 1000.0
}

impl BoardWatchers {
    pub async fn connect(clients: &[Client]) -> Self {
        let (arrivals, mut sockets) = (Arrivals::default(), Vec::new());
        for client in clients.iter().chain(clients) {
            sockets.push(watch(client, arrivals.clone()).await);
        }
        Self { arrivals, sockets }
    }

    /// The size of the message that showed this team's solve of the first problem, and its arrival
    /// times. `None` until the message has reached every socket.
    pub fn first_solve_of(&self, team: &Value) -> Option<(usize, Vec<f64>)> {
        let shows = |text: &str| {
            let message: Value = serde_json::from_str(text).unwrap();
            let mut rows = message["rows"].as_array().unwrap().iter();
            rows.any(|row| row["team"] == *team && row["cells"]["0"]["solved"] == true)
        };
        let arrivals = self.arrivals.lock().unwrap();
        let (text, times) = arrivals.values().find(|(text, _)| shows(text))?;
        (times.len() == self.sockets.len()).then(|| (text.len(), times.clone()))
    }

    pub fn disconnect(self) {
        assert!(
            self.sockets.iter().all(|it| !it.is_finished()),
            "a socket was dropped"
        );
        self.sockets.iter().for_each(JoinHandle::abort);
    }
}

async fn watch(client: &Client, arrivals: Arrivals) -> JoinHandle<()> {
    let url = client.url.replace("http", "ws") + "/api/v1/live";
    let mut request = url.into_client_request().unwrap();
    request.headers_mut().extend(client.headers.clone());
    let config = WebSocketConfig::default().read_buffer_size(8192);
    let mut socket = connect_async_with_config(request, Some(config), true)
        .await
        .unwrap()
        .0;
    let boards = json!({"type": "watch_boards", "boards": [{"contest": "main", "kind": "public"}]});
    socket
        .send(Message::text(boards.to_string()))
        .await
        .unwrap();
    while !socket
        .next()
        .await
        .unwrap()
        .unwrap()
        .to_text()
        .unwrap()
        .contains("revision")
    {}
    tokio::spawn(async move {
        while let Some(Ok(Message::Text(text))) = socket.next().await {
            // Parsing every message at every socket would take CPU time from the host.
            if let Some((_, rest)) = text
                .split_once("\"revision\":")
                .filter(|_| text.starts_with("{\"type\":\"rows\""))
            {
                let revision = rest[..rest.find(',').unwrap()].parse().unwrap();
                let mut arrivals = arrivals.lock().unwrap();
                let (_, times) = arrivals
                    .entry(revision)
                    .or_insert_with(|| (text.to_string(), Vec::new()));
                times.push(now_ms());
            }
        }
    })
}

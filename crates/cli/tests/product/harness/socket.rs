//! A WebSocket client for the server's live updates.

use futures_util::{SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::net::TcpStream;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::client::IntoClientRequest;
use tokio_tungstenite::{MaybeTlsStream, WebSocketStream, connect_async};

use super::{Client, TIMEOUT};

pub struct Socket {
    stream: WebSocketStream<MaybeTlsStream<TcpStream>>,
    /// Every message that has been read.
    pub received: Vec<Value>,
}

impl Socket {
    /// Returns once the server has sent its first clock message.
    pub(super) async fn connect(client: &Client) -> Self {
        let url = client.url.replace("http", "ws") + "/api/v1/live";
        let mut request = url.into_client_request().unwrap();
        request.headers_mut().extend(client.headers.clone());
        let stream = connect_async(request).await.unwrap().0;
        let mut socket = Self {
            stream,
            received: Vec::new(),
        };
        socket.next_of("clock").await;
        socket
    }

    pub async fn send(&mut self, message: Value) {
        self.stream
            .send(Message::text(message.to_string()))
            .await
            .unwrap();
    }

    /// Follows a board of the contest `main`, and returns the answer: `board` or `refused`.
    pub async fn watch(&mut self, kind: &str) -> Value {
        let boards = [json!({"contest": "main", "kind": kind})];
        self.send(json!({"type": "watch_boards", "boards": boards}))
            .await;
        self.until(|it| it["type"] == "board" || it["type"] == "refused")
            .await
    }

    pub async fn next_of(&mut self, kind: &str) -> Value {
        self.until(|message| message["type"] == kind).await
    }

    pub async fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let reading = async {
            loop {
                let text = self
                    .stream
                    .next()
                    .await
                    .unwrap()
                    .unwrap()
                    .into_text()
                    .unwrap();
                let message: Value = serde_json::from_str(&text).unwrap();
                self.received.push(message.clone());
                if is_wanted(&message) {
                    return message;
                }
            }
        };
        let read = tokio::time::timeout(TIMEOUT, reading).await;
        read.unwrap_or_else(|_| panic!("the message did not come; received {:#?}", self.received))
    }
}

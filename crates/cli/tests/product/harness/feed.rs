//! A reader of the Contest API's event feed.

use std::collections::VecDeque;

use serde_json::Value;

use super::{Client, ICPC};

/// An open event feed.
pub struct Feed {
    response: reqwest::Response,
    unread: VecDeque<u8>,
}

impl Client {
    pub async fn follow(&self, query: &str) -> Feed {
        let request = self.request("GET", &format!("{ICPC}/event-feed?{query}"));
        let response = request.send().await.unwrap();
        assert_eq!(response.status(), 200, "{query}");
        Feed {
            response,
            unread: VecDeque::new(),
        }
    }

    /// The feed's events so far, after `token` unless that is empty.
    pub async fn events(&self, token: &str) -> Vec<Value> {
        let mut feed = self
            .follow(&format!("stream=false&since_token={token}"))
            .await;
        let mut events = Vec::new();
        while let Some(event) = feed.next().await {
            events.push(event);
        }
        events
    }
}

impl Feed {
    /// The next event, or `None` once the server has ended the feed.
    pub async fn next(&mut self) -> Option<Value> {
        loop {
            match self.unread.iter().position(|&byte| byte == b'\n') {
                Some(0) => drop(self.unread.pop_front()),
                Some(end) => {
                    let line: Vec<u8> = self.unread.drain(..end).collect();
                    return Some(serde_json::from_slice(&line).unwrap());
                }
                None => self.unread.extend(self.response.chunk().await.unwrap()?),
            }
        }
    }

    pub async fn next_of(&mut self, kind: &str) -> Value {
        loop {
            let event = self.next().await.expect("the feed ended");
            if event["type"] == kind {
                return event;
            }
        }
    }
}

//! Everyone who is connected.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::time::Duration;

use axum::extract::ws::Utf8Bytes;
use podium_store::{Role, State};
use tokio::sync::{broadcast, mpsc};

use super::messages::WatchedBoard;
use super::{ServerMessage, Topic};
use crate::app::lock;
use crate::auth::Caller;

/// A listener that falls this far behind is dropped. It reconnects, and fetches what it missed.
const MAX_BACKLOG: usize = 2048;

/// About four times what one write to a socket costs.
const REST_PER_LISTENER: Duration = Duration::from_micros(60);
const LONGEST_REST: Duration = Duration::from_secs(1);

/// Something to tell the organizer outside the window.
#[derive(Clone, Debug)]
pub struct Notice {
    pub title: String,
    pub text: String,
}

pub struct Listener {
    pub caller: Caller,
    pub boards: Vec<WatchedBoard>,
    pub watches_grader: bool,
    outbox: mpsc::Sender<Utf8Bytes>,
}

pub struct Hub {
    listeners: Mutex<HashMap<u64, Listener>>,
    last_id: AtomicU64,
    count: AtomicU32,
    notices: broadcast::Sender<Notice>,
}

impl Default for Hub {
    fn default() -> Self {
        Self {
            listeners: Mutex::default(),
            last_id: AtomicU64::default(),
            count: AtomicU32::default(),
            notices: broadcast::Sender::new(16),
        }
    }
}

impl ServerMessage {
    pub fn text(&self) -> Utf8Bytes {
        serde_json::to_string(self).unwrap_or_default().into()
    }
}

impl Hub {
    pub fn join(&self, caller: Caller) -> (u64, mpsc::Receiver<Utf8Bytes>) {
        let id = self.last_id.fetch_add(1, Ordering::Relaxed);
        let (outbox, messages) = mpsc::channel(MAX_BACKLOG);
        let listener = Listener {
            caller,
            boards: Vec::new(),
            watches_grader: false,
            outbox,
        };
        lock(&self.listeners).insert(id, listener);
        self.count.fetch_add(1, Ordering::Relaxed);
        (id, messages)
    }

    pub fn leave(&self, id: u64) {
        lock(&self.listeners).remove(&id);
        self.count.fetch_sub(1, Ordering::Relaxed);
    }

    /// How long a socket waits after a write. What comes meanwhile shares the next one, so that
    /// writing takes a bounded share of the processor however many listen.
    pub fn rest(&self) -> Duration {
        (REST_PER_LISTENER * self.count.load(Ordering::Relaxed)).min(LONGEST_REST)
    }

    pub fn edit(&self, id: u64, edit: impl FnOnce(&mut Listener)) {
        lock(&self.listeners).get_mut(&id).map(edit);
    }

    pub fn has(&self, is_meant: impl Fn(&Listener) -> bool) -> bool {
        lock(&self.listeners).values().any(is_meant)
    }

    pub fn send(&self, message: &ServerMessage, is_meant: impl Fn(&Listener) -> bool) {
        let text = message.text();
        lock(&self.listeners)
            .retain(|_, it| !is_meant(it) || it.outbox.try_send(text.clone()).is_ok());
    }

    /// To everyone with at least this role.
    pub fn send_to(&self, least: Role, message: &ServerMessage) {
        self.send(message, |it| it.caller.has_role(least));
    }

    pub fn changed(&self, least: Role, topic: Topic) {
        self.send_to(least, &ServerMessage::Changed { topic });
    }

    /// Takes from each listener what it may no longer have.
    pub fn review(&self, state: &State) {
        lock(&self.listeners).retain(|_, listener| {
            let Listener { caller, boards, .. } = listener;
            boards.retain(|it| {
                caller
                    .viewer()
                    .check_sees_board(state, &it.contest, it.kind)
                    .is_ok()
            });
            let stays = caller
                .user
                .as_ref()
                .is_none_or(|user| user.is_current(state));
            if !stays {
                let _ = listener.outbox.try_send(ServerMessage::SignedOut.text());
            }
            stays
        });
    }

    pub fn notify(&self, title: impl Into<String>, text: impl Into<String>) {
        let (title, text) = (title.into(), text.into());
        let _ = self.notices.send(Notice { title, text });
    }

    pub fn notices(&self) -> broadcast::Receiver<Notice> {
        self.notices.subscribe()
    }
}

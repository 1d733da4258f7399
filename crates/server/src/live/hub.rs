//! The connected sockets, and sending messages to them.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::time::Duration;

use axum::extract::ws::Utf8Bytes;
use parking_lot::Mutex;
use podium_contest::{Role, State};
use podium_rules::Moment;
use tokio::sync::{broadcast, mpsc};

use super::{ServerMessage, Topic, WatchedBoard};
use crate::auth::Caller;

/// A subscriber that falls this far behind is dropped. It reconnects, and fetches what it missed.
const MAX_BACKLOG: usize = 2048;

/// About four times what one write to a socket costs.
const WRITE_DELAY_PER_SOCKET: Duration = Duration::from_micros(60);
const MAX_WRITE_DELAY: Duration = Duration::from_secs(1);

/// A desktop notification for the organizer.
#[derive(Clone, Debug)]
pub struct Notice {
    pub title: String,
    pub text: String,
}

pub struct Subscriber {
    pub caller: Caller,
    pub boards: Vec<WatchedBoard>,
    pub watches_grader: bool,
    sender: mpsc::Sender<Utf8Bytes>,
}

pub struct Hub {
    subscribers: Mutex<HashMap<u64, Subscriber>>,
    last_id: AtomicU64,
    count: AtomicU32,
    notices: broadcast::Sender<Notice>,
}

impl Default for Hub {
    fn default() -> Self {
        Self {
            subscribers: Mutex::default(),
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
        let (sender, messages) = mpsc::channel(MAX_BACKLOG);
        let subscriber = Subscriber {
            caller,
            boards: Vec::new(),
            watches_grader: false,
            sender,
        };
        self.subscribers.lock().insert(id, subscriber);
        self.count.fetch_add(1, Ordering::Relaxed);
        (id, messages)
    }

    pub fn leave(&self, id: u64) {
        self.subscribers.lock().remove(&id);
        self.count.fetch_sub(1, Ordering::Relaxed);
    }

    /// How long a socket waits after a write. Messages that come meanwhile share the next write,
    /// so that writing takes a bounded share of the processor however many sockets there are.
    pub fn write_delay(&self) -> Duration {
        (WRITE_DELAY_PER_SOCKET * self.count.load(Ordering::Relaxed)).min(MAX_WRITE_DELAY)
    }

    pub fn edit(&self, id: u64, edit: impl FnOnce(&mut Subscriber)) {
        self.subscribers.lock().get_mut(&id).map(edit);
    }

    pub fn has(&self, is_recipient: impl Fn(&Subscriber) -> bool) -> bool {
        self.subscribers.lock().values().any(is_recipient)
    }

    pub fn send(&self, message: &ServerMessage, is_recipient: impl Fn(&Subscriber) -> bool) {
        let text = message.text();
        self.subscribers
            .lock()
            .retain(|_, it| !is_recipient(it) || it.sender.try_send(text.clone()).is_ok());
    }

    /// Sends to everyone with at least this role.
    pub fn send_to(&self, least: Role, message: &ServerMessage) {
        self.send(message, |it| it.caller.has_role(least));
    }

    pub fn changed(&self, least: Role, topic: Topic) {
        self.send_to(least, &ServerMessage::Changed { topic });
    }

    /// Unsubscribes each socket from the boards that its caller may not see, and closes the sockets
    /// whose sessions have ended, or whose accounts now belong to another machine.
    pub fn recheck_access(&self, state: &State, now: Moment) {
        self.subscribers.lock().retain(|_, subscriber| {
            let Subscriber { caller, boards, .. } = subscriber;
            boards.retain(|it| {
                caller
                    .viewer()
                    .check_reads_board(state, &it.contest, it.kind, now)
                    .is_ok()
            });
            let stays = caller.is_current(state, now);
            if !stays {
                let _ = subscriber.sender.try_send(ServerMessage::SignedOut.text());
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

//! The connected sockets, and sending messages to them.
//!
//! A message for the jury or for one team is written at once. One that may be for everyone waits
//! for the next round of [`Hub::deliver`], since a write to every socket is the costliest thing that
//! the host does for a verdict.

use std::collections::BTreeMap;
use std::ops::RangeBounds;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use axum::extract::ws::Utf8Bytes;
use parking_lot::Mutex;
use podium_contest::{Role, State};
use podium_rules::{Moment, TeamId};
use tokio::sync::{Notify, broadcast};

use super::{Outbox, ServerMessage, Topic, WatchedBoard};
use crate::auth::Caller;

/// A round lets requests in after this many sockets.
const SOCKETS_PER_TURN: usize = 32;
/// After a round the hub rests for as long as the round took, up to this.
const MAX_REST: Duration = Duration::from_millis(40);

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
    outbox: Arc<Outbox>,
}

/// Its order keeps the sockets of one role, and of one team, together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SocketId {
    role: Option<Role>,
    team: Option<TeamId>,
    number: u64,
}

pub struct Hub {
    subscribers: Mutex<BTreeMap<SocketId, Subscriber>>,
    last_number: AtomicU64,
    round_is_due: Notify,
    notices: broadcast::Sender<Notice>,
}

impl Default for Hub {
    fn default() -> Self {
        Self {
            subscribers: Mutex::default(),
            last_number: AtomicU64::default(),
            round_is_due: Notify::new(),
            notices: broadcast::Sender::new(16),
        }
    }
}

impl Drop for Subscriber {
    fn drop(&mut self) {
        self.outbox.close();
    }
}

impl SocketId {
    fn first_of(role: Role, team: Option<&TeamId>) -> Self {
        Self {
            role: Some(role),
            team: team.cloned(),
            number: 0,
        }
    }
}

impl ServerMessage {
    pub fn text(&self) -> Utf8Bytes {
        serde_json::to_string(self).unwrap_or_default().into()
    }
}

impl Hub {
    pub fn join(&self, caller: Caller) -> (SocketId, Arc<Outbox>) {
        let id = SocketId {
            role: caller.user.as_ref().map(|it| it.role),
            team: caller.team().cloned(),
            number: self.last_number.fetch_add(1, Ordering::Relaxed),
        };
        let outbox = Arc::<Outbox>::default();
        let subscriber = Subscriber {
            caller,
            boards: Vec::new(),
            watches_grader: false,
            outbox: outbox.clone(),
        };
        self.subscribers.lock().insert(id.clone(), subscriber);
        (id, outbox)
    }

    pub fn leave(&self, id: &SocketId) {
        self.subscribers.lock().remove(id);
    }

    /// Has the sockets write what [`Self::send`] has left for them, in rounds. All messages that
    /// come before a socket's turn share one write.
    pub async fn deliver(self: Arc<Self>) {
        loop {
            self.round_is_due.notified().await;
            let began = Instant::now();
            let outboxes =
                Vec::from_iter(self.subscribers.lock().values().map(|it| it.outbox.clone()));
            for turn in outboxes.chunks(SOCKETS_PER_TURN) {
                let waiting = turn.iter().filter(|it| !it.is_empty());
                waiting.for_each(|it| it.wake());
                tokio::task::yield_now().await;
            }
            tokio::time::sleep(began.elapsed().min(MAX_REST)).await;
        }
    }

    pub fn edit(&self, id: &SocketId, edit: impl FnOnce(&mut Subscriber)) {
        self.subscribers.lock().get_mut(id).map(edit);
    }

    pub fn has(&self, is_recipient: impl Fn(&Subscriber) -> bool) -> bool {
        self.subscribers.lock().values().any(is_recipient)
    }

    /// Sends with the next round.
    pub fn send(&self, message: &ServerMessage, is_recipient: impl Fn(&Subscriber) -> bool) {
        let text = message.text();
        let subscribers = self.subscribers.lock();
        for subscriber in subscribers.values().filter(|it| is_recipient(it)) {
            subscriber.outbox.add(&text);
        }
        self.round_is_due.notify_one();
    }

    /// Sends to everyone with at least this role.
    pub fn send_to(&self, least: Role, message: &ServerMessage) {
        match least {
            Role::Team => self.send(message, |it| it.caller.has_role(least)),
            _ => self.send_at_once(SocketId::first_of(least, None).., message, |_| true),
        }
    }

    pub fn send_to_team(&self, team: &TeamId, message: &ServerMessage) {
        let first = SocketId::first_of(Role::Team, Some(team));
        let last = SocketId {
            number: u64::MAX,
            ..first.clone()
        };
        self.send_at_once(first..=last, message, |_| true);
    }

    pub fn send_to_grader_watchers(&self, message: &ServerMessage) {
        let judges = SocketId::first_of(Role::Judge, None)..;
        self.send_at_once(judges, message, |it| it.watches_grader);
    }

    fn send_at_once(
        &self,
        sockets: impl RangeBounds<SocketId>,
        message: &ServerMessage,
        is_recipient: impl Fn(&Subscriber) -> bool,
    ) {
        let text = message.text();
        let subscribers = self.subscribers.lock();
        for (_, subscriber) in subscribers.range(sockets).filter(|it| is_recipient(it.1)) {
            subscriber.outbox.add(&text);
            subscriber.outbox.wake();
        }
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
                subscriber.outbox.add(&ServerMessage::SignedOut.text());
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

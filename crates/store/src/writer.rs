//! The one task that writes. It keeps a working copy of the state, and publishes the changes to
//! readers after each commit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};

use parking_lot::Mutex;
use podium_contest::{Change, State};
use sqlx::{Connection, SqliteConnection};
use tokio::sync::{mpsc, oneshot, watch};

use crate::follower::{Feed, FollowRequest};
use crate::writes::Writes;
use crate::{StoreError, database};

const MAX_WRITES_PER_COMMIT: usize = 256;

/// Tells the caller whether the commit failed.
pub type OnCommit = Box<dyn FnOnce(Option<&StoreError>) + Send>;
type WriteClosure = Box<dyn FnOnce(&State) -> (Writes, OnCommit) + Send>;

pub enum WriterRequest {
    Write(WriteClosure),
    Follow(FollowRequest),
    Close(oneshot::Sender<()>),
}

/// What the writer shares with readers.
pub struct Published {
    /// This is `std`'s lock, because the public `Store::read` returns its guard.
    state: RwLock<State>,
    subscribers: Mutex<Vec<mpsc::UnboundedSender<Arc<[Change]>>>>,
    /// Signals each commit that adds to the audit log.
    pub audited: watch::Sender<()>,
}

impl Published {
    pub fn new(state: State) -> Self {
        Self {
            state: RwLock::new(state),
            subscribers: Mutex::default(),
            audited: watch::Sender::default(),
        }
    }

    pub fn read(&self) -> RwLockReadGuard<'_, State> {
        self.state.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn subscribe(&self) -> mpsc::UnboundedReceiver<Arc<[Change]>> {
        let (sender, receiver) = mpsc::unbounded_channel();
        self.subscribers.lock().push(sender);
        receiver
    }

    fn snapshot(&self) -> State {
        self.read().clone()
    }

    /// Applies committed changes and sends them to subscribers, together with each submission whose
    /// current judgement changed.
    fn publish(&self, mut changes: Vec<Change>) {
        let mut state = self.state.write().unwrap_or_else(PoisonError::into_inner);
        let rejudged: Vec<_> = changes.iter().flat_map(|it| state.apply(it)).collect();
        changes.extend(rejudged.into_iter().map(Change::Submission));
        let changes: Arc<[Change]> = changes.into();
        drop(state);
        let mut subscribers = self.subscribers.lock();
        subscribers.retain(|subscriber| subscriber.send(changes.clone()).is_ok());
    }
}

pub async fn run(
    mut connection: SqliteConnection,
    mut files: database::OpenFiles,
    published: Arc<Published>,
    mut requests: mpsc::UnboundedReceiver<WriterRequest>,
) {
    let mut working_state = published.snapshot();
    let mut batch = Vec::new();
    let mut closers = Vec::new();
    let mut feed: Option<Feed> = None;
    while requests.recv_many(&mut batch, MAX_WRITES_PER_COMMIT).await > 0 {
        let mut all = Writes::default();
        let mut replies = Vec::new();
        for request in batch.drain(..) {
            match request {
                WriterRequest::Write(work) => {
                    match catch_unwind(AssertUnwindSafe(|| run_write(&mut working_state, work))) {
                        Ok((writes, reply)) => {
                            all.append(writes);
                            replies.push(reply);
                        }
                        Err(panic) => {
                            let text = panic.downcast_ref::<String>().map(String::as_str);
                            let cause = text.or(panic.downcast_ref::<&str>().copied());
                            tracing::error!(cause, "a write panicked, and was dropped");
                            working_state = published.snapshot();
                            apply_all(&mut working_state, &all);
                        }
                    }
                }
                // The batch's earlier writes are not committed yet, so they follow the snapshot.
                WriterRequest::Follow(request) => feed = request.answer(&mut connection).await,
                WriterRequest::Close(done) => {
                    requests.close();
                    closers.push(done);
                }
            }
        }
        let mut failure = None;
        if !all.is_empty() {
            failure = match files.check(&mut connection).await {
                Ok(()) => database::save(&mut connection, &all).await.err(),
                Err(error) => Some(error),
            };
            match &failure {
                None => {
                    if let Some(current) = feed {
                        feed = current.pass_on(&all).await;
                    }
                    published
                        .audited
                        .send_if_modified(|()| !all.audit.is_empty());
                    published.publish(all.changes);
                }
                Some(error) => {
                    tracing::error!(%error, "a commit failed");
                    working_state = published.snapshot();
                }
            }
        }
        for reply in replies {
            reply(failure.as_ref());
        }
    }
    if let Err(error) = files.check(&mut connection).await {
        tracing::warn!(%error, "the event closes without its database");
    }
    if let Err(error) = connection.close().await {
        tracing::warn!(%error, "the database did not close cleanly");
    }
    for done in closers {
        let _ = done.send(());
    }
}

fn run_write(working_state: &mut State, work: WriteClosure) -> (Writes, OnCommit) {
    let (writes, reply) = work(working_state);
    apply_all(working_state, &writes);
    (writes, reply)
}

fn apply_all(working_state: &mut State, writes: &Writes) {
    for change in &writes.changes {
        working_state.apply(change);
    }
}

//! The one task that writes. It works on a draft of the state, and publishes after each commit.

use std::sync::{Arc, Mutex, PoisonError, RwLock};

use sqlx::{Connection, SqliteConnection};
use tokio::sync::{mpsc, oneshot};

use crate::write::Writes;
use crate::{Change, State, StoreError, database};

const MOST_PER_COMMIT: usize = 256;

/// Tells the caller how the commit went.
pub type Reply = Box<dyn FnOnce(Option<&StoreError>) + Send>;
type Work = Box<dyn FnOnce(&State) -> (Writes, Reply) + Send>;

pub enum Request {
    Write(Work),
    Close(oneshot::Sender<()>),
}

/// What the writer shares with readers.
pub struct Published {
    pub state: RwLock<State>,
    pub subscribers: Mutex<Vec<mpsc::UnboundedSender<Arc<[Change]>>>>,
}

impl Published {
    fn snapshot(&self) -> State {
        (self.state.read().unwrap_or_else(PoisonError::into_inner)).clone()
    }

    fn publish(&self, changes: Arc<[Change]>) {
        let mut state = self.state.write().unwrap_or_else(PoisonError::into_inner);
        changes.iter().for_each(|change| state.apply(change));
        drop(state);
        let mut subscribers = (self.subscribers.lock()).unwrap_or_else(PoisonError::into_inner);
        subscribers.retain(|subscriber| subscriber.send(changes.clone()).is_ok());
    }
}

pub async fn run(
    mut connection: SqliteConnection,
    published: Arc<Published>,
    mut requests: mpsc::UnboundedReceiver<Request>,
) {
    let mut draft = published.snapshot();
    let mut batch = Vec::new();
    let mut closers = Vec::new();
    while requests.recv_many(&mut batch, MOST_PER_COMMIT).await > 0 {
        let mut all = Writes::default();
        let mut replies = Vec::new();
        for request in batch.drain(..) {
            match request {
                Request::Write(work) => {
                    let (writes, reply) = work(&draft);
                    writes.changes.iter().for_each(|change| draft.apply(change));
                    all.append(writes);
                    replies.push(reply);
                }
                Request::Close(done) => {
                    requests.close();
                    closers.push(done);
                }
            }
        }
        let mut failure = None;
        if !all.is_empty() {
            failure = database::save(&mut connection, &all).await.err();
            match &failure {
                None => published.publish(all.changes.into()),
                Some(error) => {
                    tracing::error!(%error, "a commit failed");
                    draft = published.snapshot();
                }
            }
        }
        for reply in replies {
            reply(failure.as_ref());
        }
    }
    if let Err(error) = connection.close().await {
        tracing::warn!(%error, "the database did not close cleanly");
    }
    for done in closers {
        let _ = done.send(());
    }
}

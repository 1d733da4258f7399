//! The feed that all connections of one account share. It is kept up to date while any of those
//! connections is open.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::Instant;

use parking_lot::Mutex;
use podium_contest::{Change, Refusal};
use podium_rules::ContestId;
use podium_store::{Store, blocking};
use serde_json::{Value, json};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::sync::{Mutex as AsyncMutex, OwnedMutexGuard};

use super::journal::Journal;
use crate::auth::Caller;
use crate::contest_api::projection::Projection;
use crate::contest_api::{ContestApi, Dialect, ObjectKind};

/// After an update, a feed pauses for this many times the update's duration, so that feeds leave
/// CPU time for judging however large the contest is.
const IDLE_FACTOR: u32 = 9;

pub type FeedHandle = Arc<AsyncMutex<SharedFeed>>;

/// The feeds that have a connection, keyed by the paths of their journals.
#[derive(Default)]
pub struct Feeds(Mutex<HashMap<PathBuf, Weak<AsyncMutex<SharedFeed>>>>);

/// One contest's feed in one dialect, for one account or for all anonymous callers.
pub struct SharedFeed {
    pub journal: Journal,
    /// The journal's path, until the first update opens it.
    unopened: Option<PathBuf>,
    commits: UnboundedReceiver<Arc<[Change]>>,
    /// What the clock can change without a commit, as it was at the last update.
    clock: Value,
    idle_until: Instant,
}

impl Feeds {
    pub(super) fn open(
        &self,
        store: &Store,
        caller: &Caller,
        contest: &ContestId,
        dialect: Dialect,
    ) -> FeedHandle {
        let who = caller
            .user
            .as_ref()
            .map(|user| (user.is_window(), user.name.to_lowercase()));
        // The first dialect's journals keep the names that they had when it was the only one.
        let key = match dialect == Dialect::default() {
            true => json!([contest, who]),
            false => json!([contest, who, dialect.release.name(), dialect.is_strict]),
        };
        let name = blake3::hash(key.to_string().as_bytes()).to_hex();
        let path = store.folder().join("feeds").join(&name[..32]);
        let mut feeds = self.0.lock();
        feeds.retain(|_, shared| shared.strong_count() > 0);
        feeds.get(&path).and_then(Weak::upgrade).unwrap_or_else(|| {
            let shared = Arc::new(AsyncMutex::new(SharedFeed {
                journal: Journal::default(),
                unopened: Some(path.clone()),
                commits: store.subscribe(),
                clock: Value::Null,
                idle_until: Instant::now(),
            }));
            feeds.insert(path, Arc::downgrade(&shared));
            shared
        })
    }
}

fn clock_of(projection: &Projection) -> Value {
    json!([projection.state_object(), projection.is_over()])
}

impl SharedFeed {
    pub fn is_due(&self, projection: &Projection) -> bool {
        Instant::now() >= self.idle_until
            && (!self.commits.is_empty() || self.clock != clock_of(projection))
    }

    pub async fn update(
        mut shared: OwnedMutexGuard<Self>,
        api: ContestApi,
        caller: Caller,
        contest: ContestId,
    ) -> Result<OwnedMutexGuard<Self>, Refusal> {
        let updating = blocking(move || {
            if let Some(path) = shared.unopened.take() {
                shared.journal = Journal::open(&path);
            }
            let began = Instant::now();
            while shared.commits.try_recv().is_ok() {}
            let objects = {
                let state = api.store.read();
                let projection = Projection::new(&api, &state, &caller, contest.as_str())?;
                shared.clock = clock_of(&projection);
                ObjectKind::ALL
                    .map(|kind| projection.objects(kind).map(move |object| (kind, object)))
            };
            shared.journal.update(objects.into_iter().flatten());
            shared.idle_until = Instant::now() + began.elapsed() * IDLE_FACTOR;
            Ok(shared)
        });
        updating.await
    }
}

//! Keeps a journal level with the contest for as long as someone follows it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, Weak};
use std::time::Instant;

use podium_rules::ContestId;
use podium_store::Change;
use serde_json::Value;
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::sync::{Mutex as AsyncMutex, OwnedMutexGuard};

use super::journal::Journal;
use crate::app::{App, lock};
use crate::auth::Caller;
use crate::contest_api::kind::Kind;
use crate::contest_api::scene::Scene;
use crate::error::{ApiError, blocking};

/// An update is followed by a rest this many times as long, so that feeds leave the processor to
/// judging however large the contest is.
const REST_FACTOR: u32 = 9;

pub type SharedSource = Arc<AsyncMutex<Source>>;

/// The feeds that are being followed, by the paths of their journals.
#[derive(Default)]
pub struct Feeds(Mutex<HashMap<PathBuf, Weak<AsyncMutex<Source>>>>);

/// One contest's feed for one account, or for all who have none.
pub struct Source {
    pub journal: Journal,
    /// Taken when the journal is first needed.
    unopened: Option<PathBuf>,
    commits: UnboundedReceiver<Arc<[Change]>>,
    /// The contest's state at the last update. It changes with no commit.
    clock: Value,
    rests_until: Instant,
}

impl Feeds {
    pub(super) fn source(&self, app: &App, caller: &Caller, contest: &ContestId) -> SharedSource {
        let who = (caller.user.as_ref()).map(|user| (user.is_window(), user.name.to_lowercase()));
        let name = blake3::hash(serde_json::json!([contest, who]).to_string().as_bytes()).to_hex();
        let path = app.store.folder().join("feeds").join(&name[..32]);
        let mut feeds = lock(&self.0);
        feeds.retain(|_, source| source.strong_count() > 0);
        feeds.get(&path).and_then(Weak::upgrade).unwrap_or_else(|| {
            let source = Arc::new(AsyncMutex::new(Source {
                journal: Journal::default(),
                unopened: Some(path.clone()),
                commits: app.store.subscribe(),
                clock: Value::Null,
                rests_until: Instant::now(),
            }));
            feeds.insert(path, Arc::downgrade(&source));
            source
        })
    }
}

impl Source {
    pub fn is_due(&self, scene: &Scene) -> bool {
        Instant::now() >= self.rests_until
            && (!self.commits.is_empty() || self.clock != scene.state_object())
    }

    pub async fn update(
        mut source: OwnedMutexGuard<Self>,
        app: App,
        caller: Caller,
        contest: ContestId,
    ) -> Result<OwnedMutexGuard<Self>, ApiError> {
        let updating = blocking(move || {
            if let Some(path) = source.unopened.take() {
                source.journal = Journal::open(&path);
            }
            let began = Instant::now();
            while source.commits.try_recv().is_ok() {}
            let objects = {
                let state = app.store.read();
                let scene = Scene::new(&app, &state, &caller, contest.as_str())?;
                source.clock = scene.state_object();
                Kind::ALL.map(|kind| scene.objects(kind).map(move |object| (kind, object)))
            };
            source.journal.update(objects.into_iter().flatten());
            source.rests_until = Instant::now() + began.elapsed() * REST_FACTOR;
            Ok(source)
        });
        updating.await
    }
}

//! The handle to an open event.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, RwLockReadGuard};

use podium_contest::{Change, Event, Refusal, State};
use podium_problem_core::BlobStore;
use podium_rules::Moment;
use sqlx::SqlitePool;
use sqlx::sqlite::SqlitePoolOptions;
use tempfile::TempDir;
use tokio::sync::{mpsc, oneshot, watch};

use crate::clock::{self, EventClock};
use crate::folder::{NewFolder, check_is_finished, lock_folder};
use crate::holdings::{Growth, Holdings, WITNESS_FILE, Witness, Witnessed};
use crate::transaction::random_id;
use crate::writer::{self, OnCommit, Published, WriterRequest};
use crate::writes::Writes;
use crate::{StoreError, Transaction, database};

const SCRATCH: &str = "scratch";

/// An open event. It is cheap to clone.
#[derive(Clone)]
pub struct Store(Arc<StoreInner>);

struct StoreInner {
    folder: PathBuf,
    lock: File,
    clock: EventClock,
    blobs: BlobStore,
    published: Arc<Published>,
    requests: mpsc::UnboundedSender<WriterRequest>,
    readers: SqlitePool,
    witness: Arc<Witness>,
    failures: watch::Sender<Option<String>>,
}

impl Store {
    /// Makes an event with no contest, in a new or empty folder.
    pub async fn create(folder: &Path, name: &str) -> Result<Self, StoreError> {
        Self::create_with(folder, name, |_| async { Ok(()) }).await
    }

    /// Makes an event, and lets `fill` complete it. If either fails, nothing is left.
    pub async fn create_with<Filling: Future<Output = Result<(), StoreError>>>(
        folder: &Path,
        name: &str,
        fill: impl FnOnce(Self) -> Filling,
    ) -> Result<Self, StoreError> {
        podium_contest::check_name(name)?;
        let new = NewFolder::begin(folder)?;
        let store = Self::start(folder, Some(name), None).await?;
        if let Err(error) = fill(store.clone()).await {
            store.close().await;
            return Err(error);
        }
        new.finish()?;
        Ok(store)
    }

    /// Lets an event open that [`StoreError::RolledBack`] has refused.
    pub fn accept_loss(folder: &Path) -> Result<(), StoreError> {
        let witness = folder.join(WITNESS_FILE);
        fs::remove_file(&witness).map_err(StoreError::io("remove", &witness))
    }

    pub async fn open(folder: &Path) -> Result<Self, StoreError> {
        Self::start(folder, None, None).await
    }

    /// For simulations: the event takes its time from `now`, which must never go backwards.
    pub async fn open_with_clock(
        folder: &Path,
        now: impl Fn() -> Moment + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        Self::start(folder, None, Some(EventClock::Simulated(Arc::new(now)))).await
    }

    /// The event as it is at this moment, while another process may have it open. It takes no lock,
    /// follows no later commit, and fails every write.
    pub async fn open_to_read(folder: &Path) -> Result<Self, StoreError> {
        check_is_finished(folder)?;
        database::check_file(folder)?;
        let folder = fs::canonicalize(folder).map_err(StoreError::io("find", folder))?;
        let state = database::read_state(&folder)?;
        let options = database::options(&folder).read_only(true);
        Ok(Self(Arc::new(StoreInner {
            lock: File::open(&folder).map_err(StoreError::io("open", &folder))?,
            clock: EventClock::Host(state.event.anchor.clone()),
            blobs: BlobStore::open(folder.join("blobs"))?,
            published: Arc::new(Published::new(state)),
            requests: mpsc::unbounded_channel().0,
            readers: SqlitePoolOptions::new().connect_lazy_with(options),
            witness: Arc::default(),
            failures: watch::Sender::default(),
            folder,
        })))
    }

    /// Opens the event, or creates it if `name` is set.
    async fn start(
        folder: &Path,
        name: Option<&str>,
        clock: Option<EventClock>,
    ) -> Result<Self, StoreError> {
        if name.is_none() {
            check_is_finished(folder)?;
            database::put_back_rescued(folder).await?;
            database::check_file(folder)?;
        }
        let folder = fs::canonicalize(folder).map_err(StoreError::io("find", folder))?;
        let lock = lock_folder(&folder).await?;
        let (mut connection, options) = database::connect(&folder, name.is_some()).await?;
        let loading = database::load(&mut connection).await;
        let mut state = loading.map_err(|it| it.explained(&folder))?;
        let blobs = BlobStore::open(folder.join("blobs"))?;
        blobs.sweep()?;
        let _ = fs::remove_dir_all(folder.join(SCRATCH));

        let mut event = Event::clone(&state.event);
        if let Some(name) = name {
            event.id = random_id();
            event.name = name.trim().to_owned();
        }
        event.anchor = clock::anchor_for(&state);
        let clock = clock.unwrap_or_else(|| EventClock::Host(event.anchor.clone()));
        let change = Change::Event(event.into());
        state.apply(&change);
        let saving = database::save(&mut connection, &Writes::of(vec![change])).await;
        match saving.map_err(|it| it.explained(&folder)) {
            // A full disk must not keep the jury out of its event.
            Err(StoreError::DiskFull) if name.is_none() => {}
            saved => saved?,
        }

        let witnessed = Witnessed {
            event: state.event.id.clone(),
            counts: Holdings::read(&mut connection).await?.counts,
        };
        let witness = Arc::new(Witness::start(&folder, witnessed));
        let readers = SqlitePoolOptions::new()
            .max_connections(2)
            .idle_timeout(None)
            .max_lifetime(None)
            .test_before_acquire(false)
            .connect_lazy_with(options.read_only(true));
        let published = Arc::new(Published::new(state));
        let (requests, receiver) = mpsc::unbounded_channel();
        let files = database::OpenFiles::of(&folder)?;
        tokio::spawn(writer::run(connection, files, published.clone(), receiver));
        Ok(Self(Arc::new(StoreInner {
            folder,
            lock,
            clock,
            blobs,
            published,
            requests,
            readers,
            witness,
            failures: watch::Sender::default(),
        })))
    }

    pub fn folder(&self) -> &Path {
        &self.0.folder
    }

    pub fn blobs(&self) -> &BlobStore {
        &self.0.blobs
    }

    /// A temporary folder on the event's disk, for large files. After a crash, the next start
    /// removes it.
    pub fn scratch(&self) -> Result<TempDir, StoreError> {
        let folder = self.folder().join(SCRATCH);
        let made = fs::create_dir_all(&folder).and_then(|()| tempfile::tempdir_in(&folder));
        made.map_err(StoreError::io("write in", &folder))
    }

    /// An unnamed temporary file on the event's disk.
    pub fn scratch_file(&self) -> Result<File, StoreError> {
        tempfile::tempfile_in(self.folder()).map_err(StoreError::io("write in", self.folder()))
    }

    pub fn now(&self) -> Moment {
        self.0.clock.now()
    }

    /// The committed state. Commits wait while the guard is held, so taking a second guard while
    /// holding one can deadlock.
    pub fn read(&self) -> RwLockReadGuard<'_, State> {
        self.0.published.read()
    }

    /// Receives the changes of each later commit. [`Self::read`] shows them by the time they
    /// arrive.
    pub fn subscribe(&self) -> mpsc::UnboundedReceiver<Arc<[Change]>> {
        self.0.published.subscribe()
    }

    /// Writes a snapshot of the database to a new file, and gives the commits that follow it.
    /// Writes wait for the snapshot. `is_in_step` is true while each write waits for the follower.
    /// An event has one follower at a time.
    pub async fn follow(
        &self,
        snapshot: &Path,
        is_in_step: watch::Sender<bool>,
    ) -> Result<crate::Follower, StoreError> {
        let (reply, follower) = oneshot::channel();
        let request = WriterRequest::Follow(crate::follower::FollowRequest {
            snapshot: snapshot.to_owned(),
            is_in_step,
            reply,
        });
        let _ = self.0.requests.send(request);
        follower.await.map_err(|_| StoreError::Closed)?
    }

    /// Changes whenever the audit log has grown.
    pub fn watch_audit_log(&self) -> watch::Receiver<()> {
        self.0.published.audited.subscribe()
    }

    /// Runs `work` as one transaction, and returns once its changes are on the disk. `by` names the
    /// author in the audit log.
    pub async fn write<T: Send + 'static>(
        &self,
        by: &str,
        work: impl FnOnce(&mut Transaction) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, StoreError> {
        let (sender, receiver) = oneshot::channel();
        let (by, clock) = (by.to_owned(), self.0.clock.clone());
        let witness = self.0.witness.clone();
        let request = WriterRequest::Write(Box::new(move |state| {
            let mut transaction = Transaction::new(state, clock.now(), by);
            let result = work(&mut transaction);
            let writes = transaction.into_writes(result.is_ok());
            let growth = Growth::of(&writes);
            let reply: OnCommit = Box::new(move |failure| {
                if failure.is_none() {
                    witness.note(&growth);
                }
                let _ = sender.send(match failure {
                    Some(error) => Err(error.duplicate()),
                    None => result.map_err(StoreError::from),
                });
            });
            (writes, reply)
        }));
        self.0
            .requests
            .send(request)
            .map_err(|_| StoreError::Closed)?;
        // The writer answers every request that it takes, unless the request's closure panics.
        let result = receiver.await.unwrap_or(Err(StoreError::Panicked));
        result.map_err(|error| match error.explained(self.folder()) {
            refused @ StoreError::Refused(_) => refused,
            failure => {
                self.0.failures.send_replace(Some(failure.to_string()));
                failure
            }
        })
    }

    /// Changes at each write that the host fails to save, and holds why.
    pub fn watch_failures(&self) -> watch::Receiver<Option<String>> {
        self.0.failures.subscribe()
    }

    /// Finishes the writes that are under way, and lets another process open the event.
    pub async fn close(&self) {
        self.0.readers.close().await;
        let (done, closed) = oneshot::channel();
        if self.0.requests.send(WriterRequest::Close(done)).is_ok() {
            let _ = closed.await;
        }
        let _ = self.0.lock.unlock();
    }

    pub(crate) fn readers(&self) -> &SqlitePool {
        &self.0.readers
    }
}

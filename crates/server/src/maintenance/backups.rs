//! Keeps a copy of the event in a second folder.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use podium_contest::{Code, Refusal, Role};
use podium_problem_core::BlobId;
use podium_setup::Config;
use podium_setup::recovery::default_backup_place;
use podium_store::{Occasion, Store, StoreError, Verified, blob_copies, blocking};
use tokio::sync::watch;

use super::{BackupStatus, Health};
use crate::live::{Hub, Topic};

/// How long a jury's action waits for the backup that precedes it.
const PRECAUTION_TIMEOUT: Duration = Duration::from_secs(30);

pub struct Backups {
    store: Store,
    config: watch::Receiver<Arc<Config>>,
    health: Health,
    hub: Arc<Hub>,
    /// Locked while a backup is made.
    verified: Mutex<Verified>,
}

impl Backups {
    pub fn new(
        store: Store,
        config: watch::Receiver<Arc<Config>>,
        health: Health,
        hub: Arc<Hub>,
    ) -> Arc<Self> {
        Arc::new(Self {
            store,
            config,
            health,
            hub,
            verified: Mutex::default(),
        })
    }

    /// Backs up at the start, whenever the settings change, and one interval after each commit.
    pub async fn keep_current(self: Arc<Self>) {
        let (mut commits, mut config) = (self.store.subscribe(), self.config.clone());
        loop {
            while commits.try_recv().is_ok() {}
            config.mark_unchanged();
            let has_failed = self.back_up(Occasion::Routine).await.is_err();
            let interval = Duration::from_secs(config.borrow().backup_interval_seconds);
            let due = async {
                if !has_failed {
                    commits.recv().await;
                }
                tokio::time::sleep(interval).await;
            };
            tokio::select! {
                () = due => {}
                _ = config.changed() => {}
            }
        }
    }

    /// Backs up before an action that is hard to take back. The action goes ahead whatever happens
    /// here: a failure raises an alarm.
    pub async fn precede(self: &Arc<Self>, occasion: Occasion) {
        let _ = tokio::time::timeout(PRECAUTION_TIMEOUT, self.back_up(occasion)).await;
    }

    /// Where backups may hold a copy of a blob. The files have not been checked.
    pub fn copies_of(&self, blob: BlobId) -> Vec<PathBuf> {
        let (places, event) = (
            self.config.borrow().backup_places(),
            self.store.read().event.id.clone(),
        );
        blob_copies(&places, &event, blob)
    }

    pub async fn back_up(self: &Arc<Self>, occasion: Occasion) -> Result<BackupStatus, Refusal> {
        let backups = self.clone();
        blocking(move || backups.write(occasion)).await
    }

    /// Writes to the chosen folder and, if that fails, to the default one too.
    fn write(&self, occasion: Occasion) -> Result<BackupStatus, Refusal> {
        let mut verified = self.verified.lock();
        if occasion == Occasion::OnRequest {
            *verified = Verified::default();
        }
        let (source, places) = (
            self.store.backup_source(),
            self.config.borrow().backup_places(),
        );
        let mut status = BackupStatus {
            fuller: None,
            ..self.health.status().backup
        };
        let mut failures = Vec::new();
        for place in &places {
            if let Err(refusal) = prepare(place) {
                failures.push(refusal);
                continue;
            }
            let outcome = source.write_in(place, occasion, &mut verified);
            status.fuller = status.fuller.or(outcome.fuller.map(describe_fuller));
            match outcome.written {
                Ok(folder) => {
                    status.is_on_event_disk = is_one_disk(&folder, self.store.folder());
                    (status.folder, status.made) = (Some(folder), Some(source.moment()));
                    break;
                }
                Err(error @ StoreError::NoRoomForBackup(_)) => {
                    failures.push(Refusal::new(Code::DiskFull, error.to_string()));
                }
                Err(error) => failures.push(error.into()),
            }
        }
        let nowhere = || Refusal::conflict("Choose a folder for backups: there is no home folder.");
        let failure = failures
            .into_iter()
            .next()
            .or(places.is_empty().then(nowhere));
        status.failure = failure.as_ref().map(|it| it.message.clone());
        self.health.set_backup(status.clone());
        self.hub.changed(Role::Judge, Topic::Host);
        failure.map_or(Ok(status), Err)
    }
}

/// A chosen folder may be on a USB stick that was unplugged, so only the default one is made.
fn prepare(place: &Path) -> Result<(), Refusal> {
    if default_backup_place().is_some_and(|it| it == place) {
        fs::create_dir_all(place).map_err(StoreError::io("make", place))?;
    }
    let missing = || Refusal::invalid(format!("The folder {} is not there.", place.display()));
    place.is_dir().then_some(()).ok_or_else(missing)
}

fn describe_fuller((backup, more): (PathBuf, String)) -> String {
    format!(
        "This may be an old copy of the event. The backup {} holds more: {more}. To go on from \
         there, close this event and open that backup. If it is not needed, move it away.",
        backup.display()
    )
}

/// Two partitions of one drive count as one disk.
fn is_one_disk(a: &Path, b: &Path) -> bool {
    let disk = |path: &Path| {
        let device = fs::metadata(path).ok()?.dev();
        let (major, minor) = (rustix::fs::major(device), rustix::fs::minor(device));
        let entry = PathBuf::from(format!("/sys/dev/block/{major}:{minor}"));
        match entry.join("partition").exists() {
            true => entry.join("..").canonicalize().ok(),
            false => Some(entry),
        }
    };
    disk(a) == disk(b)
}

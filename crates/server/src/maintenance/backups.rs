//! Keeps a copy of the event in a second folder.

use std::sync::Arc;
use std::time::Duration;

use podium_contest::{Refusal, Role};
use podium_setup::Config;
use podium_store::{Store, StoreError};
use tokio::sync::watch;

use super::{BackupStatus, Health};
use crate::live::{Hub, Topic};

pub struct Backups {
    store: Store,
    config: watch::Receiver<Arc<Config>>,
    health: Health,
    hub: Arc<Hub>,
    /// Held while a backup is made.
    in_progress: tokio::sync::Mutex<()>,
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
            in_progress: tokio::sync::Mutex::default(),
        })
    }

    /// Backs up at the start, whenever the settings change, and one interval after each commit.
    pub async fn keep_current(self: Arc<Self>) {
        let (mut commits, mut config) = (self.store.subscribe(), self.config.clone());
        loop {
            while commits.try_recv().is_ok() {}
            config.mark_unchanged();
            let has_failed = self.back_up().await.is_err();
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

    /// Makes a backup at the jury's request.
    pub async fn back_up_now(&self) -> Result<BackupStatus, Refusal> {
        if self.config.borrow().backup_folder.is_none() {
            return Err(Refusal::conflict("Choose a folder for backups first."));
        }
        self.back_up().await?;
        Ok(self.health.status().backup)
    }

    /// Does nothing unless a folder has been chosen.
    pub async fn back_up(&self) -> Result<(), StoreError> {
        let _in_progress = self.in_progress.lock().await;
        let Some(parent) = self.config.borrow().backup_folder.clone() else {
            self.health.edit_backup(|status| status.failure = None);
            return Ok(());
        };
        let folder = parent.join(format!("podium-backup-{:.8}", self.store.read().event.id));
        let began = self.store.now();
        // The folder may be on a USB stick that was unplugged. Do not create the folder on the
        // host's own disk instead.
        let result = match parent.is_dir() {
            true => self.store.back_up(&folder).await,
            false => Err(Refusal::invalid(format!(
                "The folder {} is not there.",
                parent.display()
            ))
            .into()),
        };
        self.health.edit_backup(|status| match &result {
            Ok(()) => {
                *status = BackupStatus {
                    folder: Some(folder),
                    made: Some(began),
                    failure: None,
                };
            }
            Err(StoreError::DiskFull) => {
                status.failure = Some(format!("{} is full.", parent.display()))
            }
            Err(error) => status.failure = Some(error.to_string()),
        });
        self.hub.changed(Role::Judge, Topic::Host);
        result
    }
}

//! Copies an event as another event.

use std::fs;
use std::io;
use std::path::Path;

use podium_contest::{Change, Event};
use sqlx::Connection;

use super::{BackupSource, Occasion, SETTINGS_FILES, files};
use crate::folder::{DATABASE_FILE, NewFolder};
use crate::transaction::random_id;
use crate::writes::Writes;
use crate::{Store, StoreError, database};

impl Store {
    /// Copies the event to a new or empty folder. The copy gets an id of its own, so the two share
    /// no backups. If this fails, nothing is left.
    pub async fn duplicate(&self, folder: &Path, name: &str) -> Result<(), StoreError> {
        podium_contest::check_name(name)?;
        let new = NewFolder::begin(folder)?;
        let (source, target) = (self.backup_source(), folder.to_owned());
        let copying = tokio::task::spawn_blocking(move || source.copy_to(&target));
        let copied = copying.await.map_err(|_| StoreError::Panicked)?;
        copied.map_err(StoreError::io("copy the event to", folder))?;

        let mut event = Event::clone(&self.read().event);
        (event.id, event.name) = (random_id(), name.trim().to_owned());
        let (mut db, _) = database::connect(folder, false).await?;
        let saved = database::save(&mut db, &Writes::of(vec![Change::Event(event.into())])).await;
        db.close().await?;
        saved?;
        new.finish()
    }
}

impl BackupSource {
    fn copy_to(&self, folder: &Path) -> io::Result<()> {
        self.take_snapshot(&folder.join(DATABASE_FILE), Occasion::OnRequest)?;
        let (from, to) = (self.folder.join("blobs"), folder.join("blobs"));
        fs::create_dir_all(&to)?;
        files::copy_blobs(&from, &to, files::blobs_in(&from)?)?;
        files::copy_present(&SETTINGS_FILES, &self.folder, folder)
    }
}

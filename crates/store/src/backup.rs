//! Backing up and restoring. A backup is a complete event folder, marked by the file `BACKUP.txt`.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use crate::folder::{DATABASE_FILE, create_empty_folder, is_event};
use crate::{Store, StoreError};

pub const BACKUP_NOTE: &str = "BACKUP.txt";
const NOTE_TEXT: &str = "This is a backup of a Podium event. Open this folder in Podium to \
    restore it,\nor run: podium restore THIS_FOLDER NEW_FOLDER\n";

pub fn is_backup(folder: &Path) -> bool {
    folder.join(BACKUP_NOTE).is_file() && is_event(folder)
}

impl Store {
    /// Brings the backup in `target` up to date. If this fails, the previous backup stays intact.
    pub async fn back_up(&self, target: &Path) -> Result<(), StoreError> {
        if !target.join(BACKUP_NOTE).is_file() {
            create_empty_folder(target)?;
            fs::write(target.join(BACKUP_NOTE), NOTE_TEXT)
                .map_err(StoreError::io("write in", target))?;
        }
        let snapshot = target.join("podium.db.part");
        let _ = fs::remove_file(&snapshot);
        sqlx::query("VACUUM INTO ?")
            .bind(snapshot.to_string_lossy().into_owned())
            .execute(self.readers())
            .await?;
        let (source, folder) = (self.folder().to_owned(), target.to_owned());
        // Blobs are copied after the snapshot, so the copy has every blob that the snapshot refers
        // to.
        let copied = tokio::task::spawn_blocking(move || {
            copy_files(&source, &folder)?;
            sync_and_rename(&snapshot, &folder.join(DATABASE_FILE))
        });
        let copied = copied.await.map_err(io::Error::other).flatten();
        copied.map_err(StoreError::io("write the backup in", target))
    }
}

/// Copies a backup to a new or empty folder, as an ordinary event.
pub fn restore(backup: &Path, folder: &Path) -> Result<(), StoreError> {
    if !is_backup(backup) {
        let message = format!("{} is not a backup of a Podium event.", backup.display());
        return Err(StoreError::Io(message));
    }
    create_empty_folder(folder)?;
    copy_files(backup, folder)
        .and_then(|()| copy(&backup.join(DATABASE_FILE), &folder.join(DATABASE_FILE)))
        .map_err(StoreError::io("restore the backup to", folder))
}

/// Copies the settings, the certificate for HTTPS, and the blobs that `target` lacks.
fn copy_files(source: &Path, target: &Path) -> io::Result<()> {
    for name in ["config.json", "certificate.pem", "key.pem"] {
        if source.join(name).is_file() {
            copy(&source.join(name), &target.join(name))?;
        }
    }
    fs::create_dir_all(target.join("blobs"))?;
    for prefix in fs::read_dir(source.join("blobs"))? {
        let prefix = prefix?;
        // Blobs are in folders named by the first two digits of their ids. Other folders hold
        // unfinished writes.
        if prefix.file_name().len() != 2 {
            continue;
        }
        let copies = target.join("blobs").join(prefix.file_name());
        fs::create_dir_all(&copies)?;
        for blob in fs::read_dir(prefix.path())? {
            let blob = blob?;
            let destination = copies.join(blob.file_name());
            if !destination.exists() {
                copy(&blob.path(), &destination)?;
            }
        }
    }
    Ok(())
}

/// Copies only the content, since the file systems of USB sticks cannot set permissions. Where
/// they can be set, only the owner may read the copy.
fn copy(source: &Path, target: &Path) -> io::Result<()> {
    let part = target.with_added_extension("part");
    let mut options = File::options();
    options.write(true).create(true).truncate(true).mode(0o600);
    io::copy(&mut File::open(source)?, &mut options.open(&part)?)?;
    sync_and_rename(&part, target)
}

fn sync_and_rename(part: &Path, target: &Path) -> io::Result<()> {
    File::open(part)?.sync_all()?;
    fs::rename(part, target)?;
    File::open(target.parent().unwrap_or(target))?.sync_all()
}

//! An event's folder: recognizing, creating and locking it.

use std::fs::{self, DirBuilder, File, Permissions, TryLockError};
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::StoreError;

pub const DATABASE_FILE: &str = "podium.db";
/// Marks a folder that a command is still filling.
const UNFINISHED_FILE: &str = "PODIUM-UNFINISHED";

pub fn is_event(folder: &Path) -> bool {
    folder.join(DATABASE_FILE).is_file()
}

pub fn check_is_finished(folder: &Path) -> Result<(), StoreError> {
    match folder.join(UNFINISHED_FILE).exists() {
        true => Err(StoreError::Unfinished(folder.to_owned())),
        false => Ok(()),
    }
}

/// A folder that a command fills with an event. If the command fails, the folder is left as it was
/// found. If the command is killed, its next run starts the folder again.
pub struct NewFolder {
    folder: PathBuf,
    existed: bool,
    /// The locked marker, until the folder is finished.
    marker: Option<File>,
}

impl NewFolder {
    pub fn begin(folder: &Path) -> Result<Self, StoreError> {
        let (existed, marker) = (folder.exists(), folder.join(UNFINISHED_FILE));
        if let Ok(left) = File::open(&marker) {
            left.try_lock()
                .map_err(|_| StoreError::InUse(folder.to_owned()))?;
            empty(folder).map_err(StoreError::io("empty", folder))?;
        }
        create_empty_folder(folder)?;
        let marker = File::create_new(marker).map_err(StoreError::io("write in", folder))?;
        let _ = marker.try_lock();
        Ok(Self {
            folder: folder.to_owned(),
            existed,
            marker: Some(marker),
        })
    }

    pub fn finish(mut self) -> Result<(), StoreError> {
        // A marker that came back after a power cut would let the next command empty the folder.
        let removed = fs::remove_file(self.folder.join(UNFINISHED_FILE));
        let synced = removed.and_then(|()| File::open(&self.folder)?.sync_all());
        synced.map_err(StoreError::io("write in", &self.folder))?;
        self.marker = None;
        Ok(())
    }
}

impl Drop for NewFolder {
    fn drop(&mut self) {
        if self.marker.is_some() && empty(&self.folder).is_ok() && !self.existed {
            let _ = fs::remove_dir(&self.folder);
        }
    }
}

/// The marker goes last, so that an interruption leaves it.
fn empty(folder: &Path) -> std::io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(|it| it.file_name() == UNFINISHED_FILE);
    entries
        .iter()
        .try_for_each(|entry| match entry.file_type()?.is_dir() {
            true => fs::remove_dir_all(entry.path()),
            false => fs::remove_file(entry.path()),
        })
}

/// Makes a folder, or accepts an empty one, and lets only its owner read it.
pub fn create_empty_folder(folder: &Path) -> Result<(), StoreError> {
    let made = DirBuilder::new().recursive(true).mode(0o700).create(folder);
    made.map_err(StoreError::io("make the folder", folder))?;
    let mut entries = fs::read_dir(folder).map_err(StoreError::io("read", folder))?;
    if entries.next().is_some() {
        return Err(StoreError::NotEmpty(folder.to_owned()));
    }
    // The file systems of USB sticks have no permissions.
    let _ = fs::set_permissions(folder, Permissions::from_mode(0o700));
    Ok(())
}

/// Locks the folder against other processes. Retries briefly, in case the holder is about to exit.
pub async fn lock_folder(folder: &Path) -> Result<File, StoreError> {
    let file = File::open(folder).map_err(StoreError::io("open", folder))?;
    for _ in 0..10 {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => tokio::time::sleep(Duration::from_millis(50)).await,
            Err(TryLockError::Error(cause)) => return Err(StoreError::io("lock", folder)(cause)),
        }
    }
    Err(StoreError::InUse(folder.to_owned()))
}

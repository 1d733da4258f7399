//! An event's folder: recognizing, creating and locking it.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::os::unix::fs::DirBuilderExt;
use std::path::Path;
use std::time::Duration;

use crate::StoreError;

pub const DATABASE_FILE: &str = "podium.db";

pub fn is_event(folder: &Path) -> bool {
    folder.join(DATABASE_FILE).is_file()
}

/// Makes a folder that only its owner can read, or accepts an empty one.
pub fn create_empty_folder(folder: &Path) -> Result<(), StoreError> {
    let made = DirBuilder::new().recursive(true).mode(0o700).create(folder);
    made.map_err(StoreError::io("make the folder", folder))?;
    let mut entries = fs::read_dir(folder).map_err(StoreError::io("read", folder))?;
    match entries.next() {
        Some(_) => Err(StoreError::NotEmpty(folder.to_owned())),
        None => Ok(()),
    }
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

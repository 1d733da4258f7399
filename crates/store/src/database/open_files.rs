//! Notices that the database's files were deleted or replaced while it is open. SQLite goes on
//! committing to such files, and all of that would be gone with the process.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, statat};
use sqlx::SqliteConnection;

use crate::StoreError;
use crate::folder::{DATABASE_FILE, lock_folder};

const LOG_FILE: &str = "podium.db-wal";
/// All that the database held when its files went. It exists only while writes are refused.
const RESCUED_FILE: &str = "podium.db.rescued";

pub struct OpenFiles {
    path: PathBuf,
    /// Stays the event's folder if that is moved.
    folder: File,
    /// The inodes of the database and its log, once they exist.
    inodes: [Option<u64>; 2],
    is_rescued: bool,
}

impl OpenFiles {
    pub fn of(path: &Path) -> Result<Self, StoreError> {
        let mut files = Self {
            path: path.to_owned(),
            folder: File::open(path).map_err(StoreError::io("open", path))?,
            inodes: [None; 2],
            is_rescued: false,
        };
        files.are_in_place();
        Ok(files)
    }

    /// The files are never opened here, since closing one would drop SQLite's locks on it.
    fn are_in_place(&mut self) -> bool {
        let mut files = [DATABASE_FILE, LOG_FILE].into_iter().zip(&mut self.inodes);
        files.all(|(name, known)| {
            let found = statat(&self.folder, name, AtFlags::empty());
            let found = found.ok().map(|it| it.st_ino);
            *known = known.or(found);
            *known == found
        })
    }

    /// Fails if a commit would not last. The first failure saves what `db` holds, for
    /// [`put_back_rescued`].
    pub async fn check(&mut self, db: &mut SqliteConnection) -> Result<(), StoreError> {
        let rescued = self.path.join(RESCUED_FILE);
        if self.are_in_place() {
            // The files have been moved back, and are about to hold more than the rescued copy.
            if self.is_rescued {
                let removed = remove(&rescued).and_then(|()| self.folder.sync_all());
                removed.map_err(StoreError::io("remove", &rescued))?;
                self.is_rescued = false;
            }
            return Ok(());
        }
        if !self.is_rescued {
            let rescue = self.rescue(db, &rescued).await;
            self.is_rescued = rescue.is_ok();
            let _ = rescue.inspect_err(|error| tracing::error!(%error, "no copy was saved"));
        }
        let remedy = match self.is_rescued {
            true => "Podium has saved what it held. Close the event and open it again.",
            false => "Close the event, and restore its backup.",
        };
        Err(StoreError::Io(format!(
            "{DATABASE_FILE} or {LOG_FILE} has been deleted or replaced. {remedy}"
        )))
    }

    async fn rescue(&self, db: &mut SqliteConnection, rescued: &Path) -> Result<(), StoreError> {
        let part = rescued.with_added_extension("part");
        let _ = fs::remove_file(&part);
        super::write_snapshot(db, &part).await?;
        let saved = File::open(&part)
            .and_then(|it| it.sync_all())
            .and_then(|()| fs::rename(&part, rescued))
            .and_then(|()| self.folder.sync_all());
        saved.map_err(StoreError::io("write", rescued))
    }
}

/// Makes a rescued copy the event's database. Any other database stays, as `podium.db.replaced`.
pub async fn put_back_rescued(folder: &Path) -> Result<(), StoreError> {
    let (rescued, database) = (folder.join(RESCUED_FILE), folder.join(DATABASE_FILE));
    if !rescued.is_file() {
        return Ok(());
    }
    let _lock = lock_folder(folder).await?;
    let putting = || {
        remove(&folder.join(LOG_FILE))?;
        remove(&folder.join("podium.db-shm"))?;
        if database.exists() {
            fs::rename(&database, database.with_added_extension("replaced"))?;
        }
        fs::rename(&rescued, &database)?;
        File::open(folder)?.sync_all()
    };
    putting().map_err(StoreError::io("put back", &rescued))
}

fn remove(file: &Path) -> io::Result<()> {
    match fs::remove_file(file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

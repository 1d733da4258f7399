//! Brings one backup up to date. Every step leaves a backup that can be restored.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use podium_contest::Refusal;
use podium_problem_core::BlobId;
use serde::de::IgnoredAny;
use sqlx::sqlite::SqliteConnectOptions;

use super::files::first_few;
use super::files::{self, Verified, blob_path};
use super::{BACKUP_NOTE, BackupSource, MANIFEST, Manifest, Occasion, SETTINGS_FILES, generations};
use crate::error::is_full;
use crate::folder::{DATABASE_FILE, create_empty_folder};
use crate::holdings::Holdings;
use crate::{StoreError, database};

const NOTE: &str = "This is a backup of a Podium event. Open this folder in Podium to restore it,\n\
    or run: podium restore THIS_FOLDER NEW_FOLDER\n\n\
    Older states are under earlier/, and are restored in the same way. They need the blobs/ beside\n\
    earlier/, so copy or move the backup as a whole.\n";
/// A backup on the event's own disk leaves this much of it for the event.
const SPARED_BYTES: u64 = 64 << 20;

/// Reads a database that nothing writes to, and makes no file beside it.
pub fn snapshot_options(file: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new().filename(file).immutable(true)
}

/// What the backup in `folder` holds, unless it has nothing readable.
pub fn holdings_in(folder: &Path) -> Option<Holdings> {
    let options = snapshot_options(&folder.join(DATABASE_FILE));
    let read = || database::read_with(options, async |db| Holdings::read(db).await).ok();
    Manifest::read(folder).map(|it| it.holdings).or_else(read)
}

impl BackupSource {
    /// Whether the event has all that a backup holds.
    pub(super) fn continues(&self, backup: &Holdings) -> Result<bool, StoreError> {
        database::read_with(self.options.clone(), async |db| backup.is_within(db).await)
    }

    pub(super) fn write(
        &self,
        target: &Path,
        occasion: Occasion,
        verified: &mut Verified,
    ) -> Result<(), StoreError> {
        let failed = |cause: io::Error| match is_full(cause.kind()) {
            true => StoreError::NoRoomForBackup(target.to_owned()),
            false => StoreError::io("write the backup in", target)(cause),
        };
        let _lock = begin(target).map_err(|error| match error.downcast::<StoreError>() {
            Ok(StoreError::DiskFull) => StoreError::NoRoomForBackup(target.to_owned()),
            Ok(refusal) => refusal,
            Err(cause) => failed(cause),
        })?;
        if let Some(holdings) = holdings_in(target)
            && !self.continues(&holdings)?
        {
            let message = format!(
                "{} holds records that this event lacks, so it stays as it is.",
                target.display()
            );
            return Err(Refusal::conflict(message).into());
        }
        let snapshot = target.join("podium.db.part");
        let written = self.write_with(&snapshot, target, occasion, verified);
        let _ = fs::remove_file(&snapshot);
        match written.map_err(failed)? {
            lacking if lacking.is_empty() => Ok(()),
            lacking => Err(StoreError::IncompleteBackup {
                backup: target.to_owned(),
                lacking: first_few(&lacking),
            }),
        }
    }

    /// Returns what the backup lacks.
    fn write_with(
        &self,
        snapshot: &Path,
        target: &Path,
        occasion: Occasion,
        verified: &mut Verified,
    ) -> io::Result<Vec<String>> {
        self.spare_own_disk(target, fs::metadata(self.folder.join(DATABASE_FILE))?.len())?;
        let manifest = self.take_snapshot(snapshot, occasion)?;
        // Blobs are copied after the snapshot, so the copy has every blob that it refers to.
        let damaged = self.copy_blobs(&target.join("blobs"), verified)?;
        let previous = Manifest::read(target);
        let is_unchanged = previous
            .as_ref()
            .is_some_and(|it| it.database == manifest.database);
        if !is_unchanged {
            generations::set_aside(target, previous.as_ref())?;
        }
        // An unchanged database stays the backup of the occasion that it was made for.
        let occasion = match previous.filter(|_| is_unchanged && occasion == Occasion::Routine) {
            Some(previous) => previous.occasion,
            None => occasion,
        };
        let mut lacking =
            Vec::from_iter(damaged.iter().filter_map(|id| self.needed.get(id).cloned()));
        let settings = self.copy_settings(target, &mut lacking)?;
        let json = serde_json::to_vec_pretty(&Manifest {
            occasion,
            settings,
            ..manifest
        })?;
        files::write(&mut &json[..], &target.join(MANIFEST))?;
        files::rename(snapshot, &target.join(DATABASE_FILE))?;
        generations::thin_out(target, self.now);
        lacking.sort();
        Ok(lacking)
    }

    /// Returns the copies' hashes. A file that is cut short replaces no copy, and is `lacking`.
    fn copy_settings(
        &self,
        target: &Path,
        lacking: &mut Vec<String>,
    ) -> io::Result<BTreeMap<String, BlobId>> {
        let mut hashes = BTreeMap::new();
        for name in SETTINGS_FILES
            .into_iter()
            .filter(|it| self.folder.join(it).is_file())
        {
            let (content, copy) = (fs::read(self.folder.join(name))?, target.join(name));
            // JSON's structure is ASCII, in whichever encoding an editor has saved it.
            let ascii = Vec::from_iter(content.iter().copied().filter(|it| (1..128).contains(it)));
            if name.ends_with(".json") && serde_json::from_slice::<IgnoredAny>(&ascii).is_err() {
                lacking.push(format!("the event's {name}"));
                continue;
            }
            let hash = BlobId::of(&content);
            files::write(&mut &content[..], &copy)?;
            if !files::is_intact_on_disk(&copy, hash) {
                return Err(changed_by_disk());
            }
            hashes.insert(name.to_owned(), hash);
        }
        Ok(hashes)
    }

    /// Writes the database to `file`, and checks what the disk gives back.
    pub(super) fn take_snapshot(&self, file: &Path, occasion: Occasion) -> io::Result<Manifest> {
        let _ = fs::remove_file(file);
        let failed = |error: StoreError| match error.explained(file.parent().unwrap_or(file)) {
            StoreError::DiskFull => io::ErrorKind::StorageFull.into(),
            StoreError::Database(cause) => io::Error::other(cause),
            other => io::Error::other(other.to_string()),
        };
        let copying = database::read_with(self.options.clone(), async |db| {
            database::write_snapshot(db, file).await
        });
        copying.map_err(failed)?;
        let database = files::hash(file)?;
        File::open(file)?.sync_all()?;
        if !files::is_intact_on_disk(file, database) {
            return Err(changed_by_disk());
        }
        let reading =
            database::read_with(snapshot_options(file), async |db| Holdings::read(db).await);
        Ok(Manifest {
            event: self.event.clone(),
            source: self.folder.to_string_lossy().into_owned(),
            made: self.now,
            occasion,
            database,
            holdings: reading.map_err(failed)?,
            settings: BTreeMap::new(),
        })
    }

    /// Returns the blobs that the backup still lacks. A damaged blob is never copied.
    fn copy_blobs(&self, copies: &Path, verified: &mut Verified) -> io::Result<Vec<BlobId>> {
        let own = self.folder.join("blobs");
        fs::create_dir_all(copies)?;
        let mut ids = BTreeSet::from_iter(files::blobs_in(&own)?);
        ids.extend(self.needed.keys());
        let mut is_copied = |id: BlobId| verified.is_intact(&blob_path(copies, id), id);
        ids.retain(|&id| !is_copied(id));
        let mut damaged = Vec::new();
        for batch in Vec::from_iter(ids).chunks(files::BLOBS_PER_BATCH) {
            let is_intact = |&id: &BlobId| files::is_intact(&blob_path(&own, id), id);
            let (intact, others): (Vec<_>, Vec<_>) = batch.iter().copied().partition(is_intact);
            damaged.extend(others);
            let size = |&id: &BlobId| fs::metadata(blob_path(&own, id)).map(|it| it.len());
            self.spare_own_disk(copies, intact.iter().map(size).sum::<io::Result<u64>>()?)?;
            files::copy_blobs(&own, copies, intact.iter().copied())?;
            if !intact.into_iter().all(&mut is_copied) {
                return Err(changed_by_disk());
            }
        }
        Ok(damaged)
    }

    /// Refuses to write `bytes` to `target` if that would take the last of the event's own disk.
    fn spare_own_disk(&self, target: &Path, bytes: u64) -> io::Result<()> {
        let disk = rustix::fs::statvfs(target)?;
        let is_shared = fs::metadata(target)?.dev() == fs::metadata(&self.folder)?.dev();
        match is_shared && disk.f_bavail * disk.f_frsize < bytes + SPARED_BYTES {
            true => Err(io::ErrorKind::StorageFull.into()),
            false => Ok(()),
        }
    }
}

/// Marks the folder as a backup, and locks it against another process that backs up to it.
fn begin(target: &Path) -> io::Result<File> {
    let note = target.join(BACKUP_NOTE);
    if !note.is_file() {
        create_empty_folder(target).map_err(io::Error::other)?;
        files::write(&mut NOTE.as_bytes(), &note)?;
    }
    let folder = File::open(target)?;
    // Some network file systems have no locks.
    let _ = folder.lock();
    Ok(folder)
}

fn changed_by_disk() -> io::Error {
    io::Error::other("the disk does not give back what was written to it")
}

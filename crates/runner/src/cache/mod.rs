//! Compiled programs on disk, shared by every Podium process of one user.
//!
//! ```text
//! entries/KEY/manifest   each user of the entry holds a shared lock; its date is the last use
//! entries/KEY/files/
//! locks/PREFIX           locked while an entry whose key starts with these characters is made
//! partial/               entries being written
//! notes/                 toolchains' versions, and other small facts
//! ```
//!
//! Nothing is synced to disk. Instead an entry is checked against its hash when it is opened, which
//! also detects files that a cleaning tool has removed, and again after each use.

mod contents;
mod disk;
mod recent;

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_problem_core::Scrutiny;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::{NamedTempFile, TempDir};

use contents::Contents;
pub use disk::free_bytes;
pub(crate) use recent::Recent;

const CAPACITY: ByteSize = ByteSize::gib(2);
/// The cache takes at most 1/N of the space available to it, since the event is usually on the same
/// disk.
const FREE_SPACE_DIVISOR: u64 = 4;
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

#[derive(Debug)]
pub(crate) struct CompileCache {
    folder: PathBuf,
    capacity: ByteSize,
    /// Starts at zero, so that the first store trims the cache.
    bytes_until_trim: AtomicU64,
}

/// The cache's folder could not be written to.
#[derive(Debug)]
pub(crate) struct CacheError {
    pub folder: PathBuf,
    pub cause: io::Error,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct EntryManifest {
    #[serde(rename = "entry")]
    pub entry_point: String,
    pub log: String,
    hash: String,
    pub bytes: u64,
}

/// A cached set of files that is in use. The entry is not evicted while this value lives.
#[derive(Debug)]
pub(crate) struct CacheEntry {
    pub files: PathBuf,
    pub manifest: EntryManifest,
    contents: Mutex<Contents>,
    is_spoiled: AtomicBool,
    _lock: File,
}

impl EntryManifest {
    fn hash_with(&self, key: &str, contents: &Contents) -> String {
        contents.hash(&format!("{:?}", (key, &self.entry_point, &self.log)))
    }
}

impl CacheEntry {
    fn new(folder: &Path, manifest: EntryManifest, contents: Contents, lock: File) -> Self {
        Self {
            files: folder.join("files"),
            manifest,
            contents: Mutex::new(contents),
            is_spoiled: AtomicBool::new(false),
            _lock: lock,
        }
    }

    /// False once a file has been changed or deleted, which the entry's lock cannot prevent.
    pub fn is_intact(&self, scrutiny: Scrutiny) -> bool {
        if !self.contents.lock().are_unchanged(&self.files, scrutiny) {
            self.is_spoiled.store(true, Ordering::Relaxed);
        }
        !self.is_spoiled()
    }

    /// Whether [`Self::is_intact`] has ever said no.
    pub fn is_spoiled(&self) -> bool {
        self.is_spoiled.load(Ordering::Relaxed)
    }
}

/// An entry being written.
pub(crate) struct PendingEntry(TempDir);

impl PendingEntry {
    pub fn files(&self) -> PathBuf {
        self.0.path().join("files")
    }
}

impl CompileCache {
    pub fn open(folder: &Path) -> Result<Self, CacheError> {
        let cache = Self {
            folder: folder.to_owned(),
            capacity: CAPACITY,
            bytes_until_trim: AtomicU64::new(0),
        };
        cache
            .subfolder("entries")
            .map_err(|error| cache.error(error))?;
        Ok(cache)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn get(&self, key: &str) -> Option<CacheEntry> {
        let folder = self.folder.join("entries").join(key);
        let lock = File::open(folder.join("manifest")).ok()?;
        lock.lock_shared().ok()?;
        let manifest: EntryManifest =
            serde_json::from_str(&io::read_to_string(&lock).ok()?).ok()?;
        let contents = Contents::read(&folder.join("files"), false).ok()?;
        (manifest.hash_with(key, &contents) == manifest.hash).then(|| {
            // If the date cannot be set, the entry is only evicted sooner.
            let _ = lock.set_modified(SystemTime::now());
            CacheEntry::new(&folder, manifest, contents, lock)
        })
    }

    /// Takes the lock for making the entry with this key. `None` while another thread or process
    /// holds the lock.
    pub fn try_claim(&self, key: &str) -> Result<Option<File>, CacheError> {
        let claim = || {
            let lock = File::create(self.subfolder("locks")?.join(&key[..3]))?;
            match lock.try_lock() {
                Ok(()) => Ok(Some(lock)),
                Err(TryLockError::WouldBlock) => Ok(None),
                Err(TryLockError::Error(error)) => Err(error),
            }
        };
        claim().map_err(|error| self.error(error))
    }

    pub fn begin_entry(&self) -> Result<PendingEntry, CacheError> {
        let pending = || {
            let pending = PendingEntry(TempDir::new_in(self.subfolder("partial")?)?);
            fs::create_dir(pending.files())?;
            Ok(pending)
        };
        pending().map_err(|error| self.error(error))
    }

    /// The caller must hold the lock from [`Self::try_claim`], and have written `file_count` files.
    pub fn store(
        &self,
        key: &str,
        pending: PendingEntry,
        file_count: usize,
        entry_point: String,
        log: String,
    ) -> Result<CacheEntry, CacheError> {
        let store = || {
            let contents = Contents::read(&pending.files(), true)?;
            if contents.file_count() != file_count {
                let message = "the cache was cleared while a program was being stored";
                return Err(io::Error::new(io::ErrorKind::NotFound, message));
            }
            let mut manifest = EntryManifest {
                entry_point,
                log,
                hash: String::new(),
                bytes: contents.bytes(),
            };
            manifest.hash = manifest.hash_with(key, &contents);
            fs::write(
                pending.0.path().join("manifest"),
                serde_json::to_vec(&manifest)?,
            )?;
            let lock = File::open(pending.0.path().join("manifest"))?;
            lock.lock_shared()?;
            let folder = self.subfolder("entries")?.join(key);
            if folder.exists() {
                fs::remove_dir_all(&folder)?;
            }
            fs::rename(pending.0.path(), &folder)?;
            Ok(CacheEntry::new(&folder, manifest, contents, lock))
        };
        let stored = store().map_err(|error| self.error(error))?;
        let spend = |left: u64| left.checked_sub(stored.manifest.bytes + 1);
        if self
            .bytes_until_trim
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend)
            .is_err()
        {
            self.trim();
        }
        Ok(stored)
    }

    pub fn read_note<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let name = blake3::hash(key.as_bytes()).to_string();
        serde_json::from_slice(&fs::read(self.folder.join("notes").join(name)).ok()?).ok()
    }

    /// Errors are ignored: a note that is missing or incomplete is computed again. A reader sees
    /// the old note or the new one.
    pub fn write_note(&self, key: &str, value: &impl Serialize) {
        let name = blake3::hash(key.as_bytes()).to_string();
        let _ = self.subfolder("notes").and_then(|notes| {
            let file = NamedTempFile::new_in(&notes)?;
            fs::write(&file, serde_json::to_vec(value)?)?;
            Ok(file.persist(notes.join(name))?)
        });
    }

    /// Removes the least recently used entries. An entry that cannot be removed is left for the
    /// next trim.
    fn trim(&self) {
        let list = |subfolder: &str| {
            fs::read_dir(self.folder.join(subfolder))
                .into_iter()
                .flatten()
                .flatten()
                .map(|it| it.path())
        };
        let last_used = |path: &Path| {
            path.metadata()
                .and_then(|it| it.modified())
                .unwrap_or(SystemTime::UNIX_EPOCH)
        };
        for partial in list("partial").filter(|it| {
            last_used(it)
                .elapsed()
                .is_ok_and(|age| age > ABANDONED_AFTER)
        }) {
            let _ = fs::remove_dir_all(partial);
        }
        let mut entries: Vec<_> = list("entries")
            .map(|it| (last_used(&it.join("manifest")), it))
            .collect();
        entries.sort();
        let sizes: Vec<u64> = entries.iter().map(|(_, it)| size_of_entry(it)).collect();
        let budget = self.budget(sizes.iter().sum());
        self.bytes_until_trim.store(budget / 16, Ordering::Relaxed);
        let mut total = 0;
        for ((_, folder), size) in entries.into_iter().zip(sizes).rev() {
            total += size;
            if total > budget {
                let lock = File::open(folder.join("manifest"));
                if lock.as_ref().map_or(true, |lock| lock.try_lock().is_ok()) {
                    let _ = fs::remove_dir_all(folder);
                }
            }
        }
    }

    /// How many bytes the cache may keep, given how many it has now.
    fn budget(&self, used_bytes: u64) -> u64 {
        let free = free_bytes(&self.folder).unwrap_or(u64::MAX);
        (free.saturating_add(used_bytes) / FREE_SPACE_DIVISOR).min(self.capacity.0)
    }

    /// Creates the subfolder on every call, since the cache may be deleted at any moment.
    fn subfolder(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.folder.join(name);
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&path)?;
        Ok(path)
    }

    fn error(&self, cause: io::Error) -> CacheError {
        CacheError {
            folder: self.folder.clone(),
            cause,
        }
    }
}

/// Even an empty entry takes a few blocks.
fn size_of_entry(folder: &Path) -> u64 {
    let json = fs::read(folder.join("manifest")).unwrap_or_default();
    let manifest: EntryManifest = serde_json::from_slice(&json).unwrap_or_default();
    manifest.bytes + 16 * 1024
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    use std::path::Path;

    use bytesize::ByteSize;
    use podium_problem_core::Scrutiny;

    use super::{CacheEntry, CompileCache};

    fn store(cache: &CompileCache, key: &str) -> CacheEntry {
        let pending = cache.begin_entry().unwrap();
        fs::write(pending.files().join("program"), vec![7; 100_000]).unwrap();
        cache
            .store(key, pending, 1, String::new(), String::new())
            .unwrap()
    }

    #[test]
    fn the_least_recently_used_entries_go_unless_they_are_in_use() {
        let folder = tempfile::tempdir().unwrap();
        let cache = CompileCache {
            capacity: ByteSize::kb(250),
            ..CompileCache::open(folder.path()).unwrap()
        };
        let _in_use = store(&cache, "oldest");
        for key in ["old", "new", "newest"] {
            std::thread::sleep(std::time::Duration::from_millis(20));
            store(&cache, key);
        }
        let kept = ["oldest", "old", "new", "newest"].map(|key| cache.get(key).is_some());
        assert_eq!(kept, [true, false, true, true]);
    }

    #[test]
    fn a_damaged_entry_is_spoiled_and_a_miss_and_can_be_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let cache = CompileCache::open(folder.path()).unwrap();
        let mishaps: [fn(&Path) -> std::io::Result<()>; 3] = [
            |program| fs::write(program, vec![0; 100_000]),
            |program| fs::remove_file(program),
            |program| fs::set_permissions(program, fs::Permissions::from_mode(0o700)),
        ];
        for mishap in mishaps {
            let entry = store(&cache, "key");
            assert!(entry.is_intact(Scrutiny::Full) && cache.get("key").is_some());
            mishap(&entry.files.join("program")).unwrap();
            assert!(!entry.is_intact(Scrutiny::Routine) && entry.is_spoiled());
            assert!(cache.get("key").is_none());
        }
    }

    #[test]
    fn a_changed_entry_point_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let cache = CompileCache::open(folder.path()).unwrap();
        let manifest = store(&cache, "key").files.with_file_name("manifest");
        let json = fs::read_to_string(&manifest).unwrap();
        fs::write(manifest, json.replace(r#""entry":"""#, r#""entry":"x""#)).unwrap();
        assert!(cache.get("key").is_none());
    }

    #[test]
    fn an_entry_that_lost_a_file_while_it_was_written_is_not_stored() {
        let folder = tempfile::tempdir().unwrap();
        let cache = CompileCache::open(folder.path()).unwrap();
        let pending = cache.begin_entry().unwrap();
        let stored = cache.store("key", pending, 1, String::new(), String::new());
        assert!(stored.is_err() && cache.get("key").is_none());
    }
}

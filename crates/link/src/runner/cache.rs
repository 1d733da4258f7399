//! A runner's cache of the host's files, by hash. A full cache evicts the least recently used.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_problem_core::{BlobId, BlobStore};

use crate::error::LinkError;

pub struct FileCache {
    pub blobs: BlobStore,
    pub capacity: ByteSize,
    folder: PathBuf,
    files: Mutex<HashMap<BlobId, CachedFile>>,
}

struct CachedFile {
    size: u64,
    last_used: SystemTime,
    /// False for a file from before the runner started, which a power cut may have damaged.
    is_verified: bool,
    /// Each [`FileGuard`] has a clone, so the reference count shows whether the file is in use.
    users: Arc<()>,
}

/// Keeps a file in the cache until the guard is dropped.
pub struct FileGuard {
    pub size: u64,
    _user: Arc<()>,
}

impl FileCache {
    pub fn open(folder: PathBuf, capacity: ByteSize) -> Result<Self, LinkError> {
        let blobs = BlobStore::open(&folder).map_err(LinkError::of("open the cache"))?;
        let list = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
        let found = list(&folder).flat_map(|subfolder| {
            list(&subfolder.path()).filter_map(move |listed| {
                let (start, end) = (subfolder.file_name(), listed.file_name());
                let id = [start.to_str()?, end.to_str()?].concat().parse().ok()?;
                let metadata = listed.metadata().ok()?;
                let file = CachedFile {
                    size: metadata.len(),
                    last_used: metadata.modified().ok()?,
                    is_verified: false,
                    users: Arc::default(),
                };
                Some((id, file))
            })
        });
        let cache = Self {
            files: Mutex::new(found.collect()),
            blobs,
            capacity,
            folder,
        };
        cache.make_room(0);
        Ok(cache)
    }

    /// `None` unless the file is in the cache and its hash has been verified.
    pub fn acquire(&self, id: BlobId) -> Option<FileGuard> {
        let mut files = self.files.lock();
        let file = files.get_mut(&id)?;
        (file.is_verified && self.blobs.contains(id)).then(|| file.guard())
    }

    /// Acquires a file from before the runner started, if its hash is right. Reads the whole file.
    pub fn recover(&self, id: BlobId) -> Option<FileGuard> {
        let guard = self.files.lock().get_mut(&id)?.guard();
        has_hash(&self.blobs.path(id), id).ok()?.then_some(())?;
        self.files.lock().get_mut(&id)?.is_verified = true;
        Some(guard)
    }

    /// Creates the file to download into. There can be only one download at a time.
    pub fn begin_download(&self) -> io::Result<File> {
        fs::create_dir_all(&self.folder)?;
        // An abandoned download may still be writing to its file, so that file is not reused.
        self.abandon_download();
        File::create(self.download_path())
    }

    pub fn abandon_download(&self) {
        let _ = fs::remove_file(self.download_path());
    }

    /// Moves the download into the cache. `hash` is the hash of the downloaded bytes.
    pub fn finish_download(
        &self,
        id: BlobId,
        hash: blake3::Hash,
        size: u64,
    ) -> io::Result<FileGuard> {
        if hash.to_string() != id.to_string() {
            return Err(io::Error::other("the host's copy is damaged"));
        }
        let path = self.blobs.path(id);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        fs::rename(self.download_path(), path)?;
        let mut files = self.files.lock();
        let file = files.entry(id).or_insert_with(|| CachedFile {
            size,
            last_used: SystemTime::now(),
            is_verified: true,
            users: Arc::default(),
        });
        (file.size, file.is_verified) = (size, true);
        Ok(file.guard())
    }

    /// Evicts files until `extra_bytes` more would fit. Files that are in use are never evicted.
    pub fn make_room(&self, extra_bytes: u64) {
        let mut files = self.files.lock();
        let mut total = extra_bytes.saturating_add(files.values().map(|it| it.size).sum());
        if total <= self.capacity.0 {
            return;
        }
        let unused = files
            .iter()
            .filter(|(_, file)| Arc::strong_count(&file.users) == 1);
        let mut unused: Vec<_> = unused
            .map(|(&id, it)| (it.last_used, id, it.size))
            .collect();
        unused.sort();
        for (_, id, size) in unused {
            if total > self.capacity.0 {
                let _ = fs::remove_file(self.blobs.path(id));
                files.remove(&id);
                total -= size;
            }
        }
    }

    fn download_path(&self) -> PathBuf {
        self.folder.join("part")
    }
}

impl CachedFile {
    fn guard(&mut self) -> FileGuard {
        self.last_used = SystemTime::now();
        FileGuard {
            size: self.size,
            _user: self.users.clone(),
        }
    }
}

fn has_hash(path: &Path, id: BlobId) -> io::Result<bool> {
    let mut hasher = blake3::Hasher::new();
    hasher.update_reader(File::open(path)?)?;
    Ok(hasher.finalize().to_string() == id.to_string())
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use bytesize::ByteSize;
    use podium_problem_core::BlobId;

    use super::{FileCache, FileGuard};

    fn id(byte: u8) -> BlobId {
        BlobId::of(&[byte; 100])
    }

    fn add(cache: &FileCache, byte: u8) -> FileGuard {
        cache.make_room(100);
        cache
            .begin_download()
            .unwrap()
            .write_all(&[byte; 100])
            .unwrap();
        let hash = blake3::hash(&[byte; 100]);
        cache.finish_download(id(byte), hash, 100).unwrap()
    }

    #[test]
    fn the_least_recently_used_files_are_evicted_unless_they_are_in_use() {
        let folder = tempfile::tempdir().unwrap();
        let cache = FileCache::open(folder.path().into(), ByteSize(300)).unwrap();
        let _in_use = add(&cache, 0);
        add(&cache, 1);
        add(&cache, 2);
        cache.acquire(id(1)).unwrap();
        add(&cache, 3);
        let is_cached = [0, 1, 2, 3].map(|byte| cache.blobs.contains(id(byte)));
        assert_eq!(is_cached, [true, true, false, true]);
    }

    #[test]
    fn a_file_with_the_wrong_content_is_never_used() {
        let folder = tempfile::tempdir().unwrap();
        let open = || FileCache::open(folder.path().into(), ByteSize(300)).unwrap();
        let cache = open();
        add(&cache, 0);
        add(&cache, 1);
        cache.begin_download().unwrap();
        assert!(cache.finish_download(id(2), blake3::hash(b""), 0).is_err());
        fs::write(cache.blobs.path(id(1)), [9; 100]).unwrap();
        let cache = open();
        assert!(cache.acquire(id(1)).is_none());
        let is_intact = [0, 1, 2].map(|byte| cache.recover(id(byte)).is_some());
        assert_eq!(is_intact, [true, false, false]);
    }

    #[test]
    fn opening_with_a_lower_capacity_evicts_what_does_not_fit() {
        let folder = tempfile::tempdir().unwrap();
        let open = |capacity| FileCache::open(folder.path().into(), ByteSize(capacity)).unwrap();
        let cache = open(300);
        for byte in 0..3 {
            add(&cache, byte);
        }
        let cache = open(250);
        let cached = (0..3).filter(|&byte| cache.blobs.contains(id(byte)));
        assert_eq!(cached.count(), 2);
    }

    #[test]
    fn an_abandoned_download_cannot_write_into_the_next_one() {
        let folder = tempfile::tempdir().unwrap();
        let cache = FileCache::open(folder.path().into(), ByteSize(300)).unwrap();
        let mut abandoned = cache.begin_download().unwrap();
        add(&cache, 1);
        abandoned.write_all(b"late").unwrap();
        assert_eq!(cache.blobs.read(id(1)).unwrap(), [1; 100]);
    }
}

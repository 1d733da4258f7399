//! A runner's cache of the host's files, by hash. A full cache evicts the least recently used.
//!
//! A download writes under the file's final name, since no file is used before it has passed a
//! check of its hash. So one that is cut off can go on later, also after a restart.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_problem_core::{BlobId, BlobStore, Inspection, Scrutiny};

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

    /// `None` unless the file is known to be intact. Never reads the file.
    pub fn acquire(&self, id: BlobId) -> Option<FileGuard> {
        let guard = self.files.lock().get_mut(&id)?.guard();
        self.blobs.is_known_intact(id).then_some(guard)
    }

    /// `None` unless the file is intact. May read the whole file.
    pub fn check(&self, id: BlobId) -> Option<FileGuard> {
        let guard = self.files.lock().get_mut(&id)?.guard();
        self.blobs.check(id, Scrutiny::Routine).ok()?;
        Some(guard)
    }

    /// Makes room for a file of `size` bytes, and opens it with whatever it holds so far.
    pub fn begin_download(&self, id: BlobId, size: u64) -> io::Result<(File, FileGuard)> {
        let guard = {
            let mut files = self.files.lock();
            let file = files.entry(id).or_insert_with(|| CachedFile {
                size,
                last_used: SystemTime::now(),
                users: Arc::default(),
            });
            file.size = size;
            file.guard()
        };
        self.make_room(0);
        let path = self.blobs.path(id);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        let mut options = File::options();
        options.write(true).create(true).mode(0o600);
        // A damaged file may refuse to be opened.
        let replace = || fs::remove_file(&path).and_then(|()| options.open(&path));
        let file = options
            .open(&path)
            .or_else(|error| replace().map_err(|_| error))?;
        Ok((file, guard))
    }

    /// Whether the downloaded file has its hash. If not, it is removed. Reads the whole file.
    pub fn finish_download(&self, id: BlobId) -> bool {
        let path = self.blobs.path(id);
        if let Ok(file) = File::open(&path) {
            Inspection::settle(&file);
        }
        let is_intact = self.blobs.check(id, Scrutiny::Full).is_ok();
        if !is_intact {
            let _ = fs::remove_file(path);
        }
        is_intact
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
        let (mut file, guard) = cache.begin_download(id(byte), 100).unwrap();
        file.write_all(&[byte; 100]).unwrap();
        assert!(cache.finish_download(id(byte)));
        guard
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
        cache.begin_download(id(2), 100).unwrap();
        fs::write(cache.blobs.path(id(1)), [9; 100]).unwrap();
        let is_acquired = [0, 1, 2].map(|byte| cache.acquire(id(byte)).is_some());
        assert_eq!(is_acquired, [true, false, false]);
        for cache in [cache, open()] {
            let is_intact = [0, 1, 2].map(|byte| cache.check(id(byte)).is_some());
            assert_eq!(is_intact, [true, false, false]);
        }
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
    fn a_download_with_the_wrong_hash_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let cache = FileCache::open(folder.path().into(), ByteSize(300)).unwrap();
        let (mut file, _guard) = cache.begin_download(id(1), 100).unwrap();
        file.write_all(&[9; 100]).unwrap();
        assert!(!cache.finish_download(id(1)));
        assert!(!cache.blobs.contains(id(1)));
    }
}

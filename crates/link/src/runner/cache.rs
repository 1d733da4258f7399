//! The host's files, by hash. Those unused for longest go when there are too many.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use bytesize::ByteSize;
use podium_grader_core::lock;
use podium_problem_core::{BlobId, BlobStore};

use crate::LinkError;

pub struct Cache {
    pub blobs: BlobStore,
    pub capacity: ByteSize,
    folder: PathBuf,
    entries: Mutex<HashMap<BlobId, Entry>>,
}

struct Entry {
    size: u64,
    used: SystemTime,
    /// Unset for a file of an earlier start, which a power cut may have damaged.
    is_checked: bool,
    users: Arc<()>,
}

/// The file stays for as long as this lives.
pub struct Hold {
    pub size: u64,
    _user: Arc<()>,
}

impl Cache {
    pub fn open(folder: PathBuf, capacity: ByteSize) -> Result<Self, LinkError> {
        let blobs = BlobStore::open(&folder).map_err(LinkError::of("open the cache"))?;
        let list = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
        let found = list(&folder).flat_map(|part| {
            list(&part.path()).filter_map(move |file| {
                let (start, end) = (part.file_name(), file.file_name());
                let id = [start.to_str()?, end.to_str()?].concat().parse().ok()?;
                let metadata = file.metadata().ok()?;
                let entry = Entry {
                    size: metadata.len(),
                    used: metadata.modified().ok()?,
                    is_checked: false,
                    users: Arc::default(),
                };
                Some((id, entry))
            })
        });
        let cache = Self {
            entries: Mutex::new(found.collect()),
            blobs,
            capacity,
            folder,
        };
        cache.make_room(0);
        Ok(cache)
    }

    /// If it is here, and known to be whole.
    pub fn hold(&self, id: BlobId) -> Option<Hold> {
        let mut entries = lock(&self.entries);
        let entry = entries.get_mut(&id)?;
        (entry.is_checked && self.blobs.contains(id)).then(|| entry.hold())
    }

    /// Holds a file of an earlier start, if it is whole. This reads all of it.
    pub fn recover(&self, id: BlobId) -> Option<Hold> {
        let hold = lock(&self.entries).get_mut(&id)?.hold();
        has_hash(&self.blobs.path(id), id).ok()?.then_some(())?;
        lock(&self.entries).get_mut(&id)?.is_checked = true;
        Some(hold)
    }

    /// Begins the one file that can be on its way in.
    pub fn begin(&self) -> io::Result<File> {
        fs::create_dir_all(&self.folder)?;
        // A transfer that was abandoned may still be writing to the old one.
        self.abandon();
        File::create(self.part())
    }

    pub fn abandon(&self) {
        let _ = fs::remove_file(self.part());
    }

    /// `hash` is that of what has been written since [`Self::begin`].
    pub fn finish(&self, id: BlobId, hash: blake3::Hash, size: u64) -> io::Result<Hold> {
        if hash.to_string() != id.to_string() {
            return Err(io::Error::other("the host's copy is damaged"));
        }
        let path = self.blobs.path(id);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        fs::rename(self.part(), path)?;
        let mut entries = lock(&self.entries);
        let entry = entries.entry(id).or_insert_with(|| Entry {
            size,
            used: SystemTime::now(),
            is_checked: true,
            users: Arc::default(),
        });
        (entry.size, entry.is_checked) = (size, true);
        Ok(entry.hold())
    }

    /// As far as the files that are held allow.
    pub fn make_room(&self, wanted: u64) {
        let mut entries = lock(&self.entries);
        let mut total = wanted.saturating_add(entries.values().map(|it| it.size).sum());
        if total <= self.capacity.0 {
            return;
        }
        let idle = (entries.iter()).filter(|(_, entry)| Arc::strong_count(&entry.users) == 1);
        let mut idle: Vec<_> = idle.map(|(&id, it)| (it.used, id, it.size)).collect();
        idle.sort();
        for (_, id, size) in idle {
            if total > self.capacity.0 {
                let _ = fs::remove_file(self.blobs.path(id));
                entries.remove(&id);
                total -= size;
            }
        }
    }

    fn part(&self) -> PathBuf {
        self.folder.join("part")
    }
}

impl Entry {
    fn hold(&mut self) -> Hold {
        self.used = SystemTime::now();
        Hold {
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

    use super::{Cache, Hold};

    fn id(byte: u8) -> BlobId {
        BlobId::of(&[byte; 100])
    }

    fn add(cache: &Cache, byte: u8) -> Hold {
        cache.make_room(100);
        cache.begin().unwrap().write_all(&[byte; 100]).unwrap();
        let hash = blake3::hash(&[byte; 100]);
        cache.finish(id(byte), hash, 100).unwrap()
    }

    #[test]
    fn the_files_unused_for_longest_go_unless_they_are_held() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::open(folder.path().into(), ByteSize(300)).unwrap();
        let _held = add(&cache, 0);
        add(&cache, 1);
        add(&cache, 2);
        cache.hold(id(1)).unwrap();
        add(&cache, 3);
        let kept = [0, 1, 2, 3].map(|byte| cache.blobs.contains(id(byte)));
        assert_eq!(kept, [true, true, false, true]);
    }

    #[test]
    fn a_file_with_the_wrong_content_is_never_used() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Cache::open(folder.path().into(), ByteSize(300)).unwrap();
        let cache = open();
        add(&cache, 0);
        add(&cache, 1);
        cache.begin().unwrap();
        assert!(cache.finish(id(2), blake3::hash(b""), 0).is_err());
        fs::write(cache.blobs.path(id(1)), [9; 100]).unwrap();
        let cache = open();
        assert!(cache.hold(id(1)).is_none());
        let whole = [0, 1, 2].map(|byte| cache.recover(id(byte)).is_some());
        assert_eq!(whole, [true, false, false]);
    }
}

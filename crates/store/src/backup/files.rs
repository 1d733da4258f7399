//! Copying files so that they survive a pulled stick, and checking them against their hashes.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use podium_problem_core::BlobId;
use rustix::fs::{Advice, fadvise};

/// The copies that have matched their hashes, with their sizes and times of change then. With this,
/// a routine backup need not read the whole stick again.
#[derive(Default)]
pub struct Verified(HashMap<PathBuf, (u64, SystemTime)>);

impl Verified {
    pub(super) fn is_intact(&mut self, path: &Path, id: BlobId) -> bool {
        let Ok(stamp) = fs::metadata(path).and_then(|it| Ok((it.len(), it.modified()?))) else {
            return false;
        };
        let is_intact = self.0.get(path) == Some(&stamp) || is_intact_on_disk(path, id);
        if is_intact {
            self.0.insert(path.to_owned(), stamp);
        }
        is_intact
    }
}

pub fn blob_path(blobs: &Path, id: BlobId) -> PathBuf {
    let name = id.to_string();
    blobs.join(&name[..2]).join(&name[2..])
}

/// The ids of the files in a folder of blobs.
pub fn blobs_in(blobs: &Path) -> io::Result<Vec<BlobId>> {
    let mut ids = Vec::new();
    for prefix in fs::read_dir(blobs)? {
        let prefix = prefix?;
        // Other folders hold unfinished writes.
        if prefix.file_name().len() != 2 {
            continue;
        }
        for blob in fs::read_dir(prefix.path())? {
            let name = format!(
                "{}{}",
                prefix.file_name().display(),
                blob?.file_name().display()
            );
            ids.extend(name.parse::<BlobId>());
        }
    }
    Ok(ids)
}

pub fn hash(path: &Path) -> io::Result<BlobId> {
    let mut hasher = blake3::Hasher::new();
    hasher.update_reader(File::open(path)?)?;
    hasher.finalize().to_hex().parse().map_err(io::Error::other)
}

pub fn is_intact(path: &Path, id: BlobId) -> bool {
    hash(path).is_ok_and(|it| it == id)
}

/// Reads a synced file from its disk, and not from memory.
pub fn is_intact_on_disk(path: &Path, id: BlobId) -> bool {
    let _ = File::open(path).map(|file| fadvise(file, 0, None, Advice::DontNeed));
    is_intact(path, id)
}

/// Copies only the content, since the file systems of USB sticks cannot set permissions. Where
/// they can be set, only the owner may read the copy.
pub fn copy(source: &Path, target: &Path) -> io::Result<()> {
    write(&mut File::open(source)?, target)
}

/// Replaces `target` whole, or not at all.
pub fn write(content: &mut impl io::Read, target: &Path) -> io::Result<()> {
    let part = target.with_added_extension("part");
    let mut options = File::options();
    options.write(true).create(true).truncate(true).mode(0o600);
    let written = options.open(&part).and_then(|mut file| {
        io::copy(content, &mut file)?;
        file.sync_all()
    });
    if written.is_err() {
        let _ = fs::remove_file(&part);
    }
    written.and_then(|()| rename(&part, target))
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)?;
    File::open(to.parent().unwrap_or(to))?.sync_all()
}

pub fn copy_blob(from: &Path, to: &Path, id: BlobId) -> io::Result<()> {
    let target = blob_path(to, id);
    fs::create_dir_all(target.parent().unwrap_or(to))?;
    copy(&blob_path(from, id), &target)
}

/// Copies those of `names` that `from` has.
pub fn copy_present(names: &[&str], from: &Path, to: &Path) -> io::Result<()> {
    let mut present = names.iter().filter(|name| from.join(name).is_file());
    present.try_for_each(|name| copy(&from.join(name), &to.join(name)))
}

pub(crate) fn damaged_among(files: &BTreeMap<BlobId, String>, blobs: &Path) -> Vec<String> {
    let damaged = files
        .iter()
        .filter(|(id, _)| !is_intact(&blob_path(blobs, **id), **id));
    let mut names: Vec<String> = damaged.map(|(_, name)| name.clone()).collect();
    names.sort();
    names
}

/// The first few of `names`, and how many more there are.
pub fn first_few(names: &[String]) -> String {
    const SHOWN: usize = 5;
    let shown = names[..names.len().min(SHOWN)].join("; ");
    match names.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown}; and {more} more"),
    }
}

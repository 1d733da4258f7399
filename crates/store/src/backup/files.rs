//! Copying files so that they survive a pulled stick, and checking them against their hashes.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use podium_problem_core::BlobId;
use rustix::fs::{Advice, fadvise};

/// So many blobs are open at once while they are copied.
pub const BLOBS_PER_BATCH: usize = 256;
/// A file system writes its journal once for all syncs that wait at the same time.
const SYNC_THREADS: usize = 16;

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
    let written = write_part(content, target).and_then(|file| file.sync_all());
    if written.is_err() {
        let _ = fs::remove_file(part_of(target));
    }
    written.and_then(|()| rename(&part_of(target), target))
}

/// Where a file is written, until it is whole and synced.
fn part_of(target: &Path) -> PathBuf {
    target.with_added_extension("part")
}

fn write_part(content: &mut impl io::Read, target: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.write(true).create(true).truncate(true).mode(0o600);
    let mut file = options.open(part_of(target))?;
    io::copy(content, &mut file)?;
    Ok(file)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)?;
    File::open(to.parent().unwrap_or(to))?.sync_all()
}

/// Copies each blob whole, or not at all.
pub fn copy_blobs(from: &Path, to: &Path, ids: impl IntoIterator<Item = BlobId>) -> io::Result<()> {
    // In this order, the blobs of a batch share a few folders.
    let ids = Vec::from_iter(BTreeSet::from_iter(ids));
    ids.chunks(BLOBS_PER_BATCH).try_for_each(|batch| {
        copy_batch(from, to, batch).inspect_err(|_| {
            for &id in batch {
                let _ = fs::remove_file(part_of(&blob_path(to, id)));
            }
        })
    })
}

fn copy_batch(from: &Path, to: &Path, ids: &[BlobId]) -> io::Result<()> {
    let targets = Vec::from_iter(ids.iter().map(|&id| blob_path(to, id)));
    let folders = BTreeSet::from_iter(targets.iter().filter_map(|it| it.parent()));
    folders.iter().try_for_each(fs::create_dir_all)?;
    let sources = ids.iter().map(|&id| File::open(blob_path(from, id)));
    let parts = sources.zip(&targets);
    sync_together(parts.map(|(source, target)| write_part(&mut source?, target)))?;
    for target in &targets {
        fs::rename(part_of(target), target)?;
    }
    sync_together(folders.into_iter().chain([to]).map(File::open))
}

fn sync_together(files: impl Iterator<Item = io::Result<File>>) -> io::Result<()> {
    let files = files.collect::<io::Result<Vec<_>>>()?;
    std::thread::scope(|scope| {
        let shares = files.chunks(files.len().div_ceil(SYNC_THREADS).max(1));
        let start = |share| {
            let sync = move || <[File]>::iter(share).try_for_each(File::sync_all);
            std::thread::Builder::new().spawn_scoped(scope, sync)
        };
        let threads = shares.map(start).collect::<io::Result<Vec<_>>>()?;
        let crashed = |_| io::Error::other("syncing a file failed");
        let mut results = threads.into_iter().map(|it| it.join());
        results.try_for_each(|it| it.map_err(crashed)?)
    })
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

//! The anonymous temporary file that holds an archive's unpacked files, one after another.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::Mutex;

use super::PackageError;
use super::listing::FileLocation;

pub(super) struct Spool {
    folder: PathBuf,
    end: SpoolReader,
    block: Vec<u8>,
}

#[derive(Clone)]
pub(super) struct SpoolReader {
    file: Arc<Mutex<File>>,
    position: u64,
}

impl Spool {
    /// Prefers the user's cache folder, because `/tmp` is often held in memory.
    pub fn new() -> Result<Self, PackageError> {
        let cache = directories::BaseDirs::new().map(|dirs| dirs.cache_dir().join("podium"));
        let spool_in = |folder: PathBuf| {
            let file = fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder));
            Ok(Self {
                end: SpoolReader {
                    file: Arc::new(Mutex::new(file.map_err(no_room(&folder))?)),
                    position: 0,
                },
                folder,
                block: vec![0; 256 * 1024],
            })
        };
        match cache.map(spool_in) {
            Some(Ok(spool)) => Ok(spool),
            _ => spool_in(std::env::temp_dir()),
        }
    }

    /// Appends a file. The file must have the `length` that the archive declared, since the limits
    /// were checked against that length.
    pub fn append(
        &mut self,
        path: &str,
        source: impl Read,
        length: u64,
    ) -> Result<FileLocation, PackageError> {
        let mut source = source.take(length.saturating_add(1));
        let mut file = self.end.file.lock();
        let mut copied = 0;
        loop {
            let count = source.read(&mut self.block);
            let count = count.map_err(|cause| PackageError::damaged(format!("{path}: {cause}")))?;
            if count == 0 {
                break;
            }
            file.write_all(&self.block[..count])
                .map_err(no_room(&self.folder))?;
            copied += count as u64;
        }
        drop(file);
        if copied != length {
            let cause = format!("{path} is not as long as the archive says");
            return Err(PackageError::Damaged(cause));
        }
        let start = self.end.clone();
        self.end.position += length;
        Ok(FileLocation::Spool(start))
    }
}

fn no_room(folder: &std::path::Path) -> impl FnOnce(io::Error) -> PackageError {
    move |cause| PackageError::NoRoom {
        folder: folder.display().to_string(),
        cause,
    }
}

impl Read for SpoolReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = {
            let mut file = self.file.lock();
            file.seek(SeekFrom::Start(self.position))?;
            file.read(buffer)?
        };
        self.position += count as u64;
        Ok(count)
    }
}

/// One file of a spool. A zip that is inside another archive needs to seek.
pub(super) struct SpooledFile {
    start: SpoolReader,
    length: u64,
    position: u64,
}

impl SpooledFile {
    pub fn new(start: SpoolReader, length: u64) -> Self {
        Self {
            start,
            length,
            position: 0,
        }
    }
}

impl Read for SpooledFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut reader = self.start.clone();
        reader.position += self.position.min(self.length);
        let left = self.length.saturating_sub(self.position);
        let count = reader.take(left).read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for SpooledFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

//! Remembers what a file held when it was hashed, so that one `stat` can stand in for the hash.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use super::BlobId;

/// A write this soon after the last one may leave a file's times as they are. FAT counts in steps
/// of two seconds, and other file systems by the kernel's tick.
const COARSE_TICK: Duration = Duration::from_secs(3);
const FINE_TICK: Duration = Duration::from_millis(20);

const ROUTINE_TRUST: Duration = Duration::from_secs(60);
const ROUTINE_BYTES_PER_SECOND: f64 = (1 << 20) as f64;
const THOROUGH_BYTES_PER_SECOND: f64 = (16 << 20) as f64;

/// When a file is hashed again although its size, times and inode are unchanged. A disk that
/// decays changes none of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scrutiny {
    /// After a minute, and a second more for each MiB.
    Routine,
    /// After a second for each 16 MiB: a small file nearly always, and a large one with about a
    /// hundredth of a core.
    Thorough,
    /// Always.
    Full,
}

/// A file's hash, and how the file looked when the hash was taken.
#[derive(Clone, Copy, Debug)]
pub struct Inspection {
    pub hash: BlobId,
    stamp: Stamp,
    /// Whether any later write is sure to change the stamp.
    is_settled: bool,
    made: Instant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stamp {
    identity: (u64, u64),
    bytes: u64,
    mode: u32,
    modified: (i64, i64),
    changed: (i64, i64),
}

impl Inspection {
    /// Reads the whole file.
    pub fn of(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let age = metadata.modified()?.elapsed();
        let tick = match metadata.mtime_nsec() % 10_000_000 {
            0 => COARSE_TICK,
            _ => FINE_TICK,
        };
        let hash = blake3::Hasher::new().update_reader(file)?.finalize();
        Ok(Self {
            hash: BlobId(hash.into()),
            stamp: Stamp::of(&metadata),
            is_settled: age.unwrap_or_else(|ahead| ahead.duration()) > tick,
            made: Instant::now(),
        })
    }

    /// Dates a file that has just been written a little back, so that one inspection of it is
    /// enough. If that fails, the file is only hashed once more.
    pub fn settle(file: &File) {
        let _ = file.set_modified(SystemTime::now() - 2 * COARSE_TICK);
    }

    /// Whether the hash can be taken for that of the file which has this metadata.
    pub fn holds(&self, metadata: &Metadata, scrutiny: Scrutiny) -> bool {
        let time_at = |rate: f64| Duration::from_secs_f64(self.stamp.bytes as f64 / rate);
        let trusted_for = match scrutiny {
            Scrutiny::Routine => ROUTINE_TRUST + time_at(ROUTINE_BYTES_PER_SECOND),
            Scrutiny::Thorough => time_at(THOROUGH_BYTES_PER_SECOND),
            Scrutiny::Full => Duration::ZERO,
        };
        self.is_settled && self.stamp == Stamp::of(metadata) && self.made.elapsed() < trusted_for
    }

    /// Whether the file system recorded no change to the file between the two inspections.
    pub fn has_same_stamp(&self, other: &Self) -> bool {
        self.stamp == other.stamp
    }

    pub fn bytes(&self) -> u64 {
        self.stamp.bytes
    }

    pub fn is_executable(&self) -> bool {
        self.stamp.mode & 0o100 != 0
    }

    /// The same inspection, but it holds for no file.
    pub(super) fn doubted(self) -> Self {
        Self {
            is_settled: false,
            ..self
        }
    }
}

impl Stamp {
    fn of(metadata: &Metadata) -> Self {
        Self {
            identity: (metadata.dev(), metadata.ino()),
            bytes: metadata.len(),
            mode: metadata.mode(),
            modified: (metadata.mtime(), metadata.mtime_nsec()),
            changed: (metadata.ctime(), metadata.ctime_nsec()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};
    use std::time::{Duration, Instant};

    use super::{Inspection, Scrutiny};

    #[test]
    fn a_hash_is_trusted_for_a_time_that_grows_with_the_file() {
        let file = tempfile::NamedTempFile::new().unwrap();
        Inspection::settle(file.as_file());
        let empty = Inspection::of(file.path()).unwrap();
        // A sparse file with the size of a very large test, which is never read.
        file.as_file().set_len(16 << 30).unwrap();
        let metadata = fs::metadata(file.path()).unwrap();
        let large = Inspection {
            stamp: super::Stamp::of(&metadata),
            ..empty
        };
        let levels = [Scrutiny::Routine, Scrutiny::Thorough, Scrutiny::Full];
        let holds = |inspection: Inspection| levels.map(|it| inspection.holds(&metadata, it));
        assert_eq!(holds(large), [true, true, false]);
        assert_eq!(holds(empty), [false; 3]);
        if let Some(made) = Instant::now().checked_sub(Duration::from_secs(1100)) {
            assert_eq!(holds(Inspection { made, ..large }), [true, false, false]);
        }
    }

    #[test]
    fn a_write_that_keeps_the_size_ends_the_trust_at_once() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(file.path(), "8\n").unwrap();
        Inspection::settle(&File::open(file.path()).unwrap());
        let inspection = Inspection::of(file.path()).unwrap();
        let holds = || inspection.holds(&fs::metadata(file.path()).unwrap(), Scrutiny::Routine);
        assert!(holds());
        fs::write(file.path(), "0\n").unwrap();
        assert!(!holds());
    }
}

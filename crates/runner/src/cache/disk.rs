//! Free space on a disk.

use std::path::Path;

use nix::sys::statvfs::statvfs;

/// How many bytes an ordinary user may still write to a folder's disk, if the system reports that.
pub fn free_bytes(folder: &Path) -> Option<u64> {
    let disk = statvfs(folder).ok()?;
    Some(disk.blocks_available().saturating_mul(disk.fragment_size()))
}

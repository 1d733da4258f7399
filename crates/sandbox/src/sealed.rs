//! Files in memory that nobody can change.
//!
//! A program has its caller's user id, so a descriptor for a real file would let it reopen,
//! rewrite or lock that file. It gets a sealed copy instead.

use std::fs::File;
use std::io::Write;
use std::os::fd::{AsFd, AsRawFd};

use nix::fcntl::{FcntlArg, SealFlag, fcntl};
use nix::sys::memfd::{MFdFlags, memfd_create};
use nix::sys::sendfile::sendfile;

use crate::error::{Error, Fault, Step};

const SEALS: SealFlag = SealFlag::F_SEAL_WRITE
    .union(SealFlag::F_SEAL_GROW)
    .union(SealFlag::F_SEAL_SHRINK)
    .union(SealFlag::F_SEAL_SEAL);

/// A sealed file holding `bytes`, to be read from its start.
pub fn memory_file(bytes: &[u8]) -> Result<File, Error> {
    let mut file = empty()?;
    file.write_all(bytes).step("fill a file in memory")?;
    Ok(seal(file)?)
}

pub(crate) fn empty() -> Result<File, Fault> {
    memfd_create(
        c"podium",
        MFdFlags::MFD_CLOEXEC | MFdFlags::MFD_ALLOW_SEALING,
    )
    .map(File::from)
    .step("make a file in memory")
}

/// Seals a file made by [`empty`], and rewinds it.
pub(crate) fn seal(mut file: File) -> Result<File, Fault> {
    fcntl(&file, FcntlArg::F_ADD_SEALS(SEALS)).step("seal a file")?;
    std::io::Seek::rewind(&mut file).step("rewind a file")?;
    Ok(file)
}

/// The whole of `file`, sealed, with an offset of its own.
pub(crate) fn copy_of(file: &File) -> Result<File, Fault> {
    let is_sealed = fcntl(file, FcntlArg::F_GET_SEALS)
        .is_ok_and(|seals| SealFlag::from_bits_truncate(seals).contains(SEALS));
    if is_sealed && let Ok(reopened) = File::open(format!("/proc/self/fd/{}", file.as_raw_fd())) {
        return Ok(reopened);
    }
    let copy = empty()?;
    copy_whole(file, &copy).step("load a program's input")?;
    seal(copy)
}

/// Copies inside the kernel, and leaves the offset of `from` alone.
pub(crate) fn copy_whole(from: impl AsFd, to: impl AsFd) -> nix::Result<()> {
    let mut offset = 0;
    while sendfile(&to, &from, Some(&mut offset), 1 << 30)? > 0 {}
    Ok(())
}

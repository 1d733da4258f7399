//! Files in memory that nobody can change.
//!
//! A program has its caller's user id, so a descriptor for a real file would let the program
//! reopen, rewrite or lock that file. The program gets a sealed copy instead.

use std::ffi::CStr;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::os::fd::AsRawFd;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, SealFlag, fcntl};
use nix::sys::memfd::{MFdFlags, memfd_create};
use podium_sandbox_helper::copy_whole;
use podium_sandbox_helper::protocol::{HelperContext, HelperError};

use crate::error::Error;

const SEALABLE: MFdFlags = MFdFlags::MFD_CLOEXEC.union(MFdFlags::MFD_ALLOW_SEALING);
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

/// A sealed file holding `bytes`, which can be executed.
pub(crate) fn executable(name: &CStr, bytes: &[u8]) -> io::Result<File> {
    // With `vm.memfd_noexec=1`, only a file made with this flag can be executed. Before Linux 6.3
    // the flag is unknown, and every memory file can be executed.
    let may_execute = MFdFlags::from_bits_retain(libc::MFD_EXEC);
    let mut file = File::from(match memfd_create(name, SEALABLE | may_execute) {
        Err(Errno::EINVAL) => memfd_create(name, SEALABLE)?,
        other => other?,
    });
    file.write_all(bytes)?;
    fcntl(&file, FcntlArg::F_ADD_SEALS(SEALS))?;
    Ok(file)
}

pub(crate) fn empty() -> Result<File, HelperError> {
    memfd_create(c"podium", SEALABLE)
        .map(File::from)
        .step("make a file in memory")
}

/// Seals a file made by [`empty`], and rewinds it.
pub(crate) fn seal(mut file: File) -> Result<File, HelperError> {
    fcntl(&file, FcntlArg::F_ADD_SEALS(SEALS)).step("seal a file")?;
    file.rewind().step("rewind a file")?;
    Ok(file)
}

/// The whole of `file`, sealed, with an offset of its own.
pub(crate) fn copy_of(file: &File) -> Result<File, HelperError> {
    let is_sealed = fcntl(file, FcntlArg::F_GET_SEALS)
        .is_ok_and(|seals| SealFlag::from_bits_truncate(seals).contains(SEALS));
    if is_sealed && let Ok(reopened) = File::open(descriptor_path(file)) {
        return Ok(reopened);
    }
    let copy = empty()?;
    copy_whole(file, &copy).step("load a program's input")?;
    seal(copy)
}

/// A path by which this process can reopen or execute `file`, even if the file has no name.
pub(crate) fn descriptor_path(file: &File) -> String {
    format!("/proc/self/fd/{}", file.as_raw_fd())
}

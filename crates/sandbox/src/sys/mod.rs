//! Safe forms of the system calls that `nix` lacks. All of Podium's unsafe code is here.

mod entry;
mod libraries;
mod loaded;
mod mount;
mod process;
mod relocations;
mod trace;

use std::io::{self, IoSliceMut};
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd};

use nix::errno::Errno;
use nix::sys::socket::{ControlMessageOwned, MsgFlags, recvmsg};
use nix::unistd::{SysconfVar, sysconf};

pub(crate) use entry::helper_argument;
pub(crate) use libraries::BIND_NOW;
pub(crate) use mount::{attach, clone_tree, make_read_only, new_filesystem};
pub(crate) use process::{
    arrange_descriptors, close_all_but, drop_capability_bounds, exit, fork, ignore_signal,
    install_filter, lower_priority, reset_signals, shared_counter, shared_memory_pages,
};
pub(crate) use trace::{Call, Change, Tracee, next_change};

/// The version of the kernel's Landlock, if it has one.
pub fn landlock_version() -> Option<u32> {
    const ASK_VERSION: usize = 1;
    // SAFETY: with this flag the call reads no memory.
    let version = unsafe {
        libc::syscall(
            libc::SYS_landlock_create_ruleset,
            0usize,
            0usize,
            ASK_VERSION,
        )
    };
    u32::try_from(version).ok()
}

pub(crate) fn page_size() -> usize {
    let size = sysconf(SysconfVar::PAGE_SIZE).ok().flatten();
    size.unwrap_or(4096) as usize
}

/// Repeats a call that a signal interrupted.
pub(crate) fn restart<T>(mut call: impl FnMut() -> nix::Result<T>) -> nix::Result<T> {
    loop {
        match call() {
            Err(Errno::EINTR) => {}
            other => return other,
        }
    }
}

pub(crate) fn receive_with_descriptors(
    socket: BorrowedFd,
    bytes: &mut [u8],
) -> io::Result<Vec<OwnedFd>> {
    let mut space = nix::cmsg_space!([RawFd; 253]);
    let mut parts = [IoSliceMut::new(bytes)];
    let flags = MsgFlags::MSG_CMSG_CLOEXEC;
    let message = recvmsg::<()>(socket.as_raw_fd(), &mut parts, Some(&mut space), flags)?;
    let mut descriptors = Vec::new();
    for control in message.cmsgs()? {
        if let ControlMessageOwned::ScmRights(numbers) = control {
            // SAFETY: the kernel has just made these descriptors, and nothing else knows them.
            descriptors.extend(
                numbers
                    .into_iter()
                    .map(|fd| unsafe { OwnedFd::from_raw_fd(fd) }),
            );
        }
    }
    Ok(descriptors)
}

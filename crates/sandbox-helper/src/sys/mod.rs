//! Safe wrappers for system calls. All of the sandbox's unsafe code is here.

mod mount;
mod process;
mod trace;

use std::io::{self, IoSliceMut};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd};
use std::time::Duration;

use nix::errno::Errno;
use nix::sys::sendfile::sendfile;
use nix::sys::socket::{ControlMessageOwned, MsgFlags, recvmsg};
use nix::time::{ClockId, clock_gettime};
use nix::unistd::{SysconfVar, sysconf};

pub(crate) use mount::{attach, clone_tree, make_read_only, new_filesystem};
pub(crate) use process::{
    arrange_descriptors, close_all_but, drop_capability_bounds, exit, fork, ignore_signal,
    install_filter, lower_priority, reset_signals, shared_counter, shared_memory_pages,
};
pub(crate) use trace::{SystemCall, Tracee, TraceeChange, next_change};

/// The kernel's Landlock version, or `None` if it has no Landlock.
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

pub(crate) fn read_clock(clock: ClockId) -> Duration {
    clock_gettime(clock).map(Duration::from).unwrap_or_default()
}

/// Copies a whole file inside the kernel, without moving the offset of `from`.
pub fn copy_whole(from: impl AsFd, to: impl AsFd) -> nix::Result<()> {
    let mut offset = 0;
    while sendfile(&to, &from, Some(&mut offset), 1 << 30)? > 0 {}
    Ok(())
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
            // SAFETY: the kernel has just made these descriptors, so they have no other owner.
            descriptors.extend(
                numbers
                    .into_iter()
                    .map(|fd| unsafe { OwnedFd::from_raw_fd(fd) }),
            );
        }
    }
    Ok(descriptors)
}

//! Mounts as descriptors, which can be made in one namespace and attached in another.

use std::ffi::CStr;
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::path::Path;
use std::ptr;

use nix::NixPath;
use nix::errno::Errno;

const OPEN_TREE_CLONE: usize = 1;
const MOVE_MOUNT_F_EMPTY_PATH: usize = 4;
const FSOPEN_CLOEXEC: usize = 1;
const FSMOUNT_CLOEXEC: usize = 1;
const FSCONFIG_SET_STRING: usize = 1;
const FSCONFIG_CMD_CREATE: usize = 6;

/// # Safety
/// `result` must be the return value of a system call that makes a descriptor.
unsafe fn new_descriptor(result: libc::c_long) -> nix::Result<OwnedFd> {
    // SAFETY: the descriptor is new, so it has no other owner.
    Errno::result(result).map(|fd| unsafe { OwnedFd::from_raw_fd(fd as RawFd) })
}

/// A detached bind mount of `path` and all the mounts under it.
pub(crate) fn clone_tree(path: &Path) -> nix::Result<OwnedFd> {
    let flags = OPEN_TREE_CLONE | (libc::O_CLOEXEC | libc::AT_RECURSIVE) as usize;
    // SAFETY: the path outlives the call, which makes a descriptor.
    path.with_nix_path(|path| unsafe {
        new_descriptor(libc::syscall(
            libc::SYS_open_tree,
            libc::AT_FDCWD,
            path.as_ptr(),
            flags,
        ))
    })?
}

/// Makes a tree of mounts read-only. Also makes it private, so that mounts that the host adds later
/// do not appear in it.
pub(crate) fn make_read_only(tree: impl AsFd, allow_devices: bool) -> nix::Result<()> {
    let devices = if allow_devices {
        0
    } else {
        libc::MOUNT_ATTR_NODEV
    };
    let attributes = libc::mount_attr {
        attr_set: libc::MOUNT_ATTR_RDONLY | libc::MOUNT_ATTR_NOSUID | devices,
        attr_clr: 0,
        propagation: libc::MS_PRIVATE,
        userns_fd: 0,
    };
    // SAFETY: the call reads only `attributes`, whose size it is given, and an empty string.
    let result = unsafe {
        libc::syscall(
            libc::SYS_mount_setattr,
            tree.as_fd().as_raw_fd(),
            c"".as_ptr(),
            libc::AT_EMPTY_PATH | libc::AT_RECURSIVE,
            &raw const attributes,
            size_of_val(&attributes),
        )
    };
    Errno::result(result).map(drop)
}

pub(crate) fn attach(tree: impl AsFd, target: &Path) -> nix::Result<()> {
    const FOLLOW_LINKS: usize = 0x10;
    // SAFETY: both strings outlive the call.
    let result = target.with_nix_path(|target| unsafe {
        libc::syscall(
            libc::SYS_move_mount,
            tree.as_fd().as_raw_fd(),
            c"".as_ptr(),
            libc::AT_FDCWD,
            target.as_ptr(),
            MOVE_MOUNT_F_EMPTY_PATH | FOLLOW_LINKS,
        )
    })?;
    Errno::result(result).map(drop)
}

/// A detached mount of a new filesystem. `attributes` are `MOUNT_ATTR_` flags.
pub(crate) fn new_filesystem(
    kind: &CStr,
    options: &[(&CStr, &CStr)],
    attributes: u64,
) -> nix::Result<OwnedFd> {
    // SAFETY: the string outlives the call, which makes a descriptor.
    let context = unsafe {
        new_descriptor(libc::syscall(
            libc::SYS_fsopen,
            kind.as_ptr(),
            FSOPEN_CLOEXEC,
        ))
    }?;
    let configure = |command: usize, option: Option<&(&CStr, &CStr)>| {
        let (key, value) = option.map_or((ptr::null(), ptr::null()), |(key, value)| {
            (key.as_ptr(), value.as_ptr())
        });
        // SAFETY: each pointer is null or a string that outlives the call.
        Errno::result(unsafe {
            libc::syscall(
                libc::SYS_fsconfig,
                context.as_raw_fd(),
                command,
                key,
                value,
                0,
            )
        })
    };
    for option in options {
        configure(FSCONFIG_SET_STRING, Some(option))?;
    }
    configure(FSCONFIG_CMD_CREATE, None)?;
    // SAFETY: the call reads no memory, and makes a descriptor.
    unsafe {
        new_descriptor(libc::syscall(
            libc::SYS_fsmount,
            context.as_raw_fd(),
            FSMOUNT_CLOEXEC,
            attributes,
        ))
    }
}

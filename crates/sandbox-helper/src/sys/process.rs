//! Starting, configuring and ending the helper's processes, each of which has a single thread.

use std::num::NonZeroUsize;
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicU64;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::sched::CloneFlags;
use nix::sys::mman::{MapFlags, ProtFlags, mmap_anonymous};
use nix::sys::signal::{SigHandler, SigSet, Signal, signal};
use nix::unistd::Pid;

/// Exits without running exit handlers, which belong to the process that this one was forked from.
pub(crate) fn exit(code: i32) -> ! {
    // SAFETY: ending the process cannot break an invariant.
    unsafe { libc::_exit(code) }
}

/// Runs `child` in a copy of this process. Only a process with one thread may call it.
pub(crate) fn fork(
    namespaces: CloneFlags,
    cgroup: Option<BorrowedFd>,
    child: impl FnOnce(),
) -> nix::Result<Pid> {
    const CLONE_INTO_CGROUP: u64 = 1 << 33;
    let flags = namespaces.bits() as u64;
    let on_exit = libc::SIGCHLD as u64;
    let result = match cgroup {
        // SAFETY: no memory is shared, and no other thread can be holding a lock.
        None => unsafe {
            libc::syscall(
                libc::SYS_clone,
                flags | on_exit,
                0usize,
                0usize,
                0usize,
                0usize,
            )
        },
        Some(cgroup) => {
            // The eleven fields of `struct clone_args`.
            let mut arguments = [0u64; 11];
            arguments[0] = flags | CLONE_INTO_CGROUP;
            arguments[4] = on_exit;
            arguments[10] = cgroup.as_raw_fd() as u64;
            // SAFETY: as above, and the call reads only `arguments`, whose size it is given.
            unsafe {
                libc::syscall(
                    libc::SYS_clone3,
                    arguments.as_ptr(),
                    size_of_val(&arguments),
                )
            }
        }
    };
    match Errno::result(result)? {
        0 => exit(i32::from(
            panic::catch_unwind(AssertUnwindSafe(child)).is_err(),
        )),
        pid => Ok(Pid::from_raw(pid as i32)),
    }
}

/// Closes every descriptor above 2 except `kept`. Only a process that has just started may call
/// this, and it must never return to the code that owns the closed descriptors.
pub(crate) fn close_all_but(kept: &[BorrowedFd]) -> nix::Result<()> {
    let mut kept: Vec<u32> = kept.iter().map(|fd| fd.as_raw_fd() as u32).collect();
    kept.sort_unstable();
    let mut first = 3;
    for next in kept.into_iter().chain([u32::MAX]) {
        if next > first {
            // SAFETY: by this function's contract, the owners never use or drop these again.
            Errno::result(unsafe { libc::syscall(libc::SYS_close_range, first, next - 1, 0) })?;
        }
        first = first.max(next.saturating_add(1));
    }
    Ok(())
}

/// Moves each descriptor in `wanted` to its number, replacing any descriptor with that number. Only
/// an `exec` or an exit may follow. Returns a copy of `preserved` that stays open until then.
pub(crate) fn arrange_descriptors(
    wanted: &[(RawFd, OwnedFd)],
    preserved: BorrowedFd,
) -> nix::Result<OwnedFd> {
    let above = wanted
        .iter()
        .map(|(number, _)| number + 1)
        .max()
        .unwrap_or(0);
    let move_above = |fd: BorrowedFd| fcntl(fd, FcntlArg::F_DUPFD_CLOEXEC(above));
    // SAFETY: the descriptor is new, so it has no other owner.
    let preserved = unsafe { OwnedFd::from_raw_fd(move_above(preserved)?) };
    let moved = wanted
        .iter()
        .map(|(number, fd)| Ok((*number, move_above(std::os::fd::AsFd::as_fd(fd))?)))
        .collect::<nix::Result<Vec<_>>>()?;
    for (number, fd) in moved {
        // SAFETY: by this function's contract, the number's old owner is never used again.
        Errno::result(unsafe { libc::dup2(fd, number) })?;
    }
    Ok(preserved)
}

/// Gives every signal its default action, and blocks none.
pub(crate) fn reset_signals() -> nix::Result<()> {
    // The kernel's `struct sigaction`, zeroed. The system call is made directly, because the C
    // library refuses to change the two signals that it reserves.
    let default = [0u64; 4];
    for number in (1..=64).filter(|number| ![libc::SIGKILL, libc::SIGSTOP].contains(number)) {
        // SAFETY: the call reads only `default`, and installs no handler.
        Errno::result(unsafe {
            libc::syscall(
                libc::SYS_rt_sigaction,
                number,
                default.as_ptr(),
                0usize,
                8usize,
            )
        })?;
    }
    SigSet::empty().thread_set_mask()
}

pub(crate) fn ignore_signal(signal_kind: Signal, is_ignored: bool) -> nix::Result<()> {
    let action = if is_ignored {
        SigHandler::SigIgn
    } else {
        SigHandler::SigDfl
    };
    // SAFETY: neither action runs any code.
    unsafe { signal(signal_kind, action) }.map(drop)
}

/// Keeps every later `exec` from gaining a capability. The current capabilities remain.
pub(crate) fn drop_capability_bounds() -> nix::Result<()> {
    for capability in 0..64usize {
        // SAFETY: the call reads no memory.
        match Errno::result(unsafe { libc::prctl(libc::PR_CAPBSET_DROP, capability, 0, 0, 0) }) {
            Err(Errno::EINVAL) => break,
            other => other?,
        };
    }
    Ok(())
}

pub(crate) fn install_filter(filter: &[libc::sock_filter]) -> nix::Result<()> {
    let program = libc::sock_fprog {
        len: filter.len() as u16,
        filter: filter.as_ptr().cast_mut(),
    };
    // Before Linux 5.16 a filter also turns on mitigations that slow a program down.
    let flags = libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    // SAFETY: the call only reads `program` and the instructions that it points to.
    let result = unsafe {
        libc::syscall(
            libc::SYS_seccomp,
            libc::SECCOMP_SET_MODE_FILTER,
            flags,
            &raw const program,
        )
    };
    Errno::result(result).map(drop)
}

/// A counter that this process shares with the processes that it forks.
pub(crate) fn shared_counter() -> nix::Result<&'static AtomicU64> {
    let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
    // SAFETY: the mapping is a new page of zeros that is never unmapped or otherwise used.
    unsafe {
        Ok(
            mmap_anonymous(None, NonZeroUsize::MIN, access, MapFlags::MAP_SHARED)?
                .cast()
                .as_ref(),
        )
    }
}

/// Pages of System V shared memory in this IPC namespace, resident or swapped.
pub(crate) fn shared_memory_pages() -> u64 {
    const SHM_INFO: usize = 14;
    // The six words of `struct shm_info`.
    let mut info = [0u64; 6];
    // SAFETY: the call writes one `shm_info`. If it fails, the zeros remain.
    unsafe { libc::syscall(libc::SYS_shmctl, 0usize, SHM_INFO, info.as_mut_ptr()) };
    info[2] + info[3]
}

/// Raises this process's nice value. Its descendants inherit the value, and cannot lower it.
pub(crate) fn lower_priority(steps: i32) {
    // SAFETY: the call takes a number, and touches no memory.
    unsafe { libc::nice(steps) };
}

//! Which system calls a program may not make, and what happens when it does.

use libc::c_long;

use crate::sys::SystemCall;

#[cfg(target_arch = "x86_64")]
pub(crate) const ARCHITECTURE: u32 = 0xc000_003e;
#[cfg(target_arch = "aarch64")]
pub(crate) const ARCHITECTURE: u32 = 0xc000_00b7;

/// Calls newer than this one have not been reviewed for safety, so they fail with `ENOSYS`.
pub(crate) const NEWEST: c_long = libc::SYS_futex_waitv;
/// Numbers from here up belong to x86-64's other ABI, x32.
pub(crate) const X32_START: u32 = 0x4000_0000;

macro_rules! named {
    ($($call:ident)*) => { &[$((libc::$call, stringify!($call))),*] };
}

/// No ordinary program makes these calls. A program that does is killed, and the jury is told which
/// call it made.
const FORBIDDEN_EVERYWHERE: &[(c_long, &str)] = named!(
    SYS_connect SYS_bind SYS_listen SYS_accept SYS_accept4
    SYS_ptrace SYS_process_vm_readv SYS_process_vm_writev SYS_process_madvise SYS_kcmp
    SYS_pidfd_getfd SYS_unshare SYS_setns SYS_chroot SYS_pivot_root SYS_seccomp
    SYS_mount SYS_umount2 SYS_open_tree SYS_move_mount SYS_fsopen SYS_fsconfig SYS_fsmount
    SYS_fspick SYS_mount_setattr SYS_name_to_handle_at SYS_open_by_handle_at SYS_fanotify_init
    SYS_keyctl SYS_add_key SYS_request_key SYS_bpf SYS_perf_event_open SYS_userfaultfd
    SYS_init_module SYS_finit_module SYS_delete_module SYS_kexec_load SYS_kexec_file_load
    SYS_reboot SYS_swapon SYS_swapoff SYS_acct SYS_quotactl SYS_quotactl_fd SYS_syslog SYS_vhangup
    SYS_settimeofday SYS_clock_settime SYS_clock_adjtime SYS_adjtimex
    SYS_sethostname SYS_setdomainname
);
#[cfg(target_arch = "x86_64")]
const FORBIDDEN_ON_THIS_ARCHITECTURE: &[(c_long, &str)] =
    named!(SYS_iopl SYS_ioperm SYS_modify_ldt SYS_uselib);
#[cfg(target_arch = "aarch64")]
const FORBIDDEN_ON_THIS_ARCHITECTURE: &[(c_long, &str)] = &[];

/// Forbidden only with certain arguments, which the filter tests.
const SOMETIMES_FORBIDDEN: &[(c_long, &str)] = named!(SYS_socket SYS_socketpair SYS_clone);

/// These calls fail with `ENOSYS`, because runtimes try them and work without them. Each would hide
/// its arguments from the filter, hold memory that is not measured, or observe other runs.
pub(crate) const UNAVAILABLE: &[c_long] = &[
    libc::SYS_clone3,
    libc::SYS_io_uring_setup,
    libc::SYS_io_uring_enter,
    libc::SYS_io_uring_register,
    libc::SYS_io_setup,
    libc::SYS_memfd_create,
    libc::SYS_memfd_secret,
    libc::SYS_vmsplice,
    libc::SYS_msgget,
    libc::SYS_semget,
    libc::SYS_mq_open,
    libc::SYS_mincore,
    libc::SYS_inotify_init1,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_inotify_init,
];

/// These calls report success and do nothing. A lock on a shared file would affect other runs, a
/// sync would affect the whole machine, and a new affinity could take another slot's core. `fsync`
/// would fail on standard output, which is a pipe, and every file that can be written is in memory.
pub(crate) const IGNORED: &[c_long] = &[
    libc::SYS_flock,
    libc::SYS_fsync,
    libc::SYS_fdatasync,
    libc::SYS_sync,
    libc::SYS_syncfs,
    libc::SYS_sched_setaffinity,
];

pub(crate) fn forbidden() -> impl Iterator<Item = &'static (c_long, &'static str)> {
    FORBIDDEN_EVERYWHERE
        .iter()
        .chain(FORBIDDEN_ON_THIS_ARCHITECTURE)
}

#[derive(Debug, PartialEq)]
pub(crate) enum CallAction {
    Allowed,
    /// Allowed: a request for this many bytes, which the kernel may refuse.
    LargeAllocation(u64),
    Forbidden(String),
}

/// Decides what to do about a call that the filter passed to the tracer.
pub(crate) fn action_for(call: &SystemCall, may_probe_network: bool) -> CallAction {
    if call.architecture != ARCHITECTURE || call.number >= u64::from(X32_START) {
        return CallAction::Forbidden(format!("number {} of another architecture", call.number));
    }
    let number = call.number as c_long;
    let is_ip = matches!(call.arguments[0] as i32, libc::AF_INET | libc::AF_INET6);
    match number {
        libc::SYS_mmap => CallAction::LargeAllocation(call.arguments[1]),
        libc::SYS_socket if may_probe_network && is_ip => CallAction::Allowed,
        _ => {
            let known = forbidden()
                .chain(SOMETIMES_FORBIDDEN)
                .find(|(listed, _)| *listed == number);
            CallAction::Forbidden(match known {
                Some((_, name)) => name.trim_start_matches("SYS_").to_owned(),
                None => format!("number {number}"),
            })
        }
    }
}

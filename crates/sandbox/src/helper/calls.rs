//! Which system calls a program may not make, and what happens when it does.

use libc::c_long;

use crate::sys::Call;

#[cfg(target_arch = "x86_64")]
pub(super) const ARCHITECTURE: u32 = 0xc000_003e;
#[cfg(target_arch = "aarch64")]
pub(super) const ARCHITECTURE: u32 = 0xc000_00b7;

/// Calls added after this one have not been weighed, so they appear not to exist.
pub(super) const NEWEST: c_long = libc::SYS_futex_waitv;
/// Numbers from here up belong to x86-64's other ABI, x32.
pub(super) const FOREIGN: u32 = 0x4000_0000;

macro_rules! named {
    ($($call:ident)*) => { &[$((libc::$call, stringify!($call))),*] };
}

/// No ordinary program makes these. One that does is ended, and the jury is told which.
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
const FORBIDDEN_HERE: &[(c_long, &str)] = named!(SYS_iopl SYS_ioperm SYS_modify_ldt SYS_uselib);
#[cfg(target_arch = "aarch64")]
const FORBIDDEN_HERE: &[(c_long, &str)] = &[];

/// Forbidden only with certain arguments, which the filter tests.
const SOMETIMES_FORBIDDEN: &[(c_long, &str)] = named!(SYS_socket SYS_socketpair SYS_clone);

/// Runtimes try these and manage without, so they fail with `ENOSYS`. Each would hide its
/// arguments from the filter, hold memory that is not measured, or watch other runs.
pub(super) const ABSENT: &[c_long] = &[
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

/// These report success and do nothing: a lock on a shared file would reach other runs, a sync
/// the whole machine, and a new affinity another slot's core.
pub(super) const PRETENDED: &[c_long] = &[
    libc::SYS_flock,
    libc::SYS_sync,
    libc::SYS_syncfs,
    libc::SYS_sched_setaffinity,
];

pub(super) fn forbidden() -> impl Iterator<Item = &'static (c_long, &'static str)> {
    FORBIDDEN_EVERYWHERE.iter().chain(FORBIDDEN_HERE)
}

#[derive(Debug, PartialEq)]
pub(super) enum Ruling {
    Allowed,
    /// Allowed: a request for this many bytes, which the kernel may refuse.
    LargeAllocation(u64),
    Forbidden(String),
}

/// Rules on a call that the filter handed over.
pub(super) fn rule_on(call: &Call, may_probe_network: bool) -> Ruling {
    if call.architecture != ARCHITECTURE || call.number >= u64::from(FOREIGN) {
        return Ruling::Forbidden(format!("number {} of another architecture", call.number));
    }
    let number = call.number as c_long;
    let is_ip = matches!(call.arguments[0] as i32, libc::AF_INET | libc::AF_INET6);
    match number {
        libc::SYS_mmap => Ruling::LargeAllocation(call.arguments[1]),
        libc::SYS_socket if may_probe_network && is_ip => Ruling::Allowed,
        _ => {
            let known = forbidden()
                .chain(SOMETIMES_FORBIDDEN)
                .find(|(it, _)| *it == number);
            Ruling::Forbidden(match known {
                Some((_, name)) => name.trim_start_matches("SYS_").to_owned(),
                None => format!("number {number}"),
            })
        }
    }
}

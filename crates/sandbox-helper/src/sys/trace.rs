//! Wrappers for `ptrace` and `wait`. Signals are plain numbers, since `nix` has no real-time
//! signals.

use std::mem::MaybeUninit;

use nix::errno::Errno;
use nix::unistd::Pid;

/// A traced thread. It can be killed at any moment, after which requests to it fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tracee(pub Pid);

/// A system call that the filter handed to the tracer.
pub(crate) struct SystemCall {
    pub architecture: u32,
    pub number: u64,
    pub arguments: [u64; 6],
}

pub(crate) enum TraceeChange {
    /// `event` is a `PTRACE_EVENT_`, or zero when `signal` is about to be delivered.
    Stopped {
        signal: i32,
        event: i32,
    },
    Exited(i32),
    Killed(i32),
}

/// The next tracee or child that has stopped or ended, if any. An ended process stays a zombie
/// until [`Tracee::reap`], so that its CPU clock can be read. Fails with `ECHILD` when no child is
/// left.
pub(crate) fn next_change(block: bool) -> nix::Result<Option<(Tracee, TraceeChange)>> {
    let flags =
        libc::WEXITED | libc::WNOWAIT | libc::__WALL | if block { 0 } else { libc::WNOHANG };
    let mut info = MaybeUninit::<libc::siginfo_t>::zeroed();
    // SAFETY: the call writes one `siginfo_t`, whose child fields are then valid, or still zero.
    let (pid, code, status) = unsafe {
        super::restart(|| Errno::result(libc::waitid(libc::P_ALL, 0, info.as_mut_ptr(), flags)))?;
        let info = info.assume_init();
        (info.si_pid(), info.si_code, info.si_status())
    };
    let change = match code {
        libc::CLD_EXITED => TraceeChange::Exited(status),
        libc::CLD_KILLED | libc::CLD_DUMPED => TraceeChange::Killed(status),
        _ => TraceeChange::Stopped {
            signal: status & 0xff,
            event: status >> 8,
        },
    };
    Ok((pid != 0).then_some((Tracee(Pid::from_raw(pid)), change)))
}

impl Tracee {
    /// Starts tracing a child, and every thread and process that it will make.
    pub fn seize(pid: Pid) -> nix::Result<Self> {
        let options = libc::PTRACE_O_TRACECLONE
            | libc::PTRACE_O_TRACEFORK
            | libc::PTRACE_O_TRACEVFORK
            | libc::PTRACE_O_TRACEVFORKDONE
            | libc::PTRACE_O_TRACEEXEC
            | libc::PTRACE_O_TRACEEXIT
            | libc::PTRACE_O_TRACESECCOMP
            | libc::PTRACE_O_EXITKILL;
        // SAFETY: this request takes a number.
        unsafe { Self(pid).request(libc::PTRACE_SEIZE, 0, options as usize) }?;
        Ok(Self(pid))
    }

    /// Resumes a stopped tracee, delivering `signal` unless it is zero.
    pub fn resume(self, signal: i32) {
        // SAFETY: this request takes a number.
        let _ = unsafe { self.request(libc::PTRACE_CONT, 0, signal as usize) };
    }

    /// Leaves a tracee stopped as it would be untraced, until a `SIGCONT`.
    pub fn listen(self) {
        // SAFETY: this request takes nothing.
        let _ = unsafe { self.request(libc::PTRACE_LISTEN, 0, 0) };
    }

    pub fn reap(self) {
        // SAFETY: a null status is not written.
        unsafe {
            libc::waitpid(
                self.0.as_raw(),
                std::ptr::null_mut(),
                libc::__WALL | libc::WNOHANG,
            )
        };
    }

    /// The thread that the current event is about: a new child, or the caller of `exec`.
    pub fn event_thread(self) -> Option<Self> {
        let mut message: libc::c_ulong = 0;
        // SAFETY: this request writes one `unsigned long`.
        unsafe { self.request(libc::PTRACE_GETEVENTMSG, 0, &raw mut message as usize) }.ok()?;
        Some(Self(Pid::from_raw(message as i32)))
    }

    pub fn call(self) -> Option<SystemCall> {
        let [head, _, _, number, arguments @ .., _] = self.syscall_info()?;
        let [kind, _, _, _, architecture @ ..] = head.to_ne_bytes();
        (kind == libc::PTRACE_SYSCALL_INFO_SECCOMP).then(|| SystemCall {
            architecture: u32::from_ne_bytes(architecture),
            number,
            arguments,
        })
    }

    /// At a memory fault, the address touched and the stack pointer.
    pub fn fault(self) -> Option<(u64, u64)> {
        let mut info = MaybeUninit::<libc::siginfo_t>::zeroed();
        // SAFETY: this request writes one `siginfo_t`, in which any bits are a valid address.
        let address = unsafe {
            self.request(libc::PTRACE_GETSIGINFO, 0, info.as_mut_ptr() as usize)
                .ok()?;
            info.assume_init().si_addr() as u64
        };
        Some((address, self.syscall_info()?[2]))
    }

    /// The words of `struct ptrace_syscall_info`.
    fn syscall_info(self) -> Option<[u64; 11]> {
        let mut words = [0u64; 11];
        let (size, target) = (size_of_val(&words), words.as_mut_ptr() as usize);
        // SAFETY: this request writes at most the size that it is given.
        unsafe { self.request(libc::PTRACE_GET_SYSCALL_INFO, size, target) }.ok()?;
        Some(words)
    }

    /// # Safety
    /// Where the request takes `data` as a pointer, it must be valid for what is written there.
    unsafe fn request(self, request: libc::c_uint, address: usize, data: usize) -> nix::Result<()> {
        // SAFETY: by this function's contract.
        let result = unsafe {
            libc::syscall(
                libc::SYS_ptrace,
                request as usize,
                self.0.as_raw() as usize,
                address,
                data,
            )
        };
        Errno::result(result).map(drop)
    }
}

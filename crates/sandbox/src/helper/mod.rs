//! The helper process: it enters its namespaces once, then makes one init for each run.

mod calls;
mod filter;
mod init;
mod launcher;
mod memory;
mod mounts;
mod output;
mod root;
mod supervise;
mod tracees;
mod waiting;

use std::fs::{self, File};
use std::io::{self, PipeReader};
use std::os::fd::{AsFd, OwnedFd};
use std::sync::atomic::AtomicU64;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sched::{CloneFlags, unshare};
use nix::sys::prctl;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::signal::Signal;
use nix::sys::stat::{Mode, umask};
use nix::unistd::{getegid, geteuid, sethostname};

use crate::error::{Fault, Step};
use crate::sys;
use crate::wire::{Channel, Reply, Setup};
use root::Root;

/// The user and group that programs appear to be. Not being root, they lose every capability
/// at `exec`.
const INSIDE_ID: u32 = 1000;

/// What the helper prepares once, and every init inherits.
struct Warm {
    root: Root,
    filter: Vec<libc::sock_filter>,
    cpu: Option<usize>,
    cgroup: Option<File>,
    /// Nanoseconds that this helper's runs have spent waiting for a processor.
    waited: &'static AtomicU64,
}

pub(crate) fn main(socket: OwnedFd) {
    let control = Channel(socket);
    let Ok(Some((setup, _))) = control.receive::<Setup>() else {
        return;
    };
    let warm = warm_up(setup);
    if control.send(&warm.as_ref().map(drop), &[]).is_ok()
        && let Ok(warm) = warm
    {
        serve(&warm, &control);
    }
}

fn warm_up(setup: Setup) -> Result<Warm, Fault> {
    sys::close_all_but(&[]).step("close inherited descriptors")?;
    sys::reset_signals().step("reset signals")?;
    sys::ignore_signal(Signal::SIGCHLD, true).step("have finished runs reaped")?;
    prctl::set_name(c"podium-sandbox").step("name the helper")?;
    umask(Mode::from_bits_truncate(0o022));
    // At zero, a crash is still piped to the system's core handler. At exactly one, it is not.
    let (_, ceiling) = getrlimit(Resource::RLIMIT_CORE).step("read the core limit")?;
    setrlimit(Resource::RLIMIT_CORE, ceiling.min(1), ceiling.min(1)).step("turn off core dumps")?;
    // With huge pages, one byte touched can count as 2 MiB, on some machines and not on others.
    prctl::set_thp_disable(true).step("turn off huge pages")?;
    // If the machine runs out of memory, a run should go before the server does. It is only a
    // preference, which a container may refuse.
    let _ = fs::write("/proc/self/oom_score_adj", "800");
    // On a core that they share, the server goes first. Waiting is not charged to a run.
    sys::lower_priority(5);

    enter_namespaces()?;
    let root = Root::build()?;
    sys::drop_capability_bounds().step("drop capabilities")?;
    prctl::set_no_new_privs().step("give up new privileges")?;
    Ok(Warm {
        root,
        filter: filter::build(),
        cpu: setup.cpu,
        cgroup: setup
            .cgroup
            .map(File::open)
            .transpose()
            .step("open the cgroup")?,
        waited: sys::shared_counter().step("map shared memory")?,
    })
}

fn enter_namespaces() -> Result<(), Fault> {
    let (user, group) = (geteuid(), getegid());
    unshare(CloneFlags::CLONE_NEWUSER).step("make a user namespace")?;
    fs::write("/proc/self/setgroups", "deny").step("fix the namespace's groups")?;
    fs::write("/proc/self/uid_map", format!("{INSIDE_ID} {user} 1")).step("map the user")?;
    fs::write("/proc/self/gid_map", format!("{INSIDE_ID} {group} 1")).step("map the group")?;
    unshare(CloneFlags::CLONE_NEWNS | CloneFlags::CLONE_NEWNET | CloneFlags::CLONE_NEWUTS)
        .step("make mount and network namespaces")?;
    sethostname("podium").step("set the host name")
}

/// Keeps two spare inits in line for `control`, until the caller hangs up. Making one takes longer
/// than a tiny run, so with a single spare each such run would wait for the next.
fn serve(warm: &Warm, control: &Channel) {
    let mut first = None;
    for number in 0.. {
        let second = make_spare(warm, control, first.as_ref(), number);
        if let Some(first) = first.take() {
            init::wait_behind(&first);
        }
        match second {
            Ok(second) => first = Some(second),
            Err(fault) => init::refuse(control, &Reply::CannotIsolate(fault)),
        }
        if has_hung_up(control) {
            break;
        }
    }
    // With SIGCHLD ignored, this returns once every init has ended.
    let _ = sys::restart(nix::sys::wait::wait);
}

/// Makes an init. Its pipe closes once it has taken a request or ended.
fn make_spare(
    warm: &Warm,
    control: &Channel,
    ahead: Option<&PipeReader>,
    number: u64,
) -> Result<PipeReader, Fault> {
    let (taken, while_spare) = io::pipe().step("make a pipe")?;
    let namespaces = CloneFlags::CLONE_NEWPID | CloneFlags::CLONE_NEWIPC;
    sys::fork(namespaces, None, move || {
        init::main(warm, control, ahead, while_spare, number)
    })
    .step("make a process namespace")?;
    Ok(taken)
}

fn has_hung_up(control: &Channel) -> bool {
    let hang_up = PollFlags::from_bits_retain(libc::POLLRDHUP);
    poll(
        &mut [PollFd::new(control.as_fd(), hang_up)],
        PollTimeout::ZERO,
    ) != Ok(0)
}

//! What the helper does once, as it starts: process settings, namespaces, the root and the filter.

use std::fs::{self, File};
use std::os::fd::AsFd;
use std::sync::atomic::AtomicU64;

use nix::sched::{CloneFlags, unshare};
use nix::sys::prctl;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::signal::Signal;
use nix::sys::stat::{Mode, umask};
use nix::unistd::{getegid, geteuid, sethostname};

use crate::identity::{HOST_NAME, INSIDE_ID};
use crate::protocol::{Channel, HelperContext, HelperError, HelperSetup, PROCESS_NAME};
use crate::root::Root;
use crate::{filter, sys};

/// What the helper prepares once, and every init inherits.
pub(crate) struct HelperState {
    pub root: Root,
    pub filter: Vec<libc::sock_filter>,
    pub cpu: Option<usize>,
    pub cgroup: Option<File>,
    /// Nanoseconds that this helper's runs have spent waiting for a processor.
    pub cpu_wait_nanos: &'static AtomicU64,
    /// Nanoseconds in which this helper's interactors were not waiting for a solution.
    pub thinking_nanos: &'static AtomicU64,
}

impl HelperState {
    pub fn set_up(setup: HelperSetup, control: &Channel) -> Result<Self, HelperError> {
        sys::close_all_but(&[control.as_fd()]).step("close inherited descriptors")?;
        configure_process()?;
        enter_namespaces()?;
        let root = Root::build()?;
        sys::drop_capability_bounds().step("drop capabilities")?;
        prctl::set_no_new_privs().step("give up new privileges")?;
        Ok(Self {
            root,
            filter: filter::build(),
            cpu: setup.cpu,
            cgroup: setup
                .cgroup
                .map(File::open)
                .transpose()
                .step("open the cgroup")?,
            cpu_wait_nanos: sys::shared_counter().step("map shared memory")?,
            thinking_nanos: sys::shared_counter().step("map shared memory")?,
        })
    }
}

fn configure_process() -> Result<(), HelperError> {
    // The Rust runtime ignores SIGPIPE, and a program would inherit that.
    sys::reset_signals().step("reset signals")?;
    sys::ignore_signal(Signal::SIGCHLD, true).step("have finished runs reaped")?;
    prctl::set_name(PROCESS_NAME).step("name the helper")?;
    umask(Mode::from_bits_truncate(0o022));
    // With a limit of 0, the kernel still pipes a core dump to the system's handler. With a limit
    // of exactly 1, it does not.
    let (_, ceiling) = getrlimit(Resource::RLIMIT_CORE).step("read the core limit")?;
    setrlimit(Resource::RLIMIT_CORE, ceiling.min(1), ceiling.min(1)).step("turn off core dumps")?;
    // With huge pages, touching one byte can count as 2 MiB, on some machines and not on others.
    prctl::set_thp_disable(true).step("turn off huge pages")?;
    // If the machine runs out of memory, the kernel should kill a run rather than the server. A
    // container may refuse this setting, and runs work without it.
    let _ = fs::write("/proc/self/oom_score_adj", "800");
    // The server has priority on a core that it shares with a run. The run is not charged for the
    // time that it waits.
    sys::lower_priority(5);
    Ok(())
}

fn enter_namespaces() -> Result<(), HelperError> {
    let (user, group) = (geteuid(), getegid());
    unshare(CloneFlags::CLONE_NEWUSER).step("make a user namespace")?;
    fs::write("/proc/self/setgroups", "deny").step("fix the namespace's groups")?;
    fs::write("/proc/self/uid_map", format!("{INSIDE_ID} {user} 1")).step("map the user")?;
    fs::write("/proc/self/gid_map", format!("{INSIDE_ID} {group} 1")).step("map the group")?;
    // `getlogin` needs a login id. The write fails if a login has already set one, and that id is
    // then the user's own.
    let _ = fs::write("/proc/self/loginuid", INSIDE_ID.to_string());
    unshare(CloneFlags::CLONE_NEWNS | CloneFlags::CLONE_NEWNET | CloneFlags::CLONE_NEWUTS)
        .step("make mount and network namespaces")?;
    sethostname(HOST_NAME).step("set the host name")
}

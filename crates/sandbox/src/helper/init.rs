//! PID 1 of one run. It gets everything ready, then waits for a request.

use std::io::{PipeReader, PipeWriter, Read};
use std::os::fd::{AsFd, OwnedFd};

use nix::sched::{CpuSet, sched_getaffinity, sched_setaffinity};
use nix::sys::prctl;
use nix::sys::signal::{SigSet, Signal};
use nix::sys::signalfd::{SfdFlags, SignalFd};
use nix::unistd::{Pid, setpgid};

use super::Warm;
use super::launcher::Launcher;
use super::memory::Gauge;
use super::mounts::Mounts;
use super::output::Streams;
use super::supervise::Supervisor;
use super::tracees::Tracees;
use super::waiting::Waiting;
use crate::cgroup::RunCgroup;
use crate::error::{Fault, Step};
use crate::sys;
use crate::wire::{Channel, Outcome, Reply, Request};

/// The launcher comes first, so that it is gone before its cgroup is removed.
struct Spare<'warm> {
    launcher: Launcher,
    mounts: Mounts<'warm>,
    cgroup: Option<RunCgroup<'warm>>,
    changes: SignalFd,
    other_cpus: Option<CpuSet>,
}

/// Closing `while_spare` gives the next init its turn, and tells the helper to make another.
pub(super) fn main(
    warm: &Warm,
    control: &Channel,
    ahead: Option<&PipeReader>,
    while_spare: PipeWriter,
    number: u64,
) {
    let prepared = Spare::prepare(warm, number);
    if let Some(ahead) = ahead {
        wait_behind(ahead);
    }
    let mut spare = match prepared {
        Ok(spare) => spare,
        Err(fault) => return refuse(control, &Reply::CannotIsolate(fault)),
    };
    let Ok(Some((request, descriptors))) = control.receive::<Request>() else {
        return;
    };
    drop(while_spare);
    let mut descriptors = descriptors.into_iter();
    let Some(line) = descriptors.next().map(Channel) else {
        return;
    };
    // If the reply cannot be sent, the caller has lost interest.
    let _ = match spare.run(warm, &request, descriptors, &line) {
        Ok(outcome) => line.send(&Reply::Ran(outcome), &[spare.mounts.work_folder.as_fd()]),
        Err(fault) => line.send(&Reply::Failed(fault), &[]),
    };
    // Taking this run apart should not hold up the next. With no other processor, this fails.
    if let Some(others) = spare.other_cpus {
        let _ = sched_setaffinity(Pid::from_raw(0), &others);
    }
}

/// Waits until a spare has taken its request or ended. Only one process at a time may receive
/// requests, since that takes two calls.
pub(super) fn wait_behind(mut spare: &PipeReader) {
    // Nothing is ever written, so this can only end with the pipe's closing.
    let _ = spare.read_exact(&mut [0]);
}

/// Answers the next request without running it.
pub(super) fn refuse(control: &Channel, reply: &Reply) {
    if let Ok(Some((_, descriptors))) = control.receive::<Request>()
        && let Some(line) = descriptors.into_iter().next()
    {
        let _ = Channel(line).send(reply, &[]);
    }
}

impl<'warm> Spare<'warm> {
    fn prepare(warm: &'warm Warm, number: u64) -> Result<Self, Fault> {
        prctl::set_pdeathsig(Signal::SIGKILL).step("tie a run to its helper")?;
        // A signal to a process group crosses namespaces.
        setpgid(Pid::from_raw(0), Pid::from_raw(0)).step("leave the helper's process group")?;
        sys::ignore_signal(Signal::SIGCHLD, false).step("watch for children")?;
        let cgroup = (warm.cgroup.as_ref())
            .map(|scope| RunCgroup::create(scope.as_fd(), number))
            .transpose()?;
        let mounts = Mounts::enter(&warm.root)?;
        let launcher = Launcher::start(&warm.filter, cgroup.as_ref().map(AsFd::as_fd))?;
        let other_cpus = warm.cpu.and_then(|cpu| pin(cpu, launcher.tracee.0).ok());
        let signals = SigSet::from(Signal::SIGCHLD);
        signals.thread_block().step("watch for children")?;
        let changes =
            SignalFd::with_flags(&signals, SfdFlags::SFD_NONBLOCK).step("watch for children")?;
        Ok(Self {
            launcher,
            mounts,
            cgroup,
            changes,
            other_cpus,
        })
    }

    fn run(
        &mut self,
        warm: &Warm,
        request: &Request,
        mut descriptors: impl Iterator<Item = OwnedFd>,
        line: &Channel,
    ) -> Result<Outcome, Fault> {
        let launch = &request.launch;
        let mut streams = Streams::connect(request, &mut descriptors)?;
        self.mounts.furnish(request, descriptors)?;
        if let Some(cgroup) = &self.cgroup {
            cgroup.limit(&launch.limits)?;
        }
        self.launcher.launch(launch, &streams.program_ends)?;
        let supervisor = Supervisor {
            request,
            line,
            changes: &self.changes,
            mounts: &self.mounts,
            gauge: Gauge::new(self.cgroup.as_ref(), launch, streams.input_size),
            streams: &mut streams,
            tracees: Tracees::new(self.launcher.tracee),
            waiting: Waiting::new(warm.waited),
        };
        let outcome = supervisor.run();
        self.launcher.check()?;
        outcome
    }
}

/// Pins the launcher and this process, and gives the other processors that they could use. If this
/// one has gone offline, they stay unpinned.
fn pin(cpu: usize, launcher: Pid) -> nix::Result<CpuSet> {
    let (mut only, mut others) = (CpuSet::new(), sched_getaffinity(Pid::from_raw(0))?);
    only.set(cpu)?;
    others.unset(cpu)?;
    sched_setaffinity(launcher, &only)?;
    sched_setaffinity(Pid::from_raw(0), &only)?;
    Ok(others)
}

//! The init: PID 1 of one run. It prepares the run, then waits for a request.

use std::io::{PipeReader, PipeWriter, Read};
use std::os::fd::{AsFd, OwnedFd};

use nix::sched::{CpuSet, sched_getaffinity, sched_setaffinity};
use nix::sys::prctl;
use nix::sys::signal::{SigSet, Signal};
use nix::sys::signalfd::{SfdFlags, SignalFd};
use nix::unistd::{Pid, setpgid};

use crate::cgroup::RunCgroup;
use crate::cpu_wait::CpuWait;
use crate::interaction::Interaction;
use crate::launcher::Launcher;
use crate::memory::MemoryMeter;
use crate::mounts::Mounts;
use crate::protocol::{Channel, HelperContext, HelperError, RunOutcome, RunReply, RunRequest};
use crate::setup::HelperState;
use crate::streams::Streams;
use crate::supervise::Supervisor;
use crate::sys;
use crate::tracees::Tracees;

/// An init that is ready for a request. Fields are dropped in order, so the launcher has exited
/// before its cgroup is removed.
struct SpareInit<'state> {
    launcher: Launcher,
    mounts: Mounts<'state>,
    cgroup: Option<RunCgroup<'state>>,
    child_signals: SignalFd,
    other_cpus: Option<CpuSet>,
}

/// Closing `open_while_spare` lets the next init receive a request, and tells the helper to fork
/// another spare.
pub(crate) fn main(
    state: &HelperState,
    control: &Channel,
    previous_spare: Option<&PipeReader>,
    open_while_spare: PipeWriter,
    run_number: u64,
) {
    let prepared = SpareInit::prepare(state, run_number);
    if let Some(previous_spare) = previous_spare {
        wait_until_taken(previous_spare);
    }
    let mut spare = match prepared {
        Ok(spare) => spare,
        Err(error) => return refuse(control, &RunReply::CannotIsolate(error)),
    };
    let Ok(Some((request, descriptors))) = control.receive::<RunRequest>() else {
        return;
    };
    drop(open_while_spare);
    let mut descriptors = descriptors.into_iter();
    let Some(run_socket) = descriptors.next().map(Channel) else {
        return;
    };
    // If the reply cannot be sent, the caller has dropped the run.
    let _ = match spare.run(state, &request, descriptors, &run_socket) {
        Ok(outcome) => {
            run_socket.send(&RunReply::Ran(outcome), &[spare.mounts.work_folder.as_fd()])
        }
        Err(error) => run_socket.send(&RunReply::Failed(error), &[]),
    };
    // Clean up on another processor, so as not to delay the next run. The call fails harmlessly if
    // there is no other processor.
    if let Some(others) = spare.other_cpus {
        let _ = sched_setaffinity(Pid::from_raw(0), &others);
    }
}

/// Waits until a spare init has taken its request or exited. Only one process at a time may receive
/// requests, because receiving takes two system calls.
pub(crate) fn wait_until_taken(mut spare: &PipeReader) {
    // Nothing is written to the pipe, so the read returns only when the pipe closes.
    let _ = spare.read_exact(&mut [0]);
}

/// Answers the next request without running it.
pub(crate) fn refuse(control: &Channel, reply: &RunReply) {
    if let Ok(Some((_, descriptors))) = control.receive::<RunRequest>()
        && let Some(run_socket) = descriptors.into_iter().next()
    {
        let _ = Channel(run_socket).send(reply, &[]);
    }
}

impl<'state> SpareInit<'state> {
    fn prepare(state: &'state HelperState, run_number: u64) -> Result<Self, HelperError> {
        prctl::set_pdeathsig(Signal::SIGKILL).step("tie a run to its helper")?;
        // A signal to a process group crosses namespaces.
        setpgid(Pid::from_raw(0), Pid::from_raw(0)).step("leave the helper's process group")?;
        sys::ignore_signal(Signal::SIGCHLD, false).step("watch for children")?;
        let cgroup = state
            .cgroup
            .as_ref()
            .map(|scope| RunCgroup::create(scope.as_fd(), run_number))
            .transpose()?;
        let mounts = Mounts::enter(&state.root)?;
        let launcher = Launcher::start(&state.filter, cgroup.as_ref().map(AsFd::as_fd))?;
        let other_cpus = state.cpu.and_then(|cpu| pin(cpu, launcher.tracee.0).ok());
        let signals = SigSet::from(Signal::SIGCHLD);
        signals.thread_block().step("watch for children")?;
        let child_signals =
            SignalFd::with_flags(&signals, SfdFlags::SFD_NONBLOCK).step("watch for children")?;
        Ok(Self {
            launcher,
            mounts,
            cgroup,
            child_signals,
            other_cpus,
        })
    }

    fn run(
        &mut self,
        state: &HelperState,
        request: &RunRequest,
        mut descriptors: impl Iterator<Item = OwnedFd>,
        run_socket: &Channel,
    ) -> Result<RunOutcome, HelperError> {
        let launch = &request.launch;
        let mut streams = Streams::connect(request, &mut descriptors)?;
        let interaction = Interaction::new(
            &request.part,
            &mut descriptors,
            &streams,
            state.thinking_nanos,
        )?;
        self.mounts.populate(request, descriptors)?;
        if let Some(cgroup) = &self.cgroup {
            cgroup.limit(&launch.limits)?;
        }
        self.launcher.launch(launch, &streams.program_ends)?;
        let supervisor = Supervisor {
            request,
            run_socket,
            child_signals: &self.child_signals,
            mounts: &self.mounts,
            memory: MemoryMeter::new(self.cgroup.as_ref(), launch, streams.input_size),
            streams: &mut streams,
            tracees: Tracees::new(self.launcher.tracee),
            cpu_wait: CpuWait::new(state.cpu_wait_nanos),
            interaction,
        };
        let outcome = supervisor.run();
        self.launcher.check()?;
        outcome
    }
}

/// Pins the launcher and this process to `cpu`, and returns the other processors that they could
/// use. If `cpu` is offline, both stay unpinned.
fn pin(cpu: usize, launcher: Pid) -> nix::Result<CpuSet> {
    let (mut only, mut others) = (CpuSet::new(), sched_getaffinity(Pid::from_raw(0))?);
    only.set(cpu)?;
    others.unset(cpu)?;
    sched_setaffinity(launcher, &only)?;
    sched_setaffinity(Pid::from_raw(0), &only)?;
    Ok(others)
}

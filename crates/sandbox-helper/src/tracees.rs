//! Every thread and process of a run, and the CPU time that they have used.
//!
//! Tracing lets the init read each process's clock as it ends. A parent's `rusage` would miss
//! the children that it never waits for.

use std::collections::BTreeMap;
use std::time::Duration;

use nix::errno::Errno;
use nix::sys::signal::{Signal, kill};
use nix::time::{clock_getcpuclockid, clock_gettime};
use nix::unistd::Pid;

use crate::sys::{self, Tracee, TraceeChange};

pub(crate) struct Tracees {
    /// The program's first process.
    pub main: Tracee,
    /// Each living thread, and whether it leads a process.
    living: BTreeMap<Tracee, bool>,
    /// Ended processes, each of which holds a process id until its parent waits for it.
    ended: Vec<Tracee>,
    /// The children of `vfork`, by parent. Until they `exec`, their memory is the parent's.
    vfork_children: BTreeMap<Tracee, Tracee>,
    used_by_ended: Duration,
    used_by_launcher: Duration,
}

impl Tracees {
    pub fn new(main: Tracee) -> Self {
        Self {
            main,
            living: BTreeMap::from([(main, true)]),
            ended: Vec::new(),
            vfork_children: BTreeMap::new(),
            used_by_ended: Duration::ZERO,
            used_by_launcher: Duration::ZERO,
        }
    }

    pub fn threads(&self) -> impl Iterator<Item = Tracee> {
        self.living.keys().copied()
    }

    /// The processes that have memory of their own.
    pub fn memory_owners(&self) -> impl Iterator<Item = Tracee> {
        self.threads().filter(|&tracee| self.owns_memory(tracee))
    }

    pub fn owns_memory(&self, tracee: Tracee) -> bool {
        self.living.get(&tracee) == Some(&true)
            && !self.vfork_children.values().any(|&child| child == tracee)
    }

    pub fn start_clock(&mut self) {
        self.used_by_launcher = self.cpu();
    }

    pub fn cpu(&self) -> Duration {
        let processes = self.living.iter().filter(|(_, is_process)| **is_process);
        let living: Duration = processes.filter_map(|(&process, _)| clock(process)).sum();
        (living + self.used_by_ended).saturating_sub(self.used_by_launcher)
    }

    pub fn are_more_than(&mut self, limit: u32) -> bool {
        let is_over = |all: &Self| all.living.len() + all.ended.len() > limit as usize;
        if is_over(self) {
            self.ended.retain(|process| kill(process.0, None).is_ok());
        }
        is_over(self)
    }

    /// Records a change. The caller must resume a tracee that has stopped.
    pub fn note(&mut self, tracee: Tracee, change: &TraceeChange) {
        let TraceeChange::Stopped { event, .. } = *change else {
            if self.living.remove(&tracee) == Some(true) {
                self.used_by_ended += clock(tracee).unwrap_or_default();
                self.ended.push(tracee);
            }
            self.vfork_children.remove(&tracee);
            return tracee.reap();
        };
        // Only the id of a process's first thread has a process CPU clock.
        self.living
            .entry(tracee)
            .or_insert_with(|| clock(tracee).is_some());
        match event {
            libc::PTRACE_EVENT_VFORK => {
                self.vfork_children
                    .extend(tracee.event_thread().map(|child| (tracee, child)));
            }
            libc::PTRACE_EVENT_VFORK_DONE => drop(self.vfork_children.remove(&tracee)),
            // A thread that calls `exec` takes over its process's id. No exit is reported for its
            // old id.
            libc::PTRACE_EVENT_EXEC => {
                self.vfork_children.remove(&tracee);
                if let Some(former) = tracee.event_thread().filter(|&former| former != tracee) {
                    self.living.remove(&former);
                }
            }
            _ => {}
        }
    }

    /// Kills every other process in this namespace, and waits until none is left.
    pub fn end_all(&mut self) {
        // Outside the init of a PID namespace, the signal below would kill the user's own
        // processes.
        assert_eq!(Pid::this().as_raw(), 1);
        // Every process in the namespace descends from this one, so with no child there is nothing
        // to kill. Skip the signal, for which the kernel scans every process on the machine.
        if matches!(sys::next_change(false), Err(Errno::ECHILD)) {
            return;
        }
        let _ = kill(Pid::from_raw(-1), Signal::SIGKILL);
        while let Ok(Some((tracee, change))) = sys::next_change(true) {
            self.note(tracee, &change);
            if matches!(change, TraceeChange::Stopped { .. }) {
                tracee.resume(0);
            }
        }
    }
}

fn clock(process: Tracee) -> Option<Duration> {
    clock_getcpuclockid(process.0)
        .and_then(clock_gettime)
        .ok()
        .map(Duration::from)
}

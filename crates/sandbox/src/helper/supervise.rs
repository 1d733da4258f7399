//! Watches one program from its `exec` to its end.

use std::os::fd::AsFd;
use std::time::Duration;

use nix::poll::{PollFd, PollFlags, ppoll};
use nix::sys::signalfd::SignalFd;
use nix::unistd::Pid;

use super::calls::{self, Ruling};
use super::memory::Gauge;
use super::mounts::Mounts;
use super::output::Streams;
use super::tracees::Tracees;
use super::waiting::Waiting;
use crate::clock::TimeAsleep;
use crate::error::{Fault, Step};
use crate::sys::{self, Change, Tracee};
use crate::wire::{Channel, Outcome, Request};
use crate::{Ending, Moment};

/// How often the limits are checked.
const TICK: Duration = Duration::from_millis(10);
const TICKS_PER_WAITING_COUNT: u32 = 10;
/// After a small read the pipes are left alone this long. Otherwise a program that flushes every
/// line would pay for two context switches each time.
const PIPE_REST: Duration = Duration::from_millis(1);
const SMALL_READ: usize = 32 * 1024;
/// So that a storm of signals cannot keep the limits from being checked.
const CHANGES_PER_ROUND: usize = 64;

pub(super) struct Supervisor<'run> {
    pub request: &'run Request,
    pub line: &'run Channel,
    pub changes: &'run SignalFd,
    pub mounts: &'run Mounts<'run>,
    pub streams: &'run mut Streams,
    pub gauge: Gauge<'run>,
    pub tracees: Tracees,
    pub waiting: Waiting,
}

/// Where a run stands in time.
struct Progress {
    started: Moment,
    /// Until then, the process is still the launcher.
    has_executed: bool,
    /// From then on, it is the kernel that closes its descriptors.
    is_exiting: bool,
    ticks: u32,
    last_tick: Moment,
}

impl Supervisor<'_> {
    pub fn run(mut self) -> Result<Outcome, Fault> {
        let asleep = TimeAsleep::now();
        let now = Moment::now();
        let mut progress = Progress {
            started: now,
            has_executed: false,
            is_exiting: false,
            ticks: 0,
            last_tick: now,
        };
        let ending = self.watch(&mut progress);
        let ended = Moment::now();
        self.tracees.end_all();
        let ending = ending?;
        while self.streams.copy()? > 0 {}

        let limits = &self.request.launch.limits;
        let (cpu, wall) = (self.tracees.cpu(), ended.since(progress.started));
        let (memory, is_out_of_memory) = self.gauge.finish(ending.is_crash())?;
        let is_over_quota = self.mounts.usage()?.1 || ending == Ending::Signalled(libc::SIGXFSZ);
        let ending = match ending {
            Ending::Forbidden(_) | Ending::ProcessLimit => ending,
            _ if is_out_of_memory => Ending::MemoryLimit,
            _ if cpu > limits.cpu => Ending::CpuLimit,
            _ if is_over_quota || self.streams.is_over_limit() => Ending::OutputLimit,
            _ if self.is_out_of_time(wall) => Ending::WallLimit,
            _ => ending,
        };
        Ok(Outcome {
            ending,
            ended,
            cpu,
            wall,
            waited: self.waiting.so_far().min(wall),
            memory,
            spanned_suspend: TimeAsleep::now().grew_since(asleep),
            stderr_start: std::mem::take(&mut self.streams.kept_start),
            stderr_end: std::mem::take(&mut self.streams.kept_end),
        })
    }

    fn watch(&mut self, progress: &mut Progress) -> Result<Ending, Fault> {
        let mut rests_pipes = true;
        loop {
            let is_busy = match self.take_changes(progress)? {
                Round::Ended(ending) => return Ok(ending),
                round => matches!(round, Round::Unfinished),
            };
            let mut timeout = TICK.saturating_sub(Moment::now().since(progress.last_tick));
            if timeout.is_zero() {
                if let Some(ending) = self.check_limits(progress)? {
                    return Ok(ending);
                }
                if progress.has_executed && !progress.is_exiting {
                    self.streams.follow_closing(self.tracees.main.0);
                }
                timeout = TICK;
            }
            if is_busy {
                timeout = Duration::ZERO;
            } else if rests_pipes {
                timeout = timeout.min(PIPE_REST);
            }
            if self.sleep(timeout, rests_pipes)? {
                // The program may have ended by itself first.
                if let Round::Ended(ending) = self.take_changes(progress)? {
                    return Ok(ending);
                }
                self.measure(progress)?;
                return Ok(Ending::Stopped);
            }
            rests_pipes = (1..SMALL_READ).contains(&self.streams.copy()?);
            if self.streams.is_over_limit() {
                self.measure(progress)?;
                return Ok(Ending::OutputLimit);
            }
        }
    }

    /// Waits for something to happen, and says whether the caller has hung up.
    fn sleep(&self, timeout: Duration, rests_pipes: bool) -> Result<bool, Fault> {
        let pipes = self.streams.pipes().filter(|_| !rests_pipes);
        let sources = [self.line.as_fd(), self.changes.as_fd()]
            .into_iter()
            .chain(pipes);
        let mut watched: Vec<_> = sources
            .map(|fd| PollFd::new(fd, PollFlags::POLLIN))
            .collect();
        sys::restart(|| ppoll(&mut watched, Some(timeout.into()), None))
            .step("wait for a program")?;
        if watched[1].any() == Some(true) {
            self.changes.read_signal().step("watch a program")?;
        }
        Ok(watched[0].any() == Some(true))
    }

    fn take_changes(&mut self, progress: &mut Progress) -> Result<Round, Fault> {
        for _ in 0..CHANGES_PER_ROUND {
            let Some((tracee, change)) = sys::next_change(false).step("watch a program")? else {
                return Ok(Round::Quiet);
            };
            self.tracees.note(tracee, &change);
            let is_main = tracee == self.tracees.main;
            let ending = match change {
                Change::Stopped { signal, event } => {
                    self.on_stop(tracee, signal, event, progress)?
                }
                Change::Exited(code) => is_main.then_some(Ending::Exited(code)),
                Change::Killed(signal) => is_main.then_some(Ending::Signalled(signal)),
            };
            if let Some(ending) = ending {
                return Ok(Round::Ended(ending));
            }
        }
        Ok(Round::Unfinished)
    }

    /// Resumes the tracee, unless the run must end.
    fn on_stop(
        &mut self,
        tracee: Tracee,
        signal: i32,
        event: i32,
        progress: &mut Progress,
    ) -> Result<Option<Ending>, Fault> {
        match event {
            // Past its point of no return, `exec` fails this way when static data does not fit.
            0 if signal == libc::SIGSEGV && !progress.has_executed => {
                return Ok(Some(Ending::MemoryLimit));
            }
            0 if signal == libc::SIGSEGV && tracee == self.tracees.main => {
                self.gauge.note_fault(tracee)
            }
            libc::PTRACE_EVENT_EXEC if !progress.has_executed => {
                progress.has_executed = true;
                progress.started = Moment::now();
                self.tracees.start_clock();
            }
            libc::PTRACE_EVENT_SECCOMP => {
                // With no call to read, the tracee has been killed and will not make it.
                match tracee
                    .call()
                    .map(|call| calls::rule_on(&call, self.request.may_probe_network))
                {
                    Some(Ruling::Forbidden(name)) => return Ok(Some(Ending::Forbidden(name))),
                    Some(Ruling::LargeAllocation(bytes)) => self.gauge.note_allocation(bytes),
                    Some(Ruling::Allowed) => {}
                    None => return Ok(None),
                }
            }
            libc::PTRACE_EVENT_STOP if signal != libc::SIGTRAP => {
                tracee.listen();
                return Ok(None);
            }
            libc::PTRACE_EVENT_STOP
                if self.tracees.exceed(self.request.launch.limits.processes) =>
            {
                return Ok(Some(Ending::ProcessLimit));
            }
            libc::PTRACE_EVENT_EXIT => {
                progress.is_exiting |= tracee == self.tracees.main;
                if self.tracees.is_owner(tracee) {
                    self.measure(progress)?;
                }
                if Moment::now().since(progress.started) > TICK {
                    self.waiting.count(tracee.0);
                    self.waiting.count(Pid::this());
                }
                self.waiting.forget(tracee.0);
            }
            _ => {}
        }
        tracee.resume(if event == 0 { signal } else { 0 });
        Ok(None)
    }

    /// Samples memory, and says whether the program's files are over their quota.
    fn measure(&mut self, progress: &Progress) -> Result<bool, Fault> {
        let (written, is_over_quota) = self.mounts.usage()?;
        if progress.has_executed {
            self.gauge.sample(&self.tracees, written);
        }
        Ok(is_over_quota)
    }

    fn check_limits(&mut self, progress: &mut Progress) -> Result<Option<Ending>, Fault> {
        let is_over_quota = self.measure(progress)?;
        let limits = &self.request.launch.limits;
        progress.ticks += 1;
        progress.last_tick = Moment::now();
        let wall = progress.last_tick.since(progress.started);
        if progress.ticks.is_multiple_of(TICKS_PER_WAITING_COUNT) || self.is_out_of_time(wall) {
            for thread in self
                .tracees
                .threads()
                .map(|tracee| tracee.0)
                .chain([Pid::this()])
            {
                self.waiting.count(thread);
            }
        }
        Ok(if self.gauge.is_over_limit() {
            Some(Ending::MemoryLimit)
        } else if self.tracees.cpu() >= limits.cpu_cutoff() {
            Some(Ending::CpuLimit)
        } else if is_over_quota {
            Some(Ending::OutputLimit)
        } else {
            self.is_out_of_time(wall).then_some(Ending::WallLimit)
        })
    }

    fn is_out_of_time(&self, wall: Duration) -> bool {
        let limits = &self.request.launch.limits;
        wall.saturating_sub(self.waiting.so_far()) > limits.wall || wall >= limits.wall_cutoff()
    }
}

enum Round {
    Quiet,
    /// More changes are waiting.
    Unfinished,
    Ended(Ending),
}

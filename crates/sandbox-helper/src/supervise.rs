//! Watches one program from its `exec` to its end.

use std::os::fd::AsFd;
use std::time::Duration;

use nix::poll::{PollFd, PollFlags, ppoll};
use nix::sys::signalfd::SignalFd;
use nix::unistd::Pid;

use crate::calls::{self, CallAction};
use crate::cpu_wait::CpuWait;
use crate::interaction::Interaction;
use crate::memory::MemoryMeter;
use crate::mounts::Mounts;
use crate::protocol::{
    Channel, Ending, HelperContext, HelperError, MonotonicTime, RunOutcome, RunRequest,
};
use crate::streams::Streams;
use crate::suspend::SuspendedTime;
use crate::sys::{self, Tracee, TraceeChange};
use crate::tracees::Tracees;

/// How often the limits are checked.
const TICK: Duration = Duration::from_millis(10);
const TICKS_PER_CPU_WAIT_COUNT: u32 = 10;
/// After a small read, the pipes are not polled for this long. Otherwise a program that flushes
/// every line would pay for two context switches for each line.
const PIPE_PAUSE: Duration = Duration::from_millis(1);
const SMALL_READ: usize = 32 * 1024;
/// Changes are handled in batches, so that a flood of signals cannot keep the limits from being
/// checked.
const MAX_CHANGES_PER_BATCH: usize = 64;

pub(crate) struct Supervisor<'run> {
    pub request: &'run RunRequest,
    pub run_socket: &'run Channel,
    pub child_signals: &'run SignalFd,
    pub mounts: &'run Mounts<'run>,
    pub streams: &'run mut Streams,
    pub memory: MemoryMeter<'run>,
    pub tracees: Tracees,
    pub cpu_wait: CpuWait,
    pub interaction: Interaction,
}

/// The stage that a run has reached, and its timing.
struct RunProgress {
    started: MonotonicTime,
    /// Before its `exec`, the main process is still the launcher.
    has_executed: bool,
    /// Once the main process is exiting, the kernel closes its descriptors, not the program.
    is_exiting: bool,
    ticks: u32,
    last_tick: MonotonicTime,
    /// Waits that overlapped, and so were counted more than once.
    excess_wait: Duration,
}

/// How long a run has lasted.
#[derive(Clone, Copy)]
struct WallTime {
    /// Without the time in which the program's interactor was thinking.
    elapsed: Duration,
    /// Also without the time spent waiting for a processor.
    own: Duration,
}

impl Supervisor<'_> {
    pub fn run(mut self) -> Result<RunOutcome, HelperError> {
        let suspended = SuspendedTime::now();
        let now = MonotonicTime::now();
        let mut progress = RunProgress {
            started: now,
            has_executed: false,
            is_exiting: false,
            ticks: 0,
            last_tick: now,
            excess_wait: Duration::ZERO,
        };
        let ending = self.watch(&mut progress);
        let ended = MonotonicTime::now();
        let wall = self.wall_time(&mut progress, ended);
        self.tracees.end_all();
        let ending = ending?;
        while self.streams.copy()? > 0 {}

        let limits = &self.request.launch.limits;
        let cpu = self.tracees.cpu();
        let (memory, is_out_of_memory) = self.memory.finish(ending.is_crash())?;
        let is_over_quota = self.mounts.usage()?.1 || ending == Ending::Signalled(libc::SIGXFSZ);
        let is_over_output = is_over_quota || self.streams.is_over_limit();
        let has_finished = ending.is_success() && !is_over_output;
        let ending = match ending {
            Ending::Forbidden(_) | Ending::ProcessLimit => ending,
            _ if is_out_of_memory => Ending::MemoryLimit,
            _ if cpu > limits.cpu => Ending::CpuLimit,
            _ if is_over_output => Ending::OutputLimit,
            _ if self.is_out_of_time(wall) => Ending::WallLimit,
            _ => ending,
        };
        Ok(RunOutcome {
            finished_late: has_finished && ending == Ending::CpuLimit,
            ending,
            ended,
            cpu,
            wall: wall.elapsed,
            waited: wall.elapsed - wall.own,
            memory,
            spanned_suspend: SuspendedTime::now().grew_since(suspended),
            exhausted_solutions: self.interaction.exhausted_solutions(),
            stderr_start: std::mem::take(&mut self.streams.excerpt_start),
            stderr_end: std::mem::take(&mut self.streams.excerpt_end),
        })
    }

    fn watch(&mut self, progress: &mut RunProgress) -> Result<Ending, HelperError> {
        let mut pauses_pipes = true;
        loop {
            let is_busy = match self.take_changes(progress)? {
                ChangeBatch::Ended(ending) => return Ok(ending),
                batch => matches!(batch, ChangeBatch::Unfinished),
            };
            let mut timeout = TICK.saturating_sub(MonotonicTime::now().since(progress.last_tick));
            let is_tick = timeout.is_zero();
            if is_tick {
                if let Some(ending) = self.check_limits(progress)? {
                    return Ok(ending);
                }
                if progress.has_executed && !progress.is_exiting {
                    self.streams.release_closed_pipes(self.tracees.main.0);
                }
                timeout = TICK;
            }
            let is_holding_back = self.interaction.is_holding_back_an_end();
            if is_tick || is_holding_back {
                let own_time = self.wall_time(progress, MonotonicTime::now()).own;
                self.interaction
                    .sample(&self.tracees, self.streams, own_time);
            }
            if is_busy {
                timeout = Duration::ZERO;
            } else if pauses_pipes || is_holding_back {
                timeout = timeout.min(PIPE_PAUSE);
            }
            if self.sleep(timeout, pauses_pipes)? {
                // The program may have ended by itself first.
                if let ChangeBatch::Ended(ending) = self.take_changes(progress)? {
                    return Ok(ending);
                }
                self.measure(progress)?;
                return Ok(Ending::Stopped);
            }
            pauses_pipes = (1..SMALL_READ).contains(&self.streams.copy()?);
            if self.streams.is_over_limit() {
                self.measure(progress)?;
                return Ok(Ending::OutputLimit);
            }
        }
    }

    /// Waits for output, a change in a tracee, the end of a solution or the timeout. Returns
    /// whether the caller has hung up.
    fn sleep(&self, timeout: Duration, pauses_pipes: bool) -> Result<bool, HelperError> {
        let pipes = self.streams.pipes().filter(|_| !pauses_pipes);
        let sources = [self.run_socket.as_fd(), self.child_signals.as_fd()]
            .into_iter()
            .chain(pipes)
            .chain(self.interaction.lifelines());
        let mut watched: Vec<_> = sources
            .map(|fd| PollFd::new(fd, PollFlags::POLLIN))
            .collect();
        sys::restart(|| ppoll(&mut watched, Some(timeout.into()), None))
            .step("wait for a program")?;
        if watched[1].any() == Some(true) {
            self.child_signals.read_signal().step("watch a program")?;
        }
        Ok(watched[0].any() == Some(true))
    }

    fn take_changes(&mut self, progress: &mut RunProgress) -> Result<ChangeBatch, HelperError> {
        for _ in 0..MAX_CHANGES_PER_BATCH {
            let Some((tracee, change)) = sys::next_change(false).step("watch a program")? else {
                return Ok(ChangeBatch::Finished);
            };
            self.tracees.note(tracee, &change);
            let is_main = tracee == self.tracees.main;
            let ending = match change {
                TraceeChange::Stopped { signal, event } => {
                    self.on_stop(tracee, signal, event, progress)?
                }
                TraceeChange::Exited(code) => is_main.then_some(Ending::Exited(code)),
                TraceeChange::Killed(signal) => is_main.then_some(Ending::Signalled(signal)),
            };
            if let Some(ending) = ending {
                return Ok(ChangeBatch::Ended(ending));
            }
        }
        Ok(ChangeBatch::Unfinished)
    }

    /// Resumes the tracee, unless the run must end.
    fn on_stop(
        &mut self,
        tracee: Tracee,
        signal: i32,
        event: i32,
        progress: &mut RunProgress,
    ) -> Result<Option<Ending>, HelperError> {
        match event {
            // `exec` fails with SIGSEGV when the program's static data does not fit in memory.
            0 if signal == libc::SIGSEGV && !progress.has_executed => {
                return Ok(Some(Ending::MemoryLimit));
            }
            0 if signal == libc::SIGSEGV && tracee == self.tracees.main => {
                self.memory.note_fault(tracee)
            }
            libc::PTRACE_EVENT_EXEC if !progress.has_executed => {
                progress.has_executed = true;
                progress.started = MonotonicTime::now();
                self.tracees.start_clock();
            }
            libc::PTRACE_EVENT_SECCOMP => {
                // If the call cannot be read, the tracee has been killed and will not make the
                // call.
                match tracee
                    .call()
                    .map(|call| calls::action_for(&call, self.request.may_probe_network))
                {
                    Some(CallAction::Forbidden(name)) => return Ok(Some(Ending::Forbidden(name))),
                    Some(CallAction::LargeAllocation(bytes)) => self.memory.note_allocation(bytes),
                    Some(CallAction::Allowed) => {}
                    None => return Ok(None),
                }
            }
            libc::PTRACE_EVENT_STOP if signal != libc::SIGTRAP => {
                tracee.listen();
                return Ok(None);
            }
            libc::PTRACE_EVENT_STOP
                if self
                    .tracees
                    .are_more_than(self.request.launch.limits.processes) =>
            {
                return Ok(Some(Ending::ProcessLimit));
            }
            libc::PTRACE_EVENT_EXIT => {
                progress.is_exiting |= tracee == self.tracees.main;
                if self.tracees.owns_memory(tracee) {
                    self.measure(progress)?;
                }
                if MonotonicTime::now().since(progress.started) > TICK {
                    self.cpu_wait.count(tracee.0);
                    self.cpu_wait.count(Pid::this());
                }
                self.cpu_wait.forget(tracee.0);
            }
            _ => {}
        }
        tracee.resume(if event == 0 { signal } else { 0 });
        Ok(None)
    }

    /// Samples memory, and returns whether the program's files are over their quota.
    fn measure(&mut self, progress: &RunProgress) -> Result<bool, HelperError> {
        let (written, is_over_quota) = self.mounts.usage()?;
        if progress.has_executed {
            self.memory.sample(&self.tracees, written);
        }
        Ok(is_over_quota)
    }

    fn check_limits(&mut self, progress: &mut RunProgress) -> Result<Option<Ending>, HelperError> {
        let is_over_quota = self.measure(progress)?;
        progress.ticks += 1;
        progress.last_tick = MonotonicTime::now();
        let now = progress.last_tick;
        let mut wall = self.wall_time(progress, now);
        if progress.ticks.is_multiple_of(TICKS_PER_CPU_WAIT_COUNT) || self.is_out_of_time(wall) {
            for thread in self
                .tracees
                .threads()
                .map(|tracee| tracee.0)
                .chain([Pid::this()])
            {
                self.cpu_wait.count(thread);
            }
            wall = self.wall_time(progress, now);
        }
        Ok(if self.memory.is_over_limit() {
            Some(Ending::MemoryLimit)
        } else if self.tracees.cpu() >= self.request.launch.cpu_cutoff {
            Some(Ending::CpuLimit)
        } else if is_over_quota {
            Some(Ending::OutputLimit)
        } else {
            (self.is_out_of_time(wall) || self.interaction.is_stuck()).then_some(Ending::WallLimit)
        })
    }

    fn wall_time(&self, progress: &mut RunProgress, now: MonotonicTime) -> WallTime {
        let elapsed = now.since(progress.started);
        let elapsed = elapsed.saturating_sub(self.interaction.thinking_time());
        let waited = self.cpu_wait.so_far().saturating_sub(progress.excess_wait);
        // Without this, a program could save up waits, and a later deadlock would be found late.
        progress.excess_wait += waited.saturating_sub(elapsed);
        WallTime {
            elapsed,
            own: elapsed.saturating_sub(waited),
        }
    }

    fn is_out_of_time(&self, wall: WallTime) -> bool {
        let limits = &self.request.launch.limits;
        wall.own > limits.wall || wall.elapsed >= limits.wall_cutoff()
    }
}

enum ChangeBatch {
    Finished,
    /// More changes are waiting.
    Unfinished,
    Ended(Ending),
}

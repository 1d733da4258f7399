//! What the inits of an interactor and its solutions do so that neither side answers for the other.
//!
//! **Time.** The interactor's init samples what the interactor is doing. Whenever it is not waiting
//! for a solution, the time goes into a total that stops the solutions' wall clocks.
//!
//! **The end of input.** The interactor's init keeps each solution's output open until the
//! interactor has read all of it and waits for more. So the init knows whether the interactor met
//! the end, and that depends only on what the two wrote, not on which was quicker.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd, RawFd};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::stat::fstat;

use crate::activity::{self, Blocked};
use crate::protocol::{HelperContext, HelperError, MonotonicTime, Part};
use crate::streams::Streams;
use crate::tracees::Tracees;

/// An interactor that sleeps for this long without writing anything is stuck.
const MAX_SLEEP: Duration = Duration::from_secs(20);
/// How long an interactor gets the benefit of the doubt, when `/proc` cannot show whether it is
/// waiting for a solution: it watches a pipe and a timer at once, or it never blocks on the pipe.
const MAX_DOUBT: Duration = Duration::from_secs(5);

pub(crate) enum Interaction {
    None,
    Solution(SolutionSide),
    Interactor(InteractorSide),
}

pub(crate) struct SolutionSide {
    thinking_nanos: &'static AtomicU64,
    thinking_at_start: u64,
    output: RawFd,
    /// Closed when the solution has closed its output or ended.
    lifeline: Option<OwnedFd>,
}

pub(crate) struct InteractorSide {
    thinking_nanos: &'static AtomicU64,
    solutions: Vec<SolutionPipes>,
    last_sample: MonotonicTime,
    bytes_written: u64,
    /// How long the interactor has slept since it last wrote.
    slept: Duration,
}

/// The pipes between the interactor and one solution.
struct SolutionPipes {
    /// The interactor's descriptor for the pipe from the solution.
    input: RawFd,
    input_inode: u64,
    output_inode: u64,
    /// A writing end of the pipe from the solution. The interactor meets the end once it is closed.
    held_end: Option<OwnedFd>,
    /// `None` once the solution has closed its output or ended.
    lifeline: Option<OwnedFd>,
    /// The interactor's own time at which it had read all that the solution will ever write.
    emptied_at: Option<Duration>,
}

impl Interaction {
    pub fn new(
        part: &Part,
        descriptors: &mut impl Iterator<Item = OwnedFd>,
        streams: &Streams,
        thinking_nanos: &'static AtomicU64,
    ) -> Result<Self, HelperError> {
        let missing = || HelperError::new("a pipe of an interaction did not arrive");
        let inode = |number: RawFd| {
            let end = program_end(streams, number).ok_or_else(missing)?;
            Ok::<_, HelperError>(fstat(end).step("inspect a pipe")?.st_ino)
        };
        let mut next = || descriptors.next().ok_or_else(missing);
        Ok(match part {
            Part::Alone => Self::None,
            Part::Solution { output } => Self::Solution(SolutionSide {
                thinking_nanos,
                thinking_at_start: thinking_nanos.load(Ordering::Relaxed),
                output: *output,
                lifeline: Some(next()?),
            }),
            Part::Interactor { pipes } => {
                let solutions = pipes.iter().map(|&(input, output)| {
                    Ok(SolutionPipes {
                        input,
                        input_inode: inode(input)?,
                        output_inode: inode(output)?,
                        held_end: Some(next()?),
                        lifeline: Some(next()?),
                        emptied_at: None,
                    })
                });
                Self::Interactor(InteractorSide {
                    thinking_nanos,
                    solutions: solutions.collect::<Result<_, HelperError>>()?,
                    last_sample: MonotonicTime::now(),
                    bytes_written: 0,
                    slept: Duration::ZERO,
                })
            }
        })
    }

    /// For a solution, how long its interactor has been doing anything but waiting.
    pub fn thinking_time(&self) -> Duration {
        let Self::Solution(side) = self else {
            return Duration::ZERO;
        };
        let total = side.thinking_nanos.load(Ordering::Relaxed);
        Duration::from_nanos(total.wrapping_sub(side.thinking_at_start))
    }

    /// `own_time` is the program's wall time so far, as it counts towards the limit.
    pub fn sample(&mut self, tracees: &Tracees, streams: &Streams, own_time: Duration) {
        match self {
            Self::None => {}
            Self::Solution(side) => {
                if program_end(streams, side.output).is_none() {
                    side.lifeline = None;
                }
            }
            Self::Interactor(side) => side.sample(tracees, streams, own_time),
        }
    }

    /// The descriptors that become ready when a solution has closed its output or ended.
    pub fn lifelines(&self) -> impl Iterator<Item = BorrowedFd<'_>> {
        let solutions = self.solutions().iter();
        solutions.filter_map(|it| it.lifeline.as_ref().map(AsFd::as_fd))
    }

    /// Whether a solution's output has ended, and the interactor cannot see that yet.
    pub fn is_holding_back_an_end(&self) -> bool {
        let mut solutions = self.solutions().iter();
        solutions.any(|it| it.held_end.is_some() && it.lifeline.as_ref().is_none_or(is_ready))
    }

    pub fn is_stuck(&self) -> bool {
        matches!(self, Self::Interactor(side) if side.slept > MAX_SLEEP)
    }

    /// For an interactor, the positions of the solutions whose output it read past the end.
    pub fn exhausted_solutions(&self) -> Vec<usize> {
        let solutions = self.solutions().iter().enumerate();
        let exhausted = solutions.filter(|(_, it)| it.held_end.is_none());
        exhausted.map(|(position, _)| position).collect()
    }

    fn solutions(&self) -> &[SolutionPipes] {
        match self {
            Self::Interactor(side) => &side.solutions,
            _ => &[],
        }
    }
}

impl InteractorSide {
    fn sample(&mut self, tracees: &Tracees, streams: &Streams, own_time: Duration) {
        // The order matters. An interactor that is blocked on a pipe after the solution's last write
        // has been read can only be waiting for the end.
        for solution in &mut self.solutions {
            solution.lifeline.take_if(|lifeline| is_ready(lifeline));
            if solution.lifeline.is_none()
                && program_end(streams, solution.input).is_none_or(|input| !is_ready(input))
            {
                solution.emptied_at.get_or_insert(own_time);
            }
        }
        let blocked = Blocked::of(tracees);
        self.count_time(blocked.as_ref(), tracees);
        for solution in &mut self.solutions {
            let is_awaited = |blocked: &Blocked| blocked.may_be_on(solution.input_inode);
            if let Some(emptied_at) = solution.emptied_at
                && (blocked.as_ref().is_some_and(is_awaited) || own_time > emptied_at + MAX_DOUBT)
            {
                solution.held_end = None;
            }
        }
    }

    fn count_time(&mut self, blocked: Option<&Blocked>, tracees: &Tracees) {
        let now = MonotonicTime::now();
        let elapsed = now.since(std::mem::replace(&mut self.last_sample, now));
        if let Some(blocked) = blocked {
            let is_listening = self.solutions.iter().any(|it| {
                blocked.is_on(it.output_inode)
                    || (it.held_end.is_some() && blocked.may_be_on(it.input_inode))
            });
            if is_listening && !blocked.has_timer {
                return;
            }
            let written = activity::bytes_written(tracees);
            if std::mem::replace(&mut self.bytes_written, written) != written {
                self.slept = Duration::ZERO;
            }
            if is_listening && self.slept > MAX_DOUBT {
                return;
            }
            self.slept += elapsed;
        }
        self.thinking_nanos
            .fetch_add(elapsed.as_nanos() as u64, Ordering::Relaxed);
    }
}

/// The init's copy of one of the program's descriptors, unless the program has closed it.
fn program_end(streams: &Streams, number: RawFd) -> Option<&OwnedFd> {
    let mut ends = streams.program_ends.iter();
    ends.find(|(own, _)| *own == number).map(|(_, end)| end)
}

/// Whether a pipe has bytes to read, or has no writer.
fn is_ready(pipe: &OwnedFd) -> bool {
    let mut watched = [PollFd::new(pipe.as_fd(), PollFlags::POLLIN)];
    poll(&mut watched, PollTimeout::ZERO).is_ok_and(|ready| ready > 0)
}

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

use crate::command::Awaited;
use crate::error::{Error, Fault, Step};
use crate::sandbox::Helper;
use crate::wire::{Channel, Outcome, Reply};
use crate::{Ending, Report, WorkFolder, remedy, sealed};

/// The caller's end of the socket to one run's init, which ends the run when it is hung up.
#[derive(Debug)]
pub(crate) struct Line {
    channel: Channel,
    is_cancelled: AtomicBool,
}

/// A run in progress. Dropping it ends the run. As a descriptor, it is readable once it has ended.
pub struct Running {
    // The line closes first: a helper waits for its runs before it exits.
    pub(crate) line: Arc<Line>,
    pub(crate) awaited: Awaited,
    pub(crate) _helper: Arc<Helper>,
}

impl Running {
    pub fn wait(self) -> Result<Report, Error> {
        let reply = self.line.channel.receive().step("hear from the sandbox")?;
        if self.line.is_cancelled.load(Ordering::SeqCst) {
            return Err(Error::Cancelled);
        }
        let lost = || Fault::new("the sandbox's helper ended during a run");
        match reply.ok_or_else(lost)? {
            (Reply::Ran(outcome), mut descriptors) => {
                report(outcome, descriptors.pop().ok_or_else(lost)?, self.awaited)
            }
            (Reply::CannotIsolate(fault), _) => Err(remedy::explain(fault)),
            (Reply::Failed(fault), _) => Err(fault.into()),
        }
    }

    /// Ends the run with [`Ending::Stopped`], unless it has already ended.
    pub fn stop(&self) {
        self.line.channel.hang_up();
    }

    pub fn stopper(&self) -> Stopper {
        Stopper(Arc::downgrade(&self.line))
    }

    /// Whether [`wait`](Self::wait) would return at once.
    pub fn has_ended(&self) -> bool {
        let mut watched = [PollFd::new(self.as_fd(), PollFlags::POLLIN)];
        poll(&mut watched, PollTimeout::ZERO).is_ok_and(|ready| ready > 0)
    }
}

impl AsFd for Running {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.line.channel.as_fd()
    }
}

fn report(outcome: Outcome, folder: OwnedFd, awaited: Awaited) -> Result<Report, Error> {
    let says_out_of_memory = |stderr: &[u8]| {
        let text = String::from_utf8_lossy(stderr);
        (awaited.out_of_memory_messages.iter()).any(|message| text.contains(message))
    };
    let is_out_of_memory = outcome.ending.is_crash()
        && (says_out_of_memory(&outcome.stderr_start) || says_out_of_memory(&outcome.stderr_end));
    Ok(Report {
        ending: if is_out_of_memory {
            Ending::MemoryLimit
        } else {
            outcome.ending
        },
        ended: outcome.ended,
        cpu: outcome.cpu,
        wall: outcome.wall,
        waited: outcome.waited,
        memory: outcome.memory,
        limits: awaited.limits,
        spanned_suspend: outcome.spanned_suspend,
        stdout: sealed::seal(awaited.stdout)?,
        stderr: outcome.stderr_start,
        folder: WorkFolder {
            root: folder,
            mount_points: awaited.mount_points,
        },
    })
}

/// Stops one run from another thread.
#[derive(Clone, Debug)]
pub struct Stopper(Weak<Line>);

impl Stopper {
    pub fn stop(&self) {
        if let Some(line) = self.0.upgrade() {
            line.channel.hang_up();
        }
    }
}

/// Cancels everything in one sandbox, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<Mutex<Runs>>);

#[derive(Debug, Default)]
struct Runs {
    is_cancelled: bool,
    lines: Vec<Weak<Line>>,
}

impl Canceller {
    /// Ends the current runs. They, and all until [`reset`](Self::reset), give
    /// [`Error::Cancelled`].
    pub fn cancel(&self) {
        let mut runs = self.runs();
        runs.is_cancelled = true;
        for line in runs.lines.drain(..).filter_map(|line| line.upgrade()) {
            line.is_cancelled.store(true, Ordering::SeqCst);
            line.channel.hang_up();
        }
    }

    pub fn reset(&self) {
        self.runs().is_cancelled = false;
    }

    pub fn is_cancelled(&self) -> bool {
        self.runs().is_cancelled
    }

    pub(crate) fn admit(&self, channel: Channel) -> Result<Arc<Line>, Error> {
        let mut runs = self.runs();
        if runs.is_cancelled {
            return Err(Error::Cancelled);
        }
        let line = Arc::new(Line {
            channel,
            is_cancelled: AtomicBool::new(false),
        });
        runs.lines.retain(|line| line.strong_count() > 0);
        runs.lines.push(Arc::downgrade(&line));
        Ok(line)
    }

    fn runs(&self) -> MutexGuard<'_, Runs> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

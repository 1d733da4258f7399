//! A run in progress: waiting for it, stopping it and cancelling it.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use parking_lot::Mutex;
use podium_sandbox_helper::protocol::{
    Channel, Ending, HelperContext, HelperError, RunOutcome, RunReply,
};

use crate::command::PendingReport;
use crate::error::Error;
use crate::folder::WorkFolder;
use crate::helper::Helper;
use crate::report::RunReport;
use crate::{own_exit, remedy, sealed};

/// A run counts as stuck if it has no report this long after twice its wall-clock limit.
const REPORT_TIMEOUT: Duration = Duration::from_secs(30);

/// The caller's end of the socket to one run's init. The init ends the run when the caller hangs
/// up.
#[derive(Debug)]
pub(crate) struct RunSocket {
    channel: Channel,
    is_cancelled: AtomicBool,
    began: Instant,
    /// How long the helper may take to end the run and report it.
    allowed: Duration,
}

impl RunSocket {
    fn has_reply(&self) -> bool {
        let mut watched = [PollFd::new(self.channel.as_fd(), PollFlags::POLLIN)];
        poll(&mut watched, PollTimeout::ZERO).is_ok_and(|ready| ready > 0)
    }
}

/// A run in progress. Dropping this value ends the run. Its descriptor becomes readable when the
/// run has ended.
pub struct Running {
    // Fields are dropped in order. The socket must close first, because dropping the last handle on
    // a helper waits for its runs to end.
    pub(crate) socket: Arc<RunSocket>,
    pub(crate) pending: PendingReport,
    pub(crate) _helper: Arc<Helper>,
}

impl Running {
    pub fn wait(self) -> Result<RunReport, Error> {
        let reply = self
            .socket
            .channel
            .receive()
            .step("hear from the sandbox")?;
        if self.socket.is_cancelled.load(Ordering::SeqCst) {
            return Err(Error::Cancelled);
        }
        let lost = || HelperError::new("the sandbox's helper ended during a run");
        match reply.ok_or_else(lost)? {
            (RunReply::Ran(outcome), mut descriptors) => {
                report(outcome, descriptors.pop().ok_or_else(lost)?, self.pending)
            }
            (RunReply::CannotIsolate(error), _) => Err(remedy::explain(error)),
            (RunReply::Failed(error), _) => Err(error.into()),
        }
    }

    /// Ends the run with [`Ending::Stopped`], unless it has already ended.
    pub fn stop(&self) {
        self.socket.channel.hang_up();
    }

    pub fn stopper(&self) -> Stopper {
        Stopper(Arc::downgrade(&self.socket))
    }

    /// Whether [`wait`](Self::wait) would return at once.
    pub fn has_ended(&self) -> bool {
        self.socket.has_reply()
    }
}

impl AsFd for Running {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.socket.channel.as_fd()
    }
}

fn report(
    outcome: RunOutcome,
    folder: OwnedFd,
    pending: PendingReport,
) -> Result<RunReport, Error> {
    let is_out_of_memory = own_exit::is_memory_error(&outcome, &pending.memory_error_tests);
    Ok(RunReport {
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
        limits: pending.limits,
        spanned_suspend: outcome.spanned_suspend,
        finished_late: outcome.finished_late,
        exhausted_solutions: outcome.exhausted_solutions,
        stdout: sealed::seal(pending.stdout)?,
        stderr: outcome.stderr_start,
        stderr_end: outcome.stderr_end,
        folder: WorkFolder {
            root: folder,
            mount_points: pending.mount_points,
        },
    })
}

/// Stops one run from another thread.
#[derive(Clone, Debug)]
pub struct Stopper(Weak<RunSocket>);

impl Stopper {
    pub fn stop(&self) {
        if let Some(socket) = self.0.upgrade() {
            socket.channel.hang_up();
        }
    }
}

/// Cancels everything in one sandbox, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<Mutex<ActiveRuns>>);

// The list of runs is valid at every point where a panic could happen.
impl UnwindSafe for Canceller {}
impl RefUnwindSafe for Canceller {}

#[derive(Debug, Default)]
struct ActiveRuns {
    is_cancelled: bool,
    sockets: Vec<Weak<RunSocket>>,
    helper: Weak<Helper>,
}

impl Canceller {
    /// Ends the current runs. They fail with [`Error::Cancelled`], and so does every new run until
    /// [`reset`](Self::reset).
    pub fn cancel(&self) {
        let mut runs = self.0.lock();
        runs.is_cancelled = true;
        for socket in runs.sockets.drain(..).filter_map(|socket| socket.upgrade()) {
            socket.is_cancelled.store(true, Ordering::SeqCst);
            socket.channel.hang_up();
        }
    }

    pub fn reset(&self) {
        self.0.lock().is_cancelled = false;
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.lock().is_cancelled
    }

    /// Whether a run is long past its limits, which means that the helper no longer works.
    pub fn is_stuck(&self) -> bool {
        let runs = self.0.lock();
        let mut sockets = runs.sockets.iter().filter_map(Weak::upgrade);
        sockets.any(|it| it.began.elapsed() > it.allowed && !it.has_reply())
    }

    /// Kills the helper and with it every run, for when they do not answer [`cancel`](Self::cancel).
    /// The next run starts another helper.
    pub fn kill_helper(&self) {
        let helper = self.0.lock().helper.upgrade();
        helper.iter().for_each(|it| it.kill());
    }

    pub(crate) fn set_helper(&self, helper: &Arc<Helper>) {
        self.0.lock().helper = Arc::downgrade(helper);
    }

    pub(crate) fn register(
        &self,
        channel: Channel,
        wall: Duration,
    ) -> Result<Arc<RunSocket>, Error> {
        let mut runs = self.0.lock();
        if runs.is_cancelled {
            return Err(Error::Cancelled);
        }
        let socket = Arc::new(RunSocket {
            channel,
            is_cancelled: AtomicBool::new(false),
            began: Instant::now(),
            allowed: wall.saturating_mul(2).saturating_add(REPORT_TIMEOUT),
        });
        runs.sockets.retain(|socket| socket.strong_count() > 0);
        runs.sockets.push(Arc::downgrade(&socket));
        Ok(socket)
    }
}

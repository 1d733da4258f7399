//! A slot, which owns a sandbox and runs one step at a time, and the `Runner` that slots share.
//!
//! `compile` adds [`Slot::compile`] and [`Runner::warm_up`].

mod error;
mod idle;
mod limits;
mod runner;

use podium_sandbox::{Canceller, Command, Core, Measuring, RunReport, Running, Sandbox};

pub use error::SlotError;
pub(crate) use limits::inherited_limits;
pub use runner::Runner;

const MAX_RUNS: u32 = 3;

/// One slot for each physical core of the fastest kind, and one fewer where there are four cores or
/// more.
pub fn default_slot_count() -> usize {
    podium_sandbox::judging_cores().len().max(1)
}

/// A place to compile and run programs, with a warm sandbox of its own.
pub struct Slot {
    runner: Runner,
    sandbox: Sandbox,
    is_for_idle_work: bool,
}

impl Slot {
    /// Pinned to `core`, if there is one.
    pub(crate) fn new(runner: &Runner, core: Option<Core>) -> Self {
        Self {
            runner: runner.clone(),
            sandbox: core.map_or_else(Sandbox::new, Sandbox::pinned),
            is_for_idle_work: false,
        }
    }

    /// Its runs do not count as the machine's being busy.
    pub(crate) fn for_idle_work(runner: &Runner) -> Self {
        Self {
            is_for_idle_work: true,
            ..Self::new(runner, None)
        }
    }

    pub fn runner(&self) -> &Runner {
        &self.runner
    }

    pub fn run(&self, command: Command) -> Result<RunReport, SlotError> {
        Ok(self.spawn(command)?.wait()?)
    }

    /// Any number of programs can run at once, each with its own limits and isolation.
    pub fn spawn(&self, mut command: Command) -> Result<Running, SlotError> {
        if !self.is_for_idle_work {
            command.hold(self.runner.idle_time().interrupt());
        }
        Ok(self.sandbox.spawn(command)?)
    }

    pub fn canceller(&self) -> Canceller {
        self.sandbox.canceller()
    }

    pub fn measuring(&self) -> Result<Measuring, SlotError> {
        Ok(self.sandbox.measuring()?)
    }
}

/// Whether to discard a run and repeat it: the program was just over its time limit or got too
/// little CPU, or the machine was suspended meanwhile.
pub fn should_rerun(report: &RunReport, runs_so_far: u32) -> bool {
    runs_so_far < MAX_RUNS && report.is_doubtful()
}

//! Sends commands to a helper process, and starts that process when it is needed.

use std::io::ErrorKind;
use std::os::fd::AsFd;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use parking_lot::Mutex;
use podium_sandbox_helper::protocol::{Channel, HelperContext};

use crate::cgroup::Measuring;
use crate::command::Command;
use crate::cores::Core;
use crate::error::Error;
use crate::helper::Helper;
use crate::report::RunReport;
use crate::running::{Canceller, Running};

/// Runs programs, any number at once, each in its own isolation.
///
/// The helper process starts on first use, and starts again if it dies.
#[derive(Default)]
pub struct Sandbox {
    core: Option<Core>,
    helper: Mutex<Option<Arc<Helper>>>,
    canceller: Canceller,
}

// After a panic, the sandbox either has a helper or starts one on its next use.
impl RefUnwindSafe for Sandbox {}

impl Sandbox {
    /// A sandbox whose programs run on any processor.
    pub fn new() -> Self {
        Self::default()
    }

    pub fn pinned(core: Core) -> Self {
        Self {
            core: Some(core),
            ..Self::default()
        }
    }

    pub fn run(&self, command: Command) -> Result<RunReport, Error> {
        self.spawn(command)?.wait()
    }

    pub fn spawn(&self, command: Command) -> Result<Running, Error> {
        let (ours, theirs) = Channel::pair().step("make a socket for a run")?;
        let socket = self.canceller.register(ours, command.limits().wall)?;
        let (request, files, pending) = command.into_request()?;
        let mut descriptors = vec![theirs.as_fd()];
        descriptors.extend(files.iter().map(AsFd::as_fd));

        let mut helper = self.helper(None)?;
        let mut sent = helper.channel.send(&request, &descriptors);
        let is_dead = |kind| matches!(kind, ErrorKind::BrokenPipe | ErrorKind::ConnectionReset);
        if sent.as_ref().is_err_and(|error| is_dead(error.kind())) {
            tracing::warn!("a sandbox's helper has died; starting another");
            helper = self.helper(Some(&helper))?;
            sent = helper.channel.send(&request, &descriptors);
        }
        sent.step("hand a run to the sandbox")?;
        Ok(Running {
            socket,
            pending,
            _helper: helper,
        })
    }

    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    pub fn measuring(&self) -> Result<Measuring, Error> {
        Ok(self.helper(None)?.measuring.clone())
    }

    /// The helper's process id.
    pub fn helper_id(&self) -> Result<u32, Error> {
        Ok(self.helper(None)?.process.id())
    }

    /// The current helper. Starts one if there is none, or if the current one is `dead`.
    fn helper(&self, dead: Option<&Arc<Helper>>) -> Result<Arc<Helper>, Error> {
        let mut current = self.helper.lock();
        current.take_if(|helper| dead.is_some_and(|dead| Arc::ptr_eq(helper, dead)));
        let helper = match current.take() {
            Some(helper) => helper,
            None => Arc::new(Helper::start(self.core.as_ref().map(Core::cpu))?),
        };
        self.canceller.set_helper(&helper);
        Ok(Arc::clone(current.insert(helper)))
    }
}

use std::io::ErrorKind;
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::process::{self, Child, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Fault, Step};
use crate::wire::{Channel, Setup};
use crate::{Canceller, Command, Core, Measuring, Report, Running, cgroup, remedy, sys};

/// Runs programs, any number at once, each in its own isolation.
///
/// Its helper starts on first use, and again if it dies.
#[derive(Default)]
pub struct Sandbox {
    core: Option<Core>,
    helper: Mutex<Option<Arc<Helper>>>,
    canceller: Canceller,
}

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

    pub fn run(&self, command: Command) -> Result<Report, Error> {
        self.spawn(command)?.wait()
    }

    pub fn spawn(&self, command: Command) -> Result<Running, Error> {
        let (ours, theirs) = Channel::pair().step("make a socket for a run")?;
        let line = self.canceller.admit(ours)?;
        let (request, files, awaited) = command.into_request()?;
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
            line,
            awaited,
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

    fn helper(&self, dead: Option<&Arc<Helper>>) -> Result<Arc<Helper>, Error> {
        let mut current = self.helper.lock().unwrap_or_else(PoisonError::into_inner);
        current.take_if(|helper| dead.is_some_and(|dead| Arc::ptr_eq(helper, dead)));
        let helper = match current.take() {
            Some(helper) => helper,
            None => Arc::new(Helper::start(self.core.as_ref().map(Core::cpu))?),
        };
        Ok(Arc::clone(current.insert(helper)))
    }
}

/// A helper process. It exits when its socket closes, so it cannot outlive this process.
pub(crate) struct Helper {
    channel: Channel,
    process: Child,
    measuring: Measuring,
}

impl Helper {
    fn start(cpu: Option<usize>) -> Result<Self, Error> {
        let (channel, theirs) = Channel::pair().step("make a socket for the sandbox's helper")?;
        let process = process::Command::new("/proc/self/exe")
            .arg0("podium-sandbox")
            .arg(sys::helper_argument())
            .env_clear()
            .envs(std::env::var_os("LD_LIBRARY_PATH").map(|path| ("LD_LIBRARY_PATH", path)))
            .env(sys::BIND_NOW, "1")
            .current_dir("/")
            .stdin(theirs.0)
            .stdout(Stdio::null())
            // Out of reach of the terminal's Ctrl-C, which is the caller's to handle.
            .process_group(0)
            .spawn()
            .step("start the sandbox's helper")?;
        let delegated = cgroup::delegate(process.id());
        let helper = Self {
            channel,
            process,
            measuring: match &delegated {
                Ok(_) => Measuring::Cgroup,
                Err(reason) => Measuring::Sampling {
                    reason: reason.clone(),
                },
            },
        };
        let setup = Setup {
            cpu,
            cgroup: delegated.ok(),
        };
        (helper.channel.send(&setup, &[])).step("set up the sandbox's helper")?;
        let answer = helper.channel.receive::<Result<(), Fault>>();
        match answer.step("hear from the sandbox's helper")? {
            Some((Ok(()), _)) => Ok(helper),
            Some((Err(fault), _)) => Err(remedy::explain(fault)),
            None => Err(remedy::explain(Fault::new(
                "the helper ended as it started",
            ))),
        }
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        self.channel.hang_up();
        if let Err(error) = self.process.wait() {
            tracing::warn!(%error, "could not wait for a sandbox's helper");
        }
    }
}

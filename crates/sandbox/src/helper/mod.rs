//! The caller's handle on one helper process.

mod executable;

use std::process::Child;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use podium_sandbox_helper::protocol::{Channel, HelperContext, HelperError, HelperSetup};

use crate::cgroup::{self, Measuring};
use crate::error::Error;
use crate::remedy;

/// A helper process. It exits when its socket closes, so it cannot outlive this process.
pub(crate) struct Helper {
    pub channel: Channel,
    pub process: Child,
    pub measuring: Measuring,
}

impl Helper {
    /// Starts a helper, and waits until it has entered its namespaces.
    pub fn start(cpu: Option<usize>) -> Result<Self, Error> {
        let (channel, theirs) = Channel::pair().step("make a socket for the sandbox's helper")?;
        let process = executable::spawn(theirs)?;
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
        let setup = HelperSetup {
            cpu,
            cgroup: delegated.ok(),
        };
        helper
            .channel
            .send(&setup, &[])
            .step("set up the sandbox's helper")?;
        let answer = helper.channel.receive::<Result<(), HelperError>>();
        match answer.step("hear from the sandbox's helper")? {
            Some((Ok(()), _)) => Ok(helper),
            Some((Err(error), _)) => Err(remedy::explain(error)),
            None => Err(remedy::explain(HelperError::new(
                "the helper ended as it started",
            ))),
        }
    }

    /// No other process can have the helper's id, since only `drop` waits for the helper.
    pub fn kill(&self) {
        let _ = kill(Pid::from_raw(self.process.id() as i32), Signal::SIGKILL);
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

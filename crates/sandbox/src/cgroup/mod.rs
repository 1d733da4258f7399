//! Measuring memory with a cgroup v2 that systemd delegates.
//!
//! Each helper has a scope of its own, so that the caller is never inside one:
//!
//! ```text
//! podium-slot-PID.scope/
//!     supervisor/    the helper and its inits
//!     run-N/         one program
//! ```

mod run;
mod scope;

pub(crate) use run::RunCgroup;
pub(crate) use scope::delegate;

/// How a sandbox measures memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measuring {
    /// The kernel counts and limits each run's memory.
    Cgroup,
    /// Each run's processes are read every few milliseconds, and as they exit.
    Sampling {
        /// Why there is no cgroup.
        reason: String,
    },
}

//! Runs programs in isolation and under limits, without root.
//!
//! Describe a program with a [`Command`], and give it to a [`Sandbox`]. The run is a [`Running`]
//! until it ends with a [`RunReport`].
//!
//! The confining and measuring are done by a helper process, one for each sandbox, so nothing is
//! forked from the caller to run a program. The helper is the program in `podium-sandbox-helper`.
//! `build.rs` builds it, and `helper` embeds and starts it, so there is no second file to install.
//!
//! The other modules are about the machine: `cgroup` asks systemd for a cgroup to measure memory
//! with, `cores` chooses the processors that judge, `power` deals with batteries and suspend, and
//! `remedy` tells the user what to do when isolation fails.

mod cgroup;
mod command;
mod cores;
mod deprecated;
mod error;
mod folder;
mod helper;
mod own_exit;
mod power;
mod remedy;
mod report;
mod running;
mod sandbox;
mod sealed;

pub use cgroup::Measuring;
pub use command::{Command, PROGRAM_FOLDER, SEARCH_PATH};
pub use cores::{Core, judging_cores};
#[allow(deprecated)]
pub use deprecated::{Limits, Moment, Report};
pub use error::Error;
pub use folder::WorkFolder;
pub use own_exit::OwnExit;
pub use podium_sandbox_helper::landlock_version;
pub use podium_sandbox_helper::protocol::{Ending, MonotonicTime, SandboxLimits, WORK_FOLDER};
pub use power::{SleepInhibitor, is_on_battery};
pub use report::RunReport;
pub use running::{Canceller, Running, Stopper};
pub use sandbox::Sandbox;
pub use sealed::memory_file;

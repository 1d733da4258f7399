//! Runs programs in isolation and under limits, without root.
//!
//! A [`Sandbox`] owns one helper process, which is this same executable started again. Three
//! kinds of process take part in a run:
//!
//! ```text
//! caller ── helper      holds the user, network and mount namespaces; keeps two spare inits
//!            └─ init    PID 1 of one run: mounts, traces, measures, copies output, reports
//!                └─ launcher   confines itself, then becomes the program
//! ```
//!
//! An init and its launcher are made before they are needed, so a run starts with little more
//! than an `exec`. When an init ends, the kernel ends everything else in its namespace.
//!
//! The caller's side is [`Command`], [`Running`] and [`Report`]. `helper` is the other side,
//! `wire` is what passes between them, and `cgroup` is the better of two ways to measure memory.

mod cgroup;
mod clock;
mod command;
mod cores;
mod error;
mod folder;
mod helper;
mod limits;
mod power;
mod remedy;
mod report;
mod running;
mod sandbox;
mod sealed;
#[allow(unsafe_code)]
mod sys;
mod wire;

pub use cgroup::Measuring;
pub use clock::Moment;
pub use command::{Command, PROGRAM_FOLDER, SEARCH_PATH, WORK_FOLDER};
pub use cores::{Core, judging_cores};
pub use error::Error;
pub use folder::WorkFolder;
pub use limits::Limits;
pub use power::{SleepInhibitor, is_on_battery};
pub use report::{Ending, Report};
pub use running::{Canceller, Running, Stopper};
pub use sandbox::Sandbox;
pub use sealed::memory_file;
pub use sys::landlock_version;

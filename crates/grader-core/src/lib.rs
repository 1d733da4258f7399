//! Turns the store's jobs into judgements.
//!
//! The [`Grader`] leases one step of a job at a time (compiling, or one test) to a slot of a
//! machine. So a job's tests spread over idle slots, and a job can give way between two tests. The
//! grader keeps nothing that it could not rebuild from the store.
//!
//! Each module imports only those above it in this list:
//!
//! - `speed` and `machine`: what a machine is to the grader.
//! - `history`: each machine's failures.
//! - `local`: this machine's slots.
//! - `jobs`: the unfinished jobs and their queues.
//! - `dispatch`: which slot does what next.
//! - `alarms`, `status`, `metrics` and `debug_files`: what the jury can see.
//! - `grader`: the running service, which starts the steps and stores the judgements.
//!
//! # Adding a machine
//!
//! A machine is a [`Performer`] with a [`MachineInfo`], and judges from [`Grader::attach`] on.
//! `podium_link` attaches each other machine that way, and runs [`LocalSlots`] at the far end.

mod alarms;
mod debug_files;
mod deprecated;
mod dispatch;
mod grader;
mod history;
mod jobs;
mod local;
mod machine;
mod metrics;
mod speed;
mod status;

pub use alarms::{Alarm, AlarmKind};
pub use grader::{Attachment, Grader, GraderSettings, TrialError};
pub use history::MachineFailure;
pub use local::LocalSlots;
pub use machine::{Failure, LOCAL_MACHINE_NAME, Lease, MachineInfo, Performer};
pub use status::{GraderStatus, JobProgress, JobState, MachineStatus, QueueLength, SlotWork};

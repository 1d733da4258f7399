//! Turns the store's jobs into judgements.
//!
//! The grader keeps nothing that it could not rebuild from the store. It leases one step of a job
//! at a time (compiling, or one test) to a slot of a machine, so work spreads over idle slots and
//! gives way between tests. A machine is anything that is a [`Performer`]: [`LocalSlots`] here,
//! and what `podium_link` makes of each other machine.

mod alarms;
mod conclude;
mod deprecated;
mod dispatch;
mod grader;
mod jobs;
mod kept;
mod lease;
mod local;
mod machine;
mod metrics;
pub mod speed;
mod status;

pub use alarms::{Alarm, AlarmKind};
pub use grader::{Attachment, Grader, GraderSettings, LOCAL_NAME, lock};
pub use local::{LocalSlots, RELEASE_CORES, is_full_disk};
pub use machine::{Failure, Lease, MachineInfo, Performer};
pub use status::{GraderStatus, JobProgress, JobState, MachineStatus, QueueLength, SlotWork};

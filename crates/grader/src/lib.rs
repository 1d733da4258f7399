//! Deprecated: use `podium_grader_core` for the grader, and `podium_link` for other machines.
//!
//! This crate only keeps the released paths `podium_grader::...` and `podium_grader::link::...`
//! working. The link imports the grader, so only a crate above both can offer them under one name.

#[deprecated(note = "use the same name in podium_grader_core")]
pub use podium_grader_core::{
    Alarm, AlarmKind, Attachment, Failure, Grader, GraderSettings, GraderStatus, JobProgress,
    JobState, Lease, LocalSlots, MachineInfo, MachineStatus, Performer, QueueLength, SlotWork,
};

#[deprecated(note = "use the same name in podium_link")]
pub mod link {
    pub use podium_link::{
        GivenBroker, InvalidCode, JoinCode, Link, LinkError, LinkSettings, LinkStatus,
        RunnerOptions, RunnerStatus, judge_for_host,
    };
}

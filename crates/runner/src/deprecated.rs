//! Released names that have been replaced. Each is re-exported at its released path.

use std::sync::Arc;

use crate::doctor::DoctorProgress;
use crate::judging::{Judging, JudgingRequest, StepRequest};
use crate::watch::AttachedSlots;
use crate::{CompiledProgram, Slot, Watch};

#[deprecated(note = "use CompiledProgram")]
pub type Program = CompiledProgram;

#[deprecated(note = "use doctor::DoctorProgress")]
pub type Progress = DoctorProgress;

#[deprecated(note = "use judging::JudgingRequest")]
pub type Job = JudgingRequest;

#[deprecated(note = "use judging::StepRequest")]
pub type Task = StepRequest;

impl Judging {
    #[deprecated(note = "use Judging::request")]
    pub fn job(&self) -> &Arc<JudgingRequest> {
        self.request()
    }

    #[deprecated(note = "use Judging::next_step")]
    pub fn next_task(&mut self, may_speculate: bool) -> Option<StepRequest> {
        self.next_step(may_speculate)
    }
}

impl Watch {
    #[deprecated(note = "use Watch::attach")]
    pub fn cover(&self, slots: &[Slot]) -> AttachedSlots<'_> {
        self.attach(slots)
    }
}

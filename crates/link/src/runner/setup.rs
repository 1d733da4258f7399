//! A runner's slots, set up with the host's language settings.

use std::sync::Arc;

use podium_grader_core::{LocalSlots, MachineInfo};
use podium_problem_core::BlobStore;
use podium_runner::{LanguageSettings, Runner};

use crate::error::LinkError;
use crate::protocol::Capabilities;

pub struct RunnerSetup {
    pub languages: Arc<LanguageSettings>,
    pub slots: LocalSlots,
    pub capabilities: Capabilities,
}

impl RunnerSetup {
    /// Blocks while it looks for the toolchains and measures the machine's speed. `digest` is the
    /// host's digest of `languages`.
    pub fn new(
        name: String,
        slot_count: Option<usize>,
        blobs: BlobStore,
        languages: LanguageSettings,
        digest: String,
    ) -> Result<Self, LinkError> {
        let runner = Runner::new(&languages).map_err(LinkError::of("set up the languages"))?;
        let slots = runner.slots(slot_count);
        let info = MachineInfo::here(name, &runner, slots.len()).with_measured_speed();
        runner.warm_up(info.languages.keys().cloned().collect());
        Ok(Self {
            languages: Arc::new(languages),
            slots: LocalSlots::new(slots, blobs),
            capabilities: Capabilities { digest, info },
        })
    }

    pub fn slot_count(&self) -> usize {
        self.capabilities.info.slots
    }
}

//! A runner's slots, set up with the host's language settings.

use std::collections::BTreeMap;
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
    /// The version of each installed language.
    pub versions_by_name: BTreeMap<String, String>,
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
        let mut versions_by_name = BTreeMap::new();
        for language in runner.languages() {
            if let Some(version) = info.languages.get(language.id()) {
                versions_by_name.insert(language.name().to_owned(), version.clone());
            }
        }
        Ok(Self {
            versions_by_name,
            languages: Arc::new(languages),
            slots: LocalSlots::new(slots, blobs),
            capabilities: Capabilities { digest, info },
        })
    }

    pub fn slot_count(&self) -> usize {
        self.capabilities.info.slots
    }
}

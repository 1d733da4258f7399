//! Actions on the whole event: its name and logos, pausing the judging, and its machines.

use std::collections::BTreeMap;

use podium_problem_core::BlobId;

use super::{DecisionBuilder, check_name, require};
use crate::{Change, Event, Refusal, RunnerAccount};

const MAX_LOGOS: usize = 2000;

impl DecisionBuilder<'_> {
    pub(super) fn rename_event(&mut self, name: &str) -> Result<(), Refusal> {
        check_name(name)?;
        self.edit_event(|event| event.name = name.trim().to_owned());
        Ok(())
    }

    pub(super) fn put_logos(&mut self, logos: BTreeMap<String, BlobId>) -> Result<(), Refusal> {
        logos.keys().try_for_each(|name| check_name(name))?;
        let mut all = self.state.event.logos.clone();
        all.extend(logos);
        require(
            all.len() <= MAX_LOGOS,
            "An event can have at most 2000 logos.",
        )?;
        self.edit_event(|event| event.logos = all);
        Ok(())
    }

    pub(super) fn pause_judging(&mut self, is_paused: bool) {
        self.edit_event(|event| event.is_judging_paused = is_paused);
        let action = if is_paused {
            "judging.pause"
        } else {
            "judging.resume"
        };
        self.audit(action, "All problems");
    }

    pub(super) fn put_runner(&mut self, runner: RunnerAccount) -> Result<(), Refusal> {
        check_name(&runner.name)?;
        self.audit("runner.admit", &runner.name);
        self.put(Change::Runner(runner.into()));
        Ok(())
    }

    pub(super) fn revoke_runner(&mut self, id: &str) -> Result<(), Refusal> {
        let runner = self.state.runners.get(id);
        let runner = runner.ok_or_else(|| Refusal::not_found("runner", id))?;
        self.audit("runner.revoke", &runner.name);
        self.put(Change::RunnerRevoked(id.to_owned()));
        self.edit_event(|event| drop(event.machines.remove(&runner.name)));
        Ok(())
    }

    pub(super) fn drain_machine(&mut self, name: String, is_drained: bool) -> Result<(), Refusal> {
        check_name(&name)?;
        let action = if is_drained {
            "machine.drain"
        } else {
            "machine.resume"
        };
        self.audit(action, &name);
        self.edit_event(|event| event.machines.entry(name).or_default().is_drained = is_drained);
        Ok(())
    }

    pub(super) fn set_runner_languages(
        &mut self,
        name: String,
        languages: BTreeMap<String, String>,
    ) -> Result<(), Refusal> {
        if self.state.runners.values().all(|it| it.name != name) {
            return Err(Refusal::not_found("runner", name));
        }
        self.edit_event(|event| event.machines.entry(name).or_default().languages = languages);
        Ok(())
    }

    pub(super) fn edit_event(&mut self, edit: impl FnOnce(&mut Event)) {
        let mut event = Event::clone(&self.state.event);
        edit(&mut event);
        self.put(Change::Event(event.into()));
    }
}

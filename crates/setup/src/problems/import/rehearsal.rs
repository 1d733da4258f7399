//! Tries actions on a copy of the state, so that a preview and the import itself cannot differ.

use podium_contest::{Action, Refusal, State, decide};
use podium_rules::Moment;

pub(super) struct Rehearsal {
    pub state: State,
    /// The actions that led to `state`.
    pub actions: Vec<Action>,
    pub now: Moment,
}

impl Rehearsal {
    pub fn new(state: &State, now: Moment) -> Self {
        Self {
            state: state.clone(),
            actions: Vec::new(),
            now,
        }
    }

    pub fn perform(&mut self, action: Action) -> Result<(), Refusal> {
        for change in decide(&self.state, action.clone(), "", self.now)?.changes {
            self.state.apply(&change);
        }
        self.actions.push(action);
        Ok(())
    }
}

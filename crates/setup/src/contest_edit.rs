//! Saving a contest's settings and its planned lengths in one write.

use podium_contest::{Contest, ContestSettings, Refusal};
use podium_rules::{ClockAction, ContestId, Span};
use podium_store::Transaction;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(PartialEq, Serialize, Deserialize, ToSchema)]
pub struct ContestEdit {
    #[serde(flatten)]
    pub settings: ContestSettings,
    /// After the start, only the clock's route can change these.
    pub lengths: Option<PlannedLengths>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct PlannedLengths {
    pub duration: Span,
    pub freeze: Span,
}

impl PlannedLengths {
    fn of(contest: &Contest) -> Self {
        Self {
            duration: contest.schedule.duration,
            freeze: contest.schedule.freeze,
        }
    }
}

impl ContestEdit {
    /// The edit that would change nothing.
    pub fn of(contest: &Contest, has_lengths: bool) -> Self {
        Self {
            settings: contest.settings.clone(),
            lengths: has_lengths.then(|| PlannedLengths::of(contest)),
        }
    }

    pub fn save(self, it: &mut Transaction, id: &ContestId) -> Result<(), Refusal> {
        let contest = it.state.contest(id)?;
        let changed = self
            .lengths
            .filter(|new| *new != PlannedLengths::of(contest));
        if let Some(PlannedLengths { duration, freeze }) = changed {
            if contest.has_started(it.now) {
                return Err(Refusal::conflict(
                    "The contest has started, so its duration and freeze are changed on the overview.",
                ));
            }
            it.move_clock(id, ClockAction::Resize { duration, freeze })?;
        }
        it.set_contest(id, self.settings)
    }
}

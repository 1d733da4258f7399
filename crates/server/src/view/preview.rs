//! What a change would do. A preview works on a copy of the state, and changes nothing.

use podium_contest::{Action, ContestSettings, Disclosure, Refusal, State};
use podium_rules::{ClockAction, ContestId, Moment, Phase, Schedule, Span};
use podium_setup::teams::TeamRecord;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ranks::{RankChange, rank_changes};

#[derive(Serialize, ToSchema)]
pub struct ClockPreview {
    schedule: Schedule,
    phase: Phase,
    ends: Option<Moment>,
    freezes: Option<Moment>,
    /// Submissions that would begin or cease to count.
    submissions_affected: usize,
    ranks: Vec<RankChange>,
    disclosure: Disclosure,
    /// The freeze would stay where it is, and not follow the schedule, so as to reveal nothing.
    holds_freeze: bool,
    /// The contest would run again after a thaw, so the board would be frozen again.
    freezes_again: bool,
    /// The public board would be frozen now.
    is_frozen: bool,
}

impl ClockPreview {
    pub fn new(
        state: &State,
        id: &ContestId,
        action: ClockAction,
        now: Moment,
    ) -> Result<Self, Refusal> {
        let next = state.after([Action::MoveClock(id.clone(), action)], now)?;
        let (before, after) = (state.contest(id)?, next.contest(id)?);
        let affected = state
            .submissions_in(id)
            .filter(|it| state.eligibility(before, it) != state.eligibility(after, it));
        let board = |contest| state.jury_rows(contest);
        Ok(Self {
            schedule: after.schedule.clone(),
            phase: after.phase(now),
            ends: after.clock(Span::ZERO).ends(),
            freezes: after.freezes_at(),
            submissions_affected: affected.count(),
            ranks: rank_changes(state, &board(before), &board(after)),
            disclosure: Disclosure::between(state, &next, now),
            holds_freeze: after.freeze.hidden_since > before.freeze.hidden_since,
            freezes_again: after.schedule.thawed < before.schedule.thawed
                && after.freezes_at().is_some(),
            is_frozen: after.is_frozen(now),
        })
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum Proposal {
    EditSettings { settings: ContestSettings },
    EditTeam { record: TeamRecord },
    Reveal,
    Reopen,
}

impl Proposal {
    /// Which verdicts the change would reveal or hide.
    pub fn disclosure(
        self,
        state: &State,
        id: ContestId,
        now: Moment,
    ) -> Result<Disclosure, Refusal> {
        let actions = match self {
            Self::EditSettings { settings } => vec![Action::SetContest(id, settings)],
            Self::EditTeam { record } => record.into_actions(state, id)?,
            Self::Reveal => vec![Action::Reveal(id)],
            Self::Reopen => vec![Action::Reopen(id)],
        };
        Ok(Disclosure::between(state, &state.after(actions, now)?, now))
    }
}

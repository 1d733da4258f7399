use podium_rules::board::Audience;
use podium_rules::{ContestId, Moment, Phase, Schedule, Span};
use podium_store::{Contest, ContestSettings, State};
use serde::Serialize;
use utoipa::ToSchema;

use crate::auth::Caller;

#[derive(Debug, Serialize, ToSchema)]
pub struct ContestView {
    pub id: ContestId,
    pub settings: ContestSettings,
    pub schedule: Schedule,
    /// For the caller, whose extra time counts.
    pub phase: Phase,
    pub extra_time: Span,
    /// Unset before a start is set, and during a pause.
    pub ends: Option<Moment>,
    /// When the answer was made, and the contest time then.
    pub now: Moment,
    pub elapsed: Span,
    pub is_frozen: bool,
    pub finalized: Option<Moment>,
    /// The caller is of the jury, or a team of this contest.
    pub takes_part: bool,
    pub shows_board: bool,
}

impl ContestView {
    pub fn new(state: &State, contest: &Contest, caller: &Caller, now: Moment) -> Self {
        let schedule = &contest.schedule;
        let extra_time = caller
            .team()
            .map_or(Span::ZERO, |it| state.extra_time(contest, it));
        let has_started = contest.phase(now) != Phase::Waiting;
        Self {
            id: contest.id.clone(),
            settings: contest.settings.clone(),
            schedule: schedule.clone(),
            phase: schedule.phase(now, extra_time),
            extra_time,
            ends: schedule.moment_of(schedule.duration + extra_time),
            now,
            elapsed: schedule.contest_time(now),
            is_frozen: has_started && (schedule.hides(now) || contest.withholds_verdicts()),
            finalized: contest.finalized,
            takes_part: caller.takes_part(state, &contest.id),
            shows_board: caller
                .check_sees_board(state, &contest.id, Audience::Public)
                .is_ok(),
        }
    }
}

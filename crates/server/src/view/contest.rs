use podium_contest::Viewer;
use podium_rules::{ContestId, Moment, Phase, Schedule, Span};
use podium_store::{Contest, ContestSettings, State};
use serde::Serialize;
use utoipa::ToSchema;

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
    /// For a judge, the same of the team that has the most extra time. Otherwise the caller's own.
    pub last_phase: Phase,
    pub last_ends: Option<Moment>,
    /// When the answer was made, and the contest time then.
    pub now: Moment,
    pub elapsed: Span,
    pub is_frozen: bool,
    /// For how long before the end the public board really is frozen.
    pub freeze: Span,
    /// An edit would have revealed results, so the freeze holds until a thaw or a reveal.
    pub is_freeze_held: bool,
    pub finalized: Option<Moment>,
    /// The caller is of the jury, or a team of this contest.
    pub takes_part: bool,
    pub shows_board: bool,
}

impl ContestView {
    pub fn new(state: &State, contest: &Contest, viewer: Viewer, now: Moment) -> Self {
        let clock = viewer.clock(state, contest);
        let last = if viewer.is_judge() {
            state.last_clock(contest)
        } else {
            clock
        };
        let results = state.results(&contest.id);
        let shown = results.as_ref().map_or(contest, |it| &it.contest);
        Self {
            id: contest.id.clone(),
            settings: contest.settings.clone(),
            schedule: contest.schedule.clone(),
            phase: clock.phase(now),
            extra_time: clock.extra_time,
            ends: clock.ends(),
            last_phase: last.phase(now),
            last_ends: last.ends(),
            now,
            elapsed: contest.schedule.contest_time(now),
            is_frozen: shown.is_frozen(now),
            freeze: shown.public_schedule().freeze,
            is_freeze_held: shown.is_frozen(now) && contest.freeze.hidden_since.is_some(),
            finalized: contest.finalized,
            takes_part: viewer.takes_part(state, &contest.id),
            shows_board: viewer.sees_public_board(state, &contest.id),
        }
    }
}

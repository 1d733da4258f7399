//! A contest, as one viewer sees it.

use std::collections::BTreeMap;

use podium_contest::{AfterEnd, Contest, ContestSettings, State, Viewer};
use podium_rules::{ContestId, Lengths, Moment, Phase, Schedule, Span};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Debug, Serialize, ToSchema)]
pub struct ContestView {
    pub id: ContestId,
    pub settings: ContestSettings,
    pub schedule: Schedule,
    /// The phase on the caller's clock, which includes its own start and its extra time.
    pub phase: Phase,
    pub extra_time: Span,
    /// Unset before a start is set, and during a pause.
    pub ends: Option<Moment>,
    /// For a judge, `last_phase` and `last_ends` are those of the team that ends last.
    /// For other callers they equal `phase` and `ends`.
    pub last_phase: Phase,
    pub last_ends: Option<Moment>,
    /// When this reply was made. `elapsed` is the time on the caller's clock at that moment.
    pub now: Moment,
    pub elapsed: Span,
    pub is_frozen: bool,
    /// How long before the end the public board's freeze begins. This can differ from the
    /// schedule's `freeze`.
    pub freeze: Span,
    /// An edit would have revealed results, so the freeze stays in place until a thaw or a reveal.
    pub is_freeze_held: bool,
    /// Set if the contest was ended early: the lengths that it had then.
    pub lengths_before_end: Option<Lengths>,
    pub finalized: Option<Moment>,
    /// The caller is staff, a judge, an admin, or a team in this contest.
    pub takes_part: bool,
    pub shows_board: bool,
    /// The contest's clock and submissions are those of another system.
    pub is_shadow: bool,
    /// What `settings.after_end` gives the teams now.
    pub after_end: AfterEnd,
    /// Teams have their own time and the contest is not over, so no hall screen may show a board.
    pub awaits_starts: bool,
    /// For a team, in a contest in which teams have their own time.
    pub sitting: Option<OwnSitting>,
    /// The clock of each shift that has a start, by the shift's name.
    pub shift_clocks: BTreeMap<String, Schedule>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct OwnSitting {
    /// The team's own clock, with its extra time. It has no start until the team has one.
    pub schedule: Schedule,
    pub shift: Option<String>,
    pub starts_itself: bool,
    /// The team may see the problems.
    pub has_begun: bool,
}

impl ContestView {
    /// The contests that the viewer may see, oldest first.
    pub fn list(state: &State, viewer: Viewer, now: Moment) -> Vec<Self> {
        let all = state.contests.values();
        let mut visible: Vec<_> = all.filter(|it| viewer.sees_contest(state, it)).collect();
        visible.sort_by_key(|contest| contest.created);
        visible
            .iter()
            .map(|it| Self::new(state, it, viewer, now))
            .collect()
    }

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
            elapsed: match clock.window.is_none() || clock.starts().is_some() {
                true => clock.elapsed(now),
                false => Span::ZERO,
            },
            is_frozen: shown.is_frozen(now),
            freeze: shown.public_schedule().freeze,
            is_freeze_held: shown.is_frozen(now) && contest.freeze.hidden_since.is_some(),
            lengths_before_end: contest.lengths_before_end,
            finalized: contest.finalized,
            is_shadow: state.shadow(&contest.id).is_some(),
            after_end: state.after_end(contest, now),
            takes_part: viewer.takes_part(state, &contest.id),
            shows_board: viewer.reads_public_board(state, &contest.id, now),
            shift_clocks: contest
                .shift_clocks()
                .map(|(name, it)| (name.clone(), it.own_schedule(now)))
                .collect(),
            awaits_starts: state.awaits_starts(contest, now),
            sitting: clock
                .window
                .and(viewer.team_in(state, &contest.id))
                .map(|team| OwnSitting {
                    schedule: clock.own_schedule(now),
                    shift: state
                        .sitting(&contest.id, team)
                        .and_then(|it| it.shift.clone()),
                    starts_itself: state.starts_itself(contest, team),
                    has_begun: state.has_begun(contest, team, now),
                }),
        }
    }
}

//! The contest clock. Submissions keep the moment of their arrival, and their contest time is
//! derived from it here, so no edit of a schedule rewrites what happened.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Moment, Span};

const MAX_DURATION: Span = Span::hours(24 * 366);
const MAX_BREAKS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Schedule {
    /// Unset until the organizer starts the contest or names a time.
    pub start: Option<Moment>,
    pub duration: Span,
    /// For how long before the end the public board is frozen.
    pub freeze: Span,
    /// Intervals that do not count as contest time, in order.
    pub breaks: Vec<Break>,
    /// When the frozen board was revealed.
    pub thawed: Option<Moment>,
}

/// A contest's duration, and the length of its freeze.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Lengths {
    pub duration: Span,
    pub freeze: Span,
}

/// A pause or a removed interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Break {
    pub from: Moment,
    /// Unset while the contest is paused.
    pub to: Option<Moment>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    Waiting,
    Running,
    Paused,
    Ended,
}

/// Something that the organizer does to the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum ClockAction {
    /// Starts now.
    Start,
    /// Sets the start in advance, or cancels a planned start.
    Plan {
        start: Option<Moment>,
    },
    /// Cancels a planned start, and notes how much of the countdown was left.
    PauseCountdown {
        left: Span,
    },
    Pause,
    Resume,
    /// Changes the duration and the freeze. A board that is already frozen stays frozen from the
    /// same time on.
    Resize {
        duration: Span,
        freeze: Span,
    },
    /// Sets the duration and the freeze exactly, even if that reveals results.
    SetLengths {
        duration: Span,
        freeze: Span,
    },
    /// Ends now.
    End,
    /// Breaks that the interval overlaps are merged with it.
    RemoveInterval {
        from: Moment,
        to: Moment,
    },
    /// Undoes the break that begins at `from`.
    RestoreInterval {
        from: Moment,
    },
    Thaw,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ScheduleError(&'static str);

fn require(holds: bool, otherwise: &'static str) -> Result<(), ScheduleError> {
    holds.then_some(()).ok_or(ScheduleError(otherwise))
}

impl Schedule {
    pub fn new(duration: Span, freeze: Span) -> Result<Self, ScheduleError> {
        let schedule = Self {
            start: None,
            duration,
            freeze,
            breaks: Vec::new(),
            thawed: None,
        };
        schedule.check().map(|()| schedule)
    }

    /// Time since the start, less breaks. Negative before a planned start, and zero without one.
    pub fn contest_time(&self, at: Moment) -> Span {
        let Some(start) = self.start else {
            return Span::ZERO;
        };
        let begun = self.breaks.iter().filter(|gap| gap.from < at);
        begun.fold(at - start, |time, gap| {
            time - (gap.to.map_or(at, |to| to.min(at)) - gap.from)
        })
    }

    /// When the clock reaches `time`; unknown before a start is set, and past an open pause.
    pub fn moment_of(&self, time: Span) -> Option<Moment> {
        let mut moment = self.start? + time;
        for gap in &self.breaks {
            if gap.from < moment {
                moment = moment + (gap.to? - gap.from);
            }
        }
        Some(moment)
    }

    /// The phase for a team that has `extra` time beyond the contest's duration.
    pub fn phase(&self, now: Moment, extra: Span) -> Phase {
        if self.start.is_none_or(|start| now < start) {
            Phase::Waiting
        } else if self.contest_time(now) >= self.duration + extra {
            Phase::Ended
        } else if self.breaks.last().is_some_and(|gap| gap.to.is_none()) {
            Phase::Paused
        } else {
            Phase::Running
        }
    }

    /// The contest time from which results are hidden, unless there is no freeze.
    pub fn freeze_time(&self) -> Option<Span> {
        (self.freeze > Span::ZERO).then(|| self.duration - self.freeze)
    }

    /// Whether the public board hides the result of a submission made at `at`.
    pub fn hides(&self, at: Moment) -> bool {
        self.thawed.is_none()
            && self.start.is_some()
            && self
                .freeze_time()
                .is_some_and(|from| self.contest_time(at) >= from)
    }

    /// The schedule after `action`.
    pub fn after(&self, action: ClockAction, now: Moment) -> Result<Self, ScheduleError> {
        self.after_with_extra(action, now, Span::ZERO)
    }

    /// Like [`Self::after`], when a team has `extra` time. The contest can be paused until that
    /// time ends, and cannot thaw before then.
    pub fn after_with_extra(
        &self,
        action: ClockAction,
        now: Moment,
        extra: Span,
    ) -> Result<Self, ScheduleError> {
        let (phase, last_phase) = (self.phase(now, Span::ZERO), self.phase(now, extra));
        let mut next = self.clone();
        match action {
            ClockAction::Start => return self.after(ClockAction::Plan { start: Some(now) }, now),
            ClockAction::Plan { start } => {
                require(phase == Phase::Waiting, "The contest has already started.")?;
                require(
                    start.is_none_or(|start| start >= now && start - now <= MAX_DURATION),
                    "The start must lie in the future, within a year from now.",
                )?;
                next.start = start;
            }
            ClockAction::PauseCountdown { left } => {
                require(
                    (Span::ZERO..=MAX_DURATION).contains(&left),
                    "A paused countdown can have from no time to a year left.",
                )?;
                return self.after(ClockAction::Plan { start: None }, now);
            }
            ClockAction::Pause => {
                require(last_phase == Phase::Running, "The contest is not running.")?;
                next.breaks.push(Break {
                    from: now,
                    to: None,
                });
            }
            ClockAction::Resume => {
                let pause = next.breaks.last_mut().filter(|gap| gap.to.is_none());
                pause.ok_or(ScheduleError("The contest is not paused."))?.to = Some(now);
            }
            ClockAction::Resize { duration, freeze } => {
                require(
                    duration >= self.contest_time(now).min(self.duration),
                    "That is less than the time already played. To stop now, end the contest.",
                )?;
                next.resize(duration, freeze, now);
            }
            ClockAction::SetLengths { duration, freeze } => {
                next = self.after(ClockAction::Resize { duration, freeze }, now)?;
                next.freeze = freeze;
            }
            ClockAction::End => {
                let under_way = matches!(phase, Phase::Running | Phase::Paused);
                require(under_way, "The contest is not running.")?;
                next.resize(self.contest_time(now).max(Span(1)), Span::ZERO, now);
                if let Some(pause) = next.breaks.last_mut() {
                    pause.to.get_or_insert(now);
                }
            }
            ClockAction::RemoveInterval { from, to } => {
                // People name the start to the second, and it has milliseconds.
                let start = self.start.filter(|&start| start - from < Span::seconds(1));
                let from = start.map(|start| start.max(from));
                let from = from.filter(|&from| from < to && to <= now).ok_or(ScheduleError(
                    "A removed interval must lie between the contest's start and now, and end after it begins.",
                ))?;
                next.remove(from, to);
                require(next != *self, "That time already does not count.")?;
            }
            ClockAction::RestoreInterval { from } => {
                next.breaks.retain(|gap| gap.from != from);
                require(next != *self, "No removed interval begins at that time.")?;
            }
            ClockAction::Thaw => {
                require(phase == Phase::Ended, "The board thaws only after the end.")?;
                require(
                    last_phase == Phase::Ended,
                    "A team with extra time is still playing.",
                )?;
                next.thawed.get_or_insert(now);
            }
        }
        next.check().map(|()| next)
    }

    /// If the board is frozen, the freeze keeps its beginning, because moving it would reveal
    /// results.
    fn resize(&mut self, duration: Span, freeze: Span, now: Moment) {
        let frozen_from = self.freeze_time().filter(|_| self.hides(now));
        self.freeze = frozen_from.map_or(freeze, |from| duration - from);
        self.duration = duration;
    }

    fn remove(&mut self, from: Moment, to: Moment) {
        let mut merged = Break { from, to: Some(to) };
        let overlaps = |gap: &mut Break| gap.from < to && gap.to.is_none_or(|end| from < end);
        for gap in self.breaks.extract_if(.., overlaps) {
            merged.from = merged.from.min(gap.from);
            merged.to = merged.to.zip(gap.to).map(|(own, other)| own.max(other));
        }
        self.breaks.push(merged);
        self.breaks
            .sort_by_key(|gap| (gap.from, gap.to.is_none(), gap.to));
    }

    pub fn lengths(&self) -> Lengths {
        Lengths {
            duration: self.duration,
            freeze: self.freeze,
        }
    }

    pub fn check(&self) -> Result<(), ScheduleError> {
        require(
            self.duration > Span::ZERO && self.duration <= MAX_DURATION,
            "The duration must be more than 0:00:00 and at most a year.",
        )?;
        require(
            self.freeze >= Span::ZERO && self.freeze <= self.duration,
            "The freeze cannot be negative, or longer than the contest's duration.",
        )?;
        require(
            self.breaks.len() <= MAX_BREAKS,
            "A contest can have at most 100 pauses and removed intervals.",
        )?;
        let apart = |pair: &[Break]| pair[0].to.is_some_and(|to| to <= pair[1].from);
        require(
            self.breaks.windows(2).all(apart),
            "That overlaps a pause or another removed interval.",
        )
    }
}

//! A team's clock: the contest's schedule, with the team's own start and its extra time.

use podium_rules::{ClockAction, Moment, Phase, Schedule, Span};

use super::Contest;

#[derive(Clone, Copy, Debug)]
pub struct TeamClock<'a> {
    pub schedule: &'a Schedule,
    pub extra_time: Span,
    /// Set if the team has a start of its own.
    pub window: Option<Window>,
}

/// A team's own time within the contest's.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub length: Span,
    /// Unset until the team is started. A shift's start can lie in the future.
    pub start: Option<Moment>,
}

impl TeamClock<'_> {
    /// When the team's time begins. A start that falls in a break takes effect when the break ends.
    pub fn starts(self) -> Option<Moment> {
        let Some(window) = self.window else {
            return self.schedule.start;
        };
        let start = window.start?.max(self.schedule.start?);
        let mut breaks = self.schedule.breaks.iter();
        let around = breaks.find(|it| it.from < start && it.to.is_none_or(|to| start < to));
        let start = around.map_or(Some(start), |it| it.to)?;
        let is_in_time =
            self.schedule.contest_time(start) < self.schedule.duration + self.extra_time;
        is_in_time.then_some(start)
    }

    pub fn has_begun(self, now: Moment) -> bool {
        self.starts().is_some_and(|start| start <= now)
    }

    /// The contest time at which the team's time begins. Zero while that is unknown.
    pub fn offset(self) -> Span {
        let start = self.window.and_then(|_| self.starts());
        start.map_or(Span::ZERO, |it| self.schedule.contest_time(it))
    }

    /// The time since the team's start, without breaks.
    pub fn elapsed(self, at: Moment) -> Span {
        self.schedule.contest_time(at) - self.offset()
    }

    /// When `at` would have been, had the team started with the contest. Boards rank by this.
    pub fn aligned(self, at: Moment) -> Moment {
        if self.offset() == Span::ZERO {
            return at;
        }
        let time = self.elapsed(at).max(Span::ZERO);
        self.schedule.moment_of(time).unwrap_or(at)
    }

    /// The contest time at which the team's time runs out, or else its chance to start. The
    /// contest's end cuts a team's own time short, and extra time comes on top.
    pub fn length(self) -> Span {
        let window = self.window.filter(|_| self.starts().is_some());
        let duration = self.schedule.duration;
        window.map_or(duration, |it| duration.min(self.offset() + it.length)) + self.extra_time
    }

    pub fn phase(self, now: Moment) -> Phase {
        match self
            .schedule
            .phase(now, self.length() - self.schedule.duration)
        {
            Phase::Running | Phase::Paused if !self.has_begun(now) => Phase::Waiting,
            phase => phase,
        }
    }

    /// When the team's time runs out. `None` before a start is set, and during a pause.
    pub fn ends(self) -> Option<Moment> {
        self.schedule.moment_of(self.length())
    }

    /// How far `at` is past the team's end. Negative while there is time left.
    pub fn overtime(self, at: Moment) -> Span {
        self.schedule.contest_time(at) - self.length()
    }

    /// The schedule of a contest that this team would sit alone. Its duration includes the extra
    /// time, and its freeze begins when the schedule's does.
    pub fn own_schedule(self, now: Moment) -> Schedule {
        let mut own = self.schedule.clone();
        own.duration = self.length() - self.offset();
        let has_missed = self.starts().is_none() && self.phase(now) == Phase::Ended;
        if let Some(window) = self.window.filter(|_| !has_missed) {
            own.start = self.starts();
            own.breaks
                .retain(|it| own.start.is_some_and(|start| start <= it.from));
            own.duration = own.duration.min(window.length + self.extra_time);
        }
        let frozen = self
            .schedule
            .freeze_time()
            .map(|from| own.duration - (from - self.offset()));
        own.freeze = frozen.unwrap_or_default().clamp(Span::ZERO, own.duration);
        own
    }
}

impl Contest {
    pub fn clock(&self, extra_time: Span) -> TeamClock<'_> {
        TeamClock {
            schedule: &self.schedule,
            extra_time,
            window: None,
        }
    }

    /// What `action` means for this contest. A resize that leaves the freeze's length alone keeps
    /// the freeze: its beginning on a frozen board, and its planned length after an early end. Any
    /// other length is meant as given.
    pub(crate) fn interpret(&self, action: ClockAction, now: Moment) -> ClockAction {
        let ClockAction::Resize { duration, freeze } = action else {
            return action;
        };
        if freeze != self.schedule.freeze {
            return ClockAction::SetLengths { duration, freeze };
        }
        let is_undoing_end = duration > self.schedule.duration && !self.schedule.hides(now);
        let planned = self.lengths_before_end.filter(|_| is_undoing_end);
        let freeze = planned.map_or(freeze, |it| it.freeze.min(duration));
        ClockAction::Resize { duration, freeze }
    }

    /// The phase for teams with no extra time.
    pub fn phase(&self, now: Moment) -> Phase {
        self.clock(Span::ZERO).phase(now)
    }

    pub fn has_started(&self, now: Moment) -> bool {
        self.phase(now) != Phase::Waiting
    }
}

//! A team's clock: the contest's schedule, with the team's extra time.

use podium_rules::{ClockAction, Moment, Phase, Schedule, Span};

use super::Contest;

#[derive(Clone, Copy, Debug)]
pub struct TeamClock<'a> {
    pub schedule: &'a Schedule,
    pub extra_time: Span,
}

impl TeamClock<'_> {
    /// The contest time at which the team's time runs out.
    pub fn length(self) -> Span {
        self.schedule.duration + self.extra_time
    }

    pub fn phase(self, now: Moment) -> Phase {
        self.schedule.phase(now, self.extra_time)
    }

    /// When the team's time runs out. `None` before a start is set, and during a pause.
    pub fn ends(self) -> Option<Moment> {
        self.schedule.moment_of(self.length())
    }

    /// How far `at` is past the team's end. Negative while there is time left.
    pub fn overtime(self, at: Moment) -> Span {
        self.schedule.contest_time(at) - self.length()
    }
}

impl Contest {
    pub fn clock(&self, extra_time: Span) -> TeamClock<'_> {
        TeamClock {
            schedule: &self.schedule,
            extra_time,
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

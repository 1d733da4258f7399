//! A team's clock: the contest's schedule, with the team's extra time.

use podium_rules::{Moment, Phase, Schedule, Span};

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

    /// The phase for teams with no extra time.
    pub fn phase(&self, now: Moment) -> Phase {
        self.clock(Span::ZERO).phase(now)
    }

    pub fn has_started(&self, now: Moment) -> bool {
        self.phase(now) != Phase::Waiting
    }
}

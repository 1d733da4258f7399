//! Each team's clock: the contest's schedule, with the team's extra time.

use podium_rules::{ClockAction, Moment, Phase, Schedule, Span, TeamId};

use crate::{Contest, Refusal, State};

#[derive(Clone, Copy, Debug)]
pub struct TeamClock<'a> {
    pub schedule: &'a Schedule,
    pub extra_time: Span,
}

impl TeamClock<'_> {
    /// The contest time at which it runs out.
    pub fn length(self) -> Span {
        self.schedule.duration + self.extra_time
    }

    pub fn phase(self, now: Moment) -> Phase {
        self.schedule.phase(now, self.extra_time)
    }

    /// Unknown before a start is set, and while a pause stops it.
    pub fn ends(self) -> Option<Moment> {
        self.schedule.moment_of(self.length())
    }

    /// How long it has been over at `at`. Negative while there is time left.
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

    /// For teams with no extra time.
    pub fn phase(&self, now: Moment) -> Phase {
        self.clock(Span::ZERO).phase(now)
    }

    pub fn has_started(&self, now: Moment) -> bool {
        self.phase(now) != Phase::Waiting
    }
}

impl State {
    pub fn extra_time(&self, contest: &Contest, team: &TeamId) -> Span {
        let entry = self.entry(&contest.id, team);
        entry.map_or(Span::ZERO, |entry| entry.extra_time)
    }

    pub fn clock<'a>(&self, contest: &'a Contest, team: &TeamId) -> TeamClock<'a> {
        contest.clock(self.extra_time(contest, team))
    }

    /// The clock of the team that has the most extra time.
    pub fn last_clock<'a>(&self, contest: &'a Contest) -> TeamClock<'a> {
        let longest = self.entries(&contest.id).map(|it| it.extra_time).max();
        contest.clock(longest.unwrap_or_default())
    }

    /// The phase for the team that has the most extra time.
    pub fn last_phase(&self, contest: &Contest, now: Moment) -> Phase {
        self.last_clock(contest).phase(now)
    }

    /// Whether any team is in the middle of a contest.
    pub fn is_under_way(&self, now: Moment) -> bool {
        let mut phases = self.contests.values().map(|it| self.last_phase(it, now));
        phases.any(|phase| matches!(phase, Phase::Running | Phase::Paused))
    }

    /// When a contest next starts, freezes or ends, for anyone.
    pub fn next_turn(&self, now: Moment) -> Option<Moment> {
        let contests = self.contests.values();
        let unended = contests.filter(|it| self.last_phase(it, now) != Phase::Ended);
        let turns = unended.flat_map(|contest| {
            let extras = self.entries(&contest.id).map(|it| it.extra_time);
            let ends = extras
                .chain([Span::ZERO])
                .map(|it| contest.clock(it).ends());
            ends.chain([contest.schedule.start, contest.freezes_at()])
        });
        turns.flatten().filter(|&turn| turn > now).min()
    }

    /// The schedule that `action` would lead to.
    pub fn schedule_after(
        &self,
        contest: &Contest,
        action: ClockAction,
        now: Moment,
    ) -> Result<Schedule, Refusal> {
        let last = self.last_clock(contest);
        let schedule = last.schedule.after_with_extra(action, now, last.extra_time);
        schedule.map_err(|error| Refusal::conflict(error.to_string()))
    }
}

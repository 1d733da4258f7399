//! The clocks of the teams in a contest, which differ by their extra time.

use podium_rules::{ClockAction, ContestId, Moment, Phase, Schedule, Span, TeamId};

use crate::{Contest, Refusal, State, TeamClock};

impl State {
    pub fn extra_time(&self, contest: &Contest, team: &TeamId) -> Span {
        let participation = self.participation(&contest.id, team);
        participation.map_or(Span::ZERO, |participation| participation.extra_time)
    }

    pub fn clock<'a>(&self, contest: &'a Contest, team: &TeamId) -> TeamClock<'a> {
        contest.clock(self.extra_time(contest, team))
    }

    /// The clock of the team that has the most extra time.
    pub fn last_clock<'a>(&self, contest: &'a Contest) -> TeamClock<'a> {
        let longest = self
            .participations(&contest.id)
            .map(|it| it.extra_time)
            .max();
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

    /// The next moment at which any contest starts, freezes, or ends for some team.
    pub fn next_clock_change(&self, now: Moment) -> Option<Moment> {
        let contests = self.contests.values();
        let unended = contests.filter(|it| self.last_phase(it, now) != Phase::Ended);
        let moments = unended.flat_map(|contest| {
            let extras = self.participations(&contest.id).map(|it| it.extra_time);
            let ends = extras
                .chain([Span::ZERO])
                .map(|it| contest.clock(it).ends());
            ends.chain([contest.schedule.start, contest.freezes_at()])
        });
        moments.flatten().filter(|&moment| moment > now).min()
    }

    /// Refuses if the contest's clock has been changed since it was `base`.
    pub fn check_clock_is(&self, id: &ContestId, base: &Schedule) -> Result<(), Refusal> {
        let message = "Someone else has just changed the clock. Check it, then try again.";
        match self.contest(id)?.schedule == *base {
            true => Ok(()),
            false => Err(Refusal::conflict(message)),
        }
    }

    /// The schedule that `action` would lead to.
    pub fn schedule_after(
        &self,
        contest: &Contest,
        action: ClockAction,
        now: Moment,
    ) -> Result<Schedule, Refusal> {
        let last = self.last_clock(contest);
        let action = contest.interpret(action, now);
        let schedule = last.schedule.after_with_extra(action, now, last.extra_time);
        schedule.map_err(|error| Refusal::conflict(error.to_string()))
    }
}

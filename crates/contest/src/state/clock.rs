//! The clocks of the teams in a contest, which differ by their starts and their extra time.

use podium_rules::{ClockAction, ContestId, Moment, Phase, Schedule, Span, TeamId};

use crate::{Code, Contest, Refusal, Sitting, State, TeamClock, Window};

impl Contest {
    /// The clock of each shift that has a start, for its teams that have no extra time.
    pub fn shift_clocks(&self) -> impl Iterator<Item = (&String, TeamClock<'_>)> {
        self.shift_starts.iter().filter_map(|(name, &start)| {
            let window = Some(Window {
                length: self.settings.own_time?.length,
                start: Some(start),
            });
            Some((
                name,
                TeamClock {
                    window,
                    ..self.clock(Span::ZERO)
                },
            ))
        })
    }

    /// When a team with this sitting was started, or will be.
    pub(crate) fn start_of(&self, sitting: &Sitting) -> Option<Moment> {
        let of_shift = || self.shift_starts.get(sitting.shift.as_ref()?).copied();
        sitting.started.or_else(of_shift)
    }
}

impl State {
    pub fn extra_time(&self, contest: &Contest, team: &TeamId) -> Span {
        let participation = self.participation(&contest.id, team);
        participation.map_or(Span::ZERO, |participation| participation.extra_time)
    }

    pub(super) fn note_extra_time(&mut self, contest: &ContestId, team: &TeamId, time: Span) {
        let times = self.extra_times.entry(contest.clone()).or_default();
        match time {
            Span::ZERO => times.remove(team),
            time => times.insert(team.clone(), time),
        };
    }

    /// The teams that have extra time, with that time.
    fn extra_times(&self, contest: &Contest) -> impl Iterator<Item = (&TeamId, Span)> + use<'_> {
        let times = self.extra_times.get(&contest.id).into_iter().flatten();
        times.map(|(team, &time)| (team, time))
    }

    pub fn clock<'a>(&self, contest: &'a Contest, team: &TeamId) -> TeamClock<'a> {
        let window = contest.settings.own_time.map(|own| Window {
            length: own.length,
            start: self
                .sitting(&contest.id, team)
                .and_then(|it| contest.start_of(it)),
        });
        TeamClock {
            window,
            ..contest.clock(self.extra_time(contest, team))
        }
    }

    /// Whether the team may know the problems: its time has begun, or the contest is over.
    pub fn has_begun(&self, contest: &Contest, team: &TeamId, now: Moment) -> bool {
        self.clock(contest, team).has_begun(now) || self.is_over(contest, now)
    }

    pub fn check_has_begun(
        &self,
        contest: &Contest,
        team: &TeamId,
        now: Moment,
    ) -> Result<(), Refusal> {
        let message = match contest.has_started(now) {
            true => "Your time has not begun.",
            false => "The contest has not started.",
        };
        let has_begun = self.has_begun(contest, team, now);
        has_begun
            .then_some(())
            .ok_or_else(|| Refusal::new(Code::NotOpen, message))
    }

    /// Whether the contest has ended for every team.
    pub fn is_over(&self, contest: &Contest, now: Moment) -> bool {
        contest.phase(now) == Phase::Ended && self.last_phase(contest, now) == Phase::Ended
    }

    /// Whether teams have their own time, and some may still be waiting for it.
    pub fn awaits_starts(&self, contest: &Contest, now: Moment) -> bool {
        contest.settings.own_time.is_some() && !self.is_over(contest, now)
    }

    /// The contest's clock, lengthened until the last team's end.
    pub fn last_clock<'a>(&self, contest: &'a Contest) -> TeamClock<'a> {
        contest.clock(self.overrun(contest, self.extra_times(contest)))
    }

    /// How long after the contest's end the last of these teams ends, with these extra times.
    pub(crate) fn overrun<'t>(
        &self,
        contest: &Contest,
        teams: impl IntoIterator<Item = (&'t TeamId, Span)>,
    ) -> Span {
        let extended = teams.into_iter().filter(|it| it.1 > Span::ZERO);
        let overruns = extended.map(|(team, extra_time)| {
            let clock = TeamClock {
                extra_time,
                ..self.clock(contest, team)
            };
            clock.length() - contest.schedule.duration
        });
        overruns.fold(Span::ZERO, Span::max)
    }

    /// The phase for the team that ends last.
    pub fn last_phase(&self, contest: &Contest, now: Moment) -> Phase {
        self.last_clock(contest).phase(now)
    }

    /// Whether any team is in the middle of a contest.
    pub fn is_under_way(&self, now: Moment) -> bool {
        let mut phases = self.contests.values().map(|it| self.last_phase(it, now));
        phases.any(|phase| matches!(phase, Phase::Running | Phase::Paused))
    }

    /// The next moment at which any contest starts, freezes, or ends for some team. Teams' own
    /// starts and ends are in [`Self::own_clock_changes`].
    pub fn next_clock_change(&self, now: Moment) -> Option<Moment> {
        let contests = self.contests.values();
        let unended = contests.filter(|it| self.last_phase(it, now) != Phase::Ended);
        let moments = unended.flat_map(|contest| {
            let extras = self.extra_times(contest).map(|it| it.1);
            let ends = extras
                .filter(|_| contest.settings.own_time.is_none())
                .chain([Span::ZERO, self.last_clock(contest).extra_time])
                .map(|it| contest.clock(it).ends());
            ends.chain([contest.schedule.start, contest.freezes_at()])
        });
        moments.flatten().filter(|&moment| moment > now).min()
    }

    /// Each start and end of a team's own time that comes after `since`.
    pub fn own_clock_changes(&self, since: Moment) -> impl Iterator<Item = (Moment, &TeamId)> {
        let contests = self.contests.values();
        let timed = contests.filter(|it| it.settings.own_time.is_some() && it.finalized.is_none());
        let changes = timed.flat_map(move |contest| {
            self.participations(&contest.id).flat_map(move |it| {
                let clock = self.clock(contest, &it.team);
                let moments = [clock.starts(), clock.ends()].into_iter().flatten();
                moments.map(move |moment| (moment, &it.team))
            })
        });
        changes.filter(move |it| it.0 > since)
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

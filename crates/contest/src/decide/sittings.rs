//! Starting teams' own clocks, by themselves or in shifts, and taking a start back.

use std::collections::BTreeSet;

use podium_rules::{ContestId, Moment, Phase, Span, TeamId};

use super::{DecisionBuilder, require};
use crate::{
    Change, Code, Contest, ContestSettings, Eligibility, Reason, Refusal, Sitting, SittingAction,
    State, check_text,
};

const MAX_SHIFT_CHARS: usize = 60;
const YEAR: Span = Span::hours(24 * 366);

pub fn check_shift(name: &str) -> Result<(), Refusal> {
    check_text("A shift's name", name, MAX_SHIFT_CHARS)?;
    require(
        !name.contains(char::is_control),
        "A shift's name must be one line.",
    )
}

impl ContestSettings {
    pub(super) fn check_own_time(&self) -> Result<(), Refusal> {
        let Some(own) = self.own_time else {
            return Ok(());
        };
        require(
            (Span::seconds(1)..=YEAR).contains(&own.length),
            "A team's own time must be from a second to a year.",
        )?;
        require(
            !(own.is_self_started && self.is_open),
            "If teams both register and start themselves, anyone can read the problems with a \
             spare account. Close registration, or let the jury start the teams.",
        )
    }
}

impl State {
    /// The names of the contest's shifts: those that have a team or a start.
    pub fn shifts<'a>(&'a self, contest: &'a Contest) -> BTreeSet<&'a String> {
        let of_teams = self.sittings(&contest.id).flat_map(|it| &it.shift);
        of_teams.chain(contest.shift_starts.keys()).collect()
    }

    /// Whether the team starts its own clock, now or later.
    pub fn starts_itself(&self, contest: &Contest, team: &TeamId) -> bool {
        contest
            .settings
            .own_time
            .is_some_and(|it| it.is_self_started)
            && self
                .sitting(&contest.id, team)
                .is_none_or(|it| it.shift.is_none())
    }

    /// Refuses an edit of the teams' own time that would rewrite what has been played.
    pub(super) fn check_own_time_edit(&self, old: &Contest, new: &Contest) -> Result<(), Refusal> {
        let (before, after) = (old.settings.own_time, new.settings.own_time);
        let mut made = self.submissions_in(&old.id).filter(|it| !it.is_trial);
        if before.is_some() != after.is_some() && made.next().is_some() {
            return Err(Refusal::conflict(
                "Teams have submitted, so their own time can no longer be switched on or off.",
            ));
        }
        let is_late = |contest, it| self.eligibility(contest, it) == Eligibility::Late;
        if before != after && made.any(|it| is_late(new, it) && !is_late(old, it)) {
            return Err(Refusal::conflict(
                "That is less than the time that a team has already played.",
            ));
        }
        Ok(())
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn start_own_clock(&mut self, id: &ContestId, team: &TeamId) -> Result<(), Refusal> {
        let contest = self.state.contest(id)?;
        if self.state.clock(contest, team).has_begun(self.now) {
            return Ok(());
        }
        if contest.settings.own_time.is_some() && !self.state.starts_itself(contest, team) {
            let refusal = Refusal::forbidden("The jury starts your time.");
            return Err(refusal.because(Reason::StartedByJury));
        }
        self.start_team(contest, team)
    }

    pub(super) fn arrange_sitting(
        &mut self,
        id: &ContestId,
        action: SittingAction,
    ) -> Result<(), Refusal> {
        let contest = self.state.contest(id)?;
        match action {
            SittingAction::Start { team } => self.start_team(contest, &team),
            SittingAction::Reset { team } => self.reset_team(contest, &team),
            SittingAction::SetShift { teams, shift } => self.set_shift(contest, teams, shift),
            SittingAction::StartShift { shift, at } => self.start_shift(contest, &shift, at),
            SittingAction::ResetShift { shift } => self.reset_shift(contest, &shift),
            SittingAction::SetMachineRule { team, rule } => self.set_machine_rule(id, &team, rule),
            SittingAction::Release { team } => self.release(id, &team),
            SittingAction::DismissAlerts { team } => self.dismiss_alerts(id, &team),
        }
    }

    /// Stores a team's sitting if `edit` changes it. Returns whether it did.
    pub(super) fn edit_sitting(
        &mut self,
        id: &ContestId,
        team: &TeamId,
        edit: impl FnOnce(&mut Sitting),
    ) -> Result<bool, Refusal> {
        let old = self.sitting_of(id, team)?;
        let mut new = old.clone();
        edit(&mut new);
        let differs = new != old;
        if differs {
            self.put(Change::Sitting(new.into()));
        }
        Ok(differs)
    }

    fn sitting_of(&self, id: &ContestId, team: &TeamId) -> Result<Sitting, Refusal> {
        let participation = self.state.participation(id, team);
        participation.ok_or_else(|| Refusal::not_found("team in this contest", team))?;
        let stored = self.state.sitting(id, team).map(|it| Sitting::clone(it));
        Ok(stored.unwrap_or_else(|| Sitting::new(id.clone(), team.clone())))
    }

    fn start_team(&mut self, contest: &Contest, team: &TeamId) -> Result<(), Refusal> {
        let (state, now) = (self.state, self.now);
        let name = &state.team(team)?.name;
        self.check_has_own_time(contest)?;
        let clock = state.clock(contest, team);
        if clock.has_begun(now) {
            return Err(Refusal::conflict(format!("{name} has already started.")));
        }
        check_runs(contest.clock(clock.extra_time).phase(now))?;
        self.edit_sitting(&contest.id, team, |it| it.started = Some(now))?;
        self.audit("sitting.start", name);
        Ok(())
    }

    fn reset_team(&mut self, contest: &Contest, team: &TeamId) -> Result<(), Refusal> {
        let name = &self.state.team(team)?.name;
        self.check_has_own_time(contest)?;
        let mut sitting = self.sitting_of(&contest.id, team)?;
        let Some(started) = sitting.started.take() else {
            return Err(Refusal::conflict(match contest.start_of(&sitting) {
                Some(_) => format!("{name} starts with its shift. Move it to another shift."),
                None => format!("{name} has not started."),
            }));
        };
        if contest.start_of(&sitting).is_some_and(|it| it <= self.now) {
            let message =
                format!("The shift of {name} has started too. Move it to another shift first.");
            return Err(Refusal::conflict(message));
        }
        self.undo_start(contest, &mut sitting)?;
        self.put(Change::Sitting(sitting.into()));
        self.audit("sitting.reset", format!("{name}: had started at {started}"));
        Ok(())
    }

    fn set_shift(
        &mut self,
        contest: &Contest,
        teams: Vec<TeamId>,
        shift: Option<String>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        shift.iter().try_for_each(|it| check_shift(it))?;
        let shift = shift.map(|it| self.spelling_of(contest, &it));
        let mut moved = Vec::new();
        for team in BTreeSet::from_iter(teams) {
            let old = self.sitting_of(&contest.id, &team)?;
            let mut new = Sitting {
                shift: shift.clone(),
                ..old.clone()
            };
            if new == old {
                continue;
            }
            if contest.start_of(&old) != contest.start_of(&new)
                && contest.settings.own_time.is_some()
            {
                self.check_has_own_time(contest)?;
                self.undo_start(contest, &mut new)?;
            }
            self.put(Change::Sitting(new.into()));
            moved.push(state.team(&team)?.name.as_str());
        }
        if !moved.is_empty() {
            let shift = shift.as_deref().unwrap_or("No shift");
            self.audit(
                "sitting.shift",
                format!("{shift}: {:.1000}", moved.join(", ")),
            );
        }
        Ok(())
    }

    fn start_shift(
        &mut self,
        contest: &Contest,
        shift: &str,
        at: Option<Moment>,
    ) -> Result<(), Refusal> {
        let (shift, now) = (self.spelling_of(contest, shift), self.now);
        self.check_has_own_time(contest)?;
        if !self.state.shifts(contest).contains(&shift) {
            return Err(Refusal::not_found("shift", shift));
        }
        let is_past = |start: &Moment| *start <= now && contest.has_started(now);
        if contest.shift_starts.get(&shift).is_some_and(is_past) {
            return Err(Refusal::conflict(format!(
                "Shift {shift} has already started."
            )));
        }
        match at {
            None => check_runs(contest.phase(now))?,
            Some(at) => {
                require(
                    (now..=now + YEAR).contains(&at),
                    "A shift's start must lie in the future, within a year from now.",
                )?;
                require(
                    contest.clock(Span::ZERO).ends().is_none_or(|end| at < end),
                    "That is after the contest's end. Lengthen the contest first.",
                )?;
            }
        }
        let (mut contest, start) = (contest.clone(), at.unwrap_or(now));
        self.audit("shift.start", format!("{shift}: {start}"));
        contest.shift_starts.insert(shift, start);
        self.put_contest(contest);
        Ok(())
    }

    fn reset_shift(&mut self, contest: &Contest, shift: &str) -> Result<(), Refusal> {
        let (shift, mut edited) = (self.spelling_of(contest, shift), contest.clone());
        self.check_has_own_time(contest)?;
        let Some(start) = edited.shift_starts.remove(&shift) else {
            return Err(Refusal::conflict(format!(
                "Shift {shift:.60} has no start."
            )));
        };
        for old in self.state.sittings(&contest.id) {
            if old.shift.as_ref() == Some(&shift) && old.started.is_none() {
                let mut new = Sitting::clone(old);
                self.undo_start(contest, &mut new)?;
                self.put(Change::Sitting(new.into()));
            }
        }
        self.audit("shift.reset", format!("{shift}: was set to {start}"));
        self.put_contest(edited);
        Ok(())
    }

    /// Forgets what a team did in a time that is taken back: its openings and its machine.
    fn undo_start(&mut self, contest: &Contest, sitting: &mut Sitting) -> Result<(), Refusal> {
        let (state, team) = (self.state, &sitting.team);
        let mut own = state.submissions_of(team);
        if own.any(|it| it.contest == contest.id && !it.is_trial && it.ignored.is_none()) {
            return Err(Refusal::conflict(format!(
                "{} has submitted, so its start stays. Give it extra time, or ignore its submissions first.",
                state.team(team)?.name
            )));
        }
        for problem in &contest.problems {
            if state.has_opened(&contest.id, team, &problem.id) {
                let cell = (contest.id.clone(), team.clone(), problem.id.clone());
                self.put(Change::OpeningRemoved(cell));
            }
        }
        sitting.machine = None;
        Ok(())
    }

    /// A shift's name as the contest has it already, in whatever letter case it is given.
    fn spelling_of(&self, contest: &Contest, shift: &str) -> String {
        let (shift, mut known) = (shift.trim(), self.state.shifts(contest).into_iter());
        let same = known.find(|it| it.to_lowercase() == shift.to_lowercase());
        same.map_or(shift, String::as_str).to_owned()
    }

    fn check_has_own_time(&self, contest: &Contest) -> Result<(), Refusal> {
        if contest.settings.own_time.is_none() {
            return Err(Refusal::conflict(
                "In this contest all teams start together. Give them their own time in its settings.",
            ));
        }
        match self.state.is_over(contest, self.now) {
            true => check_runs(Phase::Ended),
            false => Ok(()),
        }
    }
}

fn check_runs(phase: Phase) -> Result<(), Refusal> {
    let closed = |message| Refusal::new(Code::NotOpen, message);
    match phase {
        Phase::Running => Ok(()),
        Phase::Waiting => Err(closed("The contest has not started.")),
        Phase::Paused => Err(closed("The contest is paused.").because(Reason::Paused)),
        Phase::Ended => Err(closed("The contest has ended.").because(Reason::Ended)),
    }
}

//! The expected state of a contest in which teams have their own time. The model moves a minute at a
//! time, and stores what Podium derives: each team's stock of tokens, and when its clock began.

use podium_contest::{ContestSettings, Counted, Feedback, MachineRule};
use podium_rules::{Phase, Verdict};

pub const TEAMS: usize = 4;
pub const SHIFTS: usize = 2;
pub const OWN_MINUTES: i64 = 60;
pub const FREEZE_MINUTES: i64 = 15;

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Wait(i64),
    Restart,
    Start,
    Pause,
    Resume,
    End,
    Lengthen,
    Thaw,
    Finalize,
    Announce,
    Extra(usize, i64),
    StartOwn(usize),
    StartTeam(usize),
    Reset(usize),
    SetShift(usize, Option<usize>),
    /// In this many minutes.
    StartShift(usize, i64),
    ResetShift(usize),
    Submit(usize),
    /// With a verdict and a score.
    Finish(usize, Verdict, i64),
    Ignore(usize),
    Token(usize),
    Choose(usize, bool),
    /// A request from the machine of this number.
    Visit(usize, u8),
    Rule(usize, Option<MachineRule>),
    Release(usize),
    Dismiss(usize),
}

pub struct Model {
    pub settings: ContestSettings,
    pub now: i64,
    pub duration: i64,
    /// The contest's minute, once it has started.
    pub minute: Option<i64>,
    pub is_paused: bool,
    /// The contest was ended early, which drops a freeze that has not begun.
    pub was_cut: bool,
    pub is_thawed: bool,
    pub is_final: bool,
    pub shifts: [Shift; SHIFTS],
    pub teams: [Team; TEAMS],
    pub submissions: Vec<Submission>,
    /// For each announcement, its time and whether that was before the start.
    pub announcements: Vec<(i64, bool)>,
}

#[derive(Clone, Copy, Default)]
pub struct Shift {
    pub planned: Option<i64>,
    /// The contest's minute in which the shift began.
    pub began: Option<i64>,
}

#[derive(Clone, Default)]
pub struct Team {
    pub shift: Option<usize>,
    /// The contest's minute in which the team began by itself.
    pub began: Option<i64>,
    pub extra: i64,
    pub rule: Option<MachineRule>,
    pub machine: Option<u8>,
    pub is_released: bool,
    /// Each machine that has raised an alert, and whether that is still open.
    pub alerts: Vec<(u8, bool)>,
    /// The time at which the team last began by itself.
    pub start_time: i64,
    /// The time and the contest's minute of each token that it used.
    pub token_uses: Vec<(i64, i64)>,
}

#[derive(Clone, Default)]
pub struct Submission {
    pub team: usize,
    /// The contest's minute.
    pub minute: i64,
    pub is_practice: bool,
    pub is_after_cut: bool,
    pub is_ignored: bool,
    pub has_token: bool,
    pub is_chosen: bool,
    pub outcome: Option<(Verdict, i64)>,
}

/// The number of the machine at a team's seat.
pub fn seat_of(team: usize) -> u8 {
    team as u8 % 2
}

impl Submission {
    pub fn compiles(&self) -> bool {
        self.outcome.is_none_or(|it| it.0 != Verdict::CompileError)
    }
}

impl Model {
    fn planned_begin(&self, team: usize) -> Option<i64> {
        let it = &self.teams[team];
        it.began
            .or(it.shift.and_then(|shift| self.shifts[shift].began))
    }

    /// The contest's minute in which the team began.
    pub fn began(&self, team: usize) -> Option<i64> {
        self.planned_begin(team)
            .filter(|&it| it < self.duration + self.teams[team].extra)
    }

    fn end_of(&self, team: usize) -> i64 {
        let own = self.began(team).map_or(i64::MAX, |it| it + OWN_MINUTES);
        own.min(self.duration) + self.teams[team].extra
    }

    pub fn phase(&self, team: usize) -> Phase {
        match self.minute {
            Some(minute) if minute >= self.end_of(team) => Phase::Ended,
            _ if self.began(team).is_none() => Phase::Waiting,
            _ if self.is_paused => Phase::Paused,
            _ => Phase::Running,
        }
    }

    pub fn is_over(&self) -> bool {
        self.minute >= Some(self.duration) && (0..TEAMS).all(|it| self.phase(it) == Phase::Ended)
    }

    pub fn knows_problems(&self, team: usize) -> bool {
        self.began(team).is_some() || self.is_over()
    }

    pub fn own_minute(&self, it: &Submission) -> i64 {
        it.minute - self.began(it.team).unwrap_or(0)
    }

    pub fn counts(&self, it: &Submission) -> bool {
        !it.is_practice && !it.is_ignored && it.minute < self.end_of(it.team)
    }

    pub fn submissions_of(&self, team: usize) -> impl Iterator<Item = &Submission> {
        self.submissions.iter().filter(move |it| it.team == team)
    }

    pub fn submissions_left(&self, team: usize) -> Option<u32> {
        let used = self
            .submissions_of(team)
            .filter(|it| !it.is_practice && !it.is_ignored);
        Some(
            self.settings
                .max_submissions_per_problem?
                .saturating_sub(used.count() as u32),
        )
    }

    /// The contest's minutes in which the team has used tokens since its start.
    fn token_uses(&self, team: usize) -> Vec<i64> {
        let it = &self.teams[team];
        let of_shift = it.shift.and_then(|shift| self.shifts[shift].planned);
        let start = it.began.map(|_| it.start_time).or(of_shift);
        it.token_uses
            .iter()
            .filter(|it| Some(it.0) >= start)
            .map(|it| it.1)
            .collect()
    }

    /// Plays the team's minutes one by one.
    pub fn tokens_left(&self, team: usize) -> Option<u32> {
        let (rules, uses) = (self.settings.tokens?, self.token_uses(team));
        let (began, mut held) = (self.began(team)?, rules.initial);
        for minute in began..=self.minute? {
            if minute > began && (minute - began) % rules.interval.whole_minutes() == 0 {
                held = (held + rules.gain).min(rules.max_held.unwrap_or(u32::MAX));
            }
            held = held.saturating_sub(uses.iter().filter(|&&it| it == minute).count() as u32);
        }
        Some(
            held.min(
                rules
                    .max_used
                    .map_or(u32::MAX, |it| it.saturating_sub(uses.len() as u32)),
            ),
        )
    }

    pub fn is_told(&self, it: &Submission) -> bool {
        self.settings.feedback != Feedback::Hidden
            || self.is_thawed
            || it.has_token
            || !it.compiles()
    }

    /// The best score among the submissions that count, if only the outcomes that `knows` picks are known.
    pub fn score(&self, team: usize, knows: impl Fn(&Submission) -> bool) -> i64 {
        let all = Vec::from_iter(
            self.submissions_of(team)
                .filter(|it| self.counts(it) && it.compiles()),
        );
        let score = |it: &Submission| it.outcome.filter(|_| knows(it)).map(|it| it.1);
        let last = all.iter().rposition(|it| score(it).is_some());
        let has_choice = all.iter().any(|it| it.is_chosen);
        let counted = all
            .iter()
            .enumerate()
            .filter(|(index, it)| match self.settings.counted {
                Counted::All => true,
                Counted::Chosen => it.is_chosen || !has_choice,
                Counted::TokenedAndLast => it.has_token || Some(*index) == last,
            });
        counted.filter_map(|it| score(it.1)).max().unwrap_or(0)
    }

    pub fn penalty(&self, team: usize) -> i64 {
        let tries = self
            .submissions_of(team)
            .filter(|it| self.counts(it) && it.compiles());
        let mut judged = tries.filter(|it| it.outcome.is_some()).zip(0..);
        let solve = judged.find(|it| it.0.outcome.is_some_and(|it| it.0 == Verdict::Accepted));
        solve.map_or(0, |(it, rejections)| self.own_minute(it) + 20 * rejections)
    }

    /// The rule in force for the team, and the machine that is its own.
    pub fn restriction(&self, team: usize) -> Option<(MachineRule, Option<u8>)> {
        let it = &self.teams[team];
        match it.rule.unwrap_or(self.settings.machine_rule) {
            _ if self.is_over() => None,
            MachineRule::Any => None,
            MachineRule::Seat if !it.is_released => Some((MachineRule::Seat, Some(seat_of(team)))),
            rule => self.began(team).map(|_| (rule, it.machine)),
        }
    }

    pub fn admits(&self, team: usize, machine: u8) -> bool {
        let restriction = self.restriction(team);
        restriction.is_none_or(|(rule, own)| {
            rule == MachineRule::Watched || own.is_none_or(|it| it == machine)
        })
    }

    /// Whether the rules say that the step must be taken, or must be refused.
    pub fn demands(&self, step: Step) -> Option<bool> {
        let has_submitted = |team| self.submissions_of(team).any(|it| !it.is_ignored);
        let may_use = |it: &Submission| self.phase(it.team) == Phase::Running;
        match step {
            Step::StartOwn(team) => {
                let is_open =
                    self.minute.is_some() && !self.is_paused && self.phase(team) == Phase::Waiting;
                let is_own =
                    self.settings.own_time?.is_self_started && self.teams[team].shift.is_none();
                Some(self.began(team).is_some() || (is_open && is_own))
            }
            Step::Reset(team) => has_submitted(team).then_some(false),
            Step::ResetShift(shift) => {
                let follows = |it: &Team| it.shift == Some(shift) && it.began.is_none();
                (0..TEAMS)
                    .any(|it| follows(&self.teams[it]) && has_submitted(it))
                    .then_some(false)
            }
            Step::Submit(team) => Some(match self.phase(team) {
                Phase::Ended if self.is_over() && self.settings.allows_practice => true,
                Phase::Ended if self.minute? >= self.end_of(team) + 5 || self.is_final => false,
                Phase::Running | Phase::Ended => {
                    self.began(team).is_some() && self.submissions_left(team) != Some(0)
                }
                _ => false,
            }),
            Step::Token(index) => {
                let it = &self.submissions[index];
                let gap = self.settings.tokens.map_or(0, |it| it.gap.whole_minutes());
                let has_waited = self.token_uses(it.team).last().map(|it| it + gap) <= self.minute;
                let is_fit = self.counts(it) && it.compiles() && it.outcome.is_some();
                Some(
                    it.has_token
                        || (may_use(it)
                            && is_fit
                            && has_waited
                            && self.tokens_left(it.team) > Some(0)),
                )
            }
            Step::Choose(index, is_chosen) => {
                let it = &self.submissions[index];
                let is_fit = !is_chosen || (self.counts(it) && it.compiles());
                Some(self.settings.counted == Counted::Chosen && may_use(it) && is_fit)
            }
            Step::Thaw => Some(self.is_over()),
            Step::Visit(..) | Step::Release(_) | Step::Dismiss(_) | Step::Rule(..) => Some(true),
            _ => None,
        }
    }

    /// Applies a step that Podium took.
    pub fn take(&mut self, step: Step) {
        match step {
            Step::Wait(minutes) => (0..minutes).for_each(|_| self.tick()),
            Step::Restart => {}
            Step::Start => {
                self.minute = Some(0);
                self.announcements
                    .iter_mut()
                    .for_each(|it| it.1 = it.0 < self.now);
            }
            Step::Pause => self.is_paused = true,
            Step::Resume => self.is_paused = false,
            Step::End => {
                (self.duration, self.is_paused, self.was_cut) = (self.minute.unwrap(), false, true)
            }
            Step::Lengthen => self.duration += 30,
            Step::Thaw => self.is_thawed = true,
            Step::Finalize => self.is_final = true,
            Step::Announce => self.announcements.push((self.now, self.minute.is_none())),
            Step::Extra(team, minutes) => self.teams[team].extra = minutes,
            Step::StartOwn(team) if self.began(team).is_some() => {}
            Step::StartOwn(team) | Step::StartTeam(team) => {
                (self.teams[team].began, self.teams[team].start_time) = (self.minute, self.now)
            }
            Step::Reset(team) => {
                self.teams[team].began = None;
                self.teams[team].machine = None;
            }
            Step::SetShift(team, shift) => {
                let start = |shift: Option<usize>| self.shifts[shift?].planned;
                if self.teams[team].began.is_none() && start(self.teams[team].shift) != start(shift)
                {
                    self.teams[team].machine = None;
                }
                self.teams[team].shift = shift;
            }
            Step::StartShift(shift, minutes) => {
                self.shifts[shift].planned = Some(self.now + minutes)
            }
            Step::ResetShift(shift) => {
                self.shifts[shift] = Shift::default();
                for team in 0..TEAMS {
                    if self.teams[team].shift == Some(shift) && self.teams[team].began.is_none() {
                        self.teams[team].machine = None;
                    }
                }
            }
            Step::Submit(team) => self.submissions.push(Submission {
                team,
                minute: self.minute.unwrap(),
                is_after_cut: self.was_cut,
                is_practice: self.is_over() && self.settings.allows_practice,
                ..Submission::default()
            }),
            Step::Finish(index, verdict, score) => {
                self.submissions[index].outcome = Some((verdict, score))
            }
            Step::Ignore(index) => self.submissions[index].is_ignored = true,
            Step::Token(index) => {
                let it = &mut self.submissions[index];
                if !std::mem::replace(&mut it.has_token, true) {
                    self.teams[it.team]
                        .token_uses
                        .push((self.now, self.minute.unwrap()));
                }
            }
            Step::Choose(index, is_chosen) => {
                let team = self.submissions[index].team;
                for it in self
                    .submissions
                    .iter_mut()
                    .filter(|it| it.team == team && is_chosen)
                {
                    it.is_chosen = false;
                }
                self.submissions[index].is_chosen = is_chosen;
            }
            Step::Visit(team, machine) => self.visit(team, machine),
            Step::Rule(team, rule) => {
                (self.teams[team].rule, self.teams[team].is_released) = (rule, false)
            }
            Step::Release(team) => {
                let it = &mut self.teams[team];
                (it.machine, it.is_released, it.alerts) = (None, true, Vec::new());
            }
            Step::Dismiss(team) => self.teams[team]
                .alerts
                .iter_mut()
                .for_each(|it| it.1 = false),
        }
        self.begin_shifts();
    }

    fn visit(&mut self, team: usize, machine: u8) {
        let (restriction, has_begun) = (self.restriction(team), self.began(team).is_some());
        let it = &mut self.teams[team];
        match restriction {
            Some((_, Some(own))) if own != machine => {
                let is_new = it.alerts.iter().all(|it| it.0 != machine);
                it.alerts.extend(is_new.then_some((machine, true)));
            }
            Some(_) if has_begun => it.machine = Some(machine),
            _ => {}
        }
    }

    fn tick(&mut self) {
        self.now += 1;
        self.minute = self.minute.map(|it| it + i64::from(!self.is_paused));
        self.begin_shifts();
    }

    fn begin_shifts(&mut self) {
        for shift in &mut self.shifts {
            if shift.planned.is_some_and(|it| it <= self.now) && !self.is_paused {
                shift.began = shift.began.or(self.minute);
            }
        }
    }
}

//! The model of one contest: its clock, its teams' allowances and its problems.

use std::collections::BTreeMap;

use podium_rules::{ClockAction, Moment, Phase};

use super::world::{Board, EPOCH, LENGTHS, Package, Settings};

#[derive(Clone)]
pub struct Round {
    pub settings: Settings,
    pub start: Option<i64>,
    pub duration: i64,
    freeze: i64,
    pub breaks: Vec<(i64, Option<i64>)>,
    pub is_thawed: bool,
    /// A hidden submission has come to lie outside the planned freeze.
    pub is_held: bool,
    /// Each team's extra time, and the minutes added to its penalty.
    pub entries: BTreeMap<String, (i64, i64)>,
    pub tasks: Vec<Task>,
    pub removed: BTreeMap<String, Task>,
    pub is_final: bool,
    pub seal: Option<Seal>,
}

#[derive(Clone)]
pub struct Task {
    /// Tells it from other problems that had its id.
    pub serial: u64,
    pub id: String,
    /// Oldest first.
    pub versions: Vec<Package>,
    pub points: Option<i64>,
}

/// What there was when the results became final.
#[derive(Clone)]
pub struct Seal {
    pub jury: Board,
    pub public: Board,
    pub revealed: Board,
    pub exports: Vec<Vec<u8>>,
}

impl Task {
    pub fn subtasks(&self) -> [&'static str; 3] {
        self.versions[self.versions.len() - 1].subtasks
    }
}

impl Round {
    pub fn new(contest: usize) -> Self {
        Self {
            settings: Settings::at_first(contest),
            start: None,
            duration: LENGTHS.0.0,
            freeze: LENGTHS.1.0,
            breaks: Vec::new(),
            is_thawed: false,
            is_held: false,
            entries: BTreeMap::new(),
            tasks: Vec::new(),
            removed: BTreeMap::new(),
            is_final: false,
            seal: None,
        }
    }

    pub fn task(&self, serial: u64) -> Option<&Task> {
        self.tasks.iter().find(|it| it.serial == serial)
    }

    pub fn task_named(&self, id: &str) -> Option<&Task> {
        self.tasks.iter().find(|it| it.id == id)
    }

    pub fn has_started(&self, now: i64) -> bool {
        self.start.is_some_and(|start| start <= now)
    }

    /// How much has been played by `at`. Nothing, before the start.
    pub fn played(&self, at: i64) -> i64 {
        let lost = self
            .breaks
            .iter()
            .map(|&(from, to)| (to.unwrap_or(at).min(at) - from).max(0));
        (at - self.start.unwrap_or(at) - lost.sum::<i64>()).max(0)
    }

    /// How long the team has been out of time at `at`.
    pub fn overtime(&self, team: &str, at: i64) -> i64 {
        self.played(at) - self.duration - self.entries.get(team).map_or(0, |it| it.0)
    }

    pub fn phase(&self, team: &str, now: i64) -> Phase {
        match () {
            () if !self.has_started(now) => Phase::Waiting,
            () if self.overtime(team, now) >= 0 => Phase::Ended,
            () if self.breaks.iter().any(|it| it.1.is_none()) => Phase::Paused,
            () => Phase::Running,
        }
    }

    /// Whether a team is in this phase, or the contest's own clock is.
    pub fn has_anyone(&self, phase: Phase, now: i64) -> bool {
        let mut teams = self.entries.keys().map(String::as_str).chain([""]);
        teams.any(|team| self.phase(team, now) == phase)
    }

    pub fn is_over(&self, now: i64) -> bool {
        [Phase::Waiting, Phase::Running, Phase::Paused]
            .iter()
            .all(|&it| !self.has_anyone(it, now))
    }

    fn is_in_freeze(&self, at: i64) -> bool {
        self.freeze > 0 && self.played(at) >= self.duration - self.freeze
    }

    /// Whether the settings, as they are now, ask to hide what was submitted at `at`.
    pub fn plans_to_hide(&self, at: i64) -> bool {
        self.settings.hides_feedback || self.is_in_freeze(at)
    }

    pub fn move_clock(&mut self, action: ClockAction, now: i64) {
        let time = |moment: Moment| (moment - EPOCH).0;
        let open = self.breaks.iter().position(|it| it.1.is_none());
        match action {
            ClockAction::Start => self.start = Some(now),
            ClockAction::Plan { start } => self.start = start.map(time),
            ClockAction::Pause => self.breaks.push((now, None)),
            ClockAction::Resume => self.breaks[open.unwrap()].1 = Some(now),
            ClockAction::Resize { duration, freeze } => self.resize(duration.0, freeze.0, now),
            ClockAction::End => {
                self.resize(self.played(now).max(1), 0, now);
                open.inspect(|&at| self.breaks[at].1 = Some(now));
            }
            ClockAction::RemoveInterval { from, to } => {
                self.breaks.push((time(from), Some(time(to))))
            }
            ClockAction::RestoreInterval { from } => self.breaks.retain(|it| it.0 != time(from)),
            ClockAction::Thaw => (self.is_thawed, self.is_held) = (true, false),
        }
    }

    fn resize(&mut self, duration: i64, freeze: i64, now: i64) {
        let is_frozen = self.has_started(now) && !self.is_thawed && self.is_in_freeze(now);
        self.freeze = if is_frozen {
            self.freeze + duration - self.duration
        } else {
            freeze
        };
        self.duration = duration;
    }
}

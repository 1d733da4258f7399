//! The model of one contest: its clock, its participations and its problems.

use std::collections::BTreeMap;

use podium_rules::{ClockAction, Moment, Phase};

use super::collecting::ModelCollection;
use super::system::{Board, EPOCH, LENGTHS, Package, Settings};

#[derive(Clone)]
pub struct ModelContest {
    pub settings: Settings,
    pub start: Option<i64>,
    pub duration: i64,
    pub freeze: i64,
    /// The freeze's length before an early end.
    pub freeze_before_end: Option<i64>,
    pub breaks: Vec<(i64, Option<i64>)>,
    pub is_thawed: bool,
    /// The last thaw, also once it has been taken back.
    pub thawed_at: Option<i64>,
    pub collection: Option<ModelCollection>,
    /// An edit has left a hidden submission outside the planned freeze.
    pub is_freeze_held: bool,
    /// Each team's extra time, and the minutes added to its penalty.
    pub participations: BTreeMap<String, (i64, i64)>,
    pub problems: Vec<ModelProblem>,
    pub removed: BTreeMap<String, ModelProblem>,
    pub is_final: bool,
    pub seal: Option<ModelSeal>,
}

#[derive(Clone)]
pub struct ModelProblem {
    /// Distinguishes this problem from others that had the same id.
    pub serial: u64,
    pub id: String,
    /// The label, counted from 0 for A. Problems are in the order of their labels.
    pub label: usize,
    /// Oldest first.
    pub versions: Vec<Package>,
    pub points: Option<i64>,
}

/// The boards and exports at the time of finalizing.
#[derive(Clone)]
pub struct ModelSeal {
    pub jury: Board,
    pub public: Board,
    pub revealed: Board,
    pub exports: Vec<Vec<u8>>,
}

impl ModelProblem {
    pub fn package(&self) -> Package {
        self.versions[self.versions.len() - 1]
    }

    pub fn subtasks(&self) -> [&'static str; 3] {
        self.package().subtasks
    }
}

impl ModelContest {
    pub fn new(contest: usize) -> Self {
        Self {
            settings: Settings::initial(contest),
            start: None,
            duration: LENGTHS.0.0,
            freeze: LENGTHS.1.0,
            freeze_before_end: None,
            breaks: Vec::new(),
            is_thawed: false,
            thawed_at: None,
            collection: None,
            is_freeze_held: false,
            participations: BTreeMap::new(),
            problems: Vec::new(),
            removed: BTreeMap::new(),
            is_final: false,
            seal: None,
        }
    }

    pub fn problem(&self, serial: u64) -> Option<&ModelProblem> {
        self.problems.iter().find(|it| it.serial == serial)
    }

    pub fn problem_named(&self, id: &str) -> Option<&ModelProblem> {
        self.problems.iter().find(|it| it.id == id)
    }

    pub fn has_started(&self, now: i64) -> bool {
        self.start.is_some_and(|start| start <= now)
    }

    /// The contest time at `at`. Zero before the start.
    pub fn contest_time(&self, at: i64) -> i64 {
        let lost = self
            .breaks
            .iter()
            .map(|&(from, to)| (to.unwrap_or(at).min(at) - from).max(0));
        (at - self.start.unwrap_or(at) - lost.sum::<i64>()).max(0)
    }

    /// How far `at` is past the team's end.
    pub fn overtime(&self, team: &str, at: i64) -> i64 {
        self.contest_time(at) - self.duration - self.participations.get(team).map_or(0, |it| it.0)
    }

    pub fn phase(&self, team: &str, now: i64) -> Phase {
        match () {
            () if !self.has_started(now) => Phase::Waiting,
            () if self.overtime(team, now) >= 0 => Phase::Ended,
            () if self.breaks.iter().any(|it| it.1.is_none()) => Phase::Paused,
            () => Phase::Running,
        }
    }

    /// Whether any team's clock, or the contest's own clock, is in this phase.
    pub fn has_team_in(&self, phase: Phase, now: i64) -> bool {
        let mut teams = self.participations.keys().map(String::as_str).chain([""]);
        teams.any(|team| self.phase(team, now) == phase)
    }

    pub fn is_over(&self, now: i64) -> bool {
        [Phase::Waiting, Phase::Running, Phase::Paused]
            .iter()
            .all(|&it| !self.has_team_in(it, now))
    }

    fn is_in_freeze(&self, at: i64) -> bool {
        self.freeze > 0 && self.contest_time(at) >= self.duration - self.freeze
    }

    /// Whether the settings, as they are now, ask to hide what was submitted at `at`.
    pub fn plans_to_hide(&self, at: i64) -> bool {
        self.settings.hides_feedback || self.is_in_freeze(at)
    }

    pub fn move_clock(&mut self, action: ClockAction, now: i64) {
        let time = |moment: Moment| (moment - EPOCH).0;
        let open = self.breaks.iter().position(|it| it.1.is_none());
        let lengths = (self.duration, self.freeze);
        match action {
            ClockAction::Start => self.start = Some(now),
            ClockAction::Plan { start } => self.start = start.map(time),
            ClockAction::PauseCountdown { .. } => self.start = None,
            ClockAction::Pause => self.breaks.push((now, None)),
            ClockAction::Resume => self.breaks[open.unwrap()].1 = Some(now),
            ClockAction::Resize { duration, freeze } if freeze.0 == self.freeze => {
                let planned = self
                    .freeze_before_end
                    .filter(|_| duration.0 > self.duration);
                self.resize(
                    duration.0,
                    planned.map_or(freeze.0, |it| it.min(duration.0)),
                    now,
                );
            }
            ClockAction::Resize { duration, freeze }
            | ClockAction::SetLengths { duration, freeze } => {
                (self.duration, self.freeze) = (duration.0, freeze.0);
            }
            ClockAction::End => {
                self.freeze_before_end.get_or_insert(self.freeze);
                self.resize(self.contest_time(now).max(1), 0, now);
                open.inspect(|&at| self.breaks[at].1 = Some(now));
            }
            ClockAction::RemoveInterval { from, to } => self.remove(time(from), time(to)),
            ClockAction::RestoreInterval { from } => self.breaks.retain(|it| it.0 != time(from)),
            ClockAction::Thaw => (self.is_thawed, self.is_freeze_held) = (true, false),
        }
        if action != ClockAction::End && lengths != (self.duration, self.freeze) {
            self.freeze_before_end = None;
        }
    }

    /// Adds a break, and joins it with those that it overlaps.
    fn remove(&mut self, from: i64, to: i64) {
        let end = |it: &(i64, Option<i64>)| it.1.unwrap_or(i64::MAX);
        let (mut joined, apart): (Vec<_>, Vec<_>) = self
            .breaks
            .iter()
            .copied()
            .partition(|it| it.0 < to && from < end(it));
        joined.push((from, Some(to)));
        let first = joined.iter().map(|it| it.0).min().unwrap();
        let last = joined.into_iter().max_by_key(end).unwrap().1;
        self.breaks = [apart, vec![(first, last)]].concat();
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

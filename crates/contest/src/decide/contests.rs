//! Actions on a contest: its settings, its clock, and finalizing.

use podium_rules::board::Rules;
use podium_rules::{ClockAction, ContestId, Moment, Phase, Schedule, Span};

use super::invariants::results_are_final;
use super::{DecisionBuilder, check_name, require};
use crate::results::seal_results;
use crate::{Change, Contest, ContestSettings, Eligibility, Freeze, Refusal, RejudgeState, State};

const MAX_CONTESTS: usize = 100;
const MAX_SOURCE_BYTES: u64 = 16 << 20;

impl ContestSettings {
    pub fn check(&self) -> Result<(), Refusal> {
        check_name(&self.name)?;
        self.check_own_time()?;
        self.check_rations()?;
        require(
            (Span::ZERO..=Span::hours(24)).contains(&self.submit_gap),
            "The gap between submissions must be from 0 to 86400 seconds.",
        )?;
        require(
            (1024..=MAX_SOURCE_BYTES).contains(&self.max_source_bytes),
            "The largest source must be from 1 KiB to 16 MiB.",
        )?;
        require(
            (1..=1_000_000).contains(&self.share.weight),
            "The contest's weight must be from 1 to 1000000.",
        )?;
        require(
            self.languages.len() <= 100 && self.languages.iter().all(|id| id.len() <= 64),
            "A contest can list at most 100 languages, with ids of at most 64 characters.",
        )?;
        let categories = &self.question_categories;
        let is_new = |(index, name)| !categories[..index].contains(name);
        require(
            categories.len() <= 20 && categories.iter().enumerate().all(is_new),
            "A contest can have at most 20 categories of questions, each with a name of its own.",
        )?;
        categories.iter().try_for_each(|name| check_name(name))?;
        self.awarding.check(self.medals)?;
        match self.rules {
            Rules::Icpc(rules) => require(
                rules.penalty_minutes <= 10_000,
                "The penalty must be from 0 to 10000 minutes.",
            ),
            Rules::Ioi(rules) => require(rules.decimals <= 6, "Scores can have 0 to 6 decimals."),
        }
    }
}

impl State {
    /// The reasons why a contest cannot be finalized yet, each as a sentence.
    pub fn obstacles_to_finalizing(&self, contest: &Contest, now: Moment) -> Vec<String> {
        let counted = self.submissions_in(&contest.id).filter(|submission| {
            self.eligibility(contest, submission) == Eligibility::Official
                && contest.problem(&submission.problem).is_some()
        });
        let verdicts: Vec<_> = counted
            .map(|submission| {
                let judgement = self.judgement_of(submission);
                let finished = judgement.filter(|_| !self.is_being_judged(contest, submission));
                finished.map(|it| it.outcome.verdict)
            })
            .collect();
        let unjudged = verdicts.iter().filter(|verdict| verdict.is_none());
        let faults = verdicts.iter().flatten().filter(|it| it.is_host_fault());
        let questions = self
            .clarifications
            .values()
            .filter(|it| it.contest == contest.id && it.awaits_answer());
        let rejudges = self
            .rejudges
            .values()
            .filter(|it| it.contest == contest.id && it.state == RejudgeState::Open);
        let appeals = self
            .submissions_in(&contest.id)
            .filter_map(|it| it.open_appeal());
        let counts = [
            ("Submissions with no verdict", unjudged.count()),
            ("Judging errors", faults.count()),
            ("Unanswered questions", questions.count()),
            ("Open rejudges", rejudges.count()),
            ("Unanswered appeals", appeals.count()),
        ];
        let pending = counts.into_iter().filter(|&(_, count)| count > 0);
        let is_early = self.last_phase(contest, now) != Phase::Ended;
        is_early
            .then(|| "The contest has not ended.".to_owned())
            .into_iter()
            .chain(pending.map(|(what, count)| format!("{what}: {count}.")))
            .collect()
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn add_contest(
        &mut self,
        id: ContestId,
        settings: ContestSettings,
        schedule: Schedule,
    ) -> Result<(), Refusal> {
        settings.check()?;
        if self.state.contests.contains_key(&id) {
            return Err(Refusal::conflict(format!(
                "There is already a contest \"{id}\"."
            )));
        }
        require(
            self.state.contests.len() < MAX_CONTESTS,
            "An event can hold at most 100 contests.",
        )?;
        self.audit("contest.add", &settings.name);
        self.put_contest(Contest {
            id,
            settings,
            schedule,
            problems: Vec::new(),
            created: self.now,
            finalized: None,
            freeze: Freeze::default(),
            lengths_before_end: None,
            countdown_left: None,
            shift_starts: Default::default(),
        });
        Ok(())
    }

    pub(super) fn set_contest(
        &mut self,
        id: &ContestId,
        settings: ContestSettings,
    ) -> Result<(), Refusal> {
        settings.check()?;
        let mut contest = Contest::clone(self.state.contest(id)?);
        self.check_keeps_marks(&contest, &settings)?;
        if settings.own_time.is_some() {
            self.state.check_is_no_shadow(id)?;
        }
        self.audit("contest.edit", &settings.name);
        contest.settings = settings;
        self.state
            .check_own_time_edit(self.state.contest(id)?, &contest)?;
        self.put_contest(contest);
        Ok(())
    }

    pub(super) fn remove_contest(&mut self, id: &ContestId) -> Result<(), Refusal> {
        let state = self.state;
        let contest = state.contest(id)?;
        let has_history = state.submissions_in(id).next().is_some()
            || state.clarifications.values().any(|it| it.contest == *id)
            || state.collection(id).is_some()
            || state.shadow(id).is_some()
            || state.printouts.values().any(|it| it.contest == *id)
            || state.openings.keys().any(|(contest, ..)| contest == id);
        if has_history {
            return Err(Refusal::conflict(
                "Teams have taken part in this contest, so it stays.",
            ));
        }
        self.check_is_in_no_ranking(id)?;
        if state.contests.len() == 1 {
            return Err(Refusal::conflict("An event needs at least one contest."));
        }
        self.remove_participations(id, state.participations(id).map(|it| &it.team));
        self.audit("contest.remove", &contest.settings.name);
        self.put(Change::ContestRemoved(id.clone()));
        Ok(())
    }

    pub(super) fn move_clock(
        &mut self,
        id: &ContestId,
        action: ClockAction,
    ) -> Result<(), Refusal> {
        let before = self.state.contest(id)?;
        if before.finalized.is_some() && action != ClockAction::Thaw {
            return Err(results_are_final());
        }
        if action != ClockAction::Thaw {
            self.state.check_is_no_shadow(id)?;
        }
        let mut contest = Contest::clone(before);
        contest.schedule = self.state.schedule_after(before, action, self.now)?;
        let lengths = before.schedule.lengths();
        if action == ClockAction::End {
            contest.lengths_before_end.get_or_insert(lengths);
        } else if contest.schedule.lengths() != lengths {
            contest.lengths_before_end = None;
        }
        if matches!(action, ClockAction::SetLengths { .. }) {
            contest.freeze.hidden_since = None;
        }
        contest.countdown_left = match action {
            ClockAction::PauseCountdown { left } => Some(left),
            ClockAction::Start | ClockAction::Plan { .. } => None,
            _ => before.countdown_left,
        };
        if contest != **before {
            let done = describe(action, &contest.schedule);
            self.audit(
                "contest.clock",
                format!("{}: {done}", contest.settings.name),
            );
            self.put_contest(contest);
        }
        Ok(())
    }

    pub(super) fn reveal(&mut self, id: &ContestId) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        if contest.freeze.hidden_since.take().is_none() {
            return Err(Refusal::conflict(
                "The freeze already follows the schedule.",
            ));
        }
        self.audit("contest.reveal", &contest.settings.name);
        self.put_contest(contest);
        Ok(())
    }

    pub(super) fn finalize(&mut self, id: &ContestId) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        let obstacles = self.state.obstacles_to_finalizing(&contest, self.now);
        if !obstacles.is_empty() {
            let message = format!("The results cannot be final yet. {}", obstacles.join(" "));
            return Err(Refusal::conflict(message));
        }
        contest.finalized = Some(self.now);
        self.audit("contest.finalize", &contest.settings.name);
        self.put(Change::Seal(
            seal_results(self.state, &contest, self.now).into(),
        ));
        self.put_contest(contest);
        Ok(())
    }

    pub(super) fn reopen(&mut self, id: &ContestId) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        if contest.finalized.take().is_none() {
            return Ok(());
        }
        self.audit("contest.reopen", &contest.settings.name);
        self.put(Change::SealRemoved(id.clone()));
        self.put_contest(contest);
        Ok(())
    }

    pub(super) fn put_contest(&mut self, contest: Contest) {
        self.put(Change::Contest(contest.into()));
    }
}

/// What `action` has done, where it has led to `schedule`.
fn describe(action: ClockAction, schedule: &Schedule) -> String {
    match action {
        ClockAction::Start => "started".into(),
        ClockAction::Plan { start: Some(start) } => format!("set to start at {start}"),
        ClockAction::Plan { start: None } => "start taken back".into(),
        ClockAction::PauseCountdown { left } => format!("countdown paused at {left}"),
        ClockAction::Pause => "paused".into(),
        ClockAction::Resume => "resumed".into(),
        ClockAction::Resize { .. } | ClockAction::SetLengths { .. } => {
            let (duration, freeze) = (schedule.duration, schedule.freeze);
            format!("set to last {duration}, frozen for {freeze}")
        }
        ClockAction::End => "ended early".into(),
        ClockAction::RemoveInterval { from, to } => format!("removed {from} to {to}"),
        ClockAction::RestoreInterval { from } => format!("restored the interval from {from}"),
        ClockAction::Thaw => "results revealed".into(),
    }
}

//! What one caller may know of one contest at one moment.

use std::cell::OnceCell;
use std::sync::Arc;

use podium_contest::{
    Account, BoardKind, Clarification, Contest, ContestProblem, Eligibility, Judgement, Refusal,
    Results, Role, State, Submission, Team, TeamClock, Version, Viewer,
};
use podium_rules::board::Rules;
use podium_rules::{Moment, Phase, Schedule, Span, TeamId};

use super::entry_points::EntryPoints;
use super::{ContestApi, Dialect, names};
use crate::auth::Caller;
use crate::live::{Board, Boards};
use crate::services::languages::LanguageTable;

/// A submission, with its current judgement if the caller may know it.
pub type SubmissionWithJudgement = (Arc<Submission>, Option<Arc<Judgement>>);

pub struct Projection<'a> {
    pub boards: &'a Boards,
    pub languages: Arc<dyn LanguageTable>,
    pub entry_points: Arc<EntryPoints>,
    pub dialect: Dialect,
    pub state: &'a State,
    pub caller: &'a Caller,
    pub viewer: Viewer<'a>,
    pub results: Results<'a>,
    /// The contest from its `Results`. Once the results are final, this is the sealed copy.
    pub contest: Arc<Contest>,
    pub now: Moment,
    /// If set, only the submission that this id belongs to is built, which saves time.
    pub focus: Option<&'a str>,
    /// The value of [`Self::overrun`], once it is known.
    pub known_overrun: OnceCell<Span>,
}

impl<'a> Projection<'a> {
    pub fn new(
        api: &'a ContestApi,
        state: &'a State,
        caller: &'a Caller,
        contest: &str,
    ) -> Result<Self, Refusal> {
        let languages = Arc::new(api.intake.languages.clone());
        let (entry_points, now) = (api.entry_points.clone(), api.store.now());
        Ok(Self {
            dialect: api.dialect,
            ..Self::of(
                state,
                caller,
                contest,
                &api.boards,
                languages,
                entry_points,
                now,
            )?
        })
    }

    /// As [`Self::new`], for an event that need not be served.
    pub fn of(
        state: &'a State,
        caller: &'a Caller,
        contest: &str,
        boards: &'a Boards,
        languages: Arc<dyn LanguageTable>,
        entry_points: Arc<EntryPoints>,
        now: Moment,
    ) -> Result<Self, Refusal> {
        let viewer = caller.viewer();
        let mut known = state
            .contests
            .values()
            .filter(|it| viewer.sees_contest(state, it));
        let found = known.find(|it| names::matches_id(contest, it.id.as_str()));
        let found = found.ok_or_else(|| Refusal::not_found("contest", contest))?;
        let results = state.results(&found.id)?;
        Ok(Self {
            boards,
            languages,
            entry_points,
            dialect: Dialect::default(),
            state,
            caller,
            viewer,
            contest: results.contest.clone(),
            results,
            now,
            focus: None,
            known_overrun: OnceCell::new(),
        })
    }

    pub fn is_judge(&self) -> bool {
        self.viewer.is_judge()
    }

    /// The caller's team, if it is in this contest.
    pub fn team(&self) -> Option<&'a TeamId> {
        self.viewer.team_in(self.state, &self.contest.id)
    }

    pub fn is_spectator(&self) -> bool {
        self.viewer.is_spectator(self.state, &self.contest.id)
    }

    pub fn is_pass_fail(&self) -> bool {
        matches!(self.contest.settings.rules, Rules::Icpc(_))
    }

    /// The schedule on the caller's own clock. It has the freeze that is really in effect, since a
    /// tool that forwards a judge's feed must freeze its board at the same time as Podium does.
    pub fn schedule(&self) -> Schedule {
        let clock = TeamClock {
            schedule: &self.contest.public_schedule(),
            ..self.viewer.clock(self.state, &self.contest)
        };
        clock.own_schedule(self.now)
    }

    /// How far the caller's `duration` is stretched, in whole minutes, to cover the submissions that
    /// count after it: those made in extra time, and late ones that the jury has admitted. Clients
    /// drop every submission past the duration. A team gets only its own, and its own duration.
    pub fn overrun(&self) -> Span {
        *self.known_overrun.get_or_init(|| {
            let gets_others = self.is_judge()
                || (self.is_spectator() && self.is_pass_fail() && self.sees_board());
            if !gets_others || self.contest.phase(self.now) != Phase::Ended {
                return Span::ZERO;
            }
            let counts = |it: &Submission| match self.is_judge() {
                true => self.state.eligibility(&self.contest, it) == Eligibility::Official,
                false => self.results.counts_publicly(it),
            };
            let overtimes = self.results.submissions().map(|it| (self.overtime(it), it));
            let counted = overtimes.filter(|(time, it)| *time >= Span::ZERO && counts(it));
            let last = counted.map(|(time, _)| time).max();
            last.map_or(Span::ZERO, |it| Span::minutes(it.whole_minutes() + 1))
        })
    }

    /// How far a submission's `contest_time` lies past the contest's own duration.
    fn overtime(&self, submission: &Submission) -> Span {
        let schedule = &self.contest.schedule;
        schedule.contest_time(submission.at) - self.offset_of(submission) - schedule.duration
    }

    pub fn is_over(&self) -> bool {
        self.state.is_over(&self.contest, self.now)
    }

    /// The contest time at which a submission's team started. The API counts the submission's times
    /// from there, so that a client which computes a board gets each team's own minutes.
    pub fn offset_of(&self, submission: &Submission) -> Span {
        self.state.clock(&self.contest, &submission.team).offset()
    }

    /// Whether a client would count the submission, going by its time.
    pub fn seems_to_count(&self, submission: &Submission) -> bool {
        self.overtime(submission) < self.overrun()
    }

    pub fn sees_board(&self) -> bool {
        self.viewer
            .reads_public_board(self.state, &self.contest.id, self.now)
    }

    pub fn board_kind(&self) -> BoardKind {
        match self.is_judge() {
            true => BoardKind::Jury,
            false => BoardKind::Public,
        }
    }

    pub fn board(&self) -> Result<Arc<Board>, Refusal> {
        let kind = self.board_kind();
        self.viewer
            .check_reads_board(self.state, &self.contest.id, kind, self.now)?;
        Ok(self.boards.get(self.state, &self.contest, kind))
    }

    pub fn problems(&self) -> Vec<(&ContestProblem, &'a Arc<Version>)> {
        let are_known = self
            .viewer
            .knows_problems(self.state, &self.contest, self.now);
        let problems = self.contest.problems.iter().filter(|_| are_known);
        problems
            .filter_map(|it| Some((it, self.state.versions.get(&it.version)?)))
            .collect()
    }

    pub fn teams(&self) -> Vec<&'a Arc<Team>> {
        self.viewer.teams(&self.results)
    }

    pub fn group_named(&self, given: &str) -> Option<String> {
        let mut known = self.teams().into_iter().flat_map(|team| &team.groups);
        known.find(|it| names::matches_id(given, it)).cloned()
    }

    pub fn accounts(&self) -> Vec<&'a Arc<Account>> {
        let accounts = self.state.accounts.values().filter(|account| {
            let team = account.team.as_ref();
            team.is_none_or(|team| self.state.participation(&self.contest.id, team).is_some())
        });
        match self.caller.has_role(Role::Admin) {
            true => accounts.collect(),
            false => accounts.filter(|it| self.is_own(it)).collect(),
        }
    }

    pub fn is_own(&self, account: &Account) -> bool {
        let user = self.caller.user.as_ref();
        user.is_some_and(|user| !user.is_window() && user.name == account.username)
    }

    /// In order of arrival.
    pub fn submissions(&self) -> Vec<SubmissionWithJudgement> {
        let (state, viewer) = (self.state, self.viewer);
        let is_wanted = |it: &Submission| self.focus.is_none_or(|id| names::may_belong_to(id, it));
        if self.is_spectator() {
            let tries = viewer.public_attempts(&self.results, self.now).into_iter();
            let wanted = tries.filter(|(submission, _)| is_wanted(submission));
            return wanted
                .map(|(it, judgement)| (it.clone(), judgement.cloned()))
                .collect();
        }
        let seen = viewer
            .submissions(state, &self.contest.id, self.now)
            .into_iter();
        let listed = seen.filter(|it| {
            is_wanted(it) && self.contest.problem(&it.problem).is_some() && !self.would_mislead(it)
        });
        listed
            .map(|it| (it.clone(), viewer.judgement(state, it).cloned()))
            .collect()
    }

    /// Clients compute a board from the submissions that a judge gets. The specification cannot say
    /// that a submission within the contest's time does not count, so such a submission is left
    /// out.
    fn would_mislead(&self, submission: &Submission) -> bool {
        self.is_judge()
            && self.state.eligibility(&self.contest, submission) != Eligibility::Official
            && self.contest.has_started(self.now)
            && self.seems_to_count(submission)
    }

    /// References to problems or clarifications that the caller cannot see are removed.
    pub fn clarifications(&self) -> Vec<Clarification> {
        let (state, contest) = (self.state, &self.contest);
        let shown = |it: &Arc<Clarification>| {
            let team = it.from_team.as_ref().or(it.to_team.as_ref());
            let is_of_contest = it.contest == contest.id
                && team.is_none_or(|team| state.participation(&contest.id, team).is_some());
            is_of_contest.then(|| self.viewer.clarification(state, it, self.now))?
        };
        let trimmed = state
            .clarifications
            .values()
            .filter_map(shown)
            .map(|mut it| {
                it.problem.take_if(|id| contest.problem(id).is_none());
                it.reply_to
                    .take_if(|number| state.clarifications.get(number).and_then(shown).is_none());
                it
            });
        trimmed.collect()
    }
}

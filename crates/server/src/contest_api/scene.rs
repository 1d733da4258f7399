//! One contest, as one caller may know it at one moment.

use std::sync::Arc;

use podium_contest::{BoardKind, Results, Viewer};
use podium_rules::board::Rules;
use podium_rules::{Moment, Schedule, Span, TeamId};
use podium_store::{
    Account, Clarification, Contest, ContestProblem, Judgement, Refusal, Role, Standing, State,
    Submission, Team, Version,
};

use super::names;
use crate::app::App;
use crate::auth::Caller;
use crate::live::Board;

/// A submission, with the judgement that stands if the caller may know it.
pub type Attempt = (Arc<Submission>, Option<Arc<Judgement>>);

pub struct Scene<'a> {
    pub app: &'a App,
    pub state: &'a State,
    pub caller: &'a Caller,
    pub viewer: Viewer<'a>,
    pub results: Results<'a>,
    /// As its results have it.
    pub contest: Arc<Contest>,
    pub now: Moment,
    /// Spares the work for other submissions when only this one is asked about.
    pub focus: Option<&'a str>,
}

impl<'a> Scene<'a> {
    pub fn new(
        app: &'a App,
        state: &'a State,
        caller: &'a Caller,
        contest: &str,
    ) -> Result<Self, Refusal> {
        let viewer = caller.viewer();
        let mut known = state
            .contests
            .values()
            .filter(|it| viewer.sees_contest(state, it));
        let found = known.find(|it| names::means(contest, it.id.as_str()));
        let found = found.ok_or_else(|| Refusal::not_found("contest", contest))?;
        let results = state.results(&found.id)?;
        Ok(Self {
            app,
            state,
            caller,
            viewer,
            contest: results.contest.clone(),
            results,
            now: app.store.now(),
            focus: None,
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

    /// By the caller's own clock. A tool that passes a judge's feed on must freeze it as Podium does.
    pub fn schedule(&self) -> Schedule {
        let mut schedule = self.contest.public_schedule();
        let length = self.viewer.clock(self.state, &self.contest).length();
        schedule.freeze = schedule
            .freeze_time()
            .map_or(Span::ZERO, |from| length - from);
        schedule.duration = length;
        schedule
    }

    pub fn sees_board(&self) -> bool {
        self.viewer.sees_public_board(self.state, &self.contest.id)
    }

    pub fn board(&self) -> Result<Arc<Board>, Refusal> {
        let kind = match self.is_judge() {
            true => BoardKind::Jury,
            false => BoardKind::Public,
        };
        self.viewer
            .check_sees_board(self.state, &self.contest.id, kind)?;
        Ok(self.app.board(self.state, &self.contest, kind))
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

    pub fn accounts(&self) -> Vec<&'a Arc<Account>> {
        let accounts = self.state.accounts.values().filter(|account| {
            let team = account.team.as_ref();
            team.is_none_or(|team| self.state.entry(&self.contest.id, team).is_some())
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
    pub fn attempts(&self) -> Vec<Attempt> {
        let (state, viewer) = (self.state, self.viewer);
        let is_wanted = |it: &Submission| self.focus.is_none_or(|id| id == it.id.as_str());
        if self.is_spectator() {
            let tries = viewer
                .tries_on_the_board(&self.results, self.now)
                .into_iter();
            let wanted = tries.filter(|(submission, _)| is_wanted(submission));
            return wanted
                .map(|(it, judgement)| (it.clone(), judgement.cloned()))
                .collect();
        }
        let seen = viewer
            .submissions(state, &self.contest.id, self.now)
            .into_iter();
        let told = seen.filter(|it| {
            is_wanted(it) && self.contest.problem(&it.problem).is_some() && !self.would_mislead(it)
        });
        told.map(|it| (it.clone(), viewer.judgement(state, it).cloned()))
            .collect()
    }

    /// A board is computed from a judge's submissions, and the specification cannot say that one
    /// within the contest's time does not count.
    fn would_mislead(&self, submission: &Submission) -> bool {
        let schedule = &self.contest.schedule;
        self.is_judge()
            && self.state.standing(&self.contest, submission) != Standing::Official
            && self.contest.has_started(self.now)
            && schedule.contest_time(submission.at) < schedule.duration
    }

    /// Each refers only to what the caller can see.
    pub fn clarifications(&self) -> Vec<Clarification> {
        let (state, contest) = (self.state, &self.contest);
        let shown = |it: &Arc<Clarification>| {
            let party = it.from_team.as_ref().or(it.to_team.as_ref());
            let is_of_contest = it.contest == contest.id
                && party.is_none_or(|team| state.entry(&contest.id, team).is_some());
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

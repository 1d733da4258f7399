//! One contest, as one caller may know it at one moment.

use std::collections::HashMap;
use std::sync::Arc;

use podium_rules::board::{Audience, Ranking, Rules};
use podium_rules::{Moment, Phase, ProblemId, Schedule, TeamId, Verdict};
use podium_store::{
    Account, Clarification, Contest, ContestProblem, Judgement, Refusal, Role, Standing, State,
    Submission, Team, Version,
};

use super::names;
use crate::app::App;
use crate::auth::Caller;
use crate::live::{Board, BoardKind};
use crate::view::clarification_for_teams;

#[derive(Clone, Copy)]
pub enum Sight<'a> {
    Judge,
    /// A team of this contest.
    Team(&'a Arc<Team>),
    /// Anyone else, who knows only what the public board tells.
    Spectator,
}

/// A submission, with the judgement that stands if the caller may know it.
pub type Attempt = (Arc<Submission>, Option<Arc<Judgement>>);

pub struct Scene<'a> {
    pub app: &'a App,
    pub state: &'a State,
    pub caller: &'a Caller,
    pub contest: &'a Arc<Contest>,
    pub sight: Sight<'a>,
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
        let mut known = (state.contests.values()).filter(|it| caller.sees_contest(state, it));
        let found = known.find(|it| names::means(contest, it.id.as_str()));
        let contest = found.ok_or_else(|| Refusal::not_found("contest", contest))?;
        let team = (caller.team()).filter(|team| state.entry(&contest.id, team).is_some());
        let sight = match team.and_then(|id| state.teams.get(id)) {
            Some(team) => Sight::Team(team),
            None if caller.is_judge() => Sight::Judge,
            None => Sight::Spectator,
        };
        Ok(Self {
            app,
            state,
            caller,
            contest,
            sight,
            now: app.store.now(),
            focus: None,
        })
    }

    pub fn is_judge(&self) -> bool {
        matches!(self.sight, Sight::Judge)
    }

    pub fn is_spectator(&self) -> bool {
        matches!(self.sight, Sight::Spectator)
    }

    pub fn is_pass_fail(&self) -> bool {
        matches!(self.contest.settings.rules, Rules::Icpc(_))
    }

    /// A tool that passes a judge's feed on must freeze it as Podium does.
    pub fn schedule(&self) -> Schedule {
        self.contest.public_schedule()
    }

    pub fn sees_board(&self) -> bool {
        self.check_sees_board().is_ok()
    }

    fn check_sees_board(&self) -> Result<(), Refusal> {
        (self.caller).check_sees_board(self.state, &self.contest.id, Audience::Public)
    }

    pub fn board(&self) -> Result<Arc<Board>, Refusal> {
        self.check_sees_board()?;
        let kind = match self.sight {
            Sight::Judge => BoardKind::Jury,
            _ => BoardKind::Public,
        };
        Ok(self.app.board(self.state, self.contest, kind))
    }

    fn has_started(&self) -> bool {
        self.contest.phase(self.now) != Phase::Waiting
    }

    pub fn problems(&self) -> Vec<(&'a ContestProblem, &'a Arc<Version>)> {
        let are_shown = match self.sight {
            Sight::Judge => true,
            Sight::Team(_) => self.has_started(),
            Sight::Spectator => self.has_started() && self.sees_board(),
        };
        let problems = self.contest.problems.iter().filter(|_| are_shown);
        (problems.filter_map(|it| Some((it, self.state.versions.get(&it.version)?)))).collect()
    }

    pub fn teams(&self) -> Vec<&'a Arc<Team>> {
        let sees_board = self.sees_board();
        let entries = self.state.entries(&self.contest.id);
        let teams = entries.filter_map(|entry| self.state.teams.get(&entry.team));
        let is_shown = |team: &&Arc<Team>| {
            self.is_judge()
                || self.caller.team() == Some(&team.id)
                || (sees_board && team.ranking != Ranking::Secret)
        };
        teams.filter(is_shown).collect()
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
        let (state, contest) = (self.state, self.contest);
        if self.problems().is_empty() {
            return Vec::new();
        }
        let is_wanted = |it: &&Arc<Submission>| {
            self.focus.is_none_or(|id| id == it.id.as_str())
                && it.contest == contest.id
                && contest.problem(&it.problem).is_some()
        };
        match self.sight {
            Sight::Judge => (state.submissions.values().filter(is_wanted))
                .filter(|it| !self.would_mislead(it))
                .map(|it| (it.clone(), state.judgement_of(it).cloned()))
                .collect(),
            Sight::Team(team) => (state.submissions_of(&team.id).filter(is_wanted))
                .map(|submission| {
                    let judgement = state.judgement_of(submission).filter(|it| {
                        !contest.withholds_verdicts() || it.outcome.verdict == Verdict::CompileError
                    });
                    (submission.clone(), judgement.cloned())
                })
                .collect(),
            Sight::Spectator => self.attempts_on_the_board(),
        }
    }

    /// The specification cannot say that a submission within the contest's time does not count.
    fn would_mislead(&self, submission: &Submission) -> bool {
        let schedule = &self.contest.schedule;
        self.state.standing(self.contest, submission) != Standing::Official
            && self.has_started()
            && schedule.contest_time(submission.at) < schedule.duration
    }

    /// The tries that the public board counts. An IOI board does not tell what each one scored.
    fn attempts_on_the_board(&self) -> Vec<Attempt> {
        let (state, contest, schedule) = (self.state, self.contest, self.schedule());
        let is_counted = |it: &&Arc<Submission>| {
            self.is_pass_fail()
                && state.standing(contest, it) == Standing::Official
                && contest.problem(&it.problem).is_some()
                && (state.team(&it.team)).is_ok_and(|team| team.ranking != Ranking::Secret)
        };
        let counted = state.submissions_in(&contest.id).filter(is_counted);
        let attempts = counted.map(|submission| {
            let judgement = state
                .judgement_of(submission)
                .filter(|it| !schedule.hides(submission.at) && !it.outcome.verdict.is_host_fault());
            (submission, judgement)
        });
        let mut attempts: Vec<_> = attempts.collect();
        attempts.sort_by_key(|(submission, _)| submission.at);
        let mut solved: HashMap<(&TeamId, &ProblemId), bool> = HashMap::new();
        attempts.retain(|&(submission, judgement)| {
            let cell = (&submission.team, &submission.problem);
            let is_solved = solved.entry(cell).or_default();
            let is_shown = !*is_solved;
            *is_solved |= judgement.is_some_and(|it| it.outcome.verdict == Verdict::Accepted);
            is_shown && self.focus.is_none_or(|id| id == submission.id.as_str())
        });
        let owned = attempts.into_iter();
        (owned.map(|(submission, judgement)| (submission.clone(), judgement.cloned()))).collect()
    }

    /// Each refers only to what the caller can see.
    pub fn clarifications(&self) -> Vec<Clarification> {
        let (state, contest) = (self.state, self.contest);
        let is_shown = |it: &Clarification| {
            let party = it.from_team.as_ref().or(it.to_team.as_ref());
            it.contest == contest.id
                && party.is_none_or(|team| state.entry(&contest.id, team).is_some())
                && match self.sight {
                    Sight::Judge => true,
                    Sight::Team(team) => it.reaches(Some(team)),
                    Sight::Spectator => false,
                }
        };
        let shown = state.clarifications.values().filter(|it| is_shown(it));
        let trimmed = shown.map(|whole| {
            let mut it = match self.sight {
                Sight::Judge => Clarification::clone(whole),
                _ => clarification_for_teams(state, whole, self.now),
            };
            it.problem.take_if(|id| contest.problem(id).is_none());
            let question = |number: &u64| state.clarifications.get(number);
            (it.reply_to).take_if(|number| question(number).is_none_or(|it| !is_shown(it)));
            it
        });
        trimmed.collect()
    }
}

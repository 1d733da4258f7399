//! Who may see what. Screens, sockets, the Contest API and exports all ask here.

use std::collections::HashSet;
use std::sync::Arc;

use podium_rules::board::Rules;
use podium_rules::{ContestId, Moment, Span, SubmissionId, TeamId, Verdict};

use crate::{
    BoardAccess, BoardKind, Clarification, Code, Contest, Judgement, Refusal, Results, State,
    Submission, Team, TeamClock,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewer<'a> {
    /// Anyone who is not signed in.
    Public,
    Team(&'a TeamId),
    /// Staff deliver balloons. They see no more of the results than the public board shows.
    Staff,
    /// A judge or an admin.
    Judge,
}

impl State {
    /// The copy of a message that teams get: without the judge's name, and without the problem
    /// before the start.
    pub fn clarification_for_teams(
        &self,
        clarification: &Clarification,
        now: Moment,
    ) -> Clarification {
        let contest = self.contests.get(&clarification.contest);
        let has_started = contest.is_some_and(|it| it.has_started(now));
        Clarification {
            handler: None,
            problem: clarification.problem.clone().filter(|_| has_started),
            ..clarification.clone()
        }
    }
}

impl<'a> Viewer<'a> {
    pub fn is_judge(self) -> bool {
        self == Self::Judge
    }

    /// The viewer's team, if that team is in this contest.
    pub fn team_in(self, state: &State, contest: &ContestId) -> Option<&'a TeamId> {
        match self {
            Self::Team(team) => state.participation(contest, team).and(Some(team)),
            _ => None,
        }
    }

    /// Whether the viewer is staff, a judge, or a team in this contest.
    pub fn takes_part(self, state: &State, contest: &ContestId) -> bool {
        matches!(self, Self::Staff | Self::Judge) || self.team_in(state, contest).is_some()
    }

    /// Whether the viewer sees only what the public board shows of this contest.
    pub fn is_spectator(self, state: &State, contest: &ContestId) -> bool {
        !self.is_judge() && self.team_in(state, contest).is_none()
    }

    /// A team's own clock, or else the contest's.
    pub fn clock<'c>(self, state: &State, contest: &'c Contest) -> TeamClock<'c> {
        match self.team_in(state, &contest.id) {
            Some(team) => state.clock(contest, team),
            None => contest.clock(Span::ZERO),
        }
    }

    pub fn sees_contest(self, state: &State, contest: &Contest) -> bool {
        let settings = &contest.settings;
        settings.is_open
            || settings.board == BoardAccess::Public
            || self.takes_part(state, &contest.id)
    }

    /// Looks up a contest. A contest that the viewer may not see is reported as not found.
    pub fn contest<'s>(
        self,
        state: &'s State,
        id: &ContestId,
    ) -> Result<&'s Arc<Contest>, Refusal> {
        let contest = state.contests.get(id);
        let contest = contest.filter(|it| self.sees_contest(state, it));
        contest.ok_or_else(|| Refusal::not_found("contest", id))
    }

    pub fn check_takes_part(self, state: &State, id: &ContestId) -> Result<(), Refusal> {
        self.contest(state, id)?;
        self.require(
            self.takes_part(state, id),
            "Your team is not in this contest.",
        )
    }

    /// Where teams have their own time, a board would tell those who wait about the problems. Until
    /// the contest is over, it is then only for the jury and for teams that have begun.
    pub fn check_reads_board(
        self,
        state: &State,
        id: &ContestId,
        kind: BoardKind,
        now: Moment,
    ) -> Result<(), Refusal> {
        self.check_is_board_audience(state, id, kind)?;
        let contest = state.contest(id)?;
        let is_trusted = matches!(self, Self::Staff | Self::Judge);
        if is_trusted || !state.awaits_starts(contest, now) || self.has_begun(state, contest, now) {
            return Ok(());
        }
        let message = "The scoreboard is shown once the contest has ended for everyone.";
        Err(Refusal::new(Code::NotOpen, message))
    }

    pub fn reads_public_board(self, state: &State, id: &ContestId, now: Moment) -> bool {
        self.check_reads_board(state, id, BoardKind::Public, now)
            .is_ok()
    }

    /// Whether the viewer is a team of the contest that may know its problems.
    pub fn has_begun(self, state: &State, contest: &Contest, now: Moment) -> bool {
        let team = self.team_in(state, &contest.id);
        team.is_some_and(|team| state.has_begun(contest, team, now))
    }

    /// Goes by the contest's setting alone.
    pub(crate) fn check_is_board_audience(
        self,
        state: &State,
        id: &ContestId,
        kind: BoardKind,
    ) -> Result<(), Refusal> {
        let sees = match (kind, self.contest(state, id)?.settings.board) {
            (BoardKind::Jury, _) | (_, BoardAccess::Jury) => self.is_judge(),
            (_, BoardAccess::Teams) => self.takes_part(state, id),
            (_, BoardAccess::Public) => true,
        };
        self.require(sees, "This scoreboard is not shown to you.")
    }

    /// Judges see a contest's problems at any time. The contest's teams see them from their start on.
    pub fn check_sees_problems(
        self,
        state: &State,
        id: &ContestId,
        now: Moment,
    ) -> Result<(), Refusal> {
        if self.is_judge() {
            return state.contest(id).map(drop);
        }
        let Self::Team(team) = self else {
            return Err(self.refusal("Problems are for teams and judges."));
        };
        self.check_takes_part(state, id)?;
        state.check_has_begun(state.contest(id)?, team, now)
    }

    /// Whether the viewer may know the list of problems, from the statements or from the board.
    pub fn knows_problems(self, state: &State, contest: &Contest, now: Moment) -> bool {
        self.check_sees_problems(state, &contest.id, now).is_ok()
            || (contest.has_started(now) && self.reads_public_board(state, &contest.id, now))
    }

    /// The contest's teams that the viewer may see.
    pub fn teams<'s>(self, results: &Results<'s>) -> Vec<&'s Arc<Team>> {
        let (state, id) = (results.state, &results.contest.id);
        let sees_board = self
            .check_is_board_audience(state, id, BoardKind::Public)
            .is_ok();
        let known = state.participations(id).map(|it| &it.team).filter(|team| {
            self.is_judge()
                || self == Viewer::Team(team)
                || (sees_board && results.lists_publicly(team))
        });
        known.filter_map(|team| results.team(team)).collect()
    }

    /// Whether the viewer may see a submission's details. A team sees its own submissions from its
    /// start on, and a jury trial only once a judge has admitted it.
    pub fn sees_submission(self, state: &State, submission: &Submission, now: Moment) -> bool {
        let is_secret = |contest: &Arc<Contest>| {
            (submission.is_trial && !submission.is_admitted)
                || !state.has_begun(contest, &submission.team, now)
        };
        self.is_judge()
            || (self == Viewer::Team(&submission.team)
                && !state
                    .contests
                    .get(&submission.contest)
                    .is_none_or(is_secret))
    }

    /// Looks up a submission. A submission that the viewer may not see is reported as not found.
    pub fn submission<'s>(
        self,
        state: &'s State,
        id: &SubmissionId,
        now: Moment,
    ) -> Result<&'s Arc<Submission>, Refusal> {
        let found = state.submission(id).ok();
        let found = found.filter(|it| self.sees_submission(state, it, now));
        found.ok_or_else(|| Refusal::not_found("submission", id))
    }

    /// The contest's submissions whose details the viewer may see, in order of arrival.
    pub fn submissions<'s>(
        self,
        state: &'s State,
        contest: &ContestId,
        now: Moment,
    ) -> Vec<&'s Arc<Submission>> {
        let is_seen =
            |it: &&Arc<Submission>| it.contest == *contest && self.sees_submission(state, it, now);
        match self {
            Self::Team(team) => state.submissions_of(team).filter(is_seen).collect(),
            _ => state.submissions.values().filter(is_seen).collect(),
        }
    }

    /// The current judgement of a submission whose details the viewer may see, unless the feedback
    /// level withholds it. A compile error is never withheld.
    pub fn judgement<'s>(
        self,
        state: &'s State,
        submission: &Submission,
    ) -> Option<&'s Arc<Judgement>> {
        let contest = state.contests.get(&submission.contest)?;
        let judgement = state.judgement_of(submission);
        judgement.filter(|it| self.is_judge() || contest.tells_team(submission, it.outcome.verdict))
    }

    /// Whether the viewer reads the marks of a submission that it may see. They are withheld with
    /// the verdict, and also from a compile error, whose points would tell as much.
    pub fn sees_marks(self, contest: &Contest, submission: &Submission) -> bool {
        self.is_judge() || !contest.withholds(submission)
    }

    /// The last run of a submission, if the viewer may see that run's tests.
    pub fn run_with_tests<'s>(
        self,
        state: &'s State,
        id: &SubmissionId,
        now: Moment,
    ) -> Result<&'s Arc<Judgement>, Refusal> {
        let submission = self.submission(state, id, now)?;
        let after_end = state.after_end(state.contest(&submission.contest)?, now);
        self.require(
            self.is_judge() || after_end.shows_tests,
            "The jury does not show the tests now.",
        )?;
        let run = state.last_run_judgement(submission);
        run.ok_or_else(|| Refusal::not_found("run of submission", id))
    }

    /// The attempts that the public board shows to the viewer, in order of time, each with the
    /// judgement that the board uses. Empty under IOI rules, since an IOI board does not show the
    /// score of each attempt.
    pub fn public_attempts<'s>(
        self,
        results: &Results<'s>,
        now: Moment,
    ) -> Vec<(&'s Arc<Submission>, Option<&'s Arc<Judgement>>)> {
        let contest = &results.contest;
        if !matches!(contest.settings.rules, Rules::Icpc(_))
            || !contest.has_started(now)
            || !self.reads_public_board(results.state, &contest.id, now)
        {
            return Vec::new();
        }
        let counted = results
            .submissions()
            .filter(|it| results.counts_publicly(it));
        let mut attempts: Vec<_> = counted
            .map(|it| (it, results.public_judgement(it)))
            .collect();
        attempts.sort_by_key(|(submission, _)| submission.at);
        let mut solved = HashSet::new();
        attempts.retain(|&(submission, judgement)| {
            let cell = (&submission.team, &submission.problem);
            match judgement.is_some_and(|it| it.outcome.verdict == Verdict::Accepted) {
                true => solved.insert(cell),
                false => !solved.contains(&cell),
            }
        });
        attempts
    }

    /// Whether the message is addressed to the viewer. [`Self::clarification`] says from when on.
    pub fn reads(self, state: &State, clarification: &Clarification) -> bool {
        let team = self.team_in(state, &clarification.contest);
        let team = team.and_then(|id| state.teams.get(id));
        self.is_judge() || team.is_some_and(|team| clarification.reaches(Some(team)))
    }

    /// The viewer's copy of a message, if the viewer may read it. Once the contest has started, what
    /// the jury writes may tell of the problems. A team that has not begun then gets only messages
    /// that are for it alone and about no problem.
    pub fn clarification(
        self,
        state: &State,
        clarification: &Clarification,
        now: Moment,
    ) -> Option<Clarification> {
        if self.is_judge() {
            return Some(clarification.clone());
        }
        let contest = state.contests.get(&clarification.contest);
        let contest = contest.filter(|_| self.reads(state, clarification))?;
        let mut copy = state.clarification_for_teams(clarification, now);
        if self.has_begun(state, contest, now) {
            return Some(copy);
        }
        let is_harmless = !contest.has_started(copy.at)
            || copy.from_team.is_some()
            || (copy.to_team.is_some() && copy.problem.is_none());
        copy.problem = None;
        is_harmless.then_some(copy)
    }

    /// Asks an anonymous viewer to sign in, and refuses any other viewer with `message`.
    pub fn refusal(self, message: &str) -> Refusal {
        match self {
            Self::Public => Refusal::new(Code::Unauthenticated, "Sign in first."),
            _ => Refusal::forbidden(message),
        }
    }

    fn require(self, holds: bool, message: &str) -> Result<(), Refusal> {
        holds.then_some(()).ok_or_else(|| self.refusal(message))
    }
}

//! Builds the input from which `podium_rules` ranks a contest.

use std::collections::HashSet;
use std::sync::Arc;

use podium_rules::board::{Attempt, Column, Entrant, Ranking, Rules, Standings, TimeFrom};
use podium_rules::{Span, TeamId};

use crate::{Contest, Eligibility, Judgement, State, Submission, Team, TeamClock};

impl State {
    pub fn eligibility(&self, contest: &Contest, submission: &Submission) -> Eligibility {
        let is_late = || {
            // Few submissions are past the contest's own end, and only those need their team's
            // clock, unless teams have their own time.
            let is_over = |clock: TeamClock| clock.overtime(submission.at) >= Span::ZERO;
            (contest.settings.own_time.is_some() || is_over(contest.clock(Span::ZERO)))
                && is_over(self.clock(contest, &submission.team))
        };
        if submission.ignored.is_some() {
            Eligibility::Ignored
        } else if submission.is_admitted {
            Eligibility::Official
        } else if submission.is_practice {
            Eligibility::Practice
        } else if is_late() {
            Eligibility::Late
        } else {
            Eligibility::Official
        }
    }

    pub fn standings<'a>(&'a self, contest: &'a Contest) -> Standings<'a> {
        self.standings_with(contest, |it| self.judgement_of(it).map(AsRef::as_ref))
    }

    /// The standings if each submission had the judgement that `judgement_of` gives it.
    pub fn standings_with<'a>(
        &'a self,
        contest: &'a Contest,
        judgement_of: impl Fn(&'a Submission) -> Option<&'a Judgement>,
    ) -> Standings<'a> {
        let (teams, submissions) = (self.teams_by_name(), self.submissions_in(&contest.id));
        self.standings_among(contest, teams, submissions, judgement_of)
    }

    /// The standings of one team by itself.
    pub fn standings_of<'a>(&'a self, contest: &'a Contest, team: &TeamId) -> Standings<'a> {
        let own = self
            .submissions_of(team)
            .filter(|it| it.contest == contest.id);
        let judgement_of = |it| self.judgement_of(it).map(AsRef::as_ref);
        self.standings_among(contest, self.teams.get(team), own, judgement_of)
    }

    /// The teams whose own results have changed since `revision`, a value of `results_revision`.
    /// `None` if a change since then can affect every team.
    pub fn teams_changed_since(&self, revision: u64) -> Option<HashSet<&TeamId>> {
        if revision == self.results_revision {
            return Some(HashSet::new());
        }
        let changed = self.last_own_changes.iter().filter(|it| *it.1 > revision);
        (self.last_general_change <= revision).then(|| changed.map(|it| it.0).collect())
    }

    pub(crate) fn standings_among<'a>(
        &'a self,
        contest: &'a Contest,
        teams: impl IntoIterator<Item = &'a Arc<Team>>,
        submissions: impl Iterator<Item = &'a Arc<Submission>>,
        judgement_of: impl Fn(&'a Submission) -> Option<&'a Judgement>,
    ) -> Standings<'a> {
        let is_absent = |team: &Team| self.is_absent(&contest.id, &team.id);
        let mut teams = Vec::from_iter(teams);
        teams.sort_by_cached_key(|it| is_absent(it));
        let teams = teams.into_iter().filter_map(|team| {
            Some(Entrant {
                id: &team.id,
                ranking: match team.ranking {
                    Ranking::Ranked if is_absent(team) => Ranking::Unranked,
                    ranking => ranking,
                },
                adjustment_minutes: self
                    .participation(&contest.id, &team.id)?
                    .adjustment_minutes,
            })
        });
        let problems = contest.problems.iter().map(|problem| Column {
            id: &problem.id,
            points: problem.settings.points,
        });
        let rules = contest.settings.rules;
        let counts_openings =
            matches!(rules, Rules::Icpc(it) if it.time_from == TimeFrom::FirstOpening);
        let official = submissions
            .filter(|submission| self.eligibility(contest, submission) == Eligibility::Official)
            .map(|submission| (&**submission, judgement_of(submission)));
        let mut counted = Vec::from_iter(official);
        self.keep_counted(contest, &mut counted);
        let attempts = counted.into_iter().map(|(submission, judgement)| {
            let aligned = |at| match contest.settings.own_time {
                Some(_) => self.clock(contest, &submission.team).aligned(at),
                None => at,
            };
            Attempt {
                team: &submission.team,
                problem: &submission.problem,
                at: aligned(submission.at),
                opened: counts_openings
                    .then(|| self.opening_for(submission).map(aligned))
                    .flatten(),
                outcome: judgement.map(|judgement| &judgement.outcome),
            }
        });
        Standings {
            rules,
            schedule: &contest.schedule,
            teams: teams.collect(),
            problems: problems.collect(),
            attempts: attempts.collect(),
        }
    }
}

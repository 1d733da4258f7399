//! Hands the records of a contest to the rules that rank it.

use podium_rules::board::{Attempt, Column, Entrant, Rules, Standings, TimeFrom};
use podium_rules::{Moment, Phase, Span, TeamId};

use crate::{Contest, Judgement, Standing, State, Submission};

impl State {
    pub fn extra_time(&self, contest: &Contest, team: &TeamId) -> Span {
        (self.entry(&contest.id, team)).map_or(Span::ZERO, |entry| entry.extra_time)
    }

    /// The phase for the team that has the most extra time.
    pub fn last_phase(&self, contest: &Contest, now: Moment) -> Phase {
        let extra = self.entries(&contest.id).map(|it| it.extra_time).max();
        contest.schedule.phase(now, extra.unwrap_or_default())
    }

    /// Whether any team is in the middle of a contest.
    pub fn is_under_way(&self, now: Moment) -> bool {
        let mut phases = (self.contests.values()).map(|contest| self.last_phase(contest, now));
        phases.any(|phase| matches!(phase, Phase::Running | Phase::Paused))
    }

    pub fn standing(&self, contest: &Contest, submission: &Submission) -> Standing {
        let time = contest.schedule.contest_time(submission.at);
        let over = time - contest.schedule.duration;
        let is_late = || over >= Span::ZERO && over >= self.extra_time(contest, &submission.team);
        if submission.ignored.is_some() {
            Standing::Ignored
        } else if submission.is_admitted {
            Standing::Official
        } else if submission.is_practice {
            Standing::Practice
        } else if is_late() {
            Standing::Late
        } else {
            Standing::Official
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
        let teams = self.teams_by_name().iter().filter_map(|team| {
            Some(Entrant {
                id: &team.id,
                ranking: team.ranking,
                adjustment_minutes: self.entry(&contest.id, &team.id)?.adjustment_minutes,
            })
        });
        let problems = contest.problems.iter().map(|problem| Column {
            id: &problem.id,
            points: problem.settings.points,
        });
        let rules = contest.settings.rules;
        let counts_openings =
            matches!(rules, Rules::Icpc(it) if it.time_from == TimeFrom::FirstOpening);
        let opened = |it: &Submission| {
            let cell = (it.contest.clone(), it.team.clone(), it.problem.clone());
            self.openings.get(&cell).copied()
        };
        let attempts = (self.submissions_in(&contest.id))
            .filter(|submission| self.standing(contest, submission) == Standing::Official)
            .map(|submission| Attempt {
                team: &submission.team,
                problem: &submission.problem,
                at: submission.at,
                opened: counts_openings.then(|| opened(submission)).flatten(),
                outcome: judgement_of(submission).map(|judgement| &judgement.outcome),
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

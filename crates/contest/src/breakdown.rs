//! How a team's score on each problem comes about: its subtasks, its marks and its submissions.

use std::sync::Arc;

use podium_rules::board::{Audience, GroupPoints, Rules, Scale, Standings, Subtask};
use podium_rules::{ProblemId, Score, TeamId, Verdict};
use serde::Serialize;
use utoipa::ToSchema;

use crate::state::listed_subtasks;
use crate::{BoardChoice, Eligibility, Results, Submission};

/// One team's result on one problem, on the contest's scale.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Breakdown {
    pub problem: ProblemId,
    /// The score before marks.
    pub tested: Score,
    /// The sum of the marks on all the team's submissions that count.
    pub marks: Score,
    /// `tested` plus `marks`, kept between zero and `max_score`.
    pub score: Score,
    pub max_score: Score,
    /// Empty under ICPC rules, and if `tested` was given as a whole.
    pub subtasks: Vec<GroupPoints>,
}

impl<'a> Results<'a> {
    /// One for each problem, as the board `choice` has it. Empty for a team that is not listed.
    pub fn breakdown(&self, team: &TeamId, choice: BoardChoice) -> Vec<Breakdown> {
        let is_frozen = choice == BoardChoice::Frozen;
        self.breakdown_of(team, |it| !(is_frozen && self.contest.is_in_freeze(it.at)))
    }

    /// The breakdown from those of the team's submissions that are `known`.
    pub fn breakdown_of(
        &self,
        team: &TeamId,
        known: impl Fn(&Submission) -> bool,
    ) -> Vec<Breakdown> {
        let (state, contest) = (self.state, &*self.contest);
        let mut own = self.counted(team);
        own.retain(|it| known(it));
        let standings = self.standings_from(team, &own);
        let marks = state.marks_among(contest, own.iter().copied());
        let tested = standings.board(Audience::Jury);
        let marked = standings.marked_board(Audience::Jury, &marks);
        let ([tested], [marked], [entrant]) = (&tested[..], &marked[..], &standings.teams[..])
        else {
            return Vec::new();
        };
        let (rules, subtasks) = (contest.settings.rules, standings.subtasks_of(entrant));
        let problems = contest
            .problems
            .iter()
            .enumerate()
            .map(|(column, problem)| {
                let own_marks = marks.iter().filter(|it| *it.problem == problem.id);
                let mut breakdown = Breakdown {
                    problem: problem.id.clone(),
                    tested: tested.cells[column].score,
                    marks: own_marks.map(|it| it.points).sum(),
                    score: marked.cells[column].score,
                    max_score: problem.settings.points.unwrap_or(Score::ONE),
                    subtasks: Vec::new(),
                };
                if let (Rules::Ioi(_), Some(version)) =
                    (rules, state.versions.get(&problem.version))
                {
                    let scoring = &version.content.scoring;
                    let scale = Scale::new(rules, problem.settings.points);
                    breakdown.max_score = scale.full(scoring.max_score());
                    breakdown.subtasks =
                        listed_subtasks(scoring, scale, &subtasks[column], breakdown.tested);
                }
                breakdown
            });
        problems.collect()
    }

    /// The team's submissions that count, in order of arrival.
    pub fn counted(&self, team: &TeamId) -> Vec<&'a Arc<Submission>> {
        let counts = |it: &&Arc<Submission>| {
            it.contest == self.contest.id
                && self.state.eligibility(&self.contest, it) == Eligibility::Official
        };
        self.state.submissions_of(team).filter(counts).collect()
    }

    /// The submissions that make the team's score on a problem, with none to spare. Of equally good
    /// ones the latest is taken, but under ICPC rules the first that was accepted.
    pub fn decisive(&self, team: &TeamId, problem: &ProblemId) -> Vec<&'a Arc<Submission>> {
        let mut kept = self.counted(team);
        kept.retain(|it| it.problem == *problem && !self.state.is_passed_over(&self.contest, it));
        if let Rules::Icpc(_) = self.contest.settings.rules {
            let verdict = |it: &Submission| self.judgement_of(it).map(|it| it.outcome.verdict);
            let accepted = kept
                .iter()
                .find(|it| verdict(it) == Some(Verdict::Accepted));
            return Vec::from_iter(accepted.or(kept.last()).copied());
        }
        let (whole, mut next) = (self.tested_result(team, &kept), 0);
        while next < kept.len() && kept.len() > 1 {
            let spare = kept.remove(next);
            if self.tested_result(team, &kept) != whole {
                kept.insert(next, spare);
                next += 1;
            }
        }
        kept
    }

    /// The score and the subtasks that `own` give the team, before marks.
    fn tested_result(&self, team: &TeamId, own: &[&'a Arc<Submission>]) -> (Score, Vec<Subtask>) {
        let standings = self.standings_from(team, own);
        let rows = standings.board(Audience::Jury);
        let subtasks = standings
            .teams
            .iter()
            .flat_map(|it| standings.subtasks_of(it));
        (
            rows.iter().map(|it| it.score).sum(),
            subtasks.flatten().collect(),
        )
    }

    fn standings_from<'s>(&'s self, team: &TeamId, own: &[&'s Arc<Submission>]) -> Standings<'s> {
        let judgement_of = |it: &Submission| self.judgement_of(it).map(AsRef::as_ref);
        let team = self.team(team).filter(|_| self.lists(team));
        self.state
            .standings_among(&self.contest, team, own.iter().copied(), judgement_of)
    }
}

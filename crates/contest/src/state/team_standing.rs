//! A team's own standing. It is computed as the jury's board is, without the verdicts that the
//! feedback level withholds, so neither the freeze nor a hidden board affects it.

use podium_rules::board::{
    Audience, GroupPoints, ProblemStanding, ProblemStatus, Rules, Scale, Subtask, TeamStanding,
};
use podium_rules::scoring::Scoring;
use podium_rules::{Score, TeamId};

use crate::{Contest, Eligibility, Feedback, Refusal, State, Submission};

impl State {
    /// The caller must have checked that the team may see the contest's problems.
    pub fn team_standing(&self, contest: &Contest, team: &TeamId) -> Result<TeamStanding, Refusal> {
        let own = || {
            let all = self.submissions_of(team);
            all.filter(|it| it.contest == contest.id && (it.is_admitted || !it.is_trial))
        };
        let known = |it: &Submission| {
            let judgement = self.judgement_of(it).map(AsRef::as_ref);
            judgement.filter(|judgement| contest.tells_team(it, judgement.outcome.verdict))
        };
        let standings = self.standings_among(contest, self.teams.get(team), own(), known);
        let marks = self.marks_among(contest, own().filter(|it| !contest.withholds(it)));
        let rows = standings.marked_board(Audience::Jury, &marks);
        let (Some(row), Some(entrant)) = (rows.first(), standings.teams.first()) else {
            return Err(Refusal::not_found("team", team));
        };
        let rules = contest.settings.rules;
        let shows_groups = matches!(
            contest.settings.feedback,
            Feedback::Groups | Feedback::Tests
        );
        let mut problems = Vec::new();
        let unmarked = standings
            .board(Audience::Jury)
            .into_iter()
            .flat_map(|it| it.cells);
        let cells = row.cells.iter().zip(unmarked.map(|it| it.score));
        let results = cells.zip(standings.subtasks_of(entrant));
        for (problem, ((cell, tested), counted)) in contest.problems.iter().zip(results) {
            let scoring = &self.problem(&contest.id, &problem.id)?.1.content.scoring;
            let points = problem.settings.points;
            let scale = Scale::new(rules, points);
            let (attempts, uncounted): (Vec<_>, Vec<_>) = own()
                .filter(|it| it.problem == problem.id)
                .partition(|it| self.eligibility(contest, it) == Eligibility::Official);
            problems.push(ProblemStanding {
                problem: problem.id.clone(),
                status: ProblemStatus::of(cell, !attempts.is_empty()),
                judged: cell.judged,
                pending: cell.pending,
                uncounted: uncounted.len(),
                score: cell.score,
                marks: cell.score - tested,
                max_score: match rules {
                    Rules::Icpc(_) => points.unwrap_or(Score::ONE),
                    Rules::Ioi(_) => scale.full(scoring.max_score()),
                },
                subtasks: match rules {
                    Rules::Ioi(_) if shows_groups => {
                        listed_subtasks(scoring, scale, &counted, tested)
                    }
                    _ => Vec::new(),
                },
            });
        }
        Ok(TeamStanding {
            score: row.score,
            max_score: problems.iter().map(|it| it.max_score).sum(),
            solved: row.solved,
            problems,
        })
    }
}

/// The problem's subtasks, with the points that count in each. Empty if `score` does not come from
/// them: it was given as a whole, or on a version with other subtasks.
pub(crate) fn listed_subtasks(
    scoring: &Scoring,
    scale: Scale,
    counted: &[Subtask],
    score: Score,
) -> Vec<GroupPoints> {
    let subtasks = scoring.subtasks().map(|group| {
        let earned = counted.iter().find(|it| it.name == group.name);
        Some(GroupPoints {
            name: group.name.clone(),
            score: earned
                .map(|it| it.score)
                .or((score == Score::ZERO).then_some(score))?,
            max_score: scale.apply(group.points, scoring.max_score()),
        })
    });
    subtasks.collect::<Option<_>>().unwrap_or_default()
}

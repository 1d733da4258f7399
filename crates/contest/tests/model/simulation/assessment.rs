//! Marks, appeals and the combined ranking: their steps, their model and their checks.

use std::collections::BTreeMap;

use podium_rules::board::{IoiRules, Rules};
use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::board::{FULL, POINT, round_once};
use super::checks::{CheckResult, Transition, expect_equal};
use super::contest::ModelProblem;
use super::model::{Model, ModelSubmission};
use super::system::{AssessmentStep, Board, BoardCell, Step};

#[derive(Clone, Default)]
pub struct ModelAssessment {
    /// The points of each mark and what they were out of, until it is withdrawn.
    pub marks: Vec<Option<(i64, i64)>>,
    /// Whether each appeal has an answer.
    pub appeals: Vec<bool>,
}

impl ModelAssessment {
    fn is_appealed(&self) -> bool {
        self.appeals.contains(&false)
    }

    fn points(&self) -> impl Iterator<Item = (i64, i64)> {
        self.marks.iter().flatten().copied().filter(|it| it.0 != 0)
    }
}

pub fn choose(model: &Model, contest: usize, random: &mut StdRng) -> Option<Step> {
    // A mark on a submission that may lose its verdict would tell nothing of a held freeze.
    let judged = model.submissions.iter().filter(|it| {
        it.contest == contest
            && it
                .judgements
                .first()
                .is_some_and(|it| !it.outcome.is_fault())
    });
    let appealed = judged.clone().find(|it| it.assessment.is_appealed());
    let submission = appealed.or(judged.choose(random))?;
    let (id, own) = (submission.id.clone(), &submission.assessment);
    let step = match random.random_range(0..20) {
        0..15 if own.is_appealed() => AssessmentStep::Answer(id, own.appeals.len()),
        0..9 => AssessmentStep::Mark(id, *[-25, -7, -1, 0, 1, 7, 25].choose(random)? * POINT),
        9..11 => AssessmentStep::Withdraw(id, random.random_range(0..=own.marks.len())),
        11..17 => AssessmentStep::Appeal(id),
        17 => AssessmentStep::Rank(None),
        _ => AssessmentStep::Rank(Some(
            [0, 1].map(|_| *[POINT, 2 * POINT, 300_000, 333_333].choose(random).unwrap()),
        )),
    };
    Some(Step::Assess(step))
}

impl Model {
    pub(super) fn take_assessment_step(&mut self, step: AssessmentStep) {
        match step {
            AssessmentStep::Mark(id, points) => {
                let out_of = self.full_points(self.submission(&id)).unwrap_or(0);
                self.submission_mut(&id)
                    .assessment
                    .marks
                    .push(Some((points, out_of)));
            }
            AssessmentStep::Withdraw(id, number) => {
                self.submission_mut(&id).assessment.marks[number - 1] = None
            }
            AssessmentStep::Appeal(id) => self.submission_mut(&id).assessment.appeals.push(false),
            AssessmentStep::Answer(id, number) => {
                self.submission_mut(&id).assessment.appeals[number - 1] = true
            }
            AssessmentStep::Rank(weights) => self.weights = weights,
        }
    }

    fn submission(&self, id: &str) -> &ModelSubmission {
        self.submissions.iter().find(|it| it.id == id).unwrap()
    }

    /// `None` under ICPC rules, and for a removed problem.
    fn full_points(&self, submission: &ModelSubmission) -> Option<i64> {
        let contest_model = &self.contests[submission.contest];
        let Rules::Ioi(rules) = contest_model.settings.rules else {
            return None;
        };
        Some(round_once(
            rules,
            contest_model.problem(submission.problem)?.points,
            FULL,
        ))
    }

    /// Adds a team's marks to its cell. Returns whether the cell is solved, if they change its score.
    pub(super) fn add_marks(
        &self,
        cell: &mut BoardCell,
        (team, problem, rules): (&str, &ModelProblem, IoiRules),
        hides: impl Fn(&ModelSubmission) -> bool,
    ) -> Option<bool> {
        // Marks are hidden even where the verdict, a compile error, is not.
        let is_hidden = |it: &ModelSubmission| {
            hides(&ModelSubmission {
                judgements: Vec::new(),
                ..it.clone()
            })
        };
        let own = self.submissions.iter().filter(|it| {
            it.assessment.points().next().is_some()
                && (it.team.as_str(), it.problem) == (team, problem.serial)
                && self.counts(it)
                && !is_hidden(it)
        });
        let full = round_once(rules, problem.points, FULL);
        let unit = i128::from(POINT / 10_i64.pow(rules.decimals));
        let marks = own
            .flat_map(|it| it.assessment.points())
            .map(|(points, out_of)| {
                let (over, under) = (
                    i128::from(points.abs()) * i128::from(full),
                    i128::from(out_of) * unit,
                );
                ((2 * over + under) / (2 * under) * unit) as i64 * points.signum()
            });
        let tested = cell.score;
        cell.score = (tested + marks.reduce(|a, b| a + b)?).clamp(0, full);
        cell.judged = cell.judged.max(1);
        (cell.score != tested).then_some(cell.score == full)
    }

    fn takes_appeal(&self, submission: &ModelSubmission) -> bool {
        let contest_model = &self.contests[submission.contest];
        let own = &submission.assessment;
        contest_model.is_over(self.now)
            && !contest_model.is_final
            && (contest_model.is_thawed || !contest_model.settings.hides_feedback)
            && (submission.is_admitted || !submission.is_trial)
            && !own.is_appealed()
            && own.appeals.len() < 3
    }
}

impl Transition<'_> {
    pub(super) fn assessments(&self) -> CheckResult {
        let (before, (after, seen)) = (self.before.0, self.after);
        if let Step::Assess(AssessmentStep::Appeal(id)) = self.step {
            let is_due = before.takes_appeal(before.submission(id));
            expect_equal(1, "an appeal is taken", self.is_taken, is_due)?;
        }
        for submission in &after.submissions {
            let (contest_model, own) =
                (&after.contests[submission.contest], &submission.assessment);
            let is_sealed_open = contest_model.is_final && own.is_appealed();
            expect_equal(
                2,
                "final results have an open appeal",
                is_sealed_open,
                false,
            )?;
            let is_icpc = matches!(contest_model.settings.rules, Rules::Icpc(_));
            let is_lost = is_icpc && own.points().next().is_some();
            expect_equal(6, "ICPC rules drop a mark's points", is_lost, false)?;
        }
        let expected = |boards: [&Board; 2]| after.weights.map(|it| weighted_scores(boards, it));
        let jury = expected([&seen[0].jury_board, &seen[1].jury_board]);
        let public = expected([&seen[0].public_board, &seen[1].public_board]);
        expect_equal(
            6,
            "the jury's combined ranking",
            &seen[0].rankings[0],
            &jury,
        )?;
        expect_equal(
            1,
            "the public's combined ranking",
            &seen[0].rankings[1],
            &public,
        )
    }
}

fn weighted_scores(boards: [&Board; 2], weights: [i64; 2]) -> BTreeMap<String, i64> {
    let mut sums: BTreeMap<&String, i128> = BTreeMap::new();
    for (board, weight) in boards.into_iter().zip(weights) {
        for (team, (totals, _)) in board {
            *sums.entry(team).or_default() += i128::from(totals.score) * i128::from(weight);
        }
    }
    let rounded = |sum: i128| ((sum + i128::from(POINT / 2)) / i128::from(POINT)) as i64;
    sums.into_iter()
        .map(|(team, sum)| (team.clone(), rounded(sum)))
        .collect()
}

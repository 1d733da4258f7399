//! A judge's rulings on one submission: ignoring, admitting, claiming and overriding.

use std::sync::Arc;

use podium_problem_core::Problem;
use podium_rules::board::{Outcome, Subtask};
use podium_rules::{Score, SubmissionId, Verdict};

use super::{DecisionBuilder, MAX_REASON_CHARS, next_number, require};
use crate::{Change, Judgement, Override, Refusal, Submission, check_text};

impl DecisionBuilder<'_> {
    pub(super) fn ignore(
        &mut self,
        id: &SubmissionId,
        reason: Option<String>,
    ) -> Result<(), Refusal> {
        let submission = self.state.submission(id)?;
        let subject = self.describe(submission);
        match &reason {
            Some(reason) => {
                check_text("The reason", reason, MAX_REASON_CHARS)?;
                self.audit("submission.ignore", format!("{subject}: {reason}"));
            }
            None => self.audit("submission.count", subject),
        }
        self.edit_submission(submission, |it| it.ignored = reason);
        Ok(())
    }

    pub(super) fn admit(&mut self, id: &SubmissionId, is_admitted: bool) -> Result<(), Refusal> {
        let submission = self.state.submission(id)?;
        let action = if is_admitted {
            "submission.admit"
        } else {
            "submission.exclude"
        };
        self.audit(action, self.describe(submission));
        self.edit_submission(submission, |it| it.is_admitted = is_admitted);
        Ok(())
    }

    pub(super) fn claim_submission(
        &mut self,
        id: &SubmissionId,
        is_claimed: bool,
    ) -> Result<(), Refusal> {
        let handler = is_claimed.then(|| self.by.to_owned());
        self.edit_submission(self.state.submission(id)?, |it| it.handler = handler);
        Ok(())
    }

    pub(super) fn override_verdict(
        &mut self,
        id: &SubmissionId,
        ruling: Override,
    ) -> Result<(), Refusal> {
        check_text("The reason", &ruling.reason, MAX_REASON_CHARS)?;
        require(
            !ruling.verdict.is_host_fault(),
            "JE and VE cannot be given by hand.",
        )?;
        let state = self.state;
        let submission = state.submission(id)?;
        let version = state.problem(&submission.contest, &submission.problem)?.1;
        let current = state.judgement_of(submission).filter(|it| it.is_verdict());
        let judgement = Arc::new(Judgement {
            number: next_number(&state.judgements),
            submission: submission.number,
            version: version.number,
            rejudge: None,
            outcome: ruling.outcome(&version.content, current.map(|it| &it.outcome))?,
            time_ms: 0,
            memory_kib: 0,
            runners: Vec::new(),
            started: self.now,
            ended: self.now,
            flag: None,
            is_borderline: false,
            overridden: Some(format!("{}: {}", self.by, ruling.reason)),
        });
        self.put(Change::Judgement(judgement.clone()));
        let subject = self.describe(submission);
        self.audit(
            "submission.override",
            format!("{subject} is {}: {}", ruling.verdict, ruling.reason),
        );
        match state.jobs.get(&submission.number) {
            Some(job) => self.end_job(job, Some(&judgement)),
            None => Ok(()),
        }
    }

    pub(super) fn edit_submission(
        &mut self,
        submission: &Submission,
        edit: impl FnOnce(&mut Submission),
    ) {
        let mut submission = submission.clone();
        edit(&mut submission);
        self.put(Change::Submission(submission.into()));
    }
}

impl Override {
    fn outcome(&self, problem: &Problem, current: Option<&Outcome>) -> Result<Outcome, Refusal> {
        let max_score = problem.max_score();
        let counted = problem.scoring.groups.iter().filter(|it| !it.is_ignored);
        let full: Vec<Subtask> = counted
            .map(|it| Subtask::new(&it.name, it.points))
            .collect();
        let mut subtasks = current.map(|it| it.subtasks.clone()).unwrap_or_default();
        let score = if self.subtasks.is_empty() {
            self.score.unwrap_or(match self.verdict {
                Verdict::Accepted => max_score,
                Verdict::PartiallyAccepted => {
                    current.map_or(Score::ZERO, |it| it.score.min(max_score))
                }
                _ => Score::ZERO,
            })
        } else {
            subtasks = self.with_named_points(&full, &subtasks)?;
            let sum = subtasks.iter().map(|it| it.score).sum();
            require(
                self.score.is_none_or(|score| score == sum),
                &format!("The subtasks' points add up to {sum}, which is not the score."),
            )?;
            sum
        };
        require(
            (Score::ZERO..=max_score).contains(&score),
            &format!("The score must be from 0 to {max_score}."),
        )?;
        let outcome = Outcome {
            verdict: self.verdict,
            score,
            max_score,
            subtasks: if score == max_score {
                full
            } else {
                lowered_to(score, subtasks)
            },
        };
        Ok(outcome.with_splits_of(current))
    }

    /// All subtasks of the problem, each with the points that this override names, or else with its
    /// `previous` points.
    fn with_named_points(
        &self,
        full: &[Subtask],
        previous: &[Subtask],
    ) -> Result<Vec<Subtask>, Refusal> {
        let points = |among: &[Subtask], name: &str| {
            among.iter().rfind(|it| it.name == name).map(|it| it.score)
        };
        for Subtask { name, score, .. } in &self.subtasks {
            let max = points(full, name)
                .ok_or_else(|| Refusal::invalid(Refusal::not_found("subtask", name)))?;
            require(
                (Score::ZERO..=max).contains(score),
                &format!("The points of subtask \"{name}\" must be from 0 to {max}."),
            )?;
        }
        let subtasks = full.iter().map(|it| {
            let score = points(&self.subtasks, &it.name).or(points(previous, &it.name));
            Subtask::new(&it.name, score.unwrap_or_default().min(it.score))
        });
        Ok(subtasks.collect())
    }
}

/// If the subtasks add up to more than `score`, lowers them in proportion until they add up to
/// `score`.
fn lowered_to(score: Score, mut subtasks: Vec<Subtask>) -> Vec<Subtask> {
    let (mut old_left, mut new_left): (Score, _) =
        (subtasks.iter().map(|it| it.score).sum(), score);
    if old_left > score {
        for subtask in &mut subtasks {
            let lowered = new_left.share(subtask.score, old_left);
            (old_left, new_left) = (old_left - subtask.score, new_left - lowered);
            subtask.score = lowered;
        }
    }
    subtasks
}

//! Scores on the contest's scale. Judgements are stored on their package's own scale, and
//! everything that people read or type is converted here.

use podium_rules::Score;
use podium_rules::board::{GroupPoints, Points, Scale};

use crate::{Contest, Judgement, Override, Refusal, State, Submission};

impl Contest {
    /// The scale of a submission's problem. A removed problem has its package's scale.
    pub fn scale_for(&self, submission: &Submission) -> Scale {
        let problem = self.problem(&submission.problem);
        Scale::new(
            self.settings.rules,
            problem.and_then(|it| it.settings.points),
        )
    }
}

impl State {
    fn scale_of(&self, judgement: &Judgement) -> Option<Scale> {
        let submission = self.submissions.get(&judgement.submission)?;
        Some(
            self.contests
                .get(&submission.contest)?
                .scale_for(submission),
        )
    }

    /// What the judgement scores by itself.
    pub fn points_of(&self, judgement: &Judgement) -> Points {
        let outcome = &judgement.outcome;
        let unscaled = Points {
            score: outcome.score,
            max_score: outcome.max_score,
        };
        self.scale_of(judgement)
            .map_or(unscaled, |it| it.points(outcome))
    }

    /// Every subtask of the judgement's version of the problem, with the points that it got.
    pub fn subtask_points_of(&self, judgement: &Judgement) -> Vec<GroupPoints> {
        let (outcome, version) = (&judgement.outcome, self.versions.get(&judgement.version));
        let Some((scale, version)) = self.scale_of(judgement).zip(version) else {
            return Vec::new();
        };
        let subtasks = version.content.scoring.subtasks().map(|group| {
            let earned = outcome.subtasks.iter().find(|it| it.name == group.name);
            GroupPoints {
                name: group.name.clone(),
                score: scale.apply(earned.map_or(Score::ZERO, |it| it.score), outcome.max_score),
                max_score: scale.apply(group.points, outcome.max_score),
            }
        });
        subtasks.collect()
    }

    /// Converts an override whose points are on the contest's scale to the package's.
    pub fn unscale(
        &self,
        submission: &Submission,
        mut ruling: Override,
    ) -> Result<Override, Refusal> {
        let scale = self.contest(&submission.contest)?.scale_for(submission);
        let content = &self
            .problem(&submission.contest, &submission.problem)?
            .1
            .content;
        let max_score = content.max_score();
        let invert = |what: &str, scaled: Score, most: Score| {
            let limit = scale.apply(most, max_score);
            match (Score::ZERO..=limit).contains(&scaled) {
                true => Ok(scale
                    .invert(scaled, max_score, &[Score::ZERO, most])
                    .min(most)),
                false => Err(Refusal::invalid(format!(
                    "{what} must be from 0 to {limit}."
                ))),
            }
        };
        for subtask in &mut ruling.subtasks {
            let mut groups = content.scoring.subtasks();
            if let Some(group) = groups.find(|it| it.name == subtask.name) {
                let what = format!("The points of subtask \"{}\"", group.name);
                subtask.score = invert(&what, subtask.score, group.points)?;
            }
        }
        if let Some(scaled) = ruling.score {
            if !ruling.subtasks.is_empty() {
                let message = "Give either the score or the points of subtasks, not both.";
                return Err(Refusal::invalid(message));
            }
            // The score that the judge sees is rounded, and typing it again must change nothing.
            let current = self.judgement_of(submission).map(|it| &it.outcome);
            let same =
                current.filter(|it| it.max_score == max_score && scale.points(it).score == scaled);
            let typed = invert("The score", scaled, max_score)?;
            ruling.score = Some(same.map_or(typed, |it| it.score));
        }
        Ok(ruling)
    }
}

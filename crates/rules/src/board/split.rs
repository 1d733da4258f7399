//! Subtasks that a team can answer in several submissions, because their tests take output files.
//! A part that a submission leaves out keeps the result that it had.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{IoiCounts, Outcome};
use crate::Score;

/// How a subtask's score follows from parts that can be sent separately.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = SubtaskSplit)]
pub struct Split {
    pub rule: SplitRule,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SplitRule {
    Sum,
    Min,
}

/// An output file, or tests that must be answered together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = SubtaskPart)]
pub struct Part {
    /// The test or the inner group. Empty for all the subtask's other tests.
    pub name: String,
    /// Unset if the submission left the part out.
    pub score: Option<Score>,
    pub max_score: Score,
}

/// The results that count so far. The key is a subtask's name, a part's name and the part's
/// maximum, so a result is not carried into a version that weighs its part differently.
#[derive(Default)]
pub(super) struct CountedParts<'a>(HashMap<(&'a str, &'a str, Score), Score>);

impl SplitRule {
    pub(crate) fn combine(self, scores: impl Iterator<Item = Score>) -> Score {
        match self {
            Self::Sum => scores.sum(),
            Self::Min => scores.min().unwrap_or_default(),
        }
    }
}

impl Split {
    /// The parts after a judge has changed their subtask's score from `old` to `new`.
    fn rescored(mut self, old: Score, new: Score) -> Self {
        let full = self.rule.combine(self.parts.iter().map(|it| it.max_score));
        for part in &mut self.parts {
            if new < old {
                part.score = part.score.map(|it| new.share(it, old));
            } else if new > old && new >= full {
                part.score = Some(part.max_score);
            }
        }
        self
    }
}

impl Outcome {
    /// Gives an override's subtasks the parts that they had in `previous`. The parts of a lowered
    /// subtask fall in proportion, and those of a subtask raised to its full points become full.
    pub fn with_splits_of(mut self, previous: Option<&Self>) -> Self {
        for subtask in &mut self.subtasks {
            let mut earlier = previous.iter().flat_map(|it| &it.subtasks);
            let old = earlier.find(|it| it.name == subtask.name);
            subtask.split =
                old.and_then(|old| Some(old.split.clone()?.rescored(old.score, subtask.score)));
        }
        self
    }
}

impl<'a> CountedParts<'a> {
    /// `outcome`, with the earlier results of the parts that it left out. Where the best per
    /// subtask counts, a better earlier result stands too.
    pub(super) fn complete(&mut self, counts: IoiCounts, outcome: &'a Outcome) -> Cow<'a, Outcome> {
        let mut completed = Cow::Borrowed(outcome);
        for (index, subtask) in outcome.subtasks.iter().enumerate() {
            let Some(split) = &subtask.split else {
                continue;
            };
            let mut is_carried = false;
            let scores = split.parts.iter().map(|part| {
                let key = (&*subtask.name, &*part.name, part.max_score);
                let earlier = self.0.get(&key).copied();
                let counted = match counts {
                    IoiCounts::BestPerSubtask => part.score.max(earlier),
                    IoiCounts::BestSubmission | IoiCounts::LastSubmission => part.score.or(earlier),
                };
                self.0.extend(counted.map(|score| (key, score)));
                is_carried |= counted != part.score;
                counted.unwrap_or_default()
            });
            let score = split.rule.combine(scores);
            if is_carried && score > subtask.score {
                let raised = completed.to_mut();
                raised.subtasks[index].score = score;
                let sum = raised.subtasks.iter().map(|it| it.score).sum();
                raised.score = raised.score.max(sum);
            }
        }
        completed
    }
}

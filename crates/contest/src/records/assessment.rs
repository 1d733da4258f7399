//! What people say about a judged submission: the jury's marks, and its team's appeals. Both are
//! stored in the submission, so they outlast its judgements.

use podium_rules::{Moment, Score};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Submission;

/// A judge's comment on a submission. It can add or take points, and can be about some lines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// Negative for a deduction, and zero for a plain comment.
    pub points: Score,
    /// The problem's full points when the mark was given. If they change, `points` keeps its share.
    pub out_of: Score,
    pub text: String,
    pub lines: Option<SourceLines>,
    pub by: String,
    pub at: Moment,
    /// A withdrawn mark stays in the list, so that the others keep their numbers.
    pub is_withdrawn: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SourceLines {
    /// The position among the submission's files, from 0.
    #[serde(default)]
    pub file: usize,
    /// Lines count from 1.
    pub from: u32,
    /// The last line, which is included.
    pub to: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Appeal {
    pub text: String,
    pub at: Moment,
    /// The team's score on the problem when it appealed.
    pub score: Score,
    pub answer: Option<AppealAnswer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AppealAnswer {
    pub is_upheld: bool,
    pub text: String,
    pub by: String,
    pub at: Moment,
    /// The team's score on the problem when the jury answered.
    pub score: Score,
}

/// What teams get once the last of them has finished, and their own verdicts are not withheld.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct AfterEnd {
    /// A team sees its result on every test, whatever the feedback level. Each of the other two
    /// fields implies this.
    #[schema(required)]
    pub shows_results: bool,
    /// A team also sees each test's input and answer, and what its program wrote.
    #[schema(required)]
    pub shows_tests: bool,
    /// A team can appeal its submissions until the results are final.
    #[schema(required)]
    pub takes_appeals: bool,
}

impl Submission {
    /// The marks that are not withdrawn, each with its number. Numbers count from 1.
    pub fn standing_marks(&self) -> impl Iterator<Item = (usize, &Mark)> {
        (1..).zip(&self.marks).filter(|it| !it.1.is_withdrawn)
    }

    /// Whether a mark adds or takes points.
    pub fn has_marked_points(&self) -> bool {
        self.standing_marks().any(|it| it.1.points != Score::ZERO)
    }

    /// Only the last appeal can be without an answer.
    pub fn open_appeal(&self) -> Option<&Appeal> {
        self.appeals.last().filter(|it| it.answer.is_none())
    }
}

impl std::fmt::Display for SourceLines {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.from == self.to {
            true => write!(formatter, "line {}", self.from),
            false => write!(formatter, "lines {}–{}", self.from, self.to),
        }
    }
}

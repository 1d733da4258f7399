//! What a team is told of its own results.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Cell, GroupPoints};
use crate::{ProblemId, Score};

/// A team's line on the jury's board, as far as the feedback level lets the team know it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct TeamStanding {
    pub score: Score,
    pub max_score: Score,
    pub solved: u32,
    /// In the contest's order.
    pub problems: Vec<ProblemStanding>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct ProblemStanding {
    pub problem: ProblemId,
    pub status: ProblemStatus,
    /// Judged submissions that count as tries.
    pub judged: u32,
    /// Submissions that are unjudged, or whose verdicts are withheld.
    pub pending: u32,
    /// Late, practice and ignored submissions.
    pub uncounted: usize,
    pub score: Score,
    /// The part of `score` that the jury added or took by hand.
    pub marks: Score,
    pub max_score: Score,
    /// The points that count in each subtask. Empty unless the contest has IOI rules and shows
    /// teams their groups.
    pub subtasks: Vec<GroupPoints>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ProblemStatus {
    Untried,
    Pending,
    Tried,
    Partial,
    Solved,
}

impl ProblemStatus {
    /// `has_attempts` includes compile errors, which a cell may not count.
    pub fn of(cell: &Cell, has_attempts: bool) -> Self {
        if cell.solved {
            Self::Solved
        } else if cell.pending > 0 {
            Self::Pending
        } else if cell.score > Score::ZERO {
            Self::Partial
        } else if has_attempts {
            Self::Tried
        } else {
            Self::Untried
        }
    }
}

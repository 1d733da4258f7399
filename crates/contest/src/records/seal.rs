//! A contest's final results.

use std::collections::BTreeMap;
use std::sync::Arc;

use podium_rules::{ContestId, TeamId};
use serde::{Deserialize, Serialize};

use super::{BoardChoice, BoardView, ContestProblem, Feedback, Team};

/// Final results: the three boards, and a copy of the records behind them whose originals can still
/// be edited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Seal {
    pub contest: ContestId,
    pub(crate) name: String,
    pub(crate) feedback: Feedback,
    pub(crate) problems: Vec<ContestProblem>,
    pub(crate) teams: BTreeMap<TeamId, Arc<Team>>,
    /// The number of the last submission that the results include.
    pub(crate) last_submission: u64,
    /// The number of the last judgement that the results include.
    pub(crate) last_judgement: u64,
    /// Exports give each submission's score on the contest's scale. An older seal keeps the
    /// package's scale, with which it was published.
    #[serde(default)]
    pub(crate) has_scaled_scores: bool,
    /// The spreadsheet has columns for subtasks. An older seal was published without them.
    #[serde(default)]
    pub(crate) has_subtask_columns: bool,
    pub(crate) frozen: BoardView,
    pub(crate) revealed: BoardView,
    pub(crate) jury: BoardView,
}

impl Seal {
    pub(crate) fn board(&self, choice: BoardChoice) -> &BoardView {
        match choice {
            BoardChoice::Frozen => &self.frozen,
            BoardChoice::Revealed => &self.revealed,
            BoardChoice::Jury => &self.jury,
        }
    }
}

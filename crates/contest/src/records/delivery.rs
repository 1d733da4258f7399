//! What staff take to teams: balloons and printouts.

use podium_problem_core::BlobId;
use podium_rules::{ContestId, Moment, ProblemId, TeamId};
use serde::{Deserialize, Serialize};

/// The delivery of one balloon: who has claimed it, and whether it is done.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Delivery {
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub handler: Option<String>,
    pub is_done: bool,
}

/// A text that a team asked to have printed and delivered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Printout {
    pub number: u64,
    pub contest: ContestId,
    pub team: TeamId,
    pub name: String,
    pub text: BlobId,
    pub at: Moment,
    pub handler: Option<String>,
    pub is_done: bool,
    /// When it was last sent to a printer.
    #[serde(default)]
    pub printed: Option<Moment>,
}

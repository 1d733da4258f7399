//! The settings of the two ranking rules, ICPC and IOI.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// How a contest is ranked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Rules {
    Icpc(IcpcRules),
    Ioi(IoiRules),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct IcpcRules {
    /// The cost of each rejection before a problem is solved.
    pub penalty_minutes: u32,
    pub compile_errors_cost: bool,
    pub time_from: TimeFrom,
}

/// From when the minutes of a solve are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum TimeFrom {
    ContestStart,
    FirstOpening,
    NotCounted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct IoiRules {
    pub counts: IoiCounts,
    /// Scores are rounded to this many decimals, from 0 to 6.
    pub decimals: u32,
}

/// Which of a team's submissions to a problem make its score.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum IoiCounts {
    BestPerSubtask,
    BestSubmission,
    LastSubmission,
}

impl Default for IcpcRules {
    fn default() -> Self {
        Self {
            penalty_minutes: 20,
            compile_errors_cost: false,
            time_from: TimeFrom::ContestStart,
        }
    }
}

impl Default for IoiRules {
    fn default() -> Self {
        Self {
            counts: IoiCounts::BestPerSubtask,
            decimals: 2,
        }
    }
}

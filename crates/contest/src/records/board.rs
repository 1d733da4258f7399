//! A scoreboard as it is shown, and as a seal stores it.

use podium_problem_core::BlobId;
use podium_rules::board::{Ranking, Row, Rules};
use podium_rules::{ProblemId, Score, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Contest;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BoardKind {
    /// The board without secret teams, frozen while the contest is frozen.
    #[default]
    Public,
    Jury,
}

/// One of a contest's three boards. The public sees `Frozen` until the thaw, and then `Revealed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoardChoice {
    Frozen,
    Revealed,
    /// Like `Revealed`, and with secret teams too.
    Jury,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct BoardView {
    /// The count restarts each time that the event is opened.
    pub revision: u64,
    pub rules: Rules,
    /// Empty on the public board before the start.
    pub problems: Vec<BoardProblem>,
    /// A row's `ordinal` is its team's position here.
    pub teams: Vec<BoardTeam>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct BoardProblem {
    pub id: ProblemId,
    pub label: String,
    pub name: String,
    pub color: String,
    /// The highest score that a team can get for this problem.
    pub points: Score,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct BoardTeam {
    pub id: TeamId,
    pub name: String,
    pub organization: Option<String>,
    /// The organization's logo, which is at `/api/v1/logos/{logo}`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub logo: Option<BlobId>,
    pub groups: Vec<String>,
    pub ranking: Ranking,
    /// The contest's folders were collected, and the team handed in nothing. Its row has no rank.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_absent: bool,
}

impl Contest {
    /// The board that is currently shown as `kind`.
    pub fn board_for(&self, kind: BoardKind) -> BoardChoice {
        match (kind, self.schedule.thawed) {
            (BoardKind::Jury, _) => BoardChoice::Jury,
            (BoardKind::Public, Some(_)) => BoardChoice::Revealed,
            (BoardKind::Public, None) => BoardChoice::Frozen,
        }
    }
}

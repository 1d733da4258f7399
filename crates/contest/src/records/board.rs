//! A scoreboard as it is shown, and as a seal stores it.

use podium_rules::board::{Ranking, Row, Rules};
use podium_rules::{ProblemId, Score, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Contest;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BoardKind {
    /// Without secret teams, and frozen when the contest is.
    #[default]
    Public,
    Jury,
}

/// One of a contest's three boards. The public sees the first until the thaw, and then the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoardChoice {
    Frozen,
    Revealed,
    /// With secret teams too.
    Jury,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct BoardView {
    /// It counts anew each time that the event is opened.
    pub revision: u64,
    pub rules: Rules,
    /// None are public before the start.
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
    /// The most that a cell can score.
    pub points: Score,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct BoardTeam {
    pub id: TeamId,
    pub name: String,
    pub organization: Option<String>,
    pub groups: Vec<String>,
    pub ranking: Ranking,
}

impl Contest {
    /// The board that is shown as `kind` now.
    pub fn board_for(&self, kind: BoardKind) -> BoardChoice {
        match (kind, self.schedule.thawed) {
            (BoardKind::Jury, _) => BoardChoice::Jury,
            (BoardKind::Public, Some(_)) => BoardChoice::Revealed,
            (BoardKind::Public, None) => BoardChoice::Frozen,
        }
    }
}

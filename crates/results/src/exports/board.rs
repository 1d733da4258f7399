//! The board that an export holds.

use std::collections::HashMap;
use std::sync::Arc;

use podium_contest::{BoardChoice, BoardKind, BoardView, Contest, RankingTable, Refusal, State};
use podium_rules::awards::MedalPlaces;
use podium_rules::{ContestId, Moment, TeamId};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::awards::medal_places;

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BoardSelection {
    /// As the public sees it now.
    #[default]
    Public,
    /// As the public will see it after the thaw.
    Revealed,
    /// With secret teams too.
    Jury,
}

/// A board, with the facts that an exported file states beside it.
pub struct ExportedBoard {
    pub contest: Arc<Contest>,
    pub board: BoardView,
    pub external_ids: HashMap<TeamId, String>,
    pub medal_places: MedalPlaces,
    /// Has the same rows as `board`, in the same order.
    pub table: RankingTable,
    pub choice: BoardChoice,
    pub is_frozen: bool,
    pub made: Moment,
}

impl ExportedBoard {
    pub fn new(
        state: &State,
        id: &ContestId,
        view: BoardSelection,
        now: Moment,
    ) -> Result<Self, Refusal> {
        let results = state.results(id)?;
        let choice = match view {
            BoardSelection::Public => results.contest.board_for(BoardKind::Public),
            BoardSelection::Revealed => BoardChoice::Revealed,
            BoardSelection::Jury => BoardChoice::Jury,
        };
        let board = results.board(choice, now);
        let teams = board.teams.iter().filter_map(|it| results.team(&it.id));
        let ids = teams.filter_map(|it| Some((it.id.clone(), it.external_id.clone()?)));
        Ok(Self {
            external_ids: ids.collect(),
            medal_places: medal_places(&results.contest, &board),
            table: results.table(&board, choice, now),
            choice,
            board,
            is_frozen: view == BoardSelection::Public && results.contest.is_frozen(now),
            made: results.as_of(now),
            contest: results.contest,
        })
    }
}

/// One contest's ranks and medals, among all teams and in each category.
pub fn contest_table(
    state: &State,
    id: &ContestId,
    view: BoardSelection,
    now: Moment,
) -> Result<RankingTable, Refusal> {
    Ok(ExportedBoard::new(state, id, view, now)?.table)
}

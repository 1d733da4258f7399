//! Plans the award ceremony, from the frozen board to the true one.

use podium_contest::{BoardChoice, BoardView, Refusal};
use podium_rules::ContestId;
use podium_rules::resolver::{ResolverStep, resolve};
use podium_store::Store;
use serde::Serialize;
use utoipa::ToSchema;

use crate::awards::{awards_of, medal_places};

#[derive(Serialize, ToSchema)]
pub struct Resolution {
    /// The frozen public board, even if the contest has been thawed.
    pub board: BoardView,
    pub steps: Vec<ResolverStep>,
    /// Submissions that have no verdict yet, and so stay pending to the end.
    pub unjudged: u32,
}

impl Resolution {
    pub fn new(store: &Store, contest: &ContestId) -> Result<Self, Refusal> {
        let (state, now) = (store.read(), store.now());
        let results = state.results(contest)?;
        let [board, revealed] =
            [BoardChoice::Frozen, BoardChoice::Revealed].map(|it| results.board(it, now));
        let places = medal_places(&results.contest);
        drop(state);
        let awards = awards_of(&revealed, places);
        let cells = revealed.rows.iter().flat_map(|row| &row.cells);
        Ok(Self {
            steps: resolve(board.rules, &board.rows, &revealed.rows, &awards),
            unjudged: cells.map(|cell| cell.pending).sum(),
            board,
        })
    }
}

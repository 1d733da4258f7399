use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{BoardChoice, BoardView};
use podium_rules::ContestId;
use podium_rules::resolver::{Step, resolve};
use serde::Serialize;
use utoipa::ToSchema;

use super::{awards_of, medal_places};
use crate::app::App;
use crate::auth::Judge;
use crate::error::{Reply, blocking};

#[derive(Serialize, ToSchema)]
pub struct Resolution {
    /// The public board as the freeze leaves it, even after the thaw.
    board: BoardView,
    steps: Vec<Step>,
    /// Submissions that have no verdict yet, and so stay pending to the end.
    unjudged: u32,
}

/// The award ceremony, from the frozen board to the true one. It does not thaw the public's board.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/resolver", responses((status = 200, body = Resolution)))]
pub async fn resolver(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Resolution> {
    let resolving = blocking(move || {
        let (state, now) = (app.store.read(), app.store.now());
        let results = state.results(&id)?;
        let [board, truth] =
            [BoardChoice::Frozen, BoardChoice::Revealed].map(|it| results.board(it, now));
        let places = medal_places(&results.contest);
        drop(state);
        let cells = truth.rows.iter().flat_map(|row| &row.cells);
        Ok(Resolution {
            steps: resolve(
                board.rules,
                &board.rows,
                &truth.rows,
                &awards_of(&truth, places),
            ),
            unjudged: cells.map(|cell| cell.pending).sum(),
            board,
        })
    });
    Ok(Json(resolving.await?))
}

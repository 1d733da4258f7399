//! The scoreboard, and a team's own standing.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use podium_contest::{BoardKind, BoardView, Viewer};
use podium_rules::ContestId;
use podium_rules::board::TeamStanding;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::Routes;
use super::access::Contestant;
use crate::app::App;
use crate::auth::Caller;
use crate::http::error::{ApiError, Reply};
use crate::http::site::accepts_gzip;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(board))
        .routes(routes!(standing))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BoardQuery {
    #[param(inline)]
    kind: Option<BoardKind>,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/board", params(BoardQuery), responses((status = 200, body = BoardView)))]
async fn board(
    caller: Caller,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Query(query): Query<BoardQuery>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let (viewer, kind) = (caller.viewer(), query.kind.unwrap_or_default());
    if !accepts_gzip(&headers) {
        let board = app.boards.get_for(&app.store.read(), viewer, &id, kind)?;
        return Ok(Json(&board.view).into_response());
    }
    let head = [
        (header::CONTENT_TYPE, "application/json"),
        (header::CONTENT_ENCODING, "gzip"),
    ];
    Ok((head, app.boards.compressed_for(viewer, &id, kind).await?).into_response())
}

/// What counts for the caller's team on each problem, even while the board is frozen or hidden.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/standing", responses((status = 200, body = TeamStanding)))]
async fn standing(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<TeamStanding> {
    let state = app.store.read();
    Viewer::Team(&team).check_sees_problems(&state, &id, app.store.now())?;
    Ok(Json(state.team_standing(
        &state.as_shown_to_teams(state.contest(&id)?, app.store.now()),
        &team,
    )?))
}

use std::collections::HashMap;

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use podium_contest::{BoardKind, BoardView};
use podium_rules::board::Row;
use podium_rules::{ContestId, Score, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::Caller;
use crate::error::{ApiError, blocking};
use crate::http::site::accepts_gzip;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(board))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Choice {
    #[param(inline)]
    kind: Option<BoardKind>,
}

/// A team whose rank or totals would change.
#[derive(Serialize, ToSchema)]
pub struct RankChange {
    team: TeamId,
    team_name: String,
    before: Totals,
    after: Totals,
}

#[derive(PartialEq, Serialize, ToSchema)]
struct Totals {
    rank: Option<u32>,
    solved: u32,
    score: Score,
    penalty: i64,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/board", params(Choice), responses((status = 200, body = BoardView)))]
async fn board(
    caller: Caller,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Query(choice): Query<Choice>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let kind = choice.kind.unwrap_or_default();
    let board = {
        let state = app.store.read();
        caller.viewer().check_sees_board(&state, &id, kind)?;
        app.board(&state, state.contest(&id)?, kind)
    };
    let described = [
        (header::CONTENT_TYPE, "application/json"),
        (header::CONTENT_ENCODING, "gzip"),
    ];
    Ok(match accepts_gzip(&headers) {
        true => (described, blocking(move || Ok(board.compressed())).await?).into_response(),
        false => Json(&board.view).into_response(),
    })
}

pub(super) fn rank_changes(
    state: &podium_store::State,
    before: &[Row],
    after: &[Row],
) -> Vec<RankChange> {
    let totals = |row: &Row| Totals {
        rank: row.rank,
        solved: row.solved,
        score: row.score,
        penalty: row.penalty,
    };
    let before: HashMap<&TeamId, &Row> = before.iter().map(|row| (&row.team, row)).collect();
    let changes = after.iter().filter_map(|row| {
        Some(RankChange {
            team: row.team.clone(),
            team_name: state.teams.get(&row.team)?.name.clone(),
            before: totals(before.get(&row.team)?),
            after: totals(row),
        })
    });
    changes.filter(|it| it.before != it.after).collect()
}

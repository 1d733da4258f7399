//! Delivering balloons.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::BoardKind;
use podium_rules::{ContestId, ProblemId, TeamId};
use utoipa_axum::routes;

use super::access::Staff;
use super::{Handling, Routes};
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::Balloon;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(list)).routes(routes!(handle))
}

/// One balloon for each team and solved problem, in the order of the solves.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/balloons", responses((status = 200, body = Vec<Balloon>)))]
async fn list(_: Staff, State(app): State<App>, Path(id): Path<ContestId>) -> Reply<Vec<Balloon>> {
    let state = app.store.read();
    let board = app
        .boards
        .get(&state, state.contest(&id)?, BoardKind::Public);
    Ok(Json(Balloon::list(&state, &id, &board.view)?))
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}/balloons/{team}/{problem}", request_body = Handling, responses((status = 204)))]
async fn handle(
    Staff(staff): Staff,
    State(app): State<App>,
    Path((id, team, problem)): Path<(ContestId, TeamId, ProblemId)>,
    Json(handling): Json<Handling>,
) -> Done {
    let Handling {
        is_claimed,
        is_done,
    } = handling;
    app.store
        .write(&staff.name, move |it| {
            it.handle_balloon(id, team, problem, is_claimed, is_done)
        })
        .await?;
    DONE
}

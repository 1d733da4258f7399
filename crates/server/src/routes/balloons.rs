//! Delivering balloons.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::BoardKind;
use podium_rules::{ContestId, ProblemId, TeamId};
use utoipa_axum::routes;

use super::Routes;
use super::access::Staff;
use super::handling::Handling;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::Balloon;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(list)).routes(routes!(handle))
}

/// One balloon for each team and solved problem, in the order of the solves. Those that were
/// delivered for a solve that no longer stands come last.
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
    let by = staff.name.clone();
    let saving = app.store.write(&staff.name, move |it| {
        let cell = (id.clone(), team.clone(), problem.clone());
        if let Some(old) = it.state.deliveries.get(&cell) {
            handling.check(&by, old.handler.as_deref(), old.is_done)?;
        }
        it.handle_balloon(id, team, problem, handling.is_claimed, handling.is_done)
    });
    saving.await?;
    DONE
}

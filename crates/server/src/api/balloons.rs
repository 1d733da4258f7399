//! Balloons follow the public board, so none is carried for a solve that the freeze hides.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::BoardKind;
use podium_rules::{ContestId, ProblemId, TeamId};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::{Handling, Routes};
use crate::app::App;
use crate::auth::Staff;
use crate::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(list)).routes(routes!(handle))
}

#[derive(Serialize, ToSchema)]
struct Balloon {
    team: TeamId,
    team_name: String,
    location: Option<String>,
    problem: ProblemId,
    label: String,
    color: String,
    /// The contest minute of the solve.
    minute: i64,
    is_first_solve: bool,
    handler: Option<String>,
    is_done: bool,
}

/// One for each team and solved problem, in the order of the solves.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/balloons", responses((status = 200, body = Vec<Balloon>)))]
async fn list(_: Staff, State(app): State<App>, Path(id): Path<ContestId>) -> Reply<Vec<Balloon>> {
    let state = app.store.read();
    let board = app.board(&state, state.contest(&id)?, BoardKind::Public);
    let mut balloons = Vec::new();
    for row in &board.view.rows {
        let team = state.team(&row.team)?;
        for (cell, problem) in row
            .cells
            .iter()
            .zip(&board.view.problems)
            .filter(|it| it.0.solved)
        {
            let delivery = state
                .deliveries
                .get(&(id.clone(), team.id.clone(), problem.id.clone()));
            balloons.push(Balloon {
                team: team.id.clone(),
                team_name: team.name.clone(),
                location: team.location.clone(),
                problem: problem.id.clone(),
                label: problem.label.clone(),
                color: problem.color.clone(),
                minute: cell.minute.unwrap_or(0),
                is_first_solve: cell.first_to_solve,
                handler: delivery.and_then(|it| it.handler.clone()),
                is_done: delivery.is_some_and(|it| it.is_done),
            });
        }
    }
    balloons.sort_by_key(|balloon| (balloon.minute, !balloon.is_first_solve));
    Ok(Json(balloons))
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

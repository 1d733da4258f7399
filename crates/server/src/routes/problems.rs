//! A contest's list of problems.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::ProblemSettings;
use podium_rules::{ContestId, ProblemId};
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge, TeamOrJudge};
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::ProblemView;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(reorder))
        .routes(routes!(edit, remove))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems", responses((status = 200, body = Vec<ProblemView>)))]
async fn list(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<ProblemView>> {
    let (state, now) = (app.store.read(), app.store.now());
    let (viewer, offered) = (caller.viewer(), app.languages.offered());
    let has_changed = |problem: &ProblemId| app.linked_folders.has_changed(&id, problem);
    Ok(Json(ProblemView::list(
        &state,
        &id,
        viewer,
        now,
        &offered,
        has_changed,
    )?))
}

/// The labels keep their order, so a problem that moves gets another label.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/problem-order", request_body = Vec<ProblemId>, responses((status = 204)))]
async fn reorder(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(order): Json<Vec<ProblemId>>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.order_problems(&id, &order))
        .await?;
    DONE
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}/problems/{problem}", request_body = ProblemSettings, responses((status = 204)))]
async fn edit(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
    Json(settings): Json<ProblemSettings>,
) -> Done {
    app.store
        .write(&judge.name, move |it| {
            it.set_problem(&contest, &id, settings)
        })
        .await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/contests/{contest}/problems/{problem}", responses((status = 204)))]
async fn remove(
    Admin(admin): Admin,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.remove_problem(&contest, &id))
        .await?;
    DONE
}

//! A contest's list of problems.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{ProblemSettings, Refusal};
use podium_rules::{ContestId, ProblemId};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge, TeamOrJudge};
use crate::app::App;
use crate::http::based::Based;
use crate::http::error::{DONE, Done, Reply};
use crate::view::ProblemView;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(reorder))
        .routes(routes!(edit, remove))
}

/// The ids of all the contest's problems, in their new order.
#[derive(Deserialize, ToSchema)]
#[serde(
    untagged,
    expecting = "a list of problem ids, or the lists `order` and `base`"
)]
enum ProblemOrder {
    Plain(Vec<ProblemId>),
    Based {
        order: Vec<ProblemId>,
        /// The order as the caller last read it. If it has changed since, the request is refused.
        base: Vec<ProblemId>,
    },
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
#[utoipa::path(put, path = "/api/v1/contests/{contest}/problem-order", request_body = ProblemOrder, responses((status = 204)))]
async fn reorder(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<ProblemOrder>,
) -> Done {
    let writing = app.store.write(&admin.name, move |it| {
        let current = it.state.contest(&id)?.problems.iter().map(|it| &it.id);
        match request {
            ProblemOrder::Based { base, .. } if !current.eq(&base) => Err(Refusal::conflict(
                "Someone else has changed the list of problems meanwhile. Look at it again.",
            )),
            ProblemOrder::Based { order, .. } | ProblemOrder::Plain(order) => {
                it.order_problems(&id, &order)
            }
        }
    });
    writing.await?;
    DONE
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}/problems/{problem}", request_body = Based<ProblemSettings>, responses((status = 204)))]
async fn edit(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
    settings: Based<ProblemSettings>,
) -> Done {
    app.store
        .write(&judge.name, move |it| {
            settings.check(&it.state.problem(&contest, &id)?.0.settings)?;
            it.set_problem(&contest, &id, settings.value)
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

//! The contestants' collected folders. They are read by an import with `collects`.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::Refusal;
use podium_rules::ContestId;
use podium_setup::collect::{self, Assignment, Report, Summary};
use podium_store::blocking;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(collection))
        .routes(routes!(confirm_collection))
        .routes(routes!(assign_collected))
}

#[derive(Serialize, ToSchema)]
struct CollectionView {
    /// Unset until folders have been collected.
    report: Option<Report>,
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(default)]
struct CollectionConfirmation {
    /// The contestants who were collected before and are not in these folders become absent.
    is_whole: bool,
    /// Tells what would happen, and changes nothing.
    is_preview: bool,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/collection", responses((status = 200, body = CollectionView)))]
async fn collection(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<CollectionView> {
    let reporting = blocking(move || -> Result<_, Refusal> {
        let state = app.store.read().clone();
        let collection = state.collection(&state.contest(&id)?.id);
        collection
            .map(|_| Report::new(&state, &id, app.store.now()))
            .transpose()
    });
    let report = reporting.await?;
    Ok(Json(CollectionView { report }))
}

/// Grades the folders that a task has read. Dismissing the task drops them.
#[utoipa::path(post, path = "/api/v1/tasks/{number}/collection", request_body = CollectionConfirmation, responses((status = 200, body = Summary)))]
async fn confirm_collection(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(number): Path<u64>,
    Json(it): Json<CollectionConfirmation>,
) -> Reply<Summary> {
    let confirming =
        (app.tasks).confirm_collection(&admin.name, number, it.is_whole, it.is_preview);
    Ok(Json(confirming.await?))
}

/// Says what files are for and whose folders are: all of it, or nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/collection/assignments", request_body = Vec<Assignment>, responses((status = 204)))]
async fn assign_collected(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(assignments): Json<Vec<Assignment>>,
) -> Done {
    collect::assign(&app.store, &admin.name, id, assignments).await?;
    DONE
}

//! Listing, adding, editing and removing contests.

use axum::Json;
use axum::extract::{Path, State};
use podium_rules::ContestId;
use podium_setup::contest_edit::ContestEdit;
use podium_setup::event::NewContest;
use serde_json::{Value, json};
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::auth::Caller;
use crate::http::based::Based;
use crate::http::error::{DONE, Done, Reply};
use crate::view::ContestView;

/// A program that was written before these settings sends the others, and must not reset these.
const NEWER_SETTINGS: &[&str] = &[
    "awarding",
    "after_end",
    "question_categories",
    "overrides_need_password",
    "kind",
    "own_time",
    "machine_rule",
    "tokens",
    "counted",
    "max_submissions",
    "max_submissions_per_problem",
];

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, add))
        .routes(routes!(show, edit, remove))
}

/// The contests that the caller may see, oldest first.
#[utoipa::path(get, path = "/api/v1/contests", responses((status = 200, body = Vec<ContestView>)))]
async fn list(caller: Caller, State(app): State<App>) -> Json<Vec<ContestView>> {
    Json(ContestView::list(
        &app.store.read(),
        caller.viewer(),
        app.store.now(),
    ))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}", responses((status = 200, body = ContestView)))]
async fn show(
    caller: Caller,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<ContestView> {
    let state = app.store.read();
    Ok(Json(ContestView::new(
        &state,
        caller.viewer().contest(&state, &id)?,
        caller.viewer(),
        app.store.now(),
    )))
}

/// Returns the new contest's id.
#[utoipa::path(post, path = "/api/v1/contests", request_body = NewContest, responses((status = 200, body = ContestId)))]
async fn add(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(new): Json<NewContest>,
) -> Reply<ContestId> {
    Ok(Json(new.add(&app.store, &admin.name).await?))
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}", request_body = Based<ContestEdit>, responses((status = 204)))]
async fn edit(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(body): Json<Value>,
) -> Done {
    let saving = app.store.write(&admin.name, move |it| {
        let contest = it.state.contest(&id)?;
        let edit: Based<ContestEdit> =
            Based::read_keeping(body, NEWER_SETTINGS, &json!(contest.settings))?;
        let compares_lengths = edit.base.as_ref().is_some_and(|it| it.lengths.is_some());
        edit.check(&ContestEdit::of(contest, compares_lengths))?;
        edit.value.save(it, &id)
    });
    saving.await?;
    DONE
}

/// Only a contest in which no team has done anything can be removed. Its teams that are in no
/// other contest are removed with it.
#[utoipa::path(delete, path = "/api/v1/contests/{contest}", responses((status = 204)))]
async fn remove(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    app.store
        .write(&admin.name, move |it| it.remove_contest(&id))
        .await?;
    DONE
}

//! A contest's checklist and clock, and making its results final.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::Action;
use podium_rules::{ClockAction, ContestId, Schedule};
use podium_store::Occasion;
use podium_store::blocking;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::{ClockPreview, Overview};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(overview))
        .routes(routes!(act))
        .routes(routes!(preview))
        .routes(routes!(reveal))
        .routes(routes!(finalize, reopen))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/overview", responses((status = 200, body = Overview)))]
async fn overview(_: Judge, State(app): State<App>, Path(id): Path<ContestId>) -> Reply<Overview> {
    Ok(Json(Overview::new(
        &app.store.read(),
        &id,
        app.store.now(),
    )?))
}

#[derive(Deserialize, ToSchema)]
struct ClockRequest {
    #[serde(flatten)]
    action: ClockAction,
    /// The schedule that the caller saw. The action is refused if it has changed since.
    base: Option<Schedule>,
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/clock", request_body = ClockRequest, responses((status = 204)))]
async fn act(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<ClockRequest>,
) -> Done {
    let moving = app.store.write(&admin.name, move |it| {
        if let Some(base) = &request.base {
            it.state.check_clock_is(&id, base)?;
        }
        it.move_clock(&id, request.action)
    });
    moving.await?;
    DONE
}

/// What a clock action would do. The preview changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/clock/preview", request_body = ClockAction, responses((status = 200, body = ClockPreview)))]
async fn preview(
    _: Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(action): Json<ClockAction>,
) -> Reply<ClockPreview> {
    let previewing =
        blocking(move || ClockPreview::new(&app.store.read(), &id, action, app.store.now()));
    Ok(Json(previewing.await?))
}

/// Lets the freeze follow the schedule again, after an edit held the freeze in place.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/reveal", responses((status = 204)))]
async fn reveal(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    let revealing = app
        .store
        .write(&admin.name, move |it| it.perform(Action::Reveal(id)));
    revealing.await?;
    DONE
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}/final", responses((status = 204)))]
async fn finalize(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    app.backups.precede(Occasion::BeforeFinalResults).await;
    app.store
        .write(&admin.name, move |it| it.finalize(&id))
        .await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/contests/{contest}/final", responses((status = 204)))]
async fn reopen(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    app.store
        .write(&admin.name, move |it| it.reopen(&id))
        .await?;
    DONE
}

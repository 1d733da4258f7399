//! Teams' own starts, shifts and machines.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Role, SittingAction, Viewer};
use podium_rules::ContestId;
use podium_setup::sittings::Sittings;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Contestant, Judge, SignedIn};
use crate::app::App;
use crate::auth::Caller;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, arrange))
        .routes(routes!(start))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/sittings", responses((status = 200, body = Sittings)))]
async fn list(_: Judge, State(app): State<App>, Path(id): Path<ContestId>) -> Reply<Sittings> {
    Ok(Json(Sittings::of(&app.store.read(), &id, app.store.now())?))
}

/// A judge may release a team and dismiss its alerts. The other actions are for admins.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/sittings", request_body = SittingAction, responses((status = 204)))]
async fn arrange(
    Judge(judge): Judge,
    caller: Caller,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(action): Json<SittingAction>,
) -> Done {
    if !matches!(
        action,
        SittingAction::Release { .. } | SittingAction::DismissAlerts { .. }
    ) {
        caller.require(Role::Admin, "admins")?;
    }
    let action = Action::ArrangeSitting(id, action);
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}

/// Starts the caller's own clock. Doing so again changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/start", responses((status = 204)))]
async fn start(
    Contestant(team): Contestant,
    SignedIn(user, _): SignedIn,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Done {
    Viewer::Team(&team).check_takes_part(&app.store.read(), &id)?;
    let action = Action::StartOwnClock(id, team);
    app.store.write(&user.name, |it| it.perform(action)).await?;
    DONE
}

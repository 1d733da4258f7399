//! The standby, as the jury manages it.

use axum::Json;
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use podium_link::StandbyStatus;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::error::{ApiError, Reply};

/// What an admin needs in order to tell a host to carry on.
const OPEN_WHILE_FENCED: [&str; 3] = ["/api/v1/session", "/api/v1/session/seat", "/api/v1/standby"];

pub fn routes() -> Routes {
    Routes::new().routes(routes!(show_standby, act_on_standby))
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum StandbyAction {
    /// Sends everything to a machine that has asked, in place of any other standby.
    Approve {
        id: String,
    },
    Remove,
    /// Lets a host take changes again that was replaced, or may have been.
    CarryOn,
    /// Adds the submissions, messages and printouts that only the old host holds.
    BringOver,
    /// Takes leftovers off the list.
    Dismiss {
        keys: Vec<String>,
    },
}

#[utoipa::path(get, path = "/api/v1/standby", responses((status = 200, body = StandbyStatus)))]
async fn show_standby(_: Judge, State(app): State<App>) -> Json<StandbyStatus> {
    Json(app.link.standby_status())
}

#[utoipa::path(post, path = "/api/v1/standby", request_body = StandbyAction, responses((status = 200, body = StandbyStatus)))]
async fn act_on_standby(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(action): Json<StandbyAction>,
) -> Reply<StandbyStatus> {
    let (link, by) = (&app.link, &admin.name);
    match action {
        StandbyAction::Approve { id } => link.approve_standby(by, &id).await?,
        StandbyAction::Remove => link.remove_standby(by).await?,
        StandbyAction::CarryOn => link.carry_on(by).await?,
        StandbyAction::BringOver => link.bring_over(by).await?,
        StandbyAction::Dismiss { keys } => link.dismiss_leftovers(by, keys).await?,
    }
    Ok(Json(link.standby_status()))
}

/// Middleware that refuses changes on a host whose standby has taken over, or may have.
pub async fn fence(State(app): State<App>, request: Request, next: Next) -> Response {
    if !request.method().is_safe()
        && !OPEN_WHILE_FENCED.contains(&request.uri().path())
        && let Err(refusal) = app.link.check_is_host()
    {
        return ApiError(refusal).into_response();
    }
    next.run(request).await
}

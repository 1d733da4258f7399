//! Other machines that judge.

use axum::Json;
use axum::extract::{Path, State};
use podium_link::LinkStatus;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::addresses::lan_addresses;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(show, switch))
        .routes(routes!(renew_code))
        .routes(routes!(revoke))
}

#[derive(Deserialize, ToSchema)]
struct LinkSwitch {
    is_enabled: bool,
}

#[utoipa::path(get, path = "/api/v1/machines", responses((status = 200, body = LinkStatus)))]
async fn show(Judge(judge): Judge, State(app): State<App>) -> Json<LinkStatus> {
    let mut status = app.link.status(&lan_addresses());
    if !judge.is_admin() {
        status.join_codes.clear();
    }
    Json(status)
}

/// Starts or stops the broker. The reply is sent once the broker runs, or has failed to start.
#[utoipa::path(put, path = "/api/v1/machines", request_body = LinkSwitch, responses((status = 200, body = LinkStatus)))]
async fn switch(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(LinkSwitch { is_enabled }): Json<LinkSwitch>,
) -> Reply<LinkStatus> {
    app.settings.switch_link(&admin.name, is_enabled).await?;
    Ok(Json(app.link.status(&lan_addresses())))
}

/// Replaces the join code. The old code admits no more runners, and runners that have joined stay.
#[utoipa::path(post, path = "/api/v1/machines/code", responses((status = 200, body = LinkStatus)))]
async fn renew_code(Admin(admin): Admin, State(app): State<App>) -> Reply<LinkStatus> {
    app.link.renew_code(&admin.name).await?;
    Ok(Json(app.link.status(&lan_addresses())))
}

/// Removes a runner. Its work moves to other machines, and the join code changes so that the runner
/// cannot join again.
#[utoipa::path(delete, path = "/api/v1/machines/{runner}", responses((status = 204)))]
async fn revoke(Judge(judge): Judge, State(app): State<App>, Path(id): Path<String>) -> Done {
    app.link.revoke(&judge.name, id).await?;
    DONE
}

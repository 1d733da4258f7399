//! Other machines that judge.

use axum::Json;
use axum::extract::{Path, State};
use podium_link::LinkStatus;
use podium_store::Role;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Admin, Judge};
use crate::error::{DONE, Done, Reply};
use crate::{Config, lan_addresses};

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
    if judge.role != Role::Admin {
        status.join_codes.clear();
    }
    Json(status)
}

/// Starts or stops the broker. The reply comes once it runs, or has failed to start.
#[utoipa::path(put, path = "/api/v1/machines", request_body = LinkSwitch, responses((status = 200, body = LinkStatus)))]
async fn switch(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(LinkSwitch { is_enabled }): Json<LinkSwitch>,
) -> Reply<LinkStatus> {
    let mut config = Config::clone(&app.config());
    config.link.enabled = is_enabled;
    app.reconfigure(config).await?;
    let noted = app.store.write(&admin.name, move |it| {
        let action = if is_enabled { "link.on" } else { "link.off" };
        it.audit(action, "Other machines");
        Ok(())
    });
    noted.await?;
    Ok(Json(app.link.status(&lan_addresses())))
}

/// The old code admits no more machines. Those that have joined stay.
#[utoipa::path(post, path = "/api/v1/machines/code", responses((status = 200, body = LinkStatus)))]
async fn renew_code(Admin(admin): Admin, State(app): State<App>) -> Reply<LinkStatus> {
    app.link.renew_code(&admin.name).await?;
    Ok(Json(app.link.status(&lan_addresses())))
}

/// Its work moves to others. The join code changes too, so that it cannot come back.
#[utoipa::path(delete, path = "/api/v1/machines/{runner}", responses((status = 204)))]
async fn revoke(Judge(judge): Judge, State(app): State<App>, Path(id): Path<String>) -> Done {
    app.link.revoke(&judge.name, id).await?;
    DONE
}

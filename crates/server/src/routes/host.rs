//! The event as a whole: its addresses, settings, languages, backups and audit log.

use std::sync::LazyLock;

use axum::Json;
use axum::extract::{Query, State};
use podium_contest::AuditEntry;
use podium_setup::Config;
use podium_store::Occasion;
use serde::{Deserialize, Serialize};
use utoipa::openapi::OpenApi;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge, SignedIn};
use crate::app::App;
use crate::http::based::Based;
use crate::http::error::{DONE, Done, Reply};
use crate::http::listener::Peer;
use crate::maintenance::BackupStatus;
use crate::services::languages::LanguageView;

const AUDIT_PAGE: u32 = 200;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(show, rename))
        .routes(routes!(config, configure))
        .routes(routes!(back_up))
        .routes(routes!(languages))
        .routes(routes!(audit))
        .routes(routes!(document))
}

#[derive(Serialize, ToSchema)]
struct HostView {
    name: String,
    folder: String,
    /// Where contestants find the event, the best address first.
    urls: Vec<String>,
    version: &'static str,
    has_backup_folder: bool,
    backup: BackupStatus,
    canned_answers: Vec<String>,
}

#[derive(PartialEq, Serialize, Deserialize, ToSchema)]
struct EventName {
    name: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct AuditPage {
    /// Only entries with lower numbers.
    before: Option<u64>,
}

#[utoipa::path(get, path = "/api/v1/host", responses((status = 200, body = HostView)))]
async fn show(_: Judge, State(app): State<App>) -> Json<HostView> {
    let config = app.settings.current();
    Json(HostView {
        name: app.store.read().event.name.clone(),
        folder: app.store.folder().display().to_string(),
        urls: app.endpoint.urls(),
        version: env!("CARGO_PKG_VERSION"),
        has_backup_folder: config.backup_folder.is_some(),
        backup: app.health.status().backup,
        canned_answers: config.canned_answers.clone(),
    })
}

#[utoipa::path(put, path = "/api/v1/host", request_body = Based<EventName>, responses((status = 204)))]
async fn rename(Admin(admin): Admin, State(app): State<App>, edit: Based<EventName>) -> Done {
    let saving = app.store.write(&admin.name, move |it| {
        let name = it.state.event.name.clone();
        edit.check(&EventName { name })?;
        it.rename_event(&edit.value.name)
    });
    saving.await?;
    DONE
}

#[utoipa::path(get, path = "/api/v1/config", responses((status = 200, body = Config)))]
async fn config(_: Admin, State(app): State<App>) -> Json<Config> {
    Json(Config::clone(&app.settings.current()))
}

/// The backup folder, the print command, the languages and the broker can be changed only at the
/// host itself.
#[utoipa::path(put, path = "/api/v1/config", request_body = Based<Config>, responses((status = 204)))]
async fn configure(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    edit: Based<Config>,
) -> Done {
    app.settings.replace(&admin, peer, edit).await?;
    DONE
}

/// Makes a backup now, and checks every file in it.
#[utoipa::path(post, path = "/api/v1/backups", responses((status = 200, body = BackupStatus)))]
async fn back_up(_: Admin, State(app): State<App>) -> Reply<BackupStatus> {
    Ok(Json(app.backups.back_up(Occasion::OnRequest).await?))
}

/// Teams get the languages that are offered, and judges get all.
#[utoipa::path(get, path = "/api/v1/languages", responses((status = 200, body = Vec<LanguageView>)))]
async fn languages(
    SignedIn(_, caller): SignedIn,
    State(app): State<App>,
) -> Reply<Vec<LanguageView>> {
    Ok(Json(app.languages.list(caller.is_judge())?))
}

/// 200 entries, newest first.
#[utoipa::path(get, path = "/api/v1/audit", params(AuditPage), responses((status = 200, body = Vec<AuditEntry>)))]
async fn audit(
    _: Judge,
    State(app): State<App>,
    Query(page): Query<AuditPage>,
) -> Reply<Vec<AuditEntry>> {
    Ok(Json(app.store.audit_log(page.before, AUDIT_PAGE).await?))
}

/// This OpenAPI document.
#[utoipa::path(get, path = "/api/v1/openapi.json", responses((status = 200, content_type = "application/json")))]
async fn document() -> Json<&'static OpenApi> {
    static DOCUMENT: LazyLock<OpenApi> = LazyLock::new(super::openapi);
    Json(&DOCUMENT)
}

//! The event as a whole: its addresses, settings, languages, backups and audit log.

use std::sync::{Arc, LazyLock};

use axum::Json;
use axum::extract::{Query, State};
use podium_runner::{LanguageDefinition, LanguageInfo};
use podium_store::{AuditEntry, Refusal, Role};
use serde::{Deserialize, Serialize};
use utoipa::openapi::OpenApi;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::Config;
use crate::app::App;
use crate::auth::{Admin, Judge, Member};
use crate::error::{ApiError, DONE, Done, Reply};
use crate::http::listener::Peer;
use crate::live::Topic;
use crate::upkeep::backups::{self, BackupStatus};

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
    /// Where contestants find the event, the likeliest first.
    urls: Vec<String>,
    version: &'static str,
    has_backup_folder: bool,
    backup: BackupStatus,
    canned_answers: Vec<String>,
}

#[derive(Deserialize, ToSchema)]
struct EventName {
    name: String,
}

#[derive(Serialize, ToSchema)]
struct LanguageView {
    /// Teams may use it, unless a contest or a problem says otherwise.
    is_offered: bool,
    /// A regular expression that sources in this language are likely to match.
    signature: String,
    #[serde(flatten)]
    info: LanguageInfo,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct AuditPage {
    /// Only entries with lower numbers.
    before: Option<u64>,
}

#[utoipa::path(get, path = "/api/v1/host", responses((status = 200, body = HostView)))]
async fn show(_: Judge, State(app): State<App>) -> Json<HostView> {
    let config = app.config();
    Json(HostView {
        name: app.store.read().event.name.clone(),
        folder: app.store.folder().display().to_string(),
        urls: app.urls(),
        version: env!("CARGO_PKG_VERSION"),
        has_backup_folder: config.backup_folder.is_some(),
        backup: app.upkeep.findings().backup,
        canned_answers: config.canned_answers.clone(),
    })
}

#[utoipa::path(put, path = "/api/v1/host", request_body = EventName, responses((status = 204)))]
async fn rename(Admin(admin): Admin, State(app): State<App>, Json(new): Json<EventName>) -> Done {
    app.store
        .write(&admin.name, move |it| it.rename_event(&new.name))
        .await?;
    DONE
}

#[utoipa::path(get, path = "/api/v1/config", responses((status = 200, body = Config)))]
async fn config(_: Admin, State(app): State<App>) -> Json<Config> {
    Json(Config::clone(&app.config()))
}

/// The backup folder, the print command, the languages and the broker can be changed only at the
/// host itself.
#[utoipa::path(put, path = "/api/v1/config", request_body = Config, responses((status = 204)))]
async fn configure(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    Json(new): Json<Config>,
) -> Done {
    new.check()?;
    let old = app.config();
    if (&old.backup_folder, &old.print_command, &old.languages)
        != (&new.backup_folder, &new.print_command, &new.languages)
        || !old.link.runs_the_same_as(&new.link)
    {
        admin.check_is_at_host(peer)?;
    }
    if let Some(folder) = new
        .backup_folder
        .as_ref()
        .filter(|_| old.backup_folder != new.backup_folder)
        && !folder
            .canonicalize()
            .is_ok_and(|it| it.is_dir() && !it.starts_with(app.store.folder()))
    {
        let message = format!(
            "{} must be a folder that exists, outside the event's own.",
            folder.display()
        );
        return Err(Refusal::invalid(message).into());
    }
    app.reconfigure(new).await?;
    app.store
        .write(&admin.name, |it| {
            it.audit("config.edit", "config.json");
            Ok(())
        })
        .await?;
    DONE
}

impl App {
    /// Saves the settings, and puts them into effect.
    pub async fn reconfigure(&self, config: Config) -> Result<(), ApiError> {
        config.save(self.store.folder())?;
        let settings = config.grader_settings(self.slots);
        self.config.send_replace(Arc::new(config));
        self.grader
            .configure(settings)
            .await
            .map_err(ApiError::internal)?;
        self.link.configure(&self.config().link).await;
        self.hub.changed(Role::Judge, Topic::Host);
        self.hub.changed(Role::Team, Topic::Problems);
        Ok(())
    }
}

/// Makes a backup now.
#[utoipa::path(post, path = "/api/v1/backups", responses((status = 200, body = BackupStatus)))]
async fn back_up(_: Admin, State(app): State<App>) -> Reply<BackupStatus> {
    if app.config().backup_folder.is_none() {
        return Err(Refusal::conflict("Choose a folder for backups first.").into());
    }
    backups::back_up(&app).await?;
    Ok(Json(app.upkeep.findings().backup))
}

/// Teams get those that are offered, and judges all.
#[utoipa::path(get, path = "/api/v1/languages", responses((status = 200, body = Vec<LanguageView>)))]
async fn languages(Member(_, caller): Member, State(app): State<App>) -> Reply<Vec<LanguageView>> {
    let (runner, offered, versions) = (
        app.grader.runner(),
        app.offered_languages(),
        app.grader.languages(),
    );
    let definitions: Vec<LanguageDefinition> = app
        .grader
        .settings()
        .languages
        .definitions()
        .map_err(ApiError::internal)?;
    let views = definitions.into_iter().filter_map(|definition| {
        let mut info = runner.language(&definition.id)?.info();
        if !info.installed {
            info.version = versions.get(&info.id).cloned().unwrap_or_default();
        }
        Some(LanguageView {
            is_offered: offered.contains(&info.id),
            signature: definition.signature,
            info,
        })
    });
    Ok(Json(
        views
            .filter(|it| it.is_offered || caller.is_judge())
            .collect(),
    ))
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

/// This document.
#[utoipa::path(get, path = "/api/v1/openapi.json", responses((status = 200, content_type = "application/json")))]
async fn document() -> Json<&'static OpenApi> {
    static DOCUMENT: LazyLock<OpenApi> = LazyLock::new(crate::openapi);
    Json(&DOCUMENT)
}

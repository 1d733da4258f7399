//! Importing problems and whole contests, and exporting a problem.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use bytesize::ByteSize;
use podium_contest::Refusal;
use podium_results::ZIP;
use podium_rules::{ContestId, ProblemId};
use podium_setup::problems::{Choices, ImportReport};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::body::receive_file;
use crate::http::download::{attachment, file_body};
use crate::http::error::{ApiError, DONE, Done, Reply};
use crate::http::listener::Peer;
use crate::services::problems;
use crate::services::tasks::{Collecting, ImportRequest};
use crate::view::TaskView;

const MAX_UPLOAD: ByteSize = ByteSize::gib(4);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(import_paths))
        .routes(routes!(upload))
        .routes(routes!(confirm))
        .routes(routes!(reimport, unlink))
        .routes(routes!(export))
}

#[derive(Deserialize, ToSchema)]
struct PathImport {
    /// Packages or contests on the host, or folders that hold packages.
    paths: Vec<String>,
    /// Links each folder to its problem, so that the folder is watched for changes.
    #[serde(default)]
    links: bool,
    /// A whole contest, or an import that is in doubt, waits to be confirmed.
    #[serde(default)]
    asks: bool,
    #[serde(default)]
    collects: Collecting,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct UploadName {
    /// The archive's file name, which gives the problem its id.
    name: String,
    /// A whole contest, or an import that is in doubt, waits to be confirmed.
    #[serde(default)]
    asks: bool,
    #[serde(default)]
    collects: Collecting,
}

#[derive(Deserialize, ToSchema)]
struct ImportConfirmation {
    #[serde(default)]
    choices: Choices,
    /// Tells what would happen, and changes nothing.
    #[serde(default)]
    is_preview: bool,
}

/// Starts a task for each package, or one for a whole contest. With `asks`, starts one for each
/// path. A package whose id is in use becomes that problem's new version.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/imports", request_body = PathImport, responses((status = 200, body = Vec<TaskView>)))]
async fn import_paths(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    Json(request): Json<PathImport>,
) -> Reply<Vec<TaskView>> {
    admin.check_is_at_host(peer)?;
    let paths = request.paths.into_iter().map(|path| ImportRequest {
        links: request.links,
        asks: request.asks,
        collects: request.collects,
        ..ImportRequest::new(&admin, &contest, path.into())
    });
    Ok(Json(app.tasks.import_paths(paths.collect()).await?))
}

/// The body is an archive of at most 4 GiB.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/uploads", params(UploadName), request_body(content_type = "application/octet-stream"), responses((status = 200, body = TaskView)))]
async fn upload(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    Query(file): Query<UploadName>,
    body: Body,
) -> Reply<TaskView> {
    app.store.read().contest(&contest)?;
    let name = std::path::Path::new(&file.name)
        .file_name()
        .filter(|it| it.len() <= 200);
    let name = name.ok_or_else(|| Refusal::invalid("Name the archive, in at most 200 bytes."))?;
    let (folder, path) = receive_file(&app.store, name, body, MAX_UPLOAD, "A package").await?;
    Ok(Json(app.tasks.import(ImportRequest {
        asks: file.asks,
        collects: file.collects,
        upload: Some(folder),
        ..ImportRequest::new(&judge, &contest, path)
    })?))
}

/// Carries out the import that a task has left to be confirmed. The reply holds the passwords that
/// were set, which are never shown again. Dismissing the task drops the import.
#[utoipa::path(post, path = "/api/v1/tasks/{number}/import", request_body = ImportConfirmation, responses((status = 200, body = ImportReport)))]
async fn confirm(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(number): Path<u64>,
    Json(request): Json<ImportConfirmation>,
) -> Reply<ImportReport> {
    let confirming = app
        .tasks
        .confirm_import(&judge, number, request.choices, request.is_preview);
    Ok(Json(confirming.await?))
}

/// Imports the linked folder again.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/problems/{problem}/link", responses((status = 200, body = TaskView)))]
async fn reimport(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Reply<TaskView> {
    Ok(Json(app.tasks.reimport(&judge, &contest, &id)?))
}

#[utoipa::path(delete, path = "/api/v1/contests/{contest}/problems/{problem}/link", responses((status = 204)))]
async fn unlink(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Done {
    app.store
        .write(&judge.name, move |it| it.unlink_problem(&contest, &id))
        .await?;
    DONE
}

/// Exports the problem as a package. Importing that package gives the same verdicts.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/package", responses((status = 200, content_type = "application/zip")))]
async fn export(
    _: Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Result<Response, ApiError> {
    let name = format!("{id}.zip");
    let file = blocking(move || problems::export(&app.store, &contest, &id)).await?;
    Ok(attachment(&name, ZIP, file_body(file)))
}

//! Bringing packages in, and taking them out again.

use std::io::Seek;
use std::path::PathBuf;

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use bytesize::ByteSize;
use podium_rules::{ContestId, ProblemId};
use podium_runner::Watch;
use podium_store::{Refusal, Role, StoreError};
use serde::Deserialize;
use tempfile::TempDir;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Admin, Judge, User};
use crate::error::{ApiError, DONE, Done, Reply, blocking};
use crate::http::body::receive;
use crate::http::download::{attachment, file_body};
use crate::http::listener::Peer;
use crate::setup::{Import, packages_in};
use crate::tasks::{TaskKind, TaskResult, TaskView};

const MAX_UPLOAD: ByteSize = ByteSize::gib(4);
const MAX_AT_ONCE: usize = 200;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(import_paths))
        .routes(routes!(upload))
        .routes(routes!(reimport, unlink))
        .routes(routes!(export))
}

#[derive(Deserialize, ToSchema)]
struct PathImport {
    /// Packages on the host, or folders that hold packages.
    paths: Vec<String>,
    /// Folders are watched for changes from now on.
    #[serde(default)]
    links: bool,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct UploadName {
    /// The archive's file name, which gives the problem its id.
    name: String,
}

/// `spool` holds the package until the task has ended.
fn start(
    app: &App,
    user: &User,
    contest: &ContestId,
    path: PathBuf,
    links: bool,
    spool: Option<TempDir>,
) -> Result<TaskView, Refusal> {
    let subject = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    let import = Import {
        contest: contest.clone(),
        packages: vec![path],
        by: user.name.clone(),
        is_admin: user.role == Role::Admin,
        links,
    };
    let worker = app.clone();
    app.start_task(
        TaskKind::Import,
        subject,
        Some(contest.clone()),
        async move |watch: Watch| {
            let _spool = spool;
            let mut summaries = import
                .run(&worker.store, worker.spare_slots(), watch)
                .await?;
            let summary = summaries
                .pop()
                .ok_or_else(|| ApiError::internal("an import gave nothing"))?;
            Ok(TaskResult::Import { summary })
        },
    )
}

/// Starts a task for each package. One whose id is in use becomes that problem's new version.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/imports", request_body = PathImport, responses((status = 200, body = Vec<TaskView>)))]
async fn import_paths(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    Json(request): Json<PathImport>,
) -> Reply<Vec<TaskView>> {
    admin.check_is_at_host(peer)?;
    app.store.read().contest(&contest)?;
    let packages: Vec<PathBuf> = request
        .paths
        .iter()
        .flat_map(|it| packages_in(it.as_ref()))
        .collect();
    if !(1..=MAX_AT_ONCE).contains(&packages.len()) {
        return Err(Refusal::invalid("Import from 1 to 200 packages at a time.").into());
    }
    let tasks = packages
        .into_iter()
        .map(|path| start(&app, &admin, &contest, path, request.links, None));
    Ok(Json(tasks.collect::<Result<_, _>>()?))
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
    let spool = app.store.scratch()?;
    let path = spool.path().join(name);
    let mut archive = tokio::fs::File::create(&path)
        .await
        .map_err(StoreError::io("save", &path))?;
    receive(body, MAX_UPLOAD, "A package", &mut archive).await?;
    Ok(Json(start(
        &app,
        &judge,
        &contest,
        path,
        false,
        Some(spool),
    )?))
}

/// Imports the linked folder again.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/problems/{problem}/link", responses((status = 200, body = TaskView)))]
async fn reimport(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Reply<TaskView> {
    let linked = app.store.read().problem(&contest, &id)?.0.linked.clone();
    let folder = linked.ok_or_else(|| Refusal::conflict("This problem is linked to no folder."))?;
    Ok(Json(start(&app, &judge, &contest, folder, true, None)?))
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

/// A package that imports again to the same verdicts.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/package", responses((status = 200, content_type = "application/zip")))]
async fn export(
    _: Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Result<Response, ApiError> {
    let problem = app.store.read().problem(&contest, &id)?.1.content.clone();
    let packing = blocking(move || {
        let mut file = app.store.scratch_file()?;
        podium_formats::export::write(&problem, app.store.blobs(), &mut file)
            .map_err(ApiError::internal)?;
        file.rewind().map_err(ApiError::internal)?;
        Ok(file)
    });
    Ok(attachment(
        &format!("{id}.zip"),
        "application/zip",
        file_body(packing.await?),
    ))
}

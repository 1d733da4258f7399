//! A problem's content, for judges: reading it, editing it, and creating a problem without a
//! package.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use bytesize::ByteSize;
use podium_formats::text::Excerpt;
use podium_problem_core::{BlobId, NamedFile};
use podium_rules::{ContestId, ProblemId};
use podium_setup::problems::{Edit, Edited, Revision, files};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::auth::User;
use crate::http::body::{json_with_files, receive_file};
use crate::http::download::{BYTES, attachment, blob_body};
use crate::http::error::{ApiError, Reply};
use crate::http::listener::Peer;
use crate::services::problems;
use crate::view::ContentView;

const MAX_BLOB: ByteSize = ByteSize::gib(1);
const MAX_EDITS: ByteSize = ByteSize::mib(4);
/// A file up to this size can be edited in the page.
const MAX_EDITABLE: ByteSize = ByteSize::kib(256);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(create))
        .routes(routes!(content, edit))
        .routes(routes!(put_blob))
        .routes(routes!(put_host_files))
        .routes(routes!(blob))
        .routes(routes!(blob_text))
}

#[derive(Deserialize, ToSchema)]
struct EditRequest {
    /// The version that the edits are based on. Without `merges`, the edits are refused if a newer
    /// version exists.
    base: u64,
    /// Keeps the changes of newer versions too, and refuses only if they changed the same parts.
    #[serde(default)]
    merges: bool,
    edits: Vec<Edit>,
}

#[derive(Deserialize, ToSchema)]
struct NewProblem {
    name: String,
    /// The edits must add at least one test.
    edits: Vec<Edit>,
}

#[derive(Deserialize, ToSchema)]
struct HostFiles {
    /// Files on the host, or folders of files.
    paths: Vec<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BlobForm {
    /// Drops a byte-order mark, and converts UTF-16 and CRLF, as an import does to tests.
    is_text: Option<bool>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BlobName {
    /// The file name under which the browser saves the blob.
    name: Option<String>,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/content", responses((status = 200, body = ContentView)))]
async fn content(
    _: Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Reply<ContentView> {
    Ok(Json(ContentView::new(&app.store, &contest, &id)?))
}

/// Makes a new version. Verdicts change only by a rejudge.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/problems/{problem}/content", request_body = EditRequest, responses((status = 200, body = Edited)))]
async fn edit(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, problem)): Path<(ContestId, ProblemId)>,
    body: Body,
) -> Reply<Edited> {
    let request: EditRequest = json_with_files(body, MAX_EDITS, "An edit").await?;
    let revision = Revision::of_version(
        &app.store.read(),
        contest,
        problem,
        request.base,
        request.edits,
    )?;
    save(&app, &judge, revision.merging(request.merges)).await
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/new-problem", request_body = NewProblem, responses((status = 200, body = Edited)))]
async fn create(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Reply<Edited> {
    let NewProblem { name, edits } = json_with_files(body, MAX_EDITS, "A problem").await?;
    let revision = Revision::of_new_problem(&app.store.read(), contest, name, edits)?;
    save(&app, &judge, revision).await
}

/// Stores a file of at most 1 GiB, and returns the blob id by which an edit can refer to it.
#[utoipa::path(post, path = "/api/v1/blobs", params(BlobForm), request_body(content_type = "application/octet-stream"), responses((status = 200, body = BlobId)))]
async fn put_blob(
    _: Judge,
    State(app): State<App>,
    Query(form): Query<BlobForm>,
    body: Body,
) -> Reply<BlobId> {
    let (_folder, path) =
        receive_file(&app.store, "upload".as_ref(), body, MAX_BLOB, "A file").await?;
    let is_text = form.is_text == Some(true);
    Ok(Json(
        blocking(move || files::put(app.store.blobs(), &path, is_text)).await?,
    ))
}

/// Stores at most 10,000 of the host's own files as text, each of at most 1 GiB. The window is given
/// only the paths of files that are dropped on it.
#[utoipa::path(post, path = "/api/v1/host-files", request_body = HostFiles, responses((status = 200, body = Vec<NamedFile>)))]
async fn put_host_files(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    Json(HostFiles { paths }): Json<HostFiles>,
) -> Reply<Vec<NamedFile>> {
    admin.check_is_at_host(peer)?;
    let storing = blocking(move || problems::store_host_files(&app.store, &paths, MAX_BLOB));
    Ok(Json(storing.await?))
}

#[utoipa::path(get, path = "/api/v1/blobs/{blob}", params(BlobName), responses((status = 200, content_type = "application/octet-stream")))]
async fn blob(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<BlobId>,
    Query(file): Query<BlobName>,
) -> Result<Response, ApiError> {
    let name = file.name.unwrap_or_else(|| id.to_string());
    Ok(attachment(
        &name,
        BYTES,
        blob_body(
            app.store.blobs(),
            files::check_exists(app.store.blobs(), id)?,
        )?,
    ))
}

/// The file's first 256 KiB, as text.
#[utoipa::path(get, path = "/api/v1/blobs/{blob}/text", responses((status = 200, body = Excerpt)))]
async fn blob_text(_: Judge, State(app): State<App>, Path(id): Path<BlobId>) -> Reply<Excerpt> {
    Ok(Json(Excerpt::of(
        app.store.blobs(),
        files::check_exists(app.store.blobs(), id)?,
        MAX_EDITABLE,
    )?))
}

async fn save(app: &App, judge: &User, revision: Revision) -> Reply<Edited> {
    let slot = app.grader.runner().slot();
    Ok(Json(
        revision
            .save(&app.store, slot, &judge.name, judge.is_admin())
            .await?,
    ))
}

//! A problem's content, for judges: reading it, changing it, and making one from nothing.

use std::sync::Arc;

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use bytesize::ByteSize;
use podium_formats::text::Normalizer;
use podium_problem_core::{BlobId, Problem};
use podium_rules::{ContestId, Moment, ProblemId};
use podium_store::{Refusal, StoreError, Version};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::Judge;
use crate::error::{ApiError, Reply, blocking};
use crate::http::body::{json_with_files, receive};
use crate::http::download::{BYTES, attachment, blob_body};
use crate::setup::{Edit, Revision, unused_id};
use crate::view::Excerpt;

const MAX_BLOB: ByteSize = ByteSize::gib(1);
const MAX_EDITS: ByteSize = ByteSize::mib(4);
/// A file up to this size can be edited in the page.
const EDITABLE: ByteSize = ByteSize::kib(256);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(create))
        .routes(routes!(content, edit))
        .routes(routes!(put_blob))
        .routes(routes!(blob))
        .routes(routes!(blob_text))
}

#[derive(Serialize, ToSchema)]
struct ContentView {
    /// The number of the version in use.
    version: u64,
    #[schema(value_type = Problem)]
    content: Arc<Problem>,
    /// The sizes of each test's input and answer.
    test_bytes: Vec<Vec<u64>>,
    /// Newest first.
    versions: Vec<VersionView>,
}

#[derive(Serialize, ToSchema)]
struct VersionView {
    number: u64,
    created: Moment,
    by: String,
    note: String,
}

#[derive(Deserialize, ToSchema)]
struct EditRequest {
    /// The version that was looked at. If it is no longer in use, the edits are refused.
    base: u64,
    edits: Vec<Edit>,
}

#[derive(Deserialize, ToSchema)]
struct NewProblem {
    name: String,
    /// They must add at least one test.
    edits: Vec<Edit>,
}

#[derive(Serialize, ToSchema)]
struct Edited {
    problem: ProblemId,
    version: u64,
    warnings: Vec<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BlobForm {
    /// Drops a byte-order mark, and makes UTF-16 and CRLF plain, as an import does to tests.
    is_text: Option<bool>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BlobName {
    /// The name to save it under.
    name: Option<String>,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/content", responses((status = 200, body = ContentView)))]
async fn content(
    _: Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Reply<ContentView> {
    let (current, versions) = {
        let state = app.store.read();
        let own = state.versions_of(&contest, &id);
        let describe = |it: &Arc<Version>| VersionView {
            number: it.number,
            created: it.created,
            by: it.by.clone(),
            note: it.note.clone(),
        };
        (
            state.problem(&contest, &id)?.1.clone(),
            own.map(describe).collect(),
        )
    };
    let size = |id| app.store.blobs().size(id).map_or(0, |size| size.as_u64());
    let tests = current.content.tests.iter();
    Ok(Json(ContentView {
        version: current.number,
        test_bytes: tests
            .map(|it| vec![size(it.input), size(it.answer)])
            .collect(),
        content: current.content.clone(),
        versions,
    }))
}

async fn save(app: &App, revision: Revision) -> Reply<Edited> {
    let (contest, problem) = (revision.contest.clone(), revision.problem.clone());
    let warnings = revision
        .save(&app.store, app.grader.runner().slot())
        .await?;
    let version = app.store.read().problem(&contest, &problem)?.1.number;
    Ok(Json(Edited {
        problem,
        version,
        warnings,
    }))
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
    let base = app.store.read().versions.get(&request.base).cloned();
    let base = base.filter(|it| it.contest == contest && it.problem == problem);
    let base = Some(base.ok_or_else(|| Refusal::not_found("version", request.base))?);
    save(
        &app,
        Revision {
            contest,
            problem,
            base,
            edits: request.edits,
            by: judge,
        },
    )
    .await
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/new-problem", request_body = NewProblem, responses((status = 200, body = Edited)))]
async fn create(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Reply<Edited> {
    let NewProblem { name, mut edits } = json_with_files(body, MAX_EDITS, "A problem").await?;
    let problem = {
        let state = app.store.read();
        state.contest(&contest)?;
        unused_id(&name, |id| state.is_problem_id_used(&contest, id))?
    };
    edits.insert(0, Edit::Rename { name });
    save(
        &app,
        Revision {
            contest,
            problem,
            base: None,
            edits,
            by: judge,
        },
    )
    .await
}

/// Stores a file of at most 1 GiB, for an edit to name.
#[utoipa::path(post, path = "/api/v1/blobs", params(BlobForm), request_body(content_type = "application/octet-stream"), responses((status = 200, body = BlobId)))]
async fn put_blob(
    _: Judge,
    State(app): State<App>,
    Query(form): Query<BlobForm>,
    body: Body,
) -> Reply<BlobId> {
    let spool = app.store.scratch()?;
    let path = spool.path().join("upload");
    let mut file = tokio::fs::File::create(&path)
        .await
        .map_err(StoreError::io("save", &path))?;
    receive(body, MAX_BLOB, "A file", &mut file).await?;
    let storing = blocking(move || {
        let (blobs, file) = (
            app.store.blobs(),
            std::fs::File::open(&path).map_err(ApiError::internal)?,
        );
        let id = if form.is_text == Some(true) {
            blobs.put(Normalizer::new(file))?
        } else {
            blobs.put(file)?
        };
        blobs.make_durable([id])?;
        Ok(id)
    });
    Ok(Json(storing.await?))
}

fn stored(app: &App, id: BlobId) -> Result<BlobId, Refusal> {
    (app.store.blobs().contains(id).then_some(id)).ok_or_else(|| Refusal::not_found("file", id))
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
        blob_body(app.store.blobs(), stored(&app, id)?)?,
    ))
}

/// Its first 256 KiB.
#[utoipa::path(get, path = "/api/v1/blobs/{blob}/text", responses((status = 200, body = Excerpt)))]
async fn blob_text(_: Judge, State(app): State<App>, Path(id): Path<BlobId>) -> Reply<Excerpt> {
    Ok(Json(Excerpt::of(
        app.store.blobs(),
        stored(&app, id)?,
        EDITABLE,
    )?))
}

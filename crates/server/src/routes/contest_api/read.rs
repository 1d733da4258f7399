//! The endpoints that only read. Their bodies are as the specification describes them.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use futures_util::TryStreamExt;
use podium_results::ZIP;
use podium_store::blocking;
use serde_json::Value;

use super::Api;
use crate::auth::Caller;
use crate::contest_api::{ContestApi, FeedOptions, ObjectKind, Parameters, TextStream};
use crate::http::download::{attachment, content_body};
use crate::http::error::{ApiError, Reply, log_if_internal};
use crate::routes::access::TeamOrJudge;

const JSON: [(header::HeaderName, &str); 1] = [(header::CONTENT_TYPE, "application/json")];

/// The release of the Contest API that is served.
#[utoipa::path(get, path = "/api/", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn information(Api(api): Api) -> Json<Value> {
    Json(api.release().information())
}

#[utoipa::path(get, path = "/api/contests", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn contests(caller: Caller, Api(api): Api) -> Json<Value> {
    Json(api.contests(&caller))
}

#[utoipa::path(get, path = "/api/contests/{contest}", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn contest(caller: Caller, Api(api): Api, Path(contest): Path<String>) -> Reply<Value> {
    Ok(Json(api.contest(&caller, &contest)?))
}

/// A collection such as `teams`, or `access`, `account`, `state` or `scoreboard`.
#[utoipa::path(get, path = "/api/contests/{contest}/{endpoint}", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn endpoint(
    caller: Caller,
    Api(api): Api,
    Path((contest, name)): Path<(String, String)>,
    Query(parameters): Query<Parameters>,
) -> Result<Response, ApiError> {
    if let Some(kind) = api.collection_named(&name) {
        return collection(&api, &caller, &contest, kind, &parameters).await;
    }
    let reading = blocking(move || {
        let object = api.singleton_endpoint(&caller, &contest, &name, &parameters)?;
        Ok(Json(object).into_response())
    });
    Ok(reading.await?)
}

#[utoipa::path(get, path = "/api/contests/{contest}/submissions", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn submissions(
    caller: Caller,
    Api(api): Api,
    Path(contest): Path<String>,
    Query(parameters): Query<Parameters>,
) -> Result<Response, ApiError> {
    collection(
        &api,
        &caller,
        &contest,
        ObjectKind::Submissions,
        &parameters,
    )
    .await
}

#[utoipa::path(get, path = "/api/contests/{contest}/clarifications", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn clarifications(
    caller: Caller,
    Api(api): Api,
    Path(contest): Path<String>,
    Query(parameters): Query<Parameters>,
) -> Result<Response, ApiError> {
    collection(
        &api,
        &caller,
        &contest,
        ObjectKind::Clarifications,
        &parameters,
    )
    .await
}

/// One object of a collection. An object that the caller may not see is refused as if it were not
/// there.
#[utoipa::path(get, path = "/api/contests/{contest}/{endpoint}/{id}", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn object(
    caller: Caller,
    Api(api): Api,
    Path((contest, name, id)): Path<(String, String, String)>,
) -> Reply<Value> {
    Ok(Json(api.object(&caller, &contest, &name, &id).await?))
}

/// A submission's files, for a judge and for the team that sent them.
#[utoipa::path(get, path = "/api/contests/{contest}/submissions/{submission}/files", tag = "Contest API", responses((status = 200, content_type = "application/zip")))]
pub async fn files(
    TeamOrJudge(_, caller): TeamOrJudge,
    Api(api): Api,
    Path((contest, id)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    let content = blocking(move || api.files(&caller, &contest, &id)).await?;
    Ok(attachment("files.zip", ZIP, content_body(content)))
}

/// Notifications as NDJSON, until the client disconnects or the event closes.
#[utoipa::path(get, path = "/api/contests/{contest}/event-feed", tag = "Contest API", params(FeedOptions), responses((status = 200, content_type = "application/x-ndjson")))]
pub async fn feed(
    caller: Caller,
    Api(api): Api,
    Path(contest): Path<String>,
    Query(options): Query<FeedOptions>,
) -> Result<Response, ApiError> {
    let lines = api.feed(caller, &contest, options).await?;
    Ok((
        [(header::CONTENT_TYPE, "application/x-ndjson")],
        streamed(lines),
    )
        .into_response())
}

async fn collection(
    api: &ContestApi,
    caller: &Caller,
    contest: &str,
    kind: ObjectKind,
    parameters: &Parameters,
) -> Result<Response, ApiError> {
    let body = match kind {
        ObjectKind::Runs => streamed(api.runs(caller, contest, parameters)?),
        _ => api
            .collection(caller, contest, kind, parameters)
            .await?
            .into(),
    };
    Ok((JSON, body).into_response())
}

/// A failure after the headers can only end the reply, so it is logged here.
fn streamed(text: TextStream) -> Body {
    Body::from_stream(text.inspect_err(log_if_internal))
}

//! The endpoints that change something: submitting, asking and answering, starting and thawing.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytesize::ByteSize;
use serde_json::Value;

use crate::app::App;
use crate::auth::Caller;
use crate::contest_api::{ClarificationBody, Created, SubmissionBody, names};
use crate::http::body::json_with_files;
use crate::http::error::ApiError;
use crate::routes::access::{Admin, SignedIn};

const MAX_MESSAGE: ByteSize = ByteSize::kib(64);

fn created_response(endpoint: &str, created: Created) -> Response {
    let contest = names::id(created.contest.as_str());
    let id = created.object["id"].as_str().unwrap_or_default();
    let location = format!("/api/contests/{contest}/{endpoint}/{id}");
    let status = if created.is_repeat {
        StatusCode::OK
    } else {
        StatusCode::CREATED
    };
    (status, [(header::LOCATION, location)], Json(created.object)).into_response()
}

/// Answers once the submission is on the disk. A request that repeats an earlier one's
/// `Idempotency-Key` header and content gets that submission, with status 200.
#[utoipa::path(post, path = "/api/contests/{contest}/submissions", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 201, content_type = "application/json")))]
pub async fn submit(
    SignedIn(user, caller): SignedIn,
    State(app): State<App>,
    Path(contest): Path<String>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, ApiError> {
    let limit = app.contest_api.size_limit(&caller, &contest)?;
    let new: SubmissionBody = json_with_files(body, limit, "A submission").await?;
    let key = headers
        .get("idempotency-key")
        .map(|it| String::from_utf8_lossy(it.as_bytes()).into_owned());
    let created = app
        .contest_api
        .submit(user, &caller, &contest, new, key)
        .await?;
    Ok(created_response("submissions", created))
}

/// A team's question, or a judge's answer or announcement.
#[utoipa::path(post, path = "/api/contests/{contest}/clarifications", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 201, content_type = "application/json")))]
pub async fn clarify(
    SignedIn(user, caller): SignedIn,
    State(app): State<App>,
    Path(contest): Path<String>,
    body: Body,
) -> Result<Response, ApiError> {
    app.contest_api.check_may_send(&caller, &contest)?;
    let message: ClarificationBody = json_with_files(body, MAX_MESSAGE, "A message").await?;
    let created = app
        .contest_api
        .clarify(user, &caller, &contest, message)
        .await?;
    Ok(created_response("clarifications", created))
}

/// Sets or clears `start_time`, or thaws the board now if `scoreboard_thaw_time` has come.
#[utoipa::path(patch, path = "/api/contests/{contest}", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 200, content_type = "application/json")))]
pub async fn set_times(
    Admin(admin): Admin,
    caller: Caller,
    State(app): State<App>,
    Path(contest): Path<String>,
    body: Body,
) -> Result<Json<Value>, ApiError> {
    let patch: Value = json_with_files(body, MAX_MESSAGE, "A change").await?;
    Ok(Json(
        app.contest_api
            .set_times(&admin.name, &caller, &contest, &patch)
            .await?,
    ))
}

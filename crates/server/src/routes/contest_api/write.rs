//! The endpoints that change something: submitting, asking and answering, starting and thawing.

use axum::Json;
use axum::body::Body;
use axum::extract::Path;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytesize::ByteSize;
use podium_contest::Role;
use serde_json::Value;

use super::{Api, domjudge};
use crate::auth::Caller;
use crate::contest_api::{
    ClarificationBody, ContestApi, Created, ObjectKind, SubmissionBody, names,
};
use crate::http::body::json_with_files;
use crate::http::error::ApiError;
use crate::routes::access::{Admin, SignedIn};

const MAX_MESSAGE: ByteSize = ByteSize::kib(64);

fn created_response(api: &ContestApi, endpoint: &str, created: Created) -> Response {
    let (base, contest) = (api.release().base(), names::id(created.contest.as_str()));
    let id = created.object["id"].as_str().unwrap_or_default();
    let location = format!("{base}/contests/{contest}/{endpoint}/{id}");
    let status = if created.is_repeat {
        StatusCode::OK
    } else {
        StatusCode::CREATED
    };
    (status, [(header::LOCATION, location)], Json(created.object)).into_response()
}

/// Answers once the submission is on the disk. A request that repeats an earlier one's
/// `Idempotency-Key` header and content gets that submission, with status 200. The body is JSON, or
/// DOMjudge's form with a `code[]` for each file.
#[utoipa::path(post, path = "/api/contests/{contest}/submissions", tag = "Contest API", request_body(content(("application/json"), ("multipart/form-data"))), responses((status = 201, content_type = "application/json"), (status = 200, content_type = "application/json")))]
pub async fn submit(
    signed_in: SignedIn,
    Api(api): Api,
    Path(contest): Path<String>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, ApiError> {
    add_submission(&api, signed_in, &contest, None, &headers, body).await
}

/// A team's question, or a judge's answer or announcement.
#[utoipa::path(post, path = "/api/contests/{contest}/clarifications", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 201, content_type = "application/json")))]
pub async fn clarify(
    signed_in: SignedIn,
    Api(api): Api,
    Path(contest): Path<String>,
    body: Body,
) -> Result<Response, ApiError> {
    add_clarification(&api, signed_in, &contest, None, body).await
}

/// Adds one of the `clarifications` or, for an admin, of the `submissions`, under the client's own
/// id. Sending the same again gets status 200.
#[utoipa::path(put, path = "/api/contests/{contest}/{endpoint}/{id}", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 201, content_type = "application/json"), (status = 200, content_type = "application/json")))]
pub async fn put(
    SignedIn(_, caller): SignedIn,
    Api(api): Api,
    Path((contest, name, id)): Path<(String, String, String)>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, ApiError> {
    let user = match ObjectKind::named(&name) {
        Some(ObjectKind::Submissions) => caller.clone().require(Role::Admin, "admins")?,
        _ => caller.clone().require(Role::Judge, "judges")?,
    };
    let (signed_in, id) = (SignedIn(user, caller), Some(id.as_str()));
    match ObjectKind::named(&name) {
        Some(ObjectKind::Submissions) => {
            add_submission(&api, signed_in, &contest, id, &headers, body).await
        }
        Some(ObjectKind::Clarifications) => {
            add_clarification(&api, signed_in, &contest, id, body).await
        }
        _ => Ok(StatusCode::METHOD_NOT_ALLOWED.into_response()),
    }
}

async fn add_submission(
    api: &ContestApi,
    SignedIn(user, caller): SignedIn,
    contest: &str,
    id: Option<&str>,
    headers: &HeaderMap,
    body: Body,
) -> Result<Response, ApiError> {
    let limit = api.size_limit(&caller, contest)?;
    let boundary = domjudge::form_boundary(headers);
    let new: SubmissionBody = match &boundary {
        Some(boundary) => domjudge::read_form(body, boundary, limit).await?,
        None => json_with_files(body, limit, "A submission").await?,
    };
    let key = headers
        .get("idempotency-key")
        .map(|it| String::from_utf8_lossy(it.as_bytes()).into_owned());
    let mut created = api.submit(user, &caller, contest, id, new, key).await?;
    if boundary.is_some() {
        domjudge::spell_out_zone(&mut created.object);
    }
    Ok(created_response(api, "submissions", created))
}

async fn add_clarification(
    api: &ContestApi,
    SignedIn(user, caller): SignedIn,
    contest: &str,
    id: Option<&str>,
    body: Body,
) -> Result<Response, ApiError> {
    api.check_may_send(&caller, contest)?;
    let message: ClarificationBody = json_with_files(body, MAX_MESSAGE, "A message").await?;
    let created = api.clarify(user, &caller, contest, id, message).await?;
    Ok(created_response(api, "clarifications", created))
}

/// Sets or clears `start_time`, with a `countdown_pause_time` if it is cleared, or thaws the board
/// now if `scoreboard_thaw_time` has come.
#[utoipa::path(patch, path = "/api/contests/{contest}", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 200, content_type = "application/json")))]
pub async fn set_times(
    Admin(admin): Admin,
    caller: Caller,
    Api(api): Api,
    Path(contest): Path<String>,
    body: Body,
) -> Result<Json<Value>, ApiError> {
    let patch: Value = json_with_files(body, MAX_MESSAGE, "A change").await?;
    Ok(Json(
        api.set_times(&admin.name, &caller, &contest, &patch)
            .await?,
    ))
}

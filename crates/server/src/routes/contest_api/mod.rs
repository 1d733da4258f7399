//! The Contest API's routes. `crate::contest_api` has its objects and its feed.

mod read;
mod write;

use axum::Json;
use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use podium_contest::Refusal;
use serde_json::json;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::app::App;

const MAX_REFUSAL_BYTES: usize = 64 * 1024;

pub fn routes() -> OpenApiRouter<App> {
    let documented = OpenApiRouter::new()
        .routes(routes!(read::information))
        .routes(routes!(read::contests))
        .routes(routes!(read::contest, write::set_times))
        .routes(routes!(read::endpoint))
        .routes(routes!(read::object))
        .routes(routes!(read::submissions, write::submit))
        .routes(routes!(read::files))
        .routes(routes!(read::clarifications, write::clarify))
        .routes(routes!(read::feed));
    // Some clients add a trailing slash, and others do not.
    documented
        .route("/api", get(read::information))
        .route("/api/contests/", get(read::contests))
        .route(
            "/api/contests/{contest}/",
            get(read::contest).patch(write::set_times),
        )
        .route("/api/contests/{contest}/{endpoint}/", get(read::endpoint))
        .route(
            "/api/contests/{contest}/submissions/",
            post(write::submit).get(read::submissions),
        )
        .route(
            "/api/contests/{contest}/clarifications/",
            post(write::clarify).get(read::clarifications),
        )
        .route("/api/contests/{contest}/event-feed/", get(read::feed))
}

/// Gives this API's refusals the specification's form, in which `code` is the HTTP status, and
/// lets other sites' pages read what is public. With the origin `*`, browsers send no credentials.
pub async fn adapt_response(request: Request, next: Next) -> Response {
    let path = request.uri().path();
    let is_ours = matches!(path, "/api" | "/api/") || path.starts_with("/api/contests");
    let mut response = next.run(request).await;
    if !is_ours {
        return response;
    }
    let anyone = HeaderValue::from_static("*");
    response
        .headers_mut()
        .insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, anyone);
    if response.status().is_success() {
        return response;
    }
    let (mut parts, body) = response.into_parts();
    let body = to_bytes(body, MAX_REFUSAL_BYTES).await.unwrap_or_default();
    let message = serde_json::from_slice::<Refusal>(&body)
        .map_or_else(|_| parts.status.to_string(), |refusal| refusal.message);
    parts.headers.remove(header::CONTENT_LENGTH);
    let body = json!({"code": parts.status.as_u16(), "message": message});
    (parts, Json(body)).into_response()
}

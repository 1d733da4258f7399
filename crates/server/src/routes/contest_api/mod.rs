//! The Contest API's routes. `crate::contest_api` has its objects and its feed.

mod domjudge;
mod read;
mod write;

use std::mem;

use axum::Json;
use axum::body::to_bytes;
use axum::extract::rejection::QueryRejection;
use axum::extract::{FromRequestParts, Query, Request};
use axum::http::request::Parts;
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use podium_contest::Refusal;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter};
use utoipa_axum::routes;

use crate::app::App;
use crate::contest_api::{ContestApi, Dialect, Release};

const MAX_REFUSAL_BYTES: usize = 64 * 1024;

/// The API in the dialect that a request asks for, by its path and by `strict`.
pub struct Api(ContestApi);

/// A refusal in the form that the Contest API specifies.
#[derive(Serialize, ToSchema)]
pub struct ContestApiRefusal {
    /// The HTTP status.
    code: u16,
    message: String,
}

#[derive(Deserialize)]
struct Strictness {
    strict: Option<String>,
}

impl FromRequestParts<App> for Api {
    type Rejection = QueryRejection;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, QueryRejection> {
        let Query(Strictness { strict }) = Query::try_from_uri(&parts.uri)?;
        Ok(Self(app.contest_api.speaking(Dialect {
            release: Release::of_path(parts.uri.path()).unwrap_or_default(),
            is_strict: matches!(strict.as_deref(), Some("true" | "True" | "1")),
        })))
    }
}

pub fn routes() -> OpenApiRouter<App> {
    let of_releases = Release::ALL.into_iter().map(routes_of);
    of_releases.fold(domjudge::routes(), OpenApiRouter::merge)
}

/// The handlers are documented with the first release's paths, and serve each release's.
fn routes_of(release: Release) -> OpenApiRouter<App> {
    let all: [UtoipaMethodRouter<App>; 9] = [
        routes!(read::information),
        routes!(read::contests),
        routes!(read::contest, write::set_times),
        routes!(read::endpoint),
        routes!(read::object, write::put),
        routes!(read::submissions, write::submit),
        routes!(read::files),
        routes!(read::clarifications, write::clarify),
        routes!(read::feed),
    ];
    let mut router = OpenApiRouter::new();
    for (schemas, mut paths, handlers) in all {
        for (path, item) in mem::take(&mut paths.paths) {
            let path = path.replacen(Release::default().base(), release.base(), 1);
            // Some clients add a trailing slash, and others do not.
            let other = path.strip_suffix('/').map(str::to_owned);
            let other = other.unwrap_or_else(|| format!("{path}/"));
            router = router.route(&other, handlers.clone());
            paths.paths.insert(path, item);
        }
        router = router.routes((schemas, paths, handlers));
    }
    router
}

pub fn serves(path: &str) -> bool {
    Release::of_path(path).is_some() || path == domjudge::PRINTING_PATH
}

/// Gives this API's refusals the specification's form, and lets other sites' pages read what is
/// public. With the origin `*`, browsers send no credentials.
pub async fn adapt_response(request: Request, next: Next) -> Response {
    let is_ours = serves(request.uri().path());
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
    let code = parts.status.as_u16();
    (parts, Json(ContestApiRefusal { code, message })).into_response()
}

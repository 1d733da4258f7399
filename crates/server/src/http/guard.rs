//! Middleware that refuses cross-site requests, and adds security headers to every response.

use axum::Json;
use axum::body::to_bytes;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use podium_contest::{Code, Refusal};

use super::body::with_min_rate;
use super::error::{ApiError, unreadable_json};
use crate::background::Background;

/// A content security policy that forbids all scripts, whatever type a browser takes the response
/// for. The pages set their own policy.
const INERT_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'; sandbox";

/// The one route that pages of another origin may post to: those of the host that this one has
/// replaced. It reads no cookie.
pub const PARCEL_PATH: &str = "/api/v1/move/parcels";

pub async fn guard(State(background): State<Background>, request: Request, next: Next) -> Response {
    let request = with_min_rate(request, background);
    let path = request.uri().path();
    // A Basic challenge would make a browser ask for a password over Podium's own pages.
    let challenges = !path.starts_with("/api/v1/");
    let mut response = match path != PARCEL_PATH && is_from_another_site(&request) {
        true => {
            ApiError(Refusal::forbidden("Requests from other sites are refused.")).into_response()
        }
        false => next.run(request).await,
    };
    if response.status().is_client_error() && !is_json(&response) {
        response = as_refusal(response).await;
    }
    let is_challenge = challenges && response.status() == StatusCode::UNAUTHORIZED;
    let challenge = (
        header::WWW_AUTHENTICATE,
        "Basic realm=\"Podium\", charset=\"UTF-8\"",
    );
    let defaults = [
        (header::CONTENT_SECURITY_POLICY, INERT_POLICY),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
    ];
    for (name, value) in defaults
        .into_iter()
        .chain(is_challenge.then_some(challenge))
    {
        response
            .headers_mut()
            .entry(name)
            .or_insert(HeaderValue::from_static(value));
    }
    response
}

/// Browsers send `Origin` with every request that can change something or open a socket.
/// Scripts send none, and are let through.
fn is_from_another_site(request: &Request) -> bool {
    let headers = request.headers();
    let only_reads = matches!(*request.method(), Method::GET | Method::HEAD)
        && !headers.contains_key(header::UPGRADE);
    let Some(origin) = headers.get(header::ORIGIN).filter(|_| !only_reads) else {
        return false;
    };
    let origin = origin.to_str().ok().and_then(|it| it.split_once("://"));
    let host = headers.get(header::HOST).and_then(|it| it.to_str().ok());
    origin
        .zip(host)
        .is_none_or(|((_, origin), host)| !origin.eq_ignore_ascii_case(host))
}

fn is_json(response: &Response) -> bool {
    let kind = response.headers().get(header::CONTENT_TYPE);
    kind.is_some_and(|kind| kind.as_bytes().starts_with(b"application/json"))
}

/// Rewrites the plain-text errors of axum's router and extractors as JSON refusals.
async fn as_refusal(response: Response) -> Response {
    let (parts, body) = response.into_parts();
    let text = to_bytes(body, 4096).await.unwrap_or_default();
    let text = String::from_utf8_lossy(&text);
    let (status, refusal) = match parts.status {
        StatusCode::PAYLOAD_TOO_LARGE => (
            parts.status,
            Refusal::new(Code::TooLarge, "The request can have at most 1 MiB."),
        ),
        StatusCode::NOT_FOUND => (
            parts.status,
            Refusal::new(Code::NotFound, "There is nothing at this address."),
        ),
        StatusCode::METHOD_NOT_ALLOWED => (
            parts.status,
            Refusal::invalid("This address does not take that method."),
        ),
        StatusCode::UNPROCESSABLE_ENTITY => {
            let cause = text.split_once(": ").map_or(&*text, |it| it.1);
            (StatusCode::BAD_REQUEST, unreadable_json(cause))
        }
        _ => (StatusCode::BAD_REQUEST, Refusal::invalid(text)),
    };
    (status, Json(refusal)).into_response()
}

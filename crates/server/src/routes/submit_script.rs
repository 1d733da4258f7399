//! The script with which contestants submit from a terminal.

use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::Response;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::http::download::attachment;
use crate::http::listener::Peer;

/// A Python program that needs only the standard library. `podium submit` runs it too.
pub const SUBMIT_SCRIPT: &str = include_str!("../../assets/submit.py");

pub fn routes() -> Routes {
    Routes::new().routes(routes!(download))
}

/// The script knows the address at which it was fetched.
#[utoipa::path(get, path = "/api/v1/submit.py", responses((status = 200, content_type = "text/x-python")))]
async fn download(peer: Peer, State(app): State<App>, headers: HeaderMap) -> Response {
    let scheme = match app.endpoint.is_https && !peer.is_window {
        true => "https",
        false => "http",
    };
    // The address becomes part of a program, so only what an address can have is let in.
    let is_plain = |c: char| c.is_ascii_alphanumeric() || ".-_:[]".contains(c);
    let host = headers.get(header::HOST).and_then(|it| it.to_str().ok());
    let host = host.filter(|it| !it.is_empty() && it.chars().all(is_plain));
    let site = host
        .map(|it| format!("{scheme}://{it}"))
        .unwrap_or_default();
    let script = SUBMIT_SCRIPT.replacen("SITE = \"\"", &format!("SITE = \"{site}\""), 1);
    attachment("submit.py", "text/x-python", script)
}

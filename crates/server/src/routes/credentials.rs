//! Credentials in HTTP headers: the session cookie, and Basic authentication.

use axum::http::{HeaderMap, HeaderName, header};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use podium_contest::{Code, Refusal, State};

use crate::app::App;
use crate::auth::User;
use crate::http::listener::Peer;

const COOKIE_SECONDS: u32 = 30 * 24 * 3600;

/// The header that sets the session's cookie to `token`, or with `None` removes it.
pub fn set_cookie(app: &App, token: Option<&str>, peer: Peer) -> [(HeaderName, String); 1] {
    let name = cookie_name(&app.store.read());
    let (value, seconds) = token.map_or(("", 0), |token| (token, COOKIE_SECONDS));
    let is_secure = app.endpoint.is_https && !peer.is_window;
    let secure = if is_secure { "; Secure" } else { "" };
    let cookie =
        format!("{name}={value}; Path=/; HttpOnly; SameSite=Strict; Max-Age={seconds}{secure}");
    [(header::SET_COOKIE, cookie)]
}

/// Wrong Basic credentials are refused. An expired cookie counts as no cookie.
pub async fn identify(app: &App, headers: &HeaderMap, peer: Peer) -> Result<Option<User>, Refusal> {
    if let Some(value) = headers.get(header::AUTHORIZATION) {
        let refusal = || {
            Refusal::new(
                Code::Unauthenticated,
                "Only Basic authentication is understood.",
            )
        };
        let (username, password) = basic_credentials(value.as_bytes()).ok_or_else(refusal)?;
        return Ok(Some(
            app.auth
                .user_by_password(peer.address, &username, &password)
                .await?,
        ));
    }
    let prefix = cookie_name(&app.store.read()) + "=";
    let lines = headers.get_all(header::COOKIE).iter();
    let mut cookies = lines
        .filter_map(|it| it.to_str().ok())
        .flat_map(|line| line.split(';'));
    let token = cookies.find_map(|it| it.trim().strip_prefix(&prefix));
    Ok(match token {
        Some(token) => app.auth.user_by_token(token, peer).await,
        None => None,
    })
}

/// Cookies ignore ports, so two events on one machine need different names.
fn cookie_name(state: &State) -> String {
    format!("podium_{}", state.event.id)
}

fn basic_credentials(value: &[u8]) -> Option<(String, String)> {
    let (scheme, encoded) = str::from_utf8(value).ok()?.split_once(' ')?;
    let decoded = STANDARD
        .decode(encoded.trim())
        .ok()
        .filter(|_| scheme.eq_ignore_ascii_case("basic"))?;
    let (username, password) = str::from_utf8(&decoded).ok()?.split_once(':')?;
    Some((username.to_owned(), password.to_owned()))
}

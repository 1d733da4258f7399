//! Signing in and out.

use axum::Json;
use axum::extract::{Query, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use super::credentials::set_cookie;
use crate::app::App;
use crate::auth::Caller;
use crate::http::error::ApiError;
use crate::http::listener::Peer;
use crate::view::SessionView;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(session, sign_in, sign_out))
        .routes(routes!(sign_in_by_seat))
        .routes(routes!(sign_in_window))
}

#[derive(Deserialize, ToSchema)]
struct Credentials {
    username: String,
    password: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct TicketQuery {
    ticket: String,
}

#[utoipa::path(get, path = "/api/v1/session", responses((status = 200, body = SessionView)))]
async fn session(caller: Caller, State(app): State<App>) -> Json<SessionView> {
    let state = app.store.read();
    let seat = app.auth.seat_account(&state, caller.peer.address);
    Json(SessionView::new(
        &state,
        caller,
        seat.as_deref(),
        app.store.now(),
    ))
}

/// Sets the session's cookie.
#[utoipa::path(post, path = "/api/v1/session", request_body = Credentials, responses((status = 204)))]
async fn sign_in(
    peer: Peer,
    State(app): State<App>,
    Json(given): Json<Credentials>,
) -> Result<impl IntoResponse, ApiError> {
    let token = app
        .auth
        .sign_in(peer.address, &given.username, &given.password)
        .await?;
    Ok((StatusCode::NO_CONTENT, set_cookie(&app, Some(&token), peer)))
}

#[utoipa::path(post, path = "/api/v1/session/seat", responses((status = 204)))]
async fn sign_in_by_seat(
    peer: Peer,
    State(app): State<App>,
) -> Result<impl IntoResponse, ApiError> {
    let token = app.auth.sign_in_by_seat(peer.address).await?;
    Ok((StatusCode::NO_CONTENT, set_cookie(&app, Some(&token), peer)))
}

/// Signs the desktop's window in with a one-time ticket.
#[utoipa::path(get, path = "/api/v1/session/window", params(TicketQuery), responses((status = 303)))]
async fn sign_in_window(
    peer: Peer,
    State(app): State<App>,
    Query(given): Query<TicketQuery>,
) -> Result<impl IntoResponse, ApiError> {
    let token = app.auth.redeem_ticket(&given.ticket, peer)?;
    Ok((
        set_cookie(&app, Some(&token), peer),
        Redirect::to("/#/jury"),
    ))
}

#[utoipa::path(delete, path = "/api/v1/session", responses((status = 204)))]
async fn sign_out(caller: Caller, State(app): State<App>) -> Result<impl IntoResponse, ApiError> {
    app.auth.sign_out(caller.user).await?;
    Ok((StatusCode::NO_CONTENT, set_cookie(&app, None, caller.peer)))
}

//! Signing in and out.

use axum::Json;
use axum::extract::{Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect};
use podium_rules::Moment;
use podium_store::{Code, Refusal, Role, Team};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::Caller;
use crate::error::ApiError;
use crate::http::listener::Peer;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(session, sign_in, sign_out))
        .routes(routes!(sign_in_by_seat))
        .routes(routes!(sign_in_window))
}

#[derive(Serialize, ToSchema)]
struct SessionView {
    /// The event's name.
    event: String,
    event_id: String,
    now: Moment,
    user: Option<UserView>,
    /// The name of the team that can sign in from this computer with no password.
    seat_team: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct UserView {
    username: String,
    role: Role,
    team: Option<Team>,
    /// It may name files and folders of the host.
    is_at_host: bool,
    /// It is the desktop's own window.
    is_window: bool,
}

#[derive(Deserialize, ToSchema)]
struct Credentials {
    username: String,
    password: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Ticket {
    ticket: String,
}

#[utoipa::path(get, path = "/api/v1/session", responses((status = 200, body = SessionView)))]
async fn session(caller: Caller, State(app): State<App>) -> Json<SessionView> {
    let state = app.store.read();
    let seat = app.seat_account(&state, caller.peer.address);
    Json(SessionView {
        event: state.event.name.clone(),
        event_id: state.event.id.clone(),
        now: app.store.now(),
        seat_team: seat.and_then(|it| Some(state.teams.get(it.team.as_ref()?)?.name.clone())),
        user: caller.user.map(|user| UserView {
            team: (user.team.as_ref()).and_then(|id| Some(Team::clone(state.teams.get(id)?))),
            is_at_host: user.check_is_at_host(caller.peer).is_ok(),
            is_window: user.is_window(),
            role: user.role,
            username: user.name,
        }),
    })
}

pub(super) fn with_cookie(app: &App, token: Option<&str>, peer: Peer) -> impl IntoResponse + use<> {
    (
        StatusCode::NO_CONTENT,
        [(header::SET_COOKIE, app.cookie(token, peer))],
    )
}

/// Sets the session's cookie.
#[utoipa::path(post, path = "/api/v1/session", request_body = Credentials, responses((status = 204)))]
async fn sign_in(
    peer: Peer,
    State(app): State<App>,
    Json(given): Json<Credentials>,
) -> Result<impl IntoResponse, ApiError> {
    let account = app
        .check_password(peer.address, &given.username, &given.password)
        .await?;
    Ok(with_cookie(
        &app,
        Some(&app.start_session(account).await?),
        peer,
    ))
}

#[utoipa::path(post, path = "/api/v1/session/seat", responses((status = 204)))]
async fn sign_in_by_seat(
    peer: Peer,
    State(app): State<App>,
) -> Result<impl IntoResponse, ApiError> {
    let account = app.seat_account(&app.store.read(), peer.address);
    let account = account
        .ok_or_else(|| Refusal::new(Code::Unauthenticated, "This computer is no team's seat."))?;
    Ok(with_cookie(
        &app,
        Some(&app.start_session(account).await?),
        peer,
    ))
}

/// For the desktop's window. A ticket works once.
#[utoipa::path(get, path = "/api/v1/session/window", params(Ticket), responses((status = 303)))]
async fn sign_in_window(
    peer: Peer,
    State(app): State<App>,
    Query(given): Query<Ticket>,
) -> Result<impl IntoResponse, ApiError> {
    let token = peer
        .is_window
        .then(|| app.gate.redeem_ticket(&given.ticket))
        .flatten();
    let token =
        token.ok_or_else(|| Refusal::new(Code::Unauthenticated, "This ticket is not valid."))?;
    Ok((
        [(header::SET_COOKIE, app.cookie(Some(&token), peer))],
        Redirect::to("/#/jury"),
    ))
}

#[utoipa::path(delete, path = "/api/v1/session", responses((status = 204)))]
async fn sign_out(caller: Caller, State(app): State<App>) -> Result<impl IntoResponse, ApiError> {
    if let Some(hash) = caller.user.and_then(|user| user.session) {
        app.store
            .write("", move |it| {
                it.end_session(hash);
                Ok(())
            })
            .await?;
    }
    Ok(with_cookie(&app, None, caller.peer))
}

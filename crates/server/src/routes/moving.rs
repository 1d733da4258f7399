//! How an open page follows the event to a standby that has taken over. `Arrivals` tells the steps.

use axum::Json;
use axum::body::{Body, to_bytes};
use axum::extract::{Query, State};
use axum::http::{HeaderName, header};
use axum::response::IntoResponse;
use podium_contest::{Code, Refusal};
use podium_rules::Moment;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use super::credentials::set_cookie;
use crate::app::App;
use crate::auth::{Caller, MAX_PARCEL_BYTES};
use crate::http::error::{ApiError, Reply};
use crate::http::site::page;

/// For the two replies that the old host's pages must read. Neither depends on a cookie.
const FOR_ANY_ORIGIN: [(HeaderName, &str); 1] = [(header::ACCESS_CONTROL_ALLOW_ORIGIN, "*")];

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(destination))
        .routes(routes!(watcher))
        .routes(routes!(ready))
        .routes(routes!(leave_parcel))
        .routes(routes!(arrive))
}

#[derive(Serialize, ToSchema)]
struct Destination {
    /// Where the standby will serve the event. Null if there is no standby.
    origin: Option<String>,
    /// Keeps the caller signed in there. Null without a session.
    pass: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct Successor {
    event_id: String,
    took_over: Moment,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct PassQuery {
    pass: String,
}

#[derive(Serialize, Deserialize, ToSchema)]
struct ParcelTicket {
    ticket: String,
}

#[utoipa::path(get, path = "/api/v1/move", responses((status = 200, body = Destination)))]
async fn destination(caller: Caller, State(app): State<App>) -> Json<Destination> {
    let site = app.link.standby_site();
    Json(Destination {
        origin: site.map(|it| app.endpoint.url_of(it.address)),
        pass: caller.user.and_then(|it| app.arrivals.pass_for(&it)),
    })
}

/// The script of the worker that looks for the new host. A worker has its own content security
/// policy, so only this script may reach the standby, and a page that was opened before the standby
/// was approved needs no reload.
#[utoipa::path(get, path = "/api/v1/move/watcher.js", responses((status = 200, content_type = "text/javascript")))]
async fn watcher(State(app): State<App>) -> Result<impl IntoResponse, ApiError> {
    let missing = || Refusal::new(Code::NotFound, "The event has no standby.");
    let address = app.link.standby_site().ok_or_else(missing)?.address;
    let (script, kind) = page("standby-watcher.js").ok_or_else(missing)?;
    // A policy cannot name an IPv6 address.
    let allowed = match address.is_ipv4() {
        true => app.endpoint.url_of(address),
        false => format!("*:{}", address.port()),
    };
    let policy = format!("default-src 'none'; connect-src {allowed}");
    let head = [
        (header::CONTENT_TYPE, kind.to_owned()),
        (header::CONTENT_SECURITY_POLICY, policy),
    ];
    Ok((head, script))
}

/// Succeeds on a host that has taken over, and takes changes.
#[utoipa::path(get, path = "/api/v1/move/ready", responses((status = 200, body = Successor)))]
async fn ready(State(app): State<App>) -> Result<impl IntoResponse, ApiError> {
    let never = || Refusal::new(Code::NotFound, "This host has not taken over from another.");
    let took_over = app.link.took_over().ok_or_else(never)?;
    app.link.check_is_host()?;
    let event_id = app.store.read().event.id.clone();
    Ok((
        FOR_ANY_ORIGIN,
        Json(Successor {
            event_id,
            took_over,
        }),
    ))
}

/// Keeps up to 16 MiB of a page's stored values for ten minutes.
#[utoipa::path(post, path = "/api/v1/move/parcels", params(PassQuery), request_body(content = String, content_type = "text/plain"), responses((status = 200, body = ParcelTicket)))]
async fn leave_parcel(
    State(app): State<App>,
    Query(given): Query<PassQuery>,
    body: Body,
) -> impl IntoResponse {
    (FOR_ANY_ORIGIN, take_parcel(&app, &given.pass, body).await)
}

async fn take_parcel(app: &App, pass: &str, body: Body) -> Reply<ParcelTicket> {
    let bearer = app.arrivals.check_pass(pass)?;
    let content = to_bytes(body, MAX_PARCEL_BYTES).await;
    let message = "A page's stored values must arrive whole, and can have at most 16 MiB.";
    let content = content.map_err(|_| Refusal::new(Code::TooLarge, message))?;
    let ticket = app.arrivals.leave(bearer, content)?;
    Ok(Json(ParcelTicket { ticket }))
}

/// Sets the session's cookie, and replies with the parcel.
#[utoipa::path(post, path = "/api/v1/move/arrival", request_body = ParcelTicket, responses((status = 200, body = String, content_type = "text/plain")))]
async fn arrive(
    caller: Caller,
    State(app): State<App>,
    Json(given): Json<ParcelTicket>,
) -> Result<impl IntoResponse, ApiError> {
    let arriving = app.arrivals.arrive(&given.ticket, caller.user.as_ref());
    let (parcel, token) = arriving.await?;
    let cookie = token.map(|token| set_cookie(&app, Some(&token), caller.peer));
    Ok((cookie, [(header::CONTENT_TYPE, "text/plain")], parcel))
}

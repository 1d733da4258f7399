//! Listing a contest's teams, and editing, removing or registering one team.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use podium_contest::Refusal;
use podium_rules::{ContestId, TeamId};
use podium_setup::teams::{self, TeamRecord};
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Contestant, Judge};
use super::credentials::set_cookie;
use crate::app::App;
use crate::auth::Registration;
use crate::http::based::Based;
use crate::http::error::{ApiError, DONE, Done, Reply};
use crate::http::listener::Peer;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(edit, withdraw))
        .routes(routes!(register))
        .routes(routes!(join))
}

/// Sorted by name.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/teams", responses((status = 200, body = Vec<TeamRecord>)))]
async fn list(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<TeamRecord>> {
    Ok(Json(TeamRecord::list(&app.store.read(), &id)?))
}

/// Changes a team of the event, and enters it in this contest if it does not take part yet.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/teams/{team}", request_body = Based<TeamRecord>, responses((status = 204)))]
async fn edit(
    Admin(admin): Admin,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, TeamId)>,
    mut edit: Based<TeamRecord>,
) -> Done {
    let saving = app.store.write(&admin.name, move |it| {
        if edit.base.is_some() {
            let all = TeamRecord::list(it.state, &contest)?;
            let current = all.iter().find(|it| it.team.id == id);
            edit.check(current.ok_or_else(|| Refusal::not_found("team", &id))?)?;
        }
        edit.value.team.id = id;
        edit.value.save(it, contest)
    });
    saving.await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/contests/{contest}/teams/{team}", responses((status = 204)))]
async fn withdraw(
    Admin(admin): Admin,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, TeamId)>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.withdraw_team(&contest, &id))
        .await?;
    DONE
}

/// Makes a team in an open contest, and signs it in.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/registrations", request_body = Registration, responses((status = 204)))]
async fn register(
    peer: Peer,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    Json(new): Json<Registration>,
) -> Result<impl IntoResponse, ApiError> {
    let token = app.auth.register(peer.address, contest, new).await?;
    Ok((StatusCode::NO_CONTENT, set_cookie(&app, Some(&token), peer)))
}

/// Enters the caller's team in an open contest.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/entries", responses((status = 204)))]
async fn join(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
) -> Done {
    teams::join(&app.store, contest, team).await?;
    DONE
}

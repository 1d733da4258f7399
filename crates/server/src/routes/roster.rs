//! Importing a roster, and resetting the passwords of many teams at once.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use podium_contest::Refusal;
use podium_rules::{ContestId, TeamId};
use podium_setup::roster::{self, Plan, Roster};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::http::body::{Upload, json_with_files};
use crate::http::error::Reply;
use crate::http::listener::Peer;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(import))
        .routes(routes!(reset_passwords))
}

#[derive(Deserialize, ToSchema)]
struct RosterRequest {
    source: RosterSource,
    /// Tells what would happen, and changes nothing.
    #[serde(default)]
    is_preview: bool,
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum RosterSource {
    File {
        file: Upload,
    },
    /// Only for an admin at the host.
    Path {
        path: String,
    },
    /// Pasted rows.
    Text {
        text: String,
    },
    /// This many teams, named by number.
    Count {
        count: usize,
    },
    /// Teams of the event's other contests.
    Existing {
        teams: Vec<TeamId>,
    },
}

#[derive(Deserialize, ToSchema)]
struct PasswordReset {
    /// Empty means all teams of the contest.
    teams: Vec<TeamId>,
    /// Allowed for one team only. Without it, passwords are generated.
    password: Option<String>,
}

/// The reply holds the passwords that were set. They are never shown again.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/roster", request_body = RosterRequest, responses((status = 200, body = Plan)))]
async fn import(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Reply<Plan> {
    let request: RosterRequest = json_with_files(body, roster::MAX_SIZE, "A roster").await?;
    let (store, user, id) = (app.store.clone(), admin.clone(), contest.clone());
    let plan = blocking(move || {
        let roster = match request.source {
            RosterSource::File { file } => Roster::read(&file.name, &file.bytes()?)?,
            RosterSource::Path { path } => user
                .check_is_at_host(peer)
                .and_then(|()| Roster::open(path.as_ref()))?,
            RosterSource::Text { text } => Roster::read("The pasted text", text.as_bytes())?,
            RosterSource::Count { count } => Roster::numbered(count)?,
            RosterSource::Existing { teams } => Roster::existing(&store.read(), teams)?,
        };
        roster.plan(&store.read(), &id)
    });
    let plan = plan.await?;
    match request.is_preview {
        true => Ok(Json(plan)),
        false => Ok(Json(
            plan.carry_out(&app.store, &admin.name, &contest).await?,
        )),
    }
}

/// Signs the teams out, and returns their new passwords for printing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/passwords", request_body = PasswordReset, responses((status = 200, body = Plan)))]
async fn reset_passwords(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    Json(reset): Json<PasswordReset>,
) -> Reply<Plan> {
    if reset.password.is_some() && reset.teams.len() != 1 {
        return Err(Refusal::invalid("A password can be given for one team at a time.").into());
    }
    let plan = Plan::new_passwords(&app.store.read(), &contest, &reset.teams, reset.password)?;
    Ok(Json(
        plan.carry_out(&app.store, &admin.name, &contest).await?,
    ))
}

//! Importing a roster, and resetting the passwords of many teams at once.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use podium_contest::Refusal;
use podium_rules::{ContestId, TeamId};
use podium_setup::roster::{self, Mapping, Plan, Roster, RosterFile, SheetPreview};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::auth::User;
use crate::http::body::{Upload, json_with_files};
use crate::http::error::Reply;
use crate::http::listener::Peer;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(import))
        .routes(routes!(sheets))
        .routes(routes!(reset_passwords))
}

#[derive(Deserialize, ToSchema)]
struct RosterRequest {
    source: RosterSource,
    /// Tells what would happen, and changes nothing.
    #[serde(default)]
    is_preview: bool,
    #[serde(default)]
    mapping: Option<Mapping>,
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
    /// Files that belong together, such as the ICPC's teams, groups, organizations and accounts.
    Files {
        files: Vec<Upload>,
    },
    /// Likewise. Only for an admin at the host.
    Paths {
        paths: Vec<String>,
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

impl RosterSource {
    fn files(&self, user: &User, peer: Peer) -> Result<Vec<RosterFile>, Refusal> {
        let read = |file: &Upload| RosterFile::read(&file.name, &file.bytes()?);
        let open = |paths| {
            user.check_is_at_host(peer)
                .and_then(|()| RosterFile::open_all(paths))
        };
        match self {
            Self::File { file } => Ok(vec![read(file)?]),
            Self::Files { files } => {
                roster::check_file_count(files.len())?;
                files.iter().map(read).collect()
            }
            Self::Path { path } => open(std::slice::from_ref(path)),
            Self::Paths { paths } => open(paths),
            Self::Text { text } => Ok(vec![RosterFile::read("The pasted text", text.as_bytes())?]),
            Self::Count { .. } | Self::Existing { .. } => Ok(Vec::new()),
        }
    }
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
            RosterSource::Count { count } => Roster::numbered(count)?,
            RosterSource::Existing { teams } => Roster::existing(&store.read(), teams)?,
            source => Roster::of(
                &source.files(&user, peer)?,
                &request.mapping.unwrap_or_default(),
            )?,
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

/// The first rows of each sheet of a roster, and what its columns are taken for. Changes nothing.
#[utoipa::path(post, path = "/api/v1/roster-sheets", request_body = RosterRequest, responses((status = 200, body = Vec<SheetPreview>)))]
async fn sheets(Admin(admin): Admin, peer: Peer, body: Body) -> Reply<Vec<SheetPreview>> {
    let request: RosterRequest = json_with_files(body, roster::MAX_SIZE, "A roster").await?;
    let mapping = request.mapping.unwrap_or_default();
    let sheets = blocking(move || {
        let files = request.source.files(&admin, peer)?;
        Ok::<_, Refusal>(files.iter().flat_map(|it| it.sheets(&mapping)).collect())
    });
    Ok(Json(sheets.await?))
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

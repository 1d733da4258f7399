//! A contest's teams, one at a time.

use std::net::IpAddr;

use axum::Json;
use axum::extract::{Path, State};
use axum::response::IntoResponse;
use podium_contest::Action;
use podium_rules::{ContestId, Span, TeamId};
use podium_store::{Account, Entry, Refusal, Role, Team};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::session::with_cookie;
use crate::app::App;
use crate::auth::{Admin, Contestant, Judge, passwords};
use crate::error::{ApiError, DONE, Done, Reply};
use crate::http::listener::Peer;
use crate::roster::unused_number;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(edit, withdraw))
        .routes(routes!(register))
        .routes(routes!(join))
}

#[derive(Serialize, Deserialize, ToSchema)]
pub(super) struct TeamRecord {
    team: Team,
    username: String,
    #[schema(value_type = Option<String>)]
    seat_address: Option<IpAddr>,
    extra_time: Span,
    adjustment_minutes: i64,
}

#[derive(Deserialize, ToSchema)]
struct Registration {
    name: String,
    organization: Option<String>,
    username: String,
    password: String,
}

impl TeamRecord {
    /// What saving it in a contest comes to.
    pub(super) fn into_actions(
        self,
        state: &podium_store::State,
        contest: ContestId,
    ) -> Result<Vec<Action>, Refusal> {
        let (id, accounts) = (self.team.id.clone(), state.team_accounts());
        let old = accounts
            .get(&id)
            .ok_or_else(|| Refusal::not_found("team", &id))?;
        let member = podium_store::Member {
            team: Some(self.team),
            account: Account {
                username: self.username,
                seat_address: self.seat_address,
                ..Account::clone(old)
            },
        };
        let plain = Entry::new(contest.clone(), id.clone());
        let entry = Entry {
            extra_time: self.extra_time,
            adjustment_minutes: self.adjustment_minutes,
            ..plain.clone()
        };
        let is_edited = entry != *state.entry(&contest, &id).map_or(&plain, AsRef::as_ref);
        let mut actions = vec![Action::PutMembers(Some(contest), vec![member])];
        actions.extend(is_edited.then(|| Action::PutEntries(vec![entry])));
        Ok(actions)
    }
}

/// By name.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/teams", responses((status = 200, body = Vec<TeamRecord>)))]
async fn list(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<TeamRecord>> {
    let state = app.store.read();
    state.contest(&id)?;
    let accounts = state.team_accounts();
    let records = state.teams_by_name().iter().filter_map(|team| {
        let (entry, account) = (state.entry(&id, &team.id)?, accounts.get(&team.id)?);
        Some(TeamRecord {
            team: Team::clone(team),
            username: account.username.clone(),
            seat_address: account.seat_address,
            extra_time: entry.extra_time,
            adjustment_minutes: entry.adjustment_minutes,
        })
    });
    Ok(Json(records.collect()))
}

/// Changes a team of the event, and enters it in this contest if it is not yet.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/teams/{team}", request_body = TeamRecord, responses((status = 204)))]
async fn edit(
    Admin(admin): Admin,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, TeamId)>,
    Json(mut record): Json<TeamRecord>,
) -> Done {
    record.team.id = id;
    let editing = app.store.write(&admin.name, move |it| {
        let actions = record.into_actions(it.state, contest)?;
        actions
            .into_iter()
            .try_for_each(|action| it.perform(action))
    });
    editing.await?;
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

fn check_is_open(state: &podium_store::State, id: &ContestId) -> Result<(), Refusal> {
    let is_open = state
        .contests
        .get(id)
        .is_some_and(|it| it.settings.is_open && it.finalized.is_none());
    is_open
        .then_some(())
        .ok_or_else(|| Refusal::forbidden("This contest is for listed teams."))
}

/// Makes a team in an open contest, and signs it in.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/registrations", request_body = Registration, responses((status = 204)))]
async fn register(
    peer: Peer,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    Json(new): Json<Registration>,
) -> Result<impl IntoResponse, ApiError> {
    check_is_open(&app.store.read(), &contest)?;
    // No username has a slash, so this counts apart from any sign-in.
    app.gate.throttle.check(peer.address, "/registration")?;
    app.gate.throttle.count(peer.address, "/registration");
    let password_hash = app
        .gate
        .hashing(move || passwords::hash(&new.password))
        .await?;
    let registering = app.store.write("registration", move |it| {
        check_is_open(it.state, &contest)?;
        let name = new.name.trim();
        if it
            .state
            .teams
            .values()
            .any(|team| team.name.to_lowercase() == name.to_lowercase())
        {
            return Err(Refusal::conflict("Another team has that name."));
        }
        let id = unused_number(1, |id| it.state.is_team_id_used(id))?;
        let account = Account {
            username: new.username.trim().to_owned(),
            role: Role::Team,
            team: Some(id.clone()),
            password_hash,
            seat_address: None,
        };
        let organization = new.organization.filter(|it| !it.trim().is_empty());
        let team = Some(Team {
            organization,
            ..Team::new(id, name)
        });
        it.put_members(
            Some(&contest),
            vec![podium_store::Member {
                team,
                account: account.clone(),
            }],
        )?;
        Ok(account)
    });
    let token = app.start_session(registering.await?.into()).await?;
    Ok(with_cookie(&app, Some(&token), peer))
}

/// Enters the caller's team in an open contest.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/entries", responses((status = 204)))]
async fn join(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
) -> Done {
    let joining = app.store.write("registration", move |it| {
        match it.state.entry(&contest, &team) {
            Some(_) => Ok(()),
            None => check_is_open(it.state, &contest)
                .and_then(|()| it.put_entries(vec![Entry::new(contest, team)])),
        }
    });
    joining.await?;
    DONE
}

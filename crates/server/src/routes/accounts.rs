//! The jury's accounts, and the list of all accounts.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Account, Action, Refusal, Role};
use podium_setup::accounts::{Login, NewJuryAccount, put_jury_member};
use podium_setup::passwords;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::http::based::Based;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, add))
        .routes(routes!(set_role, remove))
        .routes(routes!(logins))
        .routes(routes!(disable))
}

#[derive(Serialize, ToSchema)]
struct JuryAccount {
    username: String,
    role: Role,
}

#[derive(Deserialize, ToSchema)]
struct NewAccount {
    username: String,
    role: Role,
    /// If this is not given, a password is generated.
    password: Option<String>,
    /// If the account exists, replaces its role and password.
    #[serde(default)]
    replaces: bool,
}

#[derive(PartialEq, Serialize, Deserialize, ToSchema)]
struct AccountRole {
    role: Role,
}

#[derive(Deserialize, ToSchema)]
struct Disabling {
    is_disabled: bool,
}

/// Only the hash of a password is stored, so the password is shown only in this reply.
#[derive(Serialize, ToSchema)]
struct IssuedPassword {
    password: String,
}

#[utoipa::path(get, path = "/api/v1/accounts", responses((status = 200, body = Vec<JuryAccount>)))]
async fn list(_: Admin, State(app): State<App>) -> Json<Vec<JuryAccount>> {
    let state = app.store.read();
    let jury = state.accounts.values().filter(|it| it.team.is_none());
    Json(
        jury.map(|it| JuryAccount {
            username: it.username.clone(),
            role: it.role,
        })
        .collect(),
    )
}

/// Every account of the event, whichever contests its team is in.
#[utoipa::path(get, path = "/api/v1/logins", responses((status = 200, body = Vec<Login>)))]
async fn logins(_: Admin, State(app): State<App>) -> Json<Vec<Login>> {
    Json(Login::list(&app.store.read()))
}

/// A disabled account is signed out and cannot sign in. It keeps its password and its results.
#[utoipa::path(put, path = "/api/v1/logins/{username}", request_body = Disabling, responses((status = 204)))]
async fn disable(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(username): Path<String>,
    Json(disabling): Json<Disabling>,
) -> Done {
    let action = Action::DisableAccount(username, disabling.is_disabled);
    app.store
        .write(&admin.name, |it| it.perform(action))
        .await?;
    DONE
}

/// An admin who replaces their own password stays signed in where they did so.
#[utoipa::path(post, path = "/api/v1/accounts", request_body = NewAccount, responses((status = 200, body = IssuedPassword)))]
async fn add(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(new): Json<NewAccount>,
) -> Reply<IssuedPassword> {
    let password = new.password.unwrap_or_else(passwords::generate);
    let account = NewJuryAccount {
        username: &new.username,
        role: new.role,
        password: &password,
        replaces: new.replaces,
        kept_session: admin.session,
    };
    account.put(&app.store, &admin.name).await?;
    Ok(Json(IssuedPassword { password }))
}

/// Changes the role and keeps the password. The account is signed out.
#[utoipa::path(put, path = "/api/v1/accounts/{username}", request_body = Based<AccountRole>, responses((status = 204)))]
async fn set_role(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(username): Path<String>,
    edit: Based<AccountRole>,
) -> Done {
    let saving = app.store.write(&admin.name, move |it| {
        let old = it.state.jury_account(&username)?;
        edit.check(&AccountRole { role: old.role })?;
        let role = edit.value.role;
        put_jury_member(
            it,
            Account {
                role,
                ..Account::clone(old)
            },
        )
    });
    saving.await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/accounts/{username}", responses((status = 204)))]
async fn remove(Admin(admin): Admin, State(app): State<App>, Path(username): Path<String>) -> Done {
    if !admin.is_window() && admin.name.to_lowercase() == username.to_lowercase() {
        return Err(Refusal::conflict(
            "You cannot remove the account that you are signed in with.",
        )
        .into());
    }
    app.store
        .write(&admin.name, move |it| it.remove_jury_account(&username))
        .await?;
    DONE
}

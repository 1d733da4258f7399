//! The jury's accounts.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Refusal, Role};
use podium_setup::accounts::put_account;
use podium_setup::passwords;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, add))
        .routes(routes!(remove))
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

#[utoipa::path(post, path = "/api/v1/accounts", request_body = NewAccount, responses((status = 200, body = IssuedPassword)))]
async fn add(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(new): Json<NewAccount>,
) -> Reply<IssuedPassword> {
    let password = new.password.unwrap_or_else(passwords::generate);
    put_account(
        &app.store,
        &admin.name,
        &new.username,
        new.role,
        &password,
        new.replaces,
    )
    .await?;
    Ok(Json(IssuedPassword { password }))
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

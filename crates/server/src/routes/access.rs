//! Extractors for access. A handler states who may call it by the type of its first argument.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use podium_contest::Role;
use podium_rules::TeamId;

use super::credentials::identify;
use crate::app::App;
use crate::auth::{Caller, User};
use crate::http::error::ApiError;
use crate::http::listener::Peer;

/// Anyone who is signed in.
pub struct SignedIn(pub User, pub Caller);
/// A team, a judge or an admin: any signed-in user except staff.
pub struct TeamOrJudge(pub User, pub Caller);
/// A team.
pub struct Contestant(pub TeamId);
/// Staff, a judge or an admin.
pub struct Staff(pub User);
/// A judge or an admin.
pub struct Judge(pub User);
pub struct Admin(pub User);

impl FromRequestParts<App> for Peer {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self, ApiError> {
        let peer = parts.extensions.get().copied();
        peer.ok_or_else(|| ApiError::internal("a request came through no listener"))
    }
}

impl FromRequestParts<App> for Caller {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let peer = Peer::from_request_parts(parts, app).await?;
        let user = identify(app, &parts.headers, peer).await?;
        Ok(Self { user, peer })
    }
}

macro_rules! from_caller {
    ($name:ty, |$caller:ident| $body:expr) => {
        impl FromRequestParts<App> for $name {
            type Rejection = ApiError;

            async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
                let $caller = Caller::from_request_parts(parts, app).await?;
                Ok($body)
            }
        }
    };
}

from_caller!(SignedIn, |it| Self(
    it.clone().require(Role::Team, "those with an account")?,
    it
));
from_caller!(
    TeamOrJudge,
    |it| match it.user.clone().filter(|user| user.role != Role::Staff) {
        Some(user) => Self(user, it),
        None => return Err(it.refusal("This is for teams and judges.").into()),
    }
);
from_caller!(Contestant, |it| Self(
    it.team()
        .ok_or_else(|| it.refusal("This is for teams."))?
        .clone()
));
from_caller!(Staff, |it| Self(it.require(Role::Staff, "the jury")?));
from_caller!(Judge, |it| Self(it.require(Role::Judge, "judges")?));
from_caller!(Admin, |it| Self(it.require(Role::Admin, "admins")?));

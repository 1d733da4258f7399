//! A handler names who may call it by the type of its first argument.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use podium_contest::Viewer;
use podium_rules::TeamId;
use podium_store::{Account, Refusal, Role, State};

use crate::app::App;
use crate::error::ApiError;
use crate::http::listener::Peer;

#[derive(Clone, Debug)]
pub struct User {
    pub name: String,
    pub role: Role,
    pub team: Option<TeamId>,
    /// Unset for the desktop's window, which needs no account.
    account: Option<Arc<Account>>,
    /// The hash of its session's token, unless it used Basic authentication.
    pub session: Option<String>,
}

/// Anyone at all.
#[derive(Clone, Debug)]
pub struct Caller {
    pub user: Option<User>,
    pub peer: Peer,
}

/// Anyone who is signed in.
pub struct Member(pub User, pub Caller);
/// A team, a judge or an admin: anyone with an account but staff.
pub struct Party(pub User, pub Caller);
pub struct Contestant(pub TeamId);
/// Staff, a judge or an admin.
pub struct Staff(pub User);
/// A judge or an admin.
pub struct Judge(pub User);
pub struct Admin(pub User);

impl User {
    pub(super) fn of(account: Arc<Account>, session: Option<String>) -> Self {
        Self {
            name: account.username.clone(),
            role: account.role,
            team: account.team.clone(),
            account: Some(account),
            session,
        }
    }

    pub(super) fn organizer() -> Self {
        Self {
            name: "Organizer".to_owned(),
            role: Role::Admin,
            team: None,
            account: None,
            session: None,
        }
    }

    pub fn is_window(&self) -> bool {
        self.account.is_none()
    }

    /// Whether what let this user in would still do so. A lasting connection must ask again.
    pub fn is_current(&self, state: &State) -> bool {
        let is_same = |old: &Arc<Account>| {
            let new = state.account(&old.username);
            new.is_some_and(|new| (&new.password_hash, new.role) == (&old.password_hash, old.role))
        };
        self.account.as_ref().is_none_or(is_same)
            && (self.session.as_ref()).is_none_or(|hash| state.sessions.contains_key(hash))
    }

    /// The host's own files and commands are for an admin who sits at it.
    pub fn check_is_at_host(&self, peer: Peer) -> Result<(), Refusal> {
        match self.role == Role::Admin && peer.address.is_loopback() {
            true => Ok(()),
            false => Err(Refusal::forbidden(
                "Only an admin at the host itself can do this.",
            )),
        }
    }
}

impl Caller {
    pub fn team(&self) -> Option<&TeamId> {
        self.user.as_ref()?.team.as_ref()
    }

    pub fn has_role(&self, least: Role) -> bool {
        self.user.as_ref().is_some_and(|user| user.role >= least)
    }

    pub fn is_judge(&self) -> bool {
        self.has_role(Role::Judge)
    }

    /// What it may see is asked of this.
    pub fn viewer(&self) -> Viewer<'_> {
        match self.team() {
            Some(team) => Viewer::Team(team),
            None if self.is_judge() => Viewer::Judge,
            None if self.has_role(Role::Staff) => Viewer::Staff,
            None => Viewer::Public,
        }
    }

    pub fn refusal(&self, message: &str) -> Refusal {
        self.viewer().refusal(message)
    }

    fn with_role(self, least: Role, who: &str) -> Result<User, ApiError> {
        let refusal = self.refusal(&format!("This is for {who}."));
        Ok(self.user.filter(|user| user.role >= least).ok_or(refusal)?)
    }
}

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
        let user = app.identify(&parts.headers, peer).await?;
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

from_caller!(Member, |it| Self(
    it.clone().with_role(Role::Team, "those with an account")?,
    it
));
from_caller!(
    Party,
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
from_caller!(Staff, |it| Self(it.with_role(Role::Staff, "the jury")?));
from_caller!(Judge, |it| Self(it.with_role(Role::Judge, "judges")?));
from_caller!(Admin, |it| Self(it.with_role(Role::Admin, "admins")?));

//! A handler names who may call it by the type of its first argument.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use podium_rules::board::Audience;
use podium_rules::{ContestId, Moment, Phase, TeamId};
use podium_store::{Account, BoardAccess, Code, Contest, Refusal, Role, State};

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

    /// Whether it is of the jury, or a team of this contest.
    pub fn takes_part(&self, state: &State, contest: &ContestId) -> bool {
        self.has_role(Role::Staff)
            || self
                .team()
                .is_some_and(|it| state.entry(contest, it).is_some())
    }

    pub fn sees_contest(&self, state: &State, contest: &Contest) -> bool {
        let settings = &contest.settings;
        settings.is_open
            || settings.board == BoardAccess::Public
            || self.takes_part(state, &contest.id)
    }

    /// A contest that it may know of.
    pub fn contest<'a>(
        &self,
        state: &'a State,
        id: &ContestId,
    ) -> Result<&'a Arc<Contest>, Refusal> {
        let contest = state
            .contest(id)
            .ok()
            .filter(|it| self.sees_contest(state, it));
        contest.ok_or_else(|| Refusal::not_found("contest", id))
    }

    pub fn check_takes_part(&self, state: &State, id: &ContestId) -> Result<(), Refusal> {
        self.contest(state, id)?;
        (self.takes_part(state, id).then_some(()))
            .ok_or_else(|| self.refusal("Your team is not in this contest."))
    }

    pub fn check_sees_board(
        &self,
        state: &State,
        id: &ContestId,
        audience: Audience,
    ) -> Result<(), Refusal> {
        let sees = match (audience, self.contest(state, id)?.settings.board) {
            (Audience::Jury, _) | (_, BoardAccess::Jury) => self.is_judge(),
            (_, BoardAccess::Teams) => self.takes_part(state, id),
            (_, BoardAccess::Public) => true,
        };
        sees.then_some(())
            .ok_or_else(|| self.refusal("This scoreboard is not shown to you."))
    }

    /// Judges see a contest's problems at any time, and its teams from the start on.
    pub fn check_sees_problems(
        &self,
        state: &State,
        id: &ContestId,
        now: Moment,
    ) -> Result<(), Refusal> {
        if self.is_judge() {
            return state.contest(id).map(drop);
        }
        if self.team().is_none() {
            return Err(self.refusal("Problems are for teams and judges."));
        }
        self.check_takes_part(state, id)?;
        match state.contest(id)?.phase(now) {
            Phase::Waiting => Err(Refusal::new(Code::NotOpen, "The contest has not started.")),
            _ => Ok(()),
        }
    }

    pub fn refusal(&self, message: &str) -> Refusal {
        match self.user {
            Some(_) => Refusal::forbidden(message),
            None => Refusal::new(Code::Unauthenticated, "Sign in first."),
        }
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

//! Who made a request, and in which role.

use std::sync::Arc;

use podium_contest::{Account, Refusal, Role, State, Viewer};
use podium_rules::{Moment, TeamId};

use crate::http::listener::Peer;

#[derive(Clone, Debug)]
pub struct User {
    pub name: String,
    pub role: Role,
    pub team: Option<TeamId>,
    /// Unset for the desktop's window, which needs no account.
    account: Option<Arc<Account>>,
    /// The hash of the session's token. Unset for Basic authentication.
    pub session: Option<String>,
}

/// The sender of a request, signed in or not.
#[derive(Clone, Debug)]
pub struct Caller {
    pub user: Option<User>,
    pub peer: Peer,
}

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

    pub(crate) fn organizer() -> Self {
        Self {
            name: "Organizer".to_owned(),
            role: Role::Admin,
            team: None,
            account: None,
            session: None,
        }
    }

    pub fn is_admin(&self) -> bool {
        self.role == Role::Admin
    }

    pub fn is_window(&self) -> bool {
        self.account.is_none()
    }

    /// Whether the user's password, role and session are still valid. Sockets and feeds check this
    /// again while they are open.
    pub fn is_current(&self, state: &State) -> bool {
        let is_same = |old: &Arc<Account>| {
            let new = state.account(&old.username);
            new.is_some_and(|new| (&new.password_hash, new.role) == (&old.password_hash, old.role))
                && !state.is_disabled(old)
        };
        self.account.as_ref().is_none_or(is_same)
            && self
                .session
                .as_ref()
                .is_none_or(|hash| state.sessions.contains_key(hash))
    }

    /// Refuses anyone but an admin on the host machine. Only such an admin may name the host's
    /// files and commands.
    pub fn check_is_at_host(&self, peer: Peer) -> Result<(), Refusal> {
        match self.is_admin() && peer.address.is_loopback() {
            true => Ok(()),
            false => Err(Refusal::forbidden(
                "Only an admin at the host itself can do this.",
            )),
        }
    }
}

impl Caller {
    /// Whether the user, if there is one, is still signed in and may still use this machine.
    pub fn is_current(&self, state: &State, now: Moment) -> bool {
        self.user.as_ref().is_none_or(|user| {
            let account = state.account(&user.name).filter(|_| user.team.is_some());
            let is_at_own =
                |it: &Arc<Account>| state.check_machine(it, self.peer.address, now).is_ok();
            user.is_current(state) && account.is_none_or(is_at_own)
        })
    }

    pub fn team(&self) -> Option<&TeamId> {
        self.user.as_ref()?.team.as_ref()
    }

    pub fn has_role(&self, least: Role) -> bool {
        self.user.as_ref().is_some_and(|user| user.role >= least)
    }

    pub fn is_judge(&self) -> bool {
        self.has_role(Role::Judge)
    }

    /// Decides what this caller may see.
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

    /// The user, if the user's role is `least` or higher. `who` names that role in the refusal.
    pub fn require(self, least: Role, who: &str) -> Result<User, Refusal> {
        let refusal = self.refusal(&format!("This is for {who}."));
        self.user.filter(|user| user.role >= least).ok_or(refusal)
    }
}

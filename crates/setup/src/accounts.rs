//! Listing every account, and adding or changing the jury's.

use std::sync::Arc;

use podium_contest::{Account, Refusal, Role, RosterMember, Session, State, Team};
use podium_rules::ContestId;
use podium_store::{Store, Transaction, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use crate::passwords;

/// An account of the event.
#[derive(Serialize, ToSchema)]
pub struct Login {
    pub username: String,
    pub role: Role,
    /// Unset for a jury account.
    pub team: Option<Team>,
    /// The contests that the team takes part in.
    pub contests: Vec<ContestId>,
    /// Changes whenever the password does, and tells nothing about it.
    pub password_mark: String,
    pub is_disabled: bool,
}

impl Login {
    /// The teams by name, and then the jury.
    pub fn list(state: &State) -> Vec<Self> {
        let accounts = state.team_accounts();
        let teams = state.teams_by_name().iter();
        let teams = teams.filter_map(|team| Some((*accounts.get(&team.id)?, Some(team))));
        let jury = state.accounts.values().filter(|it| it.team.is_none());
        let login = |(account, team): (&Arc<Account>, Option<&Arc<Team>>)| {
            let is_entered =
                |id: &&ContestId| team.is_some_and(|it| state.participation(id, &it.id).is_some());
            Self {
                username: account.username.clone(),
                role: account.role,
                team: team.map(|it| Team::clone(it)),
                contests: state.contests.keys().filter(is_entered).cloned().collect(),
                password_mark: passwords::mark(&account.password_hash),
                is_disabled: state.is_disabled(account),
            }
        };
        teams.chain(jury.map(|it| (it, None))).map(login).collect()
    }
}

/// A jury account to add.
pub struct NewJuryAccount<'a> {
    pub username: &'a str,
    pub role: Role,
    pub password: &'a str,
    /// An existing account gets this role and password.
    pub replaces: bool,
    /// The token hash of a session that stays signed in, though its account's password changes.
    pub kept_session: Option<String>,
}

impl NewJuryAccount<'_> {
    pub async fn put(self, store: &Store, by: &str) -> Result<(), Refusal> {
        let password = self.password.to_owned();
        let account = Account {
            username: self.username.to_owned(),
            role: self.role,
            team: None,
            password_hash: blocking(move || passwords::hash(&password)).await?,
            seat_address: None,
        };
        let (replaces, kept_session) = (self.replaces, self.kept_session);
        let putting = store.write(by, move |it| {
            if !replaces && it.state.account(&account.username).is_some() {
                return Err(Refusal::conflict(format!(
                    "The username \"{}\" is taken. Choose another.",
                    account.username
                )));
            }
            put_jury_member(it, account.clone())?;
            let is_own = |it: &&Arc<Session>| it.username == account.username.to_lowercase();
            let kept = kept_session.and_then(|hash| it.state.sessions.get(&hash).filter(is_own));
            kept.map_or(Ok(()), |kept| {
                it.start_session(&account, kept.token_hash.clone())
            })
        });
        Ok(putting.await?)
    }
}

/// Adds a jury account. With `replaces`, an existing account gets this role and password.
pub async fn put_account(
    store: &Store,
    by: &str,
    username: &str,
    role: Role,
    password: &str,
    replaces: bool,
) -> Result<(), Refusal> {
    let new = NewJuryAccount {
        username,
        role,
        password,
        replaces,
        kept_session: None,
    };
    new.put(store, by).await
}

pub fn put_jury_member(it: &mut Transaction, account: Account) -> Result<(), Refusal> {
    let team = None;
    it.put_members(None, vec![RosterMember { team, account }])
}

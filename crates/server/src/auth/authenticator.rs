//! Turns passwords, cookies and the window's tickets into users.

use std::collections::{HashMap, HashSet};
use std::net::IpAddr;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use parking_lot::Mutex;
use podium_contest::{Account, Action, Code, Refusal, State};
use podium_rules::ContestId;
use podium_setup::teams::{self, NewTeam};
use podium_setup::{Config, passwords};
use podium_store::Store;
use serde::Deserialize;
use tokio::sync::watch;
use utoipa::ToSchema;

use super::User;
use super::hashing::Hashing;
use super::throttle::Throttle;
use crate::http::listener::Peer;

const MAX_CREDENTIAL_BYTES: usize = 1024;

#[derive(Deserialize, ToSchema)]
pub struct Registration {
    name: String,
    organization: Option<String>,
    username: String,
    password: String,
}

pub struct Authenticator {
    store: Store,
    config: watch::Receiver<Arc<Config>>,
    throttle: Throttle,
    hashing: Hashing,
    /// A fast keyed hash of each account's password once it has been verified, since Basic
    /// authentication sends the password with every request.
    verified: Mutex<HashMap<String, blake3::Hash>>,
    key: [u8; 32],
    /// The hashes of the tickets that have been issued and not yet used.
    tickets: Mutex<HashSet<String>>,
    /// The hashes of the desktop windows' session tokens.
    windows: Mutex<HashSet<String>>,
}

pub(super) fn new_token() -> String {
    URL_SAFE_NO_PAD.encode(rand::random::<[u8; 32]>())
}

/// Only a token's hash is stored, so a copy of the event's folder cannot be used to sign in.
pub(super) fn token_hash(token: &str) -> String {
    blake3::hash(token.as_bytes()).to_string()
}

impl Authenticator {
    pub fn new(store: Store, config: watch::Receiver<Arc<Config>>) -> Arc<Self> {
        Arc::new(Self {
            store,
            config,
            throttle: Throttle::default(),
            hashing: Hashing::default(),
            verified: Mutex::default(),
            key: rand::random(),
            tickets: Mutex::default(),
            windows: Mutex::default(),
        })
    }

    /// Issues a one-time secret that signs a desktop window in as the organizer.
    pub fn issue_ticket(&self) -> String {
        let ticket = new_token();
        self.tickets.lock().insert(token_hash(&ticket));
        ticket
    }

    /// Returns the token of a session for the window.
    pub fn redeem_ticket(&self, ticket: &str, peer: Peer) -> Result<String, Refusal> {
        if !(peer.is_window && self.tickets.lock().remove(&token_hash(ticket))) {
            return Err(Refusal::new(
                Code::Unauthenticated,
                "This ticket is not valid.",
            ));
        }
        let token = new_token();
        self.windows.lock().insert(token_hash(&token));
        Ok(token)
    }

    /// Returns the new session's token.
    pub async fn sign_in(
        self: &Arc<Self>,
        address: IpAddr,
        username: &str,
        password: &str,
    ) -> Result<String, Refusal> {
        let account = self.check_password(address, username, password).await?;
        self.admit(&account, address, true).await?;
        self.start_session(account).await
    }

    /// Signs in the team whose seat has this address, and returns the new session's token.
    pub async fn sign_in_by_seat(&self, address: IpAddr) -> Result<String, Refusal> {
        let account = self.seat_account(&self.store.read(), address);
        let refusal = || Refusal::new(Code::Unauthenticated, "This computer is no team's seat.");
        let account = account.ok_or_else(refusal)?;
        self.admit(&account, address, true).await?;
        self.start_session(account).await
    }

    /// Adds a team to an open contest, signs it in, and returns the new session's token.
    pub async fn register(
        &self,
        address: IpAddr,
        contest: ContestId,
        new: Registration,
    ) -> Result<String, Refusal> {
        teams::check_is_open(&self.store.read(), &contest)?;
        // No username has a slash, so registrations are counted separately from sign-ins.
        self.throttle.check(address, "/registration")?;
        self.throttle.count(address, "/registration");
        let hashing = self
            .hashing
            .in_turn(move |_| passwords::hash(&new.password));
        let team = NewTeam {
            name: new.name,
            organization: new.organization,
            username: new.username,
            password_hash: hashing.await?,
        };
        let account = team.register(&self.store, contest).await?;
        self.start_session(account.into()).await
    }

    pub async fn sign_out(&self, user: Option<User>) -> Result<(), Refusal> {
        let Some(hash) = user.and_then(|user| user.session) else {
            return Ok(());
        };
        let ending = self.store.write("", move |it| {
            it.end_session(hash);
            Ok(())
        });
        Ok(ending.await?)
    }

    pub async fn user_by_password(
        self: &Arc<Self>,
        address: IpAddr,
        username: &str,
        password: &str,
    ) -> Result<User, Refusal> {
        let account = self.check_password(address, username, password).await?;
        self.admit(&account, address, false).await?;
        Ok(User::of(account, None))
    }

    /// A session counts for nothing on a machine that its account may not use.
    pub async fn user_by_token(&self, token: &str, peer: Peer) -> Option<User> {
        let hash = token_hash(token);
        if peer.is_window && self.windows.lock().contains(&hash) {
            return Some(User::organizer());
        }
        let account = {
            let state = self.store.read();
            state.account(&state.sessions.get(&hash)?.username)?.clone()
        };
        self.admit(&account, peer.address, false).await.ok()?;
        Some(User::of(account, Some(hash)))
    }

    /// Notes a team's first machine or a second sign-in, and refuses a disabled account, or a
    /// machine that is not its own.
    async fn admit(
        &self,
        account: &Account,
        address: IpAddr,
        is_sign_in: bool,
    ) -> Result<(), Refusal> {
        self.store.read().check_is_enabled(account)?;
        let now = self.store.now();
        if self
            .store
            .read()
            .has_machine_news(account, address, is_sign_in, now)
        {
            let noting = Action::NoteMachine {
                username: account.username.clone(),
                address,
                is_sign_in,
            };
            // A host that cannot write must not lock its teams out.
            if let Err(error) = self
                .store
                .write(&account.username, |it| it.perform(noting))
                .await
            {
                tracing::warn!("cannot note the machine of {}: {error}", account.username);
            }
        }
        self.store.read().check_machine(account, address, now)
    }

    /// The account whose seat has this address, if signing in by seat is switched on.
    pub fn seat_account(&self, state: &State, address: IpAddr) -> Option<Arc<Account>> {
        if !self.config.borrow().seat_sign_in {
            return None;
        }
        let mut accounts = state.accounts.values();
        accounts
            .find(|it| it.team.is_some() && it.seat_address == Some(address))
            .cloned()
    }

    async fn check_password(
        self: &Arc<Self>,
        address: IpAddr,
        username: &str,
        password: &str,
    ) -> Result<Arc<Account>, Refusal> {
        let wrong = || {
            Refusal::new(
                Code::Unauthenticated,
                "The username or the password is wrong.",
            )
        };
        if username.len() + password.len() > MAX_CREDENTIAL_BYTES {
            return Err(wrong());
        }
        let username = username.trim().to_lowercase();
        self.throttle.check(address, &username)?;
        let account = self.store.read().account(&username).cloned();
        let stored = account.as_ref().map(|it| it.password_hash.clone());
        let digest = blake3::keyed_hash(&self.key, format!("{stored:?}{password}").as_bytes());
        if self.verified.lock().get(&username) != Some(&digest) {
            let (auth, password) = (self.clone(), password.to_owned());
            let verifying = self.hashing.in_turn(move |verifier| {
                // Check again: concurrent guesses can all pass the check above before any of them
                // is counted.
                auth.throttle.check(address, &username)?;
                if !verifier.verify(&password, stored.as_deref()) {
                    auth.throttle.count(address, &username);
                    return Err(wrong());
                }
                auth.verified.lock().insert(username, digest);
                Ok(())
            });
            verifying.await?;
        }
        account.ok_or_else(wrong)
    }

    async fn start_session(&self, account: Arc<Account>) -> Result<String, Refusal> {
        let token = new_token();
        let hash = token_hash(&token);
        self.store
            .write("", move |it| it.start_session(&account, hash))
            .await?;
        Ok(token)
    }
}

//! Turns passwords, cookies and the window's tickets into users.

use std::collections::{HashMap, HashSet};
use std::net::IpAddr;
use std::sync::{Arc, Mutex};

use axum::http::{HeaderMap, header};
use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use podium_store::{Account, Code, Refusal, State};
use tokio::sync::Semaphore;

use super::throttle::Throttle;
use super::{User, passwords};
use crate::app::{App, lock};
use crate::error::{ApiError, blocking};
use crate::http::listener::Peer;

const COOKIE_SECONDS: u32 = 30 * 24 * 3600;
const MAX_CREDENTIAL_BYTES: usize = 1024;

pub struct Gate {
    pub throttle: Throttle,
    hashing: Arc<Semaphore>,
    /// A quick hash of each account's password once it has been verified, since Basic
    /// authentication sends it with every request.
    verified: Mutex<HashMap<String, blake3::Hash>>,
    key: [u8; 32],
    tickets: Mutex<HashSet<String>>,
    windows: Mutex<HashSet<String>>,
}

impl Default for Gate {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            throttle: Throttle::default(),
            hashing: Arc::new(Semaphore::new(cores.min(4))),
            verified: Mutex::default(),
            key: rand::random(),
            tickets: Mutex::default(),
            windows: Mutex::default(),
        }
    }
}

fn new_token() -> String {
    URL_SAFE_NO_PAD.encode(rand::random::<[u8; 32]>())
}

/// Only this is stored, so a copy of the event lets nobody in.
fn token_hash(token: &str) -> String {
    blake3::hash(token.as_bytes()).to_string()
}

impl Gate {
    pub fn issue_ticket(&self) -> String {
        let ticket = new_token();
        lock(&self.tickets).insert(token_hash(&ticket));
        ticket
    }

    /// The token of a session for the window.
    pub fn redeem_ticket(&self, ticket: &str) -> Option<String> {
        lock(&self.tickets).take(&token_hash(ticket))?;
        let token = new_token();
        lock(&self.windows).insert(token_hash(&token));
        Some(token)
    }

    /// Hashing takes much time and memory, so only a few hashes are made at once.
    pub async fn hashing<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, ApiError> + Send + 'static,
    ) -> Result<T, ApiError> {
        let turn = self.hashing.clone().acquire_owned().await;
        blocking(move || (work(), drop(turn)).0).await
    }
}

impl App {
    pub async fn check_password(
        &self,
        address: IpAddr,
        username: &str,
        password: &str,
    ) -> Result<Arc<Account>, ApiError> {
        let wrong = || {
            Refusal::new(
                Code::Unauthenticated,
                "The username or the password is wrong.",
            )
        };
        if username.len() + password.len() > MAX_CREDENTIAL_BYTES {
            return Err(wrong().into());
        }
        let username = username.trim().to_lowercase();
        self.gate.throttle.check(address, &username)?;
        let account = self.store.read().account(&username).cloned();
        let stored = account.as_ref().map(|it| it.password_hash.clone());
        let quick = blake3::keyed_hash(&self.gate.key, format!("{stored:?}{password}").as_bytes());
        if lock(&self.gate.verified).get(&username) != Some(&quick) {
            let (app, password) = (self.clone(), password.to_owned());
            let verifying = self.gate.hashing(move || {
                // Tries that were sent together have all passed the first check.
                app.gate.throttle.check(address, &username)?;
                if !passwords::verify(&password, stored.as_deref()) {
                    app.gate.throttle.count(address, &username);
                    return Err(wrong().into());
                }
                lock(&app.gate.verified).insert(username, quick);
                Ok(())
            });
            verifying.await?;
        }
        Ok(account.ok_or_else(wrong)?)
    }

    /// The account whose seat has this address, where signing in by seat is switched on.
    pub fn seat_account(&self, state: &State, address: IpAddr) -> Option<Arc<Account>> {
        let mut accounts = state
            .accounts
            .values()
            .filter(|_| self.config.borrow().seat_sign_in);
        (accounts.find(|it| it.team.is_some() && it.seat_address == Some(address))).cloned()
    }

    /// Returns the session's token.
    pub async fn start_session(&self, account: Arc<Account>) -> Result<String, ApiError> {
        let token = new_token();
        let hash = token_hash(&token);
        (self
            .store
            .write("", move |it| it.start_session(&account, hash)))
        .await?;
        Ok(token)
    }

    /// The `Set-Cookie` value that holds `token`, or with none removes it.
    pub fn cookie(&self, token: Option<&str>, peer: Peer) -> String {
        let name = cookie_name(&self.store.read());
        let (value, seconds) = token.map_or(("", 0), |token| (token, COOKIE_SECONDS));
        let secure = if self.is_https && !peer.is_window {
            "; Secure"
        } else {
            ""
        };
        format!("{name}={value}; Path=/; HttpOnly; SameSite=Strict; Max-Age={seconds}{secure}")
    }

    /// Wrong Basic credentials are refused. A stale cookie is no more than no cookie.
    pub async fn identify(
        &self,
        headers: &HeaderMap,
        peer: Peer,
    ) -> Result<Option<User>, ApiError> {
        if let Some(value) = headers.get(header::AUTHORIZATION) {
            let refusal = || {
                Refusal::new(
                    Code::Unauthenticated,
                    "Only Basic authentication is understood.",
                )
            };
            let (username, password) = basic_credentials(value.as_bytes()).ok_or_else(refusal)?;
            let account = self
                .check_password(peer.address, &username, &password)
                .await?;
            return Ok(Some(User::of(account, None)));
        }
        let state = self.store.read();
        let prefix = cookie_name(&state) + "=";
        let lines = headers
            .get_all(header::COOKIE)
            .iter()
            .filter_map(|it| it.to_str().ok());
        let mut cookies = lines.flat_map(|line| line.split(';'));
        let Some(token) = cookies.find_map(|it| it.trim().strip_prefix(&prefix)) else {
            return Ok(None);
        };
        let hash = token_hash(token);
        if peer.is_window && lock(&self.gate.windows).contains(&hash) {
            return Ok(Some(User::organizer()));
        }
        let account = state
            .sessions
            .get(&hash)
            .and_then(|it| state.account(&it.username));
        Ok(account.map(|account| User::of(account.clone(), Some(hash))))
    }
}

/// Cookies ignore ports, so two events on one machine need different names.
fn cookie_name(state: &State) -> String {
    format!("podium_{}", state.event.id)
}

fn basic_credentials(value: &[u8]) -> Option<(String, String)> {
    let (scheme, encoded) = str::from_utf8(value).ok()?.split_once(' ')?;
    let decoded = STANDARD
        .decode(encoded.trim())
        .ok()
        .filter(|_| scheme.eq_ignore_ascii_case("basic"))?;
    let (username, password) = str::from_utf8(&decoded).ok()?.split_once(':')?;
    Some((username.to_owned(), password.to_owned()))
}

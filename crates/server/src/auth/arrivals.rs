//! Keeps a browser signed in, with what it has stored, when a standby takes over.
//!
//! Neither a cookie nor storage follows a page to another origin. So the old host gives each page a
//! pass that only its standby accepts. With the pass, the page leaves a parcel at the new host and
//! gets a ticket. It then opens the new address, and exchanges the ticket for a session and the
//! parcel.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use parking_lot::Mutex;
use podium_contest::{Code, Refusal};
use podium_link::Link;
use podium_store::Store;

use super::User;
use super::authenticator::{new_token, token_hash};

pub const MAX_PARCEL_BYTES: usize = 16 << 20;
const MAX_BYTES_PER_ACCOUNT: usize = 2 * MAX_PARCEL_BYTES;
const MAX_PARCELS_PER_ACCOUNT: usize = 64;
const MAX_TOTAL_BYTES: usize = 512 << 20;
const PARCEL_LIFETIME: Duration = Duration::from_secs(600);

pub struct Arrivals {
    store: Store,
    link: Link,
    /// By ticket.
    parcels: Mutex<HashMap<String, Parcel>>,
}

/// Whom a valid pass was given to.
#[derive(Clone)]
pub struct Bearer {
    username: String,
    /// The hash of the session's token.
    session: String,
}

#[derive(Clone)]
struct Parcel {
    bearer: Bearer,
    content: Bytes,
    left: Instant,
}

fn sign(key: &[u8; 32], claim: &str) -> blake3::Hash {
    blake3::keyed_hash(key, claim.as_bytes())
}

fn not_valid() -> Refusal {
    Refusal::new(Code::Unauthenticated, "Sign in again on this host.")
}

impl Arrivals {
    pub fn new(store: Store, link: Link) -> Self {
        Self {
            store,
            link,
            parcels: Mutex::default(),
        }
    }

    /// A pass that is worth nothing on this host, and nothing anywhere once the session has ended.
    pub fn pass_for(&self, user: &User) -> Option<String> {
        let key = self.link.standby_site()?.pass_key;
        let username = URL_SAFE_NO_PAD.encode(&user.name);
        let claim = format!("{username}.{}", user.session.as_ref()?);
        Some(format!("{claim}.{}", sign(&key, &claim)))
    }

    pub fn check_pass(&self, pass: &str) -> Result<Bearer, Refusal> {
        let read = || {
            let key = self.link.inherited_site()?.pass_key;
            let (claim, signature) = pass.rsplit_once('.')?;
            // Hashes are compared in constant time.
            (sign(&key, claim) == blake3::Hash::from_hex(signature).ok()?).then_some(())?;
            let (username, session) = claim.split_once('.')?;
            Some(Bearer {
                username: String::from_utf8(URL_SAFE_NO_PAD.decode(username).ok()?).ok()?,
                session: session.to_owned(),
            })
        };
        read().ok_or_else(not_valid)
    }

    /// Returns the parcel's ticket.
    pub fn leave(&self, bearer: Bearer, content: Bytes) -> Result<String, Refusal> {
        let mut parcels = self.parcels.lock();
        parcels.retain(|_, it| it.left.elapsed() < PARCEL_LIFETIME);
        let (mut total, mut own, mut own_count) = (content.len(), content.len(), 1);
        for parcel in parcels.values() {
            total += parcel.content.len();
            if parcel.bearer.username == bearer.username {
                (own, own_count) = (own + parcel.content.len(), own_count + 1);
            }
        }
        if total > MAX_TOTAL_BYTES
            || own > MAX_BYTES_PER_ACCOUNT
            || own_count > MAX_PARCELS_PER_ACCOUNT
        {
            return Err(Refusal::too_soon("Too many pages are moving at once.", 3));
        }
        let (ticket, left) = (new_token(), Instant::now());
        let parcel = Parcel {
            bearer,
            content,
            left,
        };
        parcels.insert(ticket.clone(), parcel);
        Ok(ticket)
    }

    /// Returns the parcel, and the token of a session that replaces the pass's. A browser that is
    /// signed in already, as after its first tab has arrived, gets only its own account's parcel.
    pub async fn arrive(
        &self,
        ticket: &str,
        user: Option<&User>,
    ) -> Result<(Bytes, Option<String>), Refusal> {
        let parcel = self.parcels.lock().get(ticket).cloned();
        let parcel = parcel.filter(|it| it.left.elapsed() < PARCEL_LIFETIME);
        let Parcel {
            bearer, content, ..
        } = parcel.ok_or_else(not_valid)?;
        let token = match user {
            Some(user) if user.name == bearer.username => None,
            Some(_) => return Err(Refusal::conflict("Someone else is signed in here.")),
            None => Some(self.replace_session(bearer.session).await?),
        };
        self.parcels.lock().remove(ticket);
        Ok((content, token))
    }

    async fn replace_session(&self, old: String) -> Result<String, Refusal> {
        let token = new_token();
        let new = token_hash(&token);
        let replacing = self.store.write("", move |it| {
            let state = it.state;
            let session = state.sessions.get(&old);
            let account = session.and_then(|session| state.account(&session.username));
            let account = account.ok_or_else(not_valid)?;
            it.end_session(old);
            it.start_session(account, new)
        });
        replacing.await?;
        Ok(token)
    }
}

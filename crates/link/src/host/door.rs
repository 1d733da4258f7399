//! Gives an account of its own to each machine that has the join code.

use std::convert::Infallible;
use std::net::SocketAddr;
use std::time::Duration;

use async_nats::Client;
use async_nats::connection::State;
use futures_util::StreamExt;
use podium_grader_core::LOCAL_NAME;
use podium_store::{Refusal, RunnerAccount, Transaction, check_text};
use tokio::time::timeout;

use super::Link;
use super::broker::MAX_RUNNERS;
use crate::LinkError;
use crate::protocol::{Credentials, Enrolment, JOIN, to_json};

const MAX_NAME_CHARS: usize = 64;
const LOOK_EVERY: Duration = Duration::from_secs(1);

impl Link {
    /// Ends when the broker no longer answers.
    pub(super) async fn keep_door(
        &self,
        client: Client,
        address: SocketAddr,
    ) -> Result<Infallible, LinkError> {
        let requests = client.subscribe(JOIN).await;
        let mut requests = requests.map_err(LinkError::of("subscribe"))?;
        self.edit(|view| (view.address, view.fault) = (Some(address), None));
        while client.connection_state() == State::Connected {
            let request = match timeout(LOOK_EVERY, requests.next()).await {
                Ok(Some(request)) => request,
                Ok(None) => break,
                Err(_) => continue,
            };
            if let Some(reply) = request.reply {
                let answer = self.enrol(&request.payload).await;
                let _ = client.publish(reply, to_json(&answer).into()).await;
            }
        }
        Err(LinkError(format!("The broker at {address} has gone.")))
    }

    async fn enrol(&self, request: &[u8]) -> Result<(), String> {
        let enrolment: Enrolment = serde_json::from_slice(request)
            .map_err(|_| "The host runs another version of Podium.".to_owned())?;
        let link = self.clone();
        let admitted = self.0.grader.store().write("join code", move |it| {
            // Here, so that no machine slips in between a new code and a revocation.
            let view = link.0.view.borrow();
            if (view.identity.iter()).all(|it| it.join_secret != enrolment.join_secret) {
                return Err(Refusal::forbidden("The join code has changed."));
            }
            admit(it, &enrolment.name, enrolment.credentials)
        });
        admitted.await.map_err(|error| error.to_string())
    }
}

fn admit(it: &mut Transaction, name: &str, credentials: Credentials) -> Result<(), Refusal> {
    let Credentials { id, secret } = credentials;
    let runners = &it.state.runners;
    // Both go into the broker's configuration.
    let is_sound = |text: &str| text.len() == 32 && text.bytes().all(|it| it.is_ascii_hexdigit());
    match runners.get(&id) {
        Some(known) if known.secret == secret => return Ok(()),
        None if is_sound(&id) && is_sound(&secret) => {}
        _ => return Err(Refusal::invalid("The credentials are malformed.")),
    }
    if runners.len() >= MAX_RUNNERS {
        return Err(Refusal::conflict(format!(
            "An event can have {MAX_RUNNERS} other machines. Revoke one that is not in use."
        )));
    }
    check_text("A machine's name", name, MAX_NAME_CHARS)?;
    let is_taken = |name: &str| name == LOCAL_NAME || runners.values().any(|it| it.name == name);
    let (mut unique, mut count) = (name.to_owned(), 1);
    while is_taken(&unique) {
        count += 1;
        unique = format!("{name} ({count})");
    }
    it.put_runner(RunnerAccount {
        id,
        name: unique,
        secret,
        created: it.now,
    })
}

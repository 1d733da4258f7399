//! Admits runners: each machine that has the join code gets an account of its own.

use std::convert::Infallible;
use std::net::SocketAddr;
use std::time::Duration;

use async_nats::Client;
use async_nats::connection::State;
use futures_util::{FutureExt, StreamExt};
use podium_contest::{Refusal, RunnerAccount, check_text};
use podium_grader_core::LOCAL_MACHINE_NAME;
use podium_store::Transaction;
use tokio::time::timeout;

use super::Link;
use super::broker::MAX_RUNNERS;
use crate::error::LinkError;
use crate::protocol::{JOIN, JoinRequest, RunnerCredentials, to_json};
use crate::secrets::has_secret_format;

const MAX_NAME_CHARS: usize = 64;
const CONNECTION_CHECK_INTERVAL: Duration = Duration::from_secs(1);
/// The subject on which the host sends itself a message at each check, to see the broker work.
const PULSE: &str = "pulse";
/// Counted and not timed, so that a pause of the host itself does not count against the broker.
const MAX_MISSED_PULSES: u32 = 10;

impl Link {
    /// Marks the link as running, and answers join requests until the broker is gone or stuck.
    pub(super) async fn serve_join_requests(
        &self,
        client: Client,
        address: SocketAddr,
    ) -> Result<Infallible, LinkError> {
        let requests = client.subscribe(JOIN).await;
        let mut requests = requests.map_err(LinkError::of("subscribe"))?;
        let pulses = client.subscribe(PULSE).await;
        let mut pulses = pulses.map_err(LinkError::of("subscribe"))?;
        let mut missed_pulses = 0;
        self.update(|state| (state.address, state.fault) = (Some(address), None));
        while client.connection_state() == State::Connected {
            let request = match timeout(CONNECTION_CHECK_INTERVAL, requests.next()).await {
                Ok(Some(request)) => request,
                Ok(None) => break,
                Err(_) => {
                    missed_pulses += 1;
                    while let Some(Some(_)) = pulses.next().now_or_never() {
                        missed_pulses = 0;
                    }
                    if missed_pulses > MAX_MISSED_PULSES {
                        tracing::warn!(%address, "the broker is stuck");
                        return Err(LinkError(format!("The broker at {address} is stuck.")));
                    }
                    let _ = client.publish(PULSE, "".into()).await;
                    continue;
                }
            };
            if let Some(reply) = request.reply {
                let result = self.handle_join_request(&request.payload).await;
                let _ = client.publish(reply, to_json(&result).into()).await;
            }
        }
        Err(LinkError(format!("The broker at {address} has gone.")))
    }

    async fn handle_join_request(&self, payload: &[u8]) -> Result<(), String> {
        let request: JoinRequest = serde_json::from_slice(payload)
            .map_err(|_| "The host runs another version of Podium.".to_owned())?;
        let link = self.clone();
        let admitted = self.0.grader.store().write("join code", move |it| {
            // Checked inside the write, so that a runner that is being revoked cannot use the old
            // code to join again between the code's renewal and the revocation.
            let state = link.0.state.borrow();
            let current = state.identity.as_ref().map(|it| &it.join_secret);
            if current != Some(&request.join_secret) {
                return Err(Refusal::forbidden("The join code has changed."));
            }
            admit(it, &request.name, request.credentials)
        });
        admitted.await.map_err(|error| error.to_string())
    }
}

/// Stores a new runner's account. A request that repeats an earlier one changes nothing.
fn admit(
    transaction: &mut Transaction,
    name: &str,
    credentials: RunnerCredentials,
) -> Result<(), Refusal> {
    let RunnerCredentials { id, secret } = credentials;
    let runners = &transaction.state.runners;
    // The id and the secret are written into the broker's configuration, so their format is
    // checked.
    match runners.get(&id) {
        Some(existing) if existing.secret == secret => return Ok(()),
        None if has_secret_format(&id) && has_secret_format(&secret) => {}
        _ => return Err(Refusal::invalid("The credentials are malformed.")),
    }
    if runners.len() >= MAX_RUNNERS {
        return Err(Refusal::conflict(format!(
            "An event can have {MAX_RUNNERS} other machines. Revoke one that is not in use."
        )));
    }
    check_text("A machine's name", name, MAX_NAME_CHARS)?;
    let is_taken =
        |name: &str| name == LOCAL_MACHINE_NAME || runners.values().any(|it| it.name == name);
    let (mut unique, mut count) = (name.to_owned(), 1);
    while is_taken(&unique) {
        count += 1;
        unique = format!("{name} ({count})");
    }
    transaction.put_runner(RunnerAccount {
        id,
        name: unique,
        secret,
        created: transaction.now,
    })
}

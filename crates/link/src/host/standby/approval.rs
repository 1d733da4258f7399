//! Machines that ask to be the standby, and an admin's answer. A machine gets nothing until then.

use std::time::Duration;

use async_nats::Client;
use futures_util::StreamExt;
use podium_contest::{Refusal, check_text};
use podium_store::StoreError;
use tokio::time::Instant;

use super::{FeedState, Link};
use crate::protocol::to_json;
use crate::replication::{Candidate, STANDBY, StandbyRequest};
use crate::secrets::has_secret_format;

const MAX_REQUESTS: usize = 8;
const MAX_NAME_CHARS: usize = 64;
/// A machine repeats its request far more often than this.
const REQUEST_LIFETIME: Duration = Duration::from_secs(15);

impl Link {
    /// `client` is in the account of the join code. Returns if the broker has gone.
    pub(in crate::host) async fn serve_standby_requests(&self, client: Client) {
        let Ok(mut requests) = client.subscribe(STANDBY).await else {
            return;
        };
        while let Some(request) = requests.next().await {
            if let Some(reply) = request.reply {
                let result = self.note_request(&request.payload);
                let _ = client.publish(reply, to_json(&result).into()).await;
            }
        }
    }

    /// Returns whether the machine is approved.
    fn note_request(&self, payload: &[u8]) -> Result<bool, String> {
        let request: StandbyRequest = serde_json::from_slice(payload)
            .map_err(|_| "the host runs another version of Podium".to_owned())?;
        if self.identity().map_err(|it| it.0)?.join_secret != request.join_secret {
            return Err("the join code has changed".to_owned());
        }
        let candidate = request.candidate;
        let id = candidate.credentials.id.clone();
        // Both are written into the broker's configuration.
        if !has_secret_format(&id)
            || !has_secret_format(&candidate.credentials.secret)
            || self.store().read().runners.contains_key(&id)
        {
            return Err("its credentials are malformed".to_owned());
        }
        check_text("A machine's name", &candidate.name, MAX_NAME_CHARS).map_err(|it| it.message)?;
        let mut result = Ok(false);
        let is_new = self.0.standby.state.send_if_modified(|state| {
            let has_id = |it: &Candidate| it.credentials.id == id;
            if state.record.approved.as_ref().is_some_and(has_id) {
                result = Ok(true);
            } else if let Some(known) = state.requests.iter_mut().find(|it| has_id(&it.0)) {
                // A request is never altered, so that an admin approves exactly what was shown.
                known.1 = Instant::now();
            } else if state.requests.len() >= MAX_REQUESTS {
                result = Err(format!("{MAX_REQUESTS} other machines await approval"));
            } else {
                state.requests.push((candidate, Instant::now()));
                return true;
            }
            false
        });
        if is_new {
            self.update(|_| {});
        }
        result
    }

    pub(super) fn forget_old_requests(&self) {
        let is_old = |it: &(Candidate, Instant)| it.1.elapsed() > REQUEST_LIFETIME;
        let has_old = self.0.standby.state.borrow().requests.iter().any(is_old);
        if has_old {
            self.update_standby(|state| state.requests.retain(|it| !is_old(it)));
        }
    }

    /// Makes a machine that has asked the standby, in place of any other.
    pub async fn approve_standby(&self, by: &str, id: &str) -> Result<(), StoreError> {
        self.check_is_host()?;
        let requests = self.0.standby.state.borrow().requests.clone();
        let asked = requests.into_iter().find(|it| it.0.credentials.id == id);
        let (candidate, _) = asked.ok_or_else(|| {
            Refusal::conflict("That machine no longer asks to be the standby. Start it again.")
        })?;
        let detail = format!("{} at {}", candidate.name, candidate.place.site);
        self.set_standby(Some(candidate))?;
        self.audit(by, "standby.approve", detail).await
    }

    /// Stops sending to the standby, and stops looking whether it has taken over.
    pub async fn remove_standby(&self, by: &str) -> Result<(), StoreError> {
        self.look_for_successor().await;
        self.check_is_host()?;
        let standby = self.approved_standby();
        let standby = standby.ok_or_else(|| Refusal::conflict("The event has no standby."))?;
        self.set_standby(None)?;
        self.audit(by, "standby.remove", standby.name).await
    }

    pub(super) fn set_standby(&self, standby: Option<Candidate>) -> Result<(), Refusal> {
        let id = standby.as_ref().map(|it| it.credentials.id.clone());
        let saved = self.save_record(|record| {
            (record.approved, record.was_in_step, record.is_replaced) = (standby, false, false);
        });
        saved.map_err(Refusal::internal)?;
        self.update_standby(|state| {
            let is_other = |it: &(Candidate, _)| Some(&it.0.credentials.id) != id.as_ref();
            state.requests.retain(is_other);
            (state.feed, state.has_handed_over) = (FeedState::Copying, false);
        });
        self.announce_standby();
        self.0.access_changed.notify_one();
        Ok(())
    }

    /// Tells the runners where to look for a host if this one goes.
    pub(super) fn announce_standby(&self) {
        let broker = self.approved_standby().map(|it| it.place.broker);
        self.update(|state| state.standby_address = broker);
    }
}

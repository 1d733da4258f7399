//! What an old host alone holds: it hands that to its successor, where an admin brings it over.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::time::Duration;

use futures_util::StreamExt;
use podium_contest::Refusal;
use podium_problem_core::BlobId;
use podium_store::StoreError;
use tokio::time::sleep;

use super::feed::open_session;
use super::{HostLogin, Link};
use crate::channel::{self, Side};
use crate::connect::connect;
use crate::error::LinkError;
use crate::host::identity::host_user;
use crate::protocol::HELLO;
use crate::replication::{Ending, HOSTS, Incoming, Item, Leftover, Outgoing};

const RETRY_PAUSE: Duration = Duration::from_secs(1);
const MAX_PER_MESSAGE: usize = 500;
const MAX_ACTIONS: u32 = 1000;

impl Link {
    /// Does nothing unless this host has been replaced, and has not yet succeeded in this.
    pub(super) async fn hand_over_leftovers(&self) {
        let has_handed_over = self.0.standby.state.borrow().has_handed_over;
        if !self.is_replaced() || has_handed_over {
            return;
        }
        match self.send_leftovers().await {
            Ok(()) => self.update_standby(|state| state.has_handed_over = true),
            Err(ending) => tracing::debug!(?ending, "the new host has not taken the leftovers"),
        }
    }

    async fn send_leftovers(&self) -> Result<(), Ending> {
        let address = self.approved_standby().ok_or(Ending::Lost)?.place.broker;
        let (identity, user) = (self.identity().map_err(Ending::failed)?, host_user(HOSTS));
        let client = connect(address, &identity.pin, &user, &identity.host_secret).await;
        let client = client.map_err(Ending::failed)?;
        let reply = client.request(HELLO, Default::default()).await;
        let reply = reply.map_err(Ending::failed)?;
        let session: Result<String, String> =
            serde_json::from_slice(&reply.payload).map_err(Ending::failed)?;
        let session = session.map_err(Ending::Failed)?;
        let channel = channel::open(&client, &session, Side::Runner).await;
        let mut outgoing = Outgoing::new(channel.map_err(Ending::failed)?);

        // This write is answered after all that were under way when this host gave way.
        let waited = self.store().write("", |_| Ok(())).await;
        waited.map_err(Ending::failed)?;
        let actions = self.store().audit_log(None, MAX_ACTIONS).await;
        let actions = actions.map_err(Ending::failed)?;
        let mut all = Leftover::all_of(&self.store().read());
        all.extend(actions.into_iter().rev().map(Leftover::Action));
        for some in all.chunks(MAX_PER_MESSAGE) {
            let offer = Item::Leftovers { is_final: false };
            for id in outgoing.send_json(offer, &some).await? {
                outgoing.send_blob(self.store().blobs(), id).await?;
            }
            let offer = Item::Leftovers { is_final: true };
            outgoing.send_json(offer, &some).await?;
        }
        Ok(())
    }

    pub(super) async fn hear_old_host(self, login: HostLogin) {
        loop {
            let Err(error) = self.answer_old_host(&login).await;
            tracing::warn!(%error, "an old host could not be heard");
            sleep(RETRY_PAUSE).await;
        }
    }

    async fn answer_old_host(&self, login: &HostLogin) -> Result<Infallible, LinkError> {
        let client = login.connect(HOSTS).await;
        let client = client.map_err(LinkError::of("connect to the broker"))?;
        let hellos = client.subscribe(HELLO).await;
        let mut hellos = hellos.map_err(LinkError::of("subscribe"))?;
        let mut next_hello = hellos.next().await;
        while let Some(hello) = next_hello {
            let channel = open_session(&client, &hello).await?;
            let mut incoming = Incoming::new(channel, self.store().folder().to_owned());
            let receiving = async move {
                let Err(ending) = self.receive_leftovers(&mut incoming).await;
                incoming.end(ending).await;
                std::future::pending::<Infallible>().await
            };
            next_hello = tokio::select! {
                never = receiving => match never {},
                hello = hellos.next() => hello,
            };
        }
        Err(LinkError("The broker has gone.".to_owned()))
    }

    async fn receive_leftovers(&self, incoming: &mut Incoming) -> Result<Infallible, Ending> {
        let blobs = self.store().blobs();
        loop {
            let (item, content) = incoming.next().await?;
            let mut wanted: BTreeSet<BlobId> = BTreeSet::new();
            match item {
                Item::Blob => content.store_in(blobs).await?,
                Item::Leftovers { is_final } => {
                    let new = self.new_among(content.json()?);
                    if !is_final {
                        wanted.extend(new.iter().flat_map(Leftover::blobs));
                        wanted.retain(|id| !blobs.contains(*id));
                    } else if !new.is_empty() {
                        let saved = self.save_record(|record| {
                            if let Some(succession) = &mut record.succession {
                                succession.leftovers.extend(new);
                            }
                        });
                        saved.map_err(Ending::failed)?;
                    }
                }
                _ => return Err(Ending::failed("an unexpected message")),
            }
            incoming.answer(Vec::from_iter(wanted)).await;
        }
    }

    /// Those that this event lacks, and that the jury has not been shown.
    fn new_among(&self, mut offered: Vec<Leftover>) -> Vec<Leftover> {
        let event = self.store().read();
        let state = self.0.standby.state.borrow();
        let Some(succession) = &state.record.succession else {
            return Vec::new();
        };
        let listed: BTreeSet<String> = succession.leftovers.iter().map(Leftover::key).collect();
        offered.retain(|it| {
            let is_held = match it {
                // Its submission is a leftover already.
                Leftover::Action(entry) if entry.action == "submission.add" => true,
                Leftover::Action(entry) => entry.number <= succession.last_audit_entry,
                other => other.is_in(&event),
            };
            !is_held && !listed.contains(&it.key()) && !succession.settled.contains(&it.key())
        });
        offered
    }

    /// The leftovers that await the jury, oldest first.
    pub(super) fn leftovers(&self) -> Vec<Leftover> {
        let event = self.store().read();
        let state = self.0.standby.state.borrow();
        let all = state.record.succession.iter().flat_map(|it| &it.leftovers);
        let mut lacking = Vec::from_iter(all.filter(|it| !it.is_in(&event)).cloned());
        lacking.sort_by_key(Leftover::at);
        lacking
    }

    /// Adds the old host's submissions, messages and printouts to the event. Those that the event
    /// refuses stay listed, and the first refusal is the error.
    pub async fn bring_over(&self, by: &str) -> Result<(), StoreError> {
        self.check_is_host()?;
        let (mut count, mut first_refusal) = (0, None);
        for leftover in self.leftovers() {
            if matches!(leftover, Leftover::Action(_)) {
                continue;
            }
            let blobs = self.store().blobs();
            let has_files = leftover.blobs().into_iter().all(|id| blobs.contains(id));
            let bringing = self.store().write(by, move |it| {
                let brought = match has_files {
                    _ if leftover.is_in(it.state) => Ok(()),
                    true => leftover.bring_over(it),
                    false => Err(Refusal::conflict("The old host has lost its files.")),
                };
                brought.map_err(|refusal| {
                    let what = leftover.describe(it.state);
                    Refusal::conflict(format!("Not brought over: {what}. {refusal}"))
                })
            });
            match bringing.await {
                Ok(()) => count += 1,
                Err(error) => first_refusal = first_refusal.or(Some(error)),
            }
        }
        self.update(|_| {});
        if count > 0 {
            let detail = format!("Records from the old host: {count}");
            self.audit(by, "standby.bring_over", detail).await?;
        }
        first_refusal.map_or(Ok(()), Err)
    }

    /// Takes the leftovers with these keys off the list for good.
    pub async fn dismiss_leftovers(&self, by: &str, keys: Vec<String>) -> Result<(), StoreError> {
        let (keys, mut count) = (BTreeSet::from_iter(keys), 0);
        let saved = self.save_record(|record| {
            if let Some(succession) = &mut record.succession {
                let is_named = |it: &mut Leftover| keys.contains(&it.key());
                for leftover in succession.leftovers.extract_if(.., is_named) {
                    succession.settled.insert(leftover.key());
                    count += 1;
                }
            }
        });
        saved.map_err(Refusal::internal)?;
        if count == 0 {
            return Ok(());
        }
        let detail = format!("Records from the old host: {count}");
        self.audit(by, "standby.dismiss", detail).await
    }
}

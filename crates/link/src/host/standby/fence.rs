//! Keeps a host that has been replaced, or may have been, from taking changes.

use std::time::Duration;

use podium_contest::{Reason, Refusal};
use podium_store::StoreError;
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};

use super::{FeedState, Link, StandbyState};
use crate::connect::connect;
use crate::host::identity::host_user;
use crate::protocol::JOIN;

const LOOK_INTERVAL: Duration = Duration::from_secs(1);
/// Each submission waits this long while the standby's machine is off the network.
const REACH_TIMEOUT: Duration = Duration::from_secs(1);
const RETURN_TIMEOUT: Duration = Duration::from_secs(5);

impl StandbyState {
    /// Why this host takes no changes.
    pub(super) fn refusal(&self) -> Option<String> {
        match &self.record.approved {
            Some(standby) if self.record.is_replaced => Some(format!(
                "The event has moved to {}, at {}. This host takes no more changes.",
                standby.name, standby.place.site
            )),
            _ => Some(format!(
                "{} This host takes no changes until an admin tells it to carry on, under More \
                 machines.",
                self.doubt.as_ref()?
            )),
        }
    }
}

impl Link {
    /// Refuses if the standby has taken over, or may have.
    pub fn check_is_host(&self) -> Result<(), Refusal> {
        let refusal = self.0.standby.state.borrow().refusal();
        refusal.map_or(Ok(()), |it| {
            Err(Refusal::conflict(it).because(Reason::NotHost))
        })
    }

    /// Performs a write that must not be acknowledged beside a new host. If the standby has not
    /// stored it, this host has just looked for a successor and found none.
    pub async fn as_sole_host<T>(
        &self,
        write: impl Future<Output = Result<T, StoreError>>,
    ) -> Result<T, StoreError> {
        let was_in_step = self.is_in_step();
        if !was_in_step {
            self.look_for_successor().await;
        }
        self.check_is_host()?;
        let written = write.await?;
        if was_in_step && !self.is_in_step() {
            self.look_for_successor().await;
            self.check_is_host()?;
        }
        Ok(written)
    }

    /// After a start, gives the standby a moment to say that it has not taken over.
    pub async fn wait_for_standby(&self) {
        let mut state = self.0.standby.state.subscribe();
        let settled = state.wait_for(|it| it.doubt.is_none() || it.record.is_replaced);
        let _ = timeout(RETURN_TIMEOUT, async { drop(settled.await) }).await;
    }

    /// Runs for as long as the event is open, with or without a broker. `notify` is called when the
    /// standby's site changes.
    pub async fn watch_standby(&self, notify: impl Fn()) {
        let looking = async {
            loop {
                self.forget_old_requests();
                if !self.is_in_step() {
                    self.look_for_successor().await;
                }
                self.hand_over_leftovers().await;
                sleep(LOOK_INTERVAL).await;
            }
        };
        let noting = async {
            let mut is_in_step = self.0.standby.is_in_step.subscribe();
            is_in_step.mark_changed();
            let mut noted = false;
            while is_in_step.changed().await.is_ok() {
                let now = *is_in_step.borrow_and_update();
                if std::mem::replace(&mut noted, now) != now {
                    self.note_in_record(|record| record.was_in_step = now);
                }
                self.update_standby(|state| {
                    if now && state.feed == FeedState::Copying {
                        state.feed = FeedState::Following;
                    }
                });
            }
        };
        let announcing = async {
            let mut state = self.0.standby.state.subscribe();
            let site = || self.standby_site().map(|it| (it.address, it.pass_key));
            let mut announced = site();
            while state.changed().await.is_ok() {
                if std::mem::replace(&mut announced, site()) != announced {
                    notify();
                }
            }
        };
        tokio::select! {
            () = looking => {}
            () = noting => {}
            () = announcing => {}
        }
    }

    /// An admin's word that this is the host. It is refused while a successor answers.
    pub async fn carry_on(&self, by: &str) -> Result<(), StoreError> {
        if self.check_is_host().is_ok() {
            return Ok(());
        }
        if self.finds_successor().await {
            self.give_way();
            let message = "The standby is hosting the event. Stop it there first.";
            return Err(Refusal::conflict(message).into());
        }
        if self.is_replaced() {
            self.set_standby(None)?;
        } else {
            self.note_in_record(|record| record.was_in_step = false);
        }
        self.update_standby(|state| (state.doubt, state.may_overwrite) = (None, true));
        let detail = "This machine stays the host".to_owned();
        self.audit(by, "standby.carry_on", detail).await
    }

    /// Resolves once whether this host has been replaced equals `is_replaced`.
    pub(in crate::host) async fn until_replaced(&self, is_replaced: bool) {
        let mut state = self.0.standby.state.subscribe();
        let _ = state
            .wait_for(|it| it.record.is_replaced == is_replaced)
            .await;
    }

    pub(in crate::host) fn is_replaced(&self) -> bool {
        self.0.standby.state.borrow().record.is_replaced
    }

    pub(in crate::host) async fn look_for_successor(&self) {
        if !self.is_replaced() && self.finds_successor().await {
            self.give_way();
        }
    }

    pub(super) fn give_way(&self) {
        self.note_in_record(|record| record.is_replaced = record.approved.is_some());
    }

    pub(super) fn is_in_step(&self) -> bool {
        *self.0.standby.is_in_step.borrow()
    }

    /// A new host starts its broker before it takes any request.
    async fn finds_successor(&self) -> bool {
        let Some(address) = self.approved_standby().map(|it| it.place.broker) else {
            return false;
        };
        let reached = timeout(REACH_TIMEOUT, TcpStream::connect(address)).await;
        let (Ok(Ok(_)), Ok(identity)) = (reached, self.identity()) else {
            return false;
        };
        let user = host_user(JOIN);
        let connected = connect(address, &identity.pin, &user, &identity.host_secret);
        connected.await.is_ok()
    }
}

//! The host's dealings with its standby: approving it, feeding it, and giving way to it.
//!
//! There is no election. A person decides that the standby takes over, and a host that may have
//! been replaced looks for its successor's broker, which only a holder of the event's key can run.

mod approval;
mod feed;
mod fence;
mod leftovers;
mod status;

use std::net::SocketAddr;
use std::path::Path;

use podium_rules::Moment;
use podium_store::{Store, StoreError};
use tokio::sync::watch;
use tokio::time::Instant;
use tokio_util::task::AbortOnDropHandle;

use super::Link;
use super::supervise::HostLogin;
use crate::error::LinkError;
use crate::protocol::RunnerCredentials;
use crate::replication::{Candidate, StandbyRecord, pass_key};

pub use self::status::{LeftoverStatus, StandbyMachine, StandbyPhase, StandbyStatus};

pub struct StandbySide {
    state: watch::Sender<StandbyState>,
    /// The store sets this while it waits for the standby at each commit.
    is_in_step: watch::Sender<bool>,
}

#[derive(Default)]
struct StandbyState {
    record: StandbyRecord,
    /// The machines that ask to be the standby, and when each last asked.
    requests: Vec<(Candidate, Instant)>,
    /// Why the host cannot tell that it is still the host.
    doubt: Option<String>,
    /// An admin has said that this host is right, though the standby holds more.
    may_overwrite: bool,
    feed: FeedState,
    /// The standby has taken over, and has got what this host alone holds.
    has_handed_over: bool,
}

#[derive(Clone, Default, PartialEq)]
enum FeedState {
    #[default]
    Awaited,
    Copying,
    /// The standby has been in step in this link session.
    Following,
    /// The text completes "The standby NAME ...".
    Ended(String),
}

/// Where browsers go if the standby takes over.
pub struct StandbySite {
    pub address: SocketAddr,
    /// Signs the passes that the standby will accept.
    pub pass_key: [u8; 32],
}

impl StandbySide {
    pub fn load(folder: &Path) -> Self {
        let mut state = StandbyState::default();
        match StandbyRecord::load(folder) {
            Ok(record) => state.record = record,
            Err(error) => state.doubt = Some(format!("A standby may have taken over. {error}")),
        }
        let record = &state.record;
        if let Some(standby) = &record.approved
            && record.was_in_step
        {
            state.doubt = Some(format!(
                "The standby {} may have taken over while this host was away, and does not answer.",
                standby.name
            ));
        }
        Self {
            state: watch::Sender::new(state),
            is_in_step: watch::Sender::new(false),
        }
    }
}

impl Link {
    /// The approved standby's site.
    pub fn standby_site(&self) -> Option<StandbySite> {
        self.approved_standby().map(|it| StandbySite {
            address: it.place.site,
            pass_key: pass_key(&it.credentials),
        })
    }

    /// This host's own site as the host before it announced it, if this host was a standby.
    pub fn inherited_site(&self) -> Option<StandbySite> {
        let state = self.0.standby.state.borrow();
        state.record.succession.as_ref().map(|it| StandbySite {
            address: it.site,
            pass_key: it.pass_key,
        })
    }

    /// When this host took over from another.
    pub fn took_over(&self) -> Option<Moment> {
        let state = self.0.standby.state.borrow();
        state.record.succession.as_ref().map(|it| it.at)
    }

    /// The accounts that the broker needs: the standby's, and whether an old host may call.
    pub(super) fn standby_accounts(&self) -> (Option<RunnerCredentials>, bool) {
        let standby = self.approved_standby().map(|it| it.credentials);
        (standby, self.inherited_site().is_some())
    }

    /// Feeds whichever standby is approved, and hears an old host, for as long as a broker runs.
    pub(super) async fn serve_standby(&self, login: &HostLogin) {
        self.announce_standby();
        let _hearing = self.inherited_site().map(|_| {
            let hearing = self.clone().hear_old_host(login.clone());
            AbortOnDropHandle::new(tokio::spawn(hearing))
        });
        let mut state = self.0.standby.state.subscribe();
        let id_of = |it: &StandbyState| Some(it.record.approved.as_ref()?.credentials.id.clone());
        loop {
            let id = id_of(&state.borrow());
            let _feeding = id.clone().map(|id| {
                let feeding = self.clone().feed_standby(login.clone(), id);
                AbortOnDropHandle::new(tokio::spawn(feeding))
            });
            let _ = state.wait_for(|it| id_of(it) != id).await;
        }
    }

    fn approved_standby(&self) -> Option<Candidate> {
        self.0.standby.state.borrow().record.approved.clone()
    }

    fn store(&self) -> &Store {
        self.0.grader.store()
    }

    fn update_standby(&self, change: impl FnOnce(&mut StandbyState)) {
        self.0.standby.state.send_modify(change);
        self.update(|_| {});
    }

    /// Changes nothing unless the record can be saved.
    fn save_record(&self, change: impl FnOnce(&mut StandbyRecord)) -> Result<(), LinkError> {
        let mut result = Ok(());
        self.update_standby(|state| {
            let mut record = state.record.clone();
            change(&mut record);
            result = record.save(self.store().folder());
            if result.is_ok() {
                state.record = record;
            }
        });
        result
    }

    /// For what is true whether or not it can be saved.
    fn note_in_record(&self, change: impl Fn(&mut StandbyRecord)) {
        if let Err(error) = self.save_record(&change) {
            tracing::error!(%error, "the standby's state was not saved");
            self.update_standby(|state| change(&mut state.record));
        }
    }

    async fn audit(
        &self,
        by: &str,
        action: &'static str,
        detail: String,
    ) -> Result<(), StoreError> {
        let audited = self.store().write(by, move |it| {
            it.audit(action, detail);
            Ok(())
        });
        audited.await
    }
}

//! The host's side: it keeps a broker running, admits runners, and attaches them to the grader.

mod addresses;
mod admission;
mod broker;
mod copy_back;
mod identity;
mod remote;
mod sessions;
mod settings;
mod standby;
mod status;
mod supervise;

use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::Arc;

use podium_contest::{Refusal, RunnerAccount};
use podium_grader_core::{Alarm, Grader};
use podium_store::StoreError;
use tokio::sync::{Mutex, Notify, watch};
use tokio::task::JoinHandle;

use self::identity::HostIdentity;
use self::standby::StandbySide;
use self::status::LinkState;
use crate::code;
use crate::error::LinkError;

pub(crate) use self::broker::locate as locate_broker;
pub(crate) use self::identity::{free_port, move_broker};
pub use self::settings::{GivenBroker, LinkSettings};
pub use self::standby::{LeftoverStatus, StandbyMachine, StandbyPhase, StandbySite, StandbyStatus};
pub use self::status::{LinkStatus, RunnerStatus};

/// A handle to the host's side of the link, which is cheap to clone.
#[derive(Clone)]
pub struct Link(Arc<Shared>);

struct Shared {
    grader: Grader,
    /// The address on which the event is served. The broker listens there too.
    ip: IpAddr,
    /// The task that keeps the broker running, and the settings that the task was started with.
    supervisor: Mutex<Option<(LinkSettings, JoinHandle<()>)>>,
    state: watch::Sender<LinkState>,
    /// The join code or the standby has changed.
    access_changed: Notify,
    standby: StandbySide,
}

impl Link {
    /// The link is off until [`Self::configure`] enables it.
    pub fn new(grader: Grader, ip: IpAddr) -> Self {
        Self(Arc::new(Shared {
            standby: StandbySide::load(grader.store().folder()),
            grader,
            ip,
            supervisor: Mutex::default(),
            state: watch::Sender::default(),
            access_changed: Notify::new(),
        }))
    }

    /// Applies new settings. Returns once the broker runs, has failed to start, or has been
    /// stopped.
    pub async fn configure(&self, settings: &LinkSettings) {
        let mut supervisor = self.0.supervisor.lock().await;
        if let Some((_, task)) = supervisor.take_if(|(old, _)| old != settings) {
            task.abort();
            let _ = task.await;
            self.update(|state| *state = LinkState::default());
        }
        if settings.enabled && supervisor.is_none() {
            self.update(|state| {
                state.is_enabled = true;
                state.other_addresses.clone_from(&settings.other_addresses);
            });
            let task = tokio::spawn(self.clone().supervise(settings.clone()));
            *supervisor = Some((settings.clone(), task));
        }
        let mut state = self.0.state.subscribe();
        let _ = state.wait_for(|state| !state.is_starting()).await;
    }

    pub async fn stop(&self) {
        self.configure(&LinkSettings::default()).await;
    }

    /// `addresses` are this machine's addresses. If the broker listens on all of them, each gets a
    /// join code.
    pub fn status(&self, addresses: &[IpAddr]) -> LinkStatus {
        let accounts = self.accounts();
        self.0.state.borrow().status(&accounts, addresses)
    }

    pub fn is_enabled(&self) -> bool {
        self.0.state.borrow().is_enabled
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        let mut alarms = self.standby_alarms();
        if !self.is_replaced() {
            alarms.extend(self.0.state.borrow().alarms());
        }
        alarms
    }

    /// Calls `notify` whenever the status may have changed.
    pub async fn follow(&self, notify: impl Fn()) {
        let mut state = self.0.state.subscribe();
        while state.changed().await.is_ok() {
            notify();
        }
    }

    /// Replaces the join code. Runners that have joined with the old code stay.
    pub async fn renew_code(&self, by: &str) -> Result<(), StoreError> {
        let (folder, mut result) = (self.folder(), Ok(()));
        self.update(|state| {
            result = HostIdentity::load(&folder, self.0.ip).and_then(|mut identity| {
                identity.join_secret = code::new_secret();
                identity.save(&folder)?;
                state.identity = Some(identity);
                Ok(())
            });
        });
        result.map_err(|error: LinkError| Refusal::conflict(error.0))?;
        self.0.access_changed.notify_one();
        let audited = self.0.grader.store().write(by, |it| {
            it.audit("runner.code", "A new join code");
            Ok(())
        });
        audited.await
    }

    /// Ends a runner's access. The join code is replaced too, so that the runner cannot join again.
    pub async fn revoke(&self, by: &str, id: String) -> Result<(), StoreError> {
        let store = self.0.grader.store();
        if !store.read().runners.contains_key(&id) {
            return Err(Refusal::not_found("runner", id).into());
        }
        self.renew_code(by).await?;
        store.write(by, move |it| it.revoke_runner(&id)).await
    }

    /// The runners' accounts, in the order in which the runners joined.
    fn accounts(&self) -> Vec<Arc<RunnerAccount>> {
        let event = self.0.grader.store().read();
        let mut accounts: Vec<_> = event.runners.values().cloned().collect();
        accounts.sort_by_key(|account| account.created);
        accounts
    }

    fn folder(&self) -> PathBuf {
        self.0.grader.store().folder().join("link")
    }

    fn update(&self, change: impl FnOnce(&mut LinkState)) {
        self.0.state.send_modify(change);
        // The grader's watchers show the link's alarms together with the grader's.
        self.0.grader.notify_watchers();
    }
}

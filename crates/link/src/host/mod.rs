//! The host's side: it keeps a broker running, admits machines, and attaches them to the grader.

mod broker;
mod door;
mod identity;
mod line;
mod remote;
mod settings;
mod supervise;

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use podium_grader_core::{Alarm, AlarmKind, Grader, MachineInfo};
use podium_rules::Moment;
use podium_store::{Refusal, StoreError};
use serde::Serialize;
use tokio::sync::{Mutex, Notify, watch};
use tokio::task::JoinHandle;
use utoipa::ToSchema;

use self::identity::Identity;
use super::{JoinCode, LinkError, code};

pub use self::settings::{GivenBroker, LinkSettings};

/// It is cheap to clone.
#[derive(Clone)]
pub struct Link(Arc<Shared>);

struct Shared {
    grader: Grader,
    /// Where the event listens.
    ip: IpAddr,
    supervisor: Mutex<Option<(LinkSettings, JoinHandle<()>)>>,
    view: watch::Sender<View>,
    code_renewed: Notify,
}

#[derive(Default)]
struct View {
    is_enabled: bool,
    identity: Option<Identity>,
    /// Set while the broker answers.
    address: Option<SocketAddr>,
    fault: Option<String>,
    /// By runner id.
    presences: HashMap<String, Presence>,
}

#[derive(Default)]
struct Presence {
    info: Option<MachineInfo>,
    is_online: bool,
    fault: Option<String>,
    bytes_sent: Arc<AtomicU64>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct LinkStatus {
    pub is_enabled: bool,
    pub is_running: bool,
    /// Why the broker does not run. It is tried again until it does.
    pub fault: Option<String>,
    /// One for each of the host's addresses, the likeliest first. Only admins get them.
    pub join_codes: Vec<String>,
    pub runners: Vec<RunnerStatus>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct RunnerStatus {
    pub id: String,
    pub name: String,
    pub joined: Moment,
    /// As it last registered, since the host started.
    pub info: Option<MachineInfo>,
    pub is_online: bool,
    /// Why it does not judge, unless it was stopped on purpose.
    pub fault: Option<String>,
    /// Of sources and test data, since the host started.
    pub bytes_sent: u64,
}

impl Link {
    /// It is off until [`Self::configure`] enables it.
    pub fn new(grader: Grader, ip: IpAddr) -> Self {
        Self(Arc::new(Shared {
            grader,
            ip,
            supervisor: Mutex::default(),
            view: watch::Sender::default(),
            code_renewed: Notify::new(),
        }))
    }

    /// Returns once the broker runs, has failed to start, or has been stopped.
    pub async fn configure(&self, settings: &LinkSettings) {
        let mut supervisor = self.0.supervisor.lock().await;
        if let Some((_, task)) = supervisor.take_if(|(old, _)| old != settings) {
            task.abort();
            let _ = task.await;
            self.edit(|view| *view = View::default());
        }
        if settings.enabled && supervisor.is_none() {
            self.edit(|view| view.is_enabled = true);
            let task = tokio::spawn(self.clone().supervise(settings.clone()));
            *supervisor = Some((settings.clone(), task));
        }
        let is_settled = |it: &View| !it.is_enabled || it.address.is_some() || it.fault.is_some();
        let _ = self.0.view.subscribe().wait_for(is_settled).await;
    }

    pub async fn stop(&self) {
        self.configure(&LinkSettings::default()).await;
    }

    /// `addresses` are this machine's, for a broker that listens on all of them.
    pub fn status(&self, addresses: &[IpAddr]) -> LinkStatus {
        let accounts = self.accounts();
        let view = self.0.view.borrow();
        let runners = accounts.iter().map(|account| {
            let absent = Presence::default();
            let presence = view.presences.get(&account.id).unwrap_or(&absent);
            RunnerStatus {
                id: account.id.clone(),
                name: account.name.clone(),
                joined: account.created,
                info: presence.info.clone(),
                is_online: presence.is_online,
                fault: presence.fault.clone(),
                bytes_sent: presence.bytes_sent.load(Ordering::Relaxed),
            }
        });
        LinkStatus {
            is_enabled: view.is_enabled,
            is_running: view.address.is_some(),
            fault: view.fault.clone(),
            join_codes: view.join_codes(addresses).unwrap_or_default(),
            runners: runners.collect(),
        }
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        let view = self.0.view.borrow();
        let broker = (view.fault.iter()).map(|it| format!("No other machine can judge. {it}"));
        let runners = view.presences.values().filter_map(|it| it.fault.clone());
        let messages = broker.chain(runners);
        messages.map(|it| Alarm::new(AlarmKind::Link, it)).collect()
    }

    /// Calls `tell` whenever the status may have changed.
    pub async fn follow(&self, tell: impl Fn()) {
        let mut view = self.0.view.subscribe();
        while view.changed().await.is_ok() {
            tell();
        }
    }

    /// The old code admits no more machines. Those that have joined stay.
    pub async fn renew_code(&self, by: &str) -> Result<(), StoreError> {
        let (folder, mut result) = (self.folder(), Ok(()));
        self.edit(|view| {
            result = Identity::load(&folder, self.0.ip).and_then(|mut identity| {
                identity.join_secret = code::new_secret();
                identity.save(&folder)?;
                view.identity = Some(identity);
                Ok(())
            });
        });
        result.map_err(|error: LinkError| Refusal::conflict(error.0))?;
        self.0.code_renewed.notify_one();
        let noted = self.0.grader.store().write(by, |it| {
            it.audit("runner.code", "A new join code");
            Ok(())
        });
        noted.await
    }

    /// The code changes too, or the machine could join again.
    pub async fn revoke(&self, by: &str, id: String) -> Result<(), StoreError> {
        let store = self.0.grader.store();
        if !store.read().runners.contains_key(&id) {
            return Err(Refusal::not_found("runner", id).into());
        }
        self.renew_code(by).await?;
        store.write(by, move |it| it.revoke_runner(&id)).await
    }

    fn folder(&self) -> PathBuf {
        self.0.grader.store().folder().join("link")
    }

    fn edit(&self, edit: impl FnOnce(&mut View)) {
        self.0.view.send_modify(edit);
        // Those who watch the grader show the link's alarms with its own.
        self.0.grader.notify_watchers();
    }
}

impl View {
    fn join_codes(&self, addresses: &[IpAddr]) -> Option<Vec<String>> {
        let (identity, address) = (self.identity.as_ref()?, self.address?);
        let ips = match addresses {
            _ if !address.ip().is_unspecified() => &[address.ip()],
            [] => &[IpAddr::from(Ipv4Addr::LOCALHOST)],
            addresses => addresses,
        };
        let codes = ips.iter().map(|&ip| JoinCode {
            address: SocketAddr::new(ip, address.port()),
            pin: identity.pin.clone(),
            secret: identity.join_secret.clone(),
        });
        Some(codes.map(|code| code.to_string()).collect())
    }
}

//! Keeps the broker running, and keeps its accounts equal to the store's.

use std::collections::HashMap;
use std::convert::Infallible;
use std::future::pending;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use async_nats::{Client, ConnectError};
use podium_contest::Change;
use tokio::time::{Instant, sleep, sleep_until};
use tokio_util::task::AbortOnDropHandle;

use super::broker::Broker;
use super::identity::{HostIdentity, host_user};
use super::{Link, LinkSettings};
use crate::connect::connect;
use crate::error::LinkError;
use crate::protocol::JOIN;

const MIN_RESTART_INTERVAL: Duration = Duration::from_secs(1);
/// Long enough for the broker to load a new account.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
const CONNECT_PAUSE: Duration = Duration::from_millis(100);

/// What the host needs to connect to the broker.
#[derive(Clone)]
pub struct HostLogin {
    address: SocketAddr,
    pin: String,
    secret: String,
}

impl HostLogin {
    /// Connects as the host's user in the account that `user` belongs to. Tries repeatedly, since
    /// the account may have only just been added.
    pub async fn connect(&self, user: &str) -> Result<Client, ConnectError> {
        let (user, deadline) = (host_user(user), Instant::now() + CONNECT_TIMEOUT);
        loop {
            match connect(self.address, &self.pin, &user, &self.secret).await {
                Err(_) if Instant::now() < deadline => sleep(CONNECT_PAUSE).await,
                connected => return connected,
            }
        }
    }
}

impl Link {
    /// Runs the broker, and starts it again whenever it fails.
    pub(super) async fn supervise(self, settings: LinkSettings) {
        self.0.grader.measure_local_speed().await;
        // A replaced host's broker would turn away the runners that have joined its successor.
        self.look_for_successor().await;
        loop {
            let next_start = Instant::now() + MIN_RESTART_INTERVAL;
            let Err(fault) = tokio::select! {
                biased;
                () = self.until_replaced(true) => Err(LinkError("The standby has taken over.".into())),
                failed = self.run_broker(&settings) => failed,
            };
            self.update(|state| {
                (state.address, state.fault) = (None, Some(fault.0));
                for runner in state.runners.values_mut() {
                    runner.is_online = false;
                }
            });
            self.until_replaced(false).await;
            sleep_until(next_start).await;
        }
    }

    /// Starts or reloads the broker, and serves the runners until the broker fails.
    async fn run_broker(&self, settings: &LinkSettings) -> Result<Infallible, LinkError> {
        let folder = self.folder();
        let mut commits = self.0.grader.store().subscribe();
        let identity = self.identity()?;
        let mut accounts = self.accounts();
        identity.write_access(&folder, &accounts, self.standby_accounts())?;
        let (address, broker) = match &settings.given {
            Some(given) => {
                given.reload(&folder).await?;
                (given.address, None)
            }
            None => {
                let port = settings.port.map_or(identity.port, u16::from);
                let address = SocketAddr::new(self.0.ip, port);
                let broker = Broker::start(settings.program.as_deref(), &folder, address);
                (address, Some(broker.await?))
            }
        };
        let login = HostLogin {
            address: reachable(address),
            pin: identity.pin,
            secret: identity.host_secret,
        };
        let join_client = login.connect(JOIN).await;
        let join_client =
            join_client.map_err(LinkError::of(format!("reach the broker at {address}")))?;
        let follow_accounts = async {
            let mut runner_tasks: HashMap<String, AbortOnDropHandle<()>> = HashMap::new();
            loop {
                let is_admitted = |id: &String| accounts.iter().any(|it| it.id == *id);
                runner_tasks.retain(|id, _| is_admitted(id));
                self.update(|state| state.runners.retain(|id, _| is_admitted(id)));
                for account in accounts {
                    runner_tasks.entry(account.id.clone()).or_insert_with(|| {
                        let serving = self.clone().serve_runner(login.clone(), account);
                        AbortOnDropHandle::new(tokio::spawn(serving))
                    });
                }
                let concerns_runners =
                    |it: &Change| matches!(it, Change::Runner(_) | Change::RunnerRevoked(_));
                let changed = async {
                    while let Some(changes) = commits.recv().await {
                        if changes.iter().any(concerns_runners) {
                            break;
                        }
                    }
                };
                tokio::select! {
                    () = changed => {}
                    () = self.0.access_changed.notified() => {}
                }
                accounts = self.accounts();
                self.identity()?
                    .write_access(&folder, &accounts, self.standby_accounts())?;
                broker.iter().for_each(Broker::reload);
                if let Some(given) = &settings.given {
                    given.reload(&folder).await?;
                }
            }
        };
        let gone = || LinkError(format!("The broker at {address} has gone."));
        let ended = async {
            match &broker {
                Some(broker) => broker.ended().await,
                None => pending().await,
            }
        };
        tokio::select! {
            biased;
            fault = ended => Err(fault),
            () = self.serve_standby_requests(join_client.clone()) => Err(gone()),
            failed = self.serve_join_requests(join_client, address) => failed,
            () = self.serve_standby(&login) => Err(gone()),
            failed = follow_accounts => failed,
        }
    }

    /// The identity in memory, which is loaded on first use.
    pub(super) fn identity(&self) -> Result<HostIdentity, LinkError> {
        if let Some(identity) = &self.0.state.borrow().identity {
            return Ok(identity.clone());
        }
        let mut loaded = HostIdentity::load(&self.folder(), self.0.ip)?;
        self.update(|state| loaded = state.identity.get_or_insert(loaded.clone()).clone());
        Ok(loaded)
    }
}

/// The address to connect to, for a broker that listens on `address`.
fn reachable(address: SocketAddr) -> SocketAddr {
    match address {
        _ if !address.ip().is_unspecified() => address,
        SocketAddr::V4(_) => (Ipv4Addr::LOCALHOST, address.port()).into(),
        SocketAddr::V6(_) => (Ipv6Addr::LOCALHOST, address.port()).into(),
    }
}

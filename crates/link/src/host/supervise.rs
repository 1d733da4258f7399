//! Keeps the broker running, and its accounts in line with the store's.

use std::collections::HashMap;
use std::convert::Infallible;
use std::future::pending;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use async_nats::{Client, ConnectError};
use podium_store::{Change, RunnerAccount};
use tokio::time::{Instant, sleep, sleep_until};
use tokio_util::task::AbortOnDropHandle;

use super::broker::Broker;
use super::identity::{Identity, host_user};
use super::{Link, LinkSettings};
use crate::LinkError;
use crate::connect::connect;
use crate::protocol::JOIN;

const BETWEEN_STARTS: Duration = Duration::from_secs(1);
/// For the broker to act on a reload.
const CONNECT_PATIENCE: Duration = Duration::from_secs(3);
const CONNECT_PAUSE: Duration = Duration::from_millis(100);

/// How the host itself reaches the broker.
#[derive(Clone)]
pub struct Access {
    address: SocketAddr,
    pin: String,
    secret: String,
}

impl Access {
    /// Into the account of `user`, which may only just have been added.
    pub async fn connect(&self, user: &str) -> Result<Client, ConnectError> {
        let (user, until) = (host_user(user), Instant::now() + CONNECT_PATIENCE);
        loop {
            match connect(self.address, &self.pin, &user, &self.secret).await {
                Err(_) if Instant::now() < until => sleep(CONNECT_PAUSE).await,
                connected => return connected,
            }
        }
    }
}

impl Link {
    pub(super) async fn supervise(self, settings: LinkSettings) {
        self.0.grader.measure_speed().await;
        loop {
            let next_start = Instant::now() + BETWEEN_STARTS;
            let Err(fault) = self.serve(&settings).await;
            self.edit(|view| {
                (view.address, view.fault) = (None, Some(fault.0));
                (view.presences.values_mut()).for_each(|it| it.is_online = false);
            });
            sleep_until(next_start).await;
        }
    }

    /// For as long as one broker lasts.
    async fn serve(&self, settings: &LinkSettings) -> Result<Infallible, LinkError> {
        let folder = self.folder();
        let mut commits = self.0.grader.store().subscribe();
        let identity = self.identity()?;
        let mut accounts = self.accounts();
        identity.write_access(&folder, &accounts)?;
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
        let access = Access {
            address: reachable(address),
            pin: identity.pin,
            secret: identity.host_secret,
        };
        let door = access.connect(JOIN).await;
        let door = door.map_err(LinkError::of(format!("reach the broker at {address}")))?;
        let follow_accounts = async {
            let mut lines: HashMap<String, AbortOnDropHandle<()>> = HashMap::new();
            loop {
                let is_admitted = |id: &String| accounts.iter().any(|it| it.id == *id);
                lines.retain(|id, _| is_admitted(id));
                self.edit(|view| view.presences.retain(|id, _| is_admitted(id)));
                for account in accounts {
                    lines.entry(account.id.clone()).or_insert_with(|| {
                        let line = self.clone().keep_line(access.clone(), account);
                        AbortOnDropHandle::new(tokio::spawn(line))
                    });
                }
                let is_of_runners =
                    |it: &Change| matches!(it, Change::Runner(_) | Change::RunnerRevoked(_));
                let changed = async {
                    while !(commits.recv().await).is_none_or(|it| it.iter().any(is_of_runners)) {}
                };
                tokio::select! {
                    () = changed => {}
                    () = self.0.code_renewed.notified() => {}
                }
                accounts = self.accounts();
                self.identity()?.write_access(&folder, &accounts)?;
                broker.iter().for_each(Broker::reload);
                if let Some(given) = &settings.given {
                    given.reload(&folder).await?;
                }
            }
        };
        let ended = async {
            match &broker {
                Some(broker) => broker.ended().await,
                None => pending().await,
            }
        };
        tokio::select! {
            biased;
            fault = ended => Err(fault),
            failed = self.keep_door(door, address) => failed,
            failed = follow_accounts => failed,
        }
    }

    fn identity(&self) -> Result<Identity, LinkError> {
        if let Some(identity) = &self.0.view.borrow().identity {
            return Ok(identity.clone());
        }
        let mut loaded = Identity::load(&self.folder(), self.0.ip)?;
        self.edit(|view| loaded = view.identity.get_or_insert(loaded.clone()).clone());
        Ok(loaded)
    }

    /// In the order in which they joined.
    pub(super) fn accounts(&self) -> Vec<Arc<RunnerAccount>> {
        let state = self.0.grader.store().read();
        let mut accounts: Vec<_> = state.runners.values().cloned().collect();
        accounts.sort_by_key(|account| account.created);
        accounts
    }
}

fn reachable(address: SocketAddr) -> SocketAddr {
    match address {
        _ if !address.ip().is_unspecified() => address,
        SocketAddr::V4(_) => (Ipv4Addr::LOCALHOST, address.port()).into(),
        SocketAddr::V6(_) => (Ipv6Addr::LOCALHOST, address.port()).into(),
    }
}

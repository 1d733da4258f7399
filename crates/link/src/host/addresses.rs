//! Tells a runner in advance where else the host may be found.

use std::convert::Infallible;
use std::net::SocketAddr;
use std::time::Duration;

use tokio::time::timeout;

use super::Link;
use crate::channel::Sender;
use crate::protocol::{HostMessage, MAX_ADDRESSES};

/// How soon a runner learns of a network that the host has joined.
const RECHECK_INTERVAL: Duration = Duration::from_secs(5);

impl Link {
    /// Sends the addresses, and sends them again whenever they change.
    pub(super) async fn announce_addresses(&self, sender: Sender) -> Infallible {
        let mut state = self.0.state.subscribe();
        let (mut revision, mut sent) = (0, None);
        loop {
            let addresses = self.addresses();
            if sent.as_ref() != Some(&addresses) {
                (revision, sent) = (revision + 1, Some(addresses.clone()));
                let message = HostMessage::Addresses {
                    revision,
                    addresses,
                };
                let _ = sender.send(&message, &[]).await;
            }
            let _ = timeout(RECHECK_INTERVAL, state.changed()).await;
        }
    }

    /// The standby's address, those in the settings, and this machine's name and addresses.
    fn addresses(&self) -> Vec<String> {
        let state = self.0.state.borrow();
        let mut addresses = Vec::from_iter(state.standby_address.map(|it| it.to_string()));
        addresses.extend_from_slice(&state.other_addresses);
        let broker = state.address;
        drop(state);
        addresses.extend(broker.into_iter().flat_map(own_addresses));
        addresses.truncate(MAX_ADDRESSES);
        addresses
    }
}

/// A broker on loopback has no runner on another machine, so it needs no other address.
fn own_addresses(broker: SocketAddr) -> Vec<String> {
    if broker.ip().is_loopback() {
        return vec![broker.to_string()];
    }
    let name = std::fs::read_to_string("/proc/sys/kernel/hostname").ok();
    let name = name.map(|name| format!("{}:{}", name.trim(), broker.port()));
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let usable = interfaces
        .iter()
        .filter(|it| !it.is_loopback() && it.ip().is_ipv4() == broker.is_ipv4());
    let numbers = usable.map(|it| SocketAddr::new(it.ip(), broker.port()).to_string());
    name.into_iter().chain(numbers).collect()
}

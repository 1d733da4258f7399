//! Where contestants find the host. Network interfaces are only listed; no packet is sent.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

/// Container bridges, virtual machine bridges and tunnels are rarely on the contest's network.
const VIRTUAL_INTERFACES: [&str; 8] = [
    "docker",
    "br-",
    "virbr",
    "veth",
    "lxc",
    "tun",
    "wg",
    "tailscale",
];

/// This machine's IPv4 addresses. The first is the most likely to be on the contest's network.
pub fn lan_addresses() -> Vec<IpAddr> {
    let mut interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    interfaces.retain(|it| it.ip().is_ipv4() && !it.is_loopback() && it.is_oper_up());
    interfaces.sort_by_key(|it| {
        let is_unlikely = VIRTUAL_INTERFACES
            .iter()
            .any(|prefix| it.name.starts_with(prefix));
        (is_unlikely, it.is_link_local())
    });
    interfaces.iter().map(if_addrs::Interface::ip).collect()
}

/// Where the event listens.
#[derive(Clone, Copy)]
pub struct Endpoint {
    pub address: SocketAddr,
    pub is_https: bool,
}

impl Endpoint {
    /// The URLs that browsers can open. The first is the best for contestants.
    pub fn urls(&self) -> Vec<String> {
        let mut hosts = vec![self.address.ip()];
        if self.address.ip().is_unspecified() {
            hosts = lan_addresses();
            hosts.push(Ipv4Addr::LOCALHOST.into());
        }
        let url = |host| self.url_of(SocketAddr::new(host, self.address.port()));
        hosts.into_iter().map(url).collect()
    }

    /// The event's URL at some address.
    pub fn url_of(&self, address: SocketAddr) -> String {
        let scheme = if self.is_https { "https" } else { "http" };
        format!("{scheme}://{address}")
    }
}

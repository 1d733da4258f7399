//! A standby's folder: an event's folder, with a file of the standby's own that marks it as a copy.

use std::fs::{self, DirBuilder};
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, UdpSocket};
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::{Path, PathBuf};

use podium_rules::Moment;
use podium_store::{ClockReading, Replica, STANDBY_FILE, is_standby_copy};
use serde::{Deserialize, Serialize};

use super::{StandbyOptions, take_over};
use crate::code::JoinCode;
use crate::error::LinkError;
use crate::host::{free_port, locate_broker};
use crate::protocol::RunnerCredentials;
use crate::replication::Place;
use crate::secrets::{random_secret, write_secret};

const USUAL_PORTS: std::ops::Range<u16> = 8080..8100;

pub struct StandbyFolder {
    pub path: PathBuf,
    pub replica: Replica,
    pub saved: SavedStandby,
}

#[derive(Serialize, Deserialize)]
pub struct SavedStandby {
    /// Of the host's certificate.
    pub pin: String,
    /// The host's broker.
    pub host: SocketAddr,
    pub credentials: RunnerCredentials,
    /// Where the event will be served.
    pub listen: SocketAddr,
    pub broker_port: u16,
    pub slots: Option<usize>,
    /// The host's clock. It is saved before the first snapshot.
    pub clock: Option<ClockReading>,
    /// The copy has all that the host acknowledged before this moment.
    #[serde(default)]
    pub in_step: Option<Moment>,
}

impl SavedStandby {
    pub fn load(folder: &Path) -> Result<Self, LinkError> {
        let path = folder.join(STANDBY_FILE);
        let json = fs::read(&path).and_then(|it| Ok(serde_json::from_slice(&it)?));
        json.map_err(LinkError::of(format!("read {}", path.display())))
    }

    pub fn save(&self, folder: &Path) -> Result<(), LinkError> {
        let json = serde_json::to_string_pretty(self).map_err(LinkError::of("save the standby"))?;
        write_secret(&folder.join(STANDBY_FILE), &json)
    }

    /// Where the machines on the network of `host` will find this one.
    pub fn place(&self, host: SocketAddr) -> io::Result<Place> {
        let mut ip = self.listen.ip();
        if ip.is_unspecified() {
            // Connecting a UDP socket only looks up the route. No packet is sent.
            let socket = UdpSocket::bind((unspecified_like(host), 0))?;
            socket.connect(host)?;
            ip = socket.local_addr()?.ip();
        }
        Ok(Place {
            site: SocketAddr::new(ip, self.listen.port()),
            broker: SocketAddr::new(ip, self.broker_port),
        })
    }
}

impl StandbyFolder {
    /// Refuses now whatever would make a take-over fail later.
    pub async fn claim(
        options: &StandbyOptions,
        code: &JoinCode,
        slots: Option<usize>,
    ) -> Result<Self, LinkError> {
        let (path, shown) = (&options.folder, options.folder.display());
        locate_broker(None)?;
        let old = is_standby_copy(path).then(|| SavedStandby::load(path));
        let old = old.transpose()?;
        if old.as_ref().is_some_and(|it| it.pin != code.pin) {
            return Err(LinkError(format!(
                "{shown} is the copy of another host's event. Choose a new or empty folder."
            )));
        }
        if old.is_none() && fs::read_dir(path).is_ok_and(|mut it| it.next().is_some()) {
            return Err(LinkError(format!(
                "{shown} is not empty. Choose a new or empty folder for the standby's copy."
            )));
        }
        let listen = match (options.listen, &old) {
            (None, Some(old)) => old.listen,
            (given, _) => choose_address(given, code.address)?,
        };
        let saved = match old {
            Some(old) => SavedStandby {
                host: code.address,
                listen,
                slots,
                ..old
            },
            None => {
                let saved = SavedStandby {
                    pin: code.pin.clone(),
                    host: code.address,
                    credentials: RunnerCredentials {
                        id: random_secret(),
                        secret: random_secret(),
                    },
                    listen,
                    broker_port: free_port(listen.ip(), &[listen.port(), code.address.port()])?,
                    slots,
                    clock: None,
                    in_step: None,
                };
                let made = DirBuilder::new().recursive(true).mode(0o700).create(path);
                made.and_then(|()| fs::set_permissions(path, fs::Permissions::from_mode(0o700)))
                    .map_err(LinkError::of(format!("make {shown}")))?;
                saved.save(path)?;
                saved
            }
        };
        let replica = Replica::open(path).await;
        let replica = replica.map_err(|error| LinkError(error.to_string()))?;
        saved.save(path)?;
        take_over::withdraw_request(path);
        Ok(Self {
            path: path.clone(),
            replica,
            saved,
        })
    }
}

fn unspecified_like(address: SocketAddr) -> IpAddr {
    match address {
        SocketAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
        SocketAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
    }
}

/// An address that is free now. Browsers learn of it long before anything listens there.
fn choose_address(given: Option<SocketAddr>, host: SocketAddr) -> Result<SocketAddr, LinkError> {
    let ip = match given {
        Some(given) if given.port() != 0 => {
            TcpListener::bind(given).map_err(LinkError::of(format!("listen on {given}")))?;
            return Ok(given);
        }
        Some(given) => given.ip(),
        None if host.ip().is_loopback() => host.ip(),
        None => unspecified_like(host),
    };
    let mut usual = USUAL_PORTS.filter(|_| given.is_none());
    match usual.find(|&port| TcpListener::bind((ip, port)).is_ok()) {
        Some(port) => Ok(SocketAddr::new(ip, port)),
        None => Ok(SocketAddr::new(ip, free_port(ip, &[host.port()])?)),
    }
}

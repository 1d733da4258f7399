//! The link's state in memory, and the status and alarms that the jury sees of it.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use podium_contest::RunnerAccount;
use podium_grader_core::{Alarm, AlarmKind, MachineInfo};
use podium_rules::Moment;
use serde::Serialize;
use utoipa::ToSchema;

use super::identity::HostIdentity;
use crate::code::JoinCode;

#[derive(Default)]
pub struct LinkState {
    pub is_enabled: bool,
    pub identity: Option<HostIdentity>,
    /// The broker's address, while the broker answers.
    pub address: Option<SocketAddr>,
    /// Where the standby's broker will listen if the standby becomes the host.
    pub standby_address: Option<SocketAddr>,
    /// From the settings.
    pub other_addresses: Vec<String>,
    /// Why the broker does not run.
    pub fault: Option<String>,
    /// By runner id.
    pub runners: HashMap<String, RunnerLinkState>,
}

#[derive(Default)]
pub struct RunnerLinkState {
    pub info: Option<MachineInfo>,
    pub is_online: bool,
    pub fault: Option<String>,
    pub bytes_sent: Arc<AtomicU64>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct LinkStatus {
    pub is_enabled: bool,
    pub is_running: bool,
    /// Why the broker does not run. The host keeps trying to start it.
    pub fault: Option<String>,
    /// One code for each of the host's addresses, the likeliest first. Only admins get the codes.
    pub join_codes: Vec<String>,
    pub runners: Vec<RunnerStatus>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct RunnerStatus {
    pub id: String,
    pub name: String,
    pub joined: Moment,
    /// What the runner last reported. Null if it has not connected since the host started.
    pub info: Option<MachineInfo>,
    pub is_online: bool,
    /// Why the runner does not judge. Null for a runner that was stopped on purpose.
    pub fault: Option<String>,
    /// The sources and test data that the host has sent to the runner since the host started.
    pub bytes_sent: u64,
}

impl LinkState {
    /// Whether the link is enabled, and its broker has neither answered nor failed yet.
    pub fn is_starting(&self) -> bool {
        self.is_enabled && self.address.is_none() && self.fault.is_none()
    }

    pub fn status(&self, accounts: &[Arc<RunnerAccount>], addresses: &[IpAddr]) -> LinkStatus {
        let never_connected = RunnerLinkState::default();
        let runners = accounts.iter().map(|account| {
            let runner = self.runners.get(&account.id).unwrap_or(&never_connected);
            RunnerStatus {
                id: account.id.clone(),
                name: account.name.clone(),
                joined: account.created,
                info: runner.info.clone(),
                is_online: runner.is_online,
                fault: runner.fault.clone(),
                bytes_sent: runner.bytes_sent.load(Ordering::Relaxed),
            }
        });
        LinkStatus {
            is_enabled: self.is_enabled,
            is_running: self.address.is_some(),
            fault: self.fault.clone(),
            join_codes: self.join_codes(addresses).unwrap_or_default(),
            runners: runners.collect(),
        }
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        let broker = self.fault.iter();
        let broker = broker.map(|fault| format!("No other machine can judge. {fault}"));
        let runners = self.runners.values().filter_map(|it| it.fault.clone());
        let messages = broker.chain(runners);
        messages.map(|it| Alarm::new(AlarmKind::Link, it)).collect()
    }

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

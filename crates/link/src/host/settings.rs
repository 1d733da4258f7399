//! The `link` part of an event's `config.json`.

use std::net::SocketAddr;
use std::num::NonZeroU16;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The longest name in the DNS.
const MAX_HOST_BYTES: usize = 253;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct LinkSettings {
    /// Whether other machines may join.
    pub enabled: bool,
    /// The broker's port. By default a free port is chosen once, and kept.
    #[schema(value_type = Option<u16>)]
    pub port: Option<NonZeroU16>,
    /// The nats-server to start. By default, the one that is installed.
    #[schema(value_type = Option<String>)]
    pub program: Option<PathBuf>,
    /// A broker that is already running, to use instead of starting one.
    pub given: Option<GivenBroker>,
    /// Where runners look for the host besides its present addresses, each as `HOST:PORT`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_addresses: Vec<String>,
}

/// A broker that the organizer runs. Its configuration must include the event's `link/access.conf`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct GivenBroker {
    #[schema(value_type = String)]
    pub address: SocketAddr,
    /// A program and its arguments, which make the broker read its configuration again.
    pub reload_command: Vec<String>,
}

impl LinkSettings {
    pub fn validate(&self) -> Result<(), &'static str> {
        if self.program.as_ref().is_some_and(|it| !it.is_absolute()) {
            return Err("link.program must be a full path, which begins with /.");
        }
        if self.given.iter().any(|it| it.reload_command.is_empty()) {
            return Err("link.given.reload_command must name a program.");
        }
        let is_valid = |address: &String| {
            let (host, port) = address.rsplit_once(':').unwrap_or_default();
            (1..=MAX_HOST_BYTES).contains(&host.len()) && port.parse::<NonZeroU16>().is_ok()
        };
        if self.other_addresses.len() > 8 || !self.other_addresses.iter().all(is_valid) {
            return Err(
                "link.other_addresses holds at most 8 addresses, such as 192.168.1.6:24000.",
            );
        }
        Ok(())
    }

    /// Whether the host would start the same programs under both settings.
    pub fn runs_the_same_as(&self, other: &Self) -> bool {
        (&self.program, &self.given) == (&other.program, &other.given)
    }
}

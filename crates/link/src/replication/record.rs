//! What a host remembers of its standby, and of the host that it replaced. It is not in the
//! database, because it must differ between the host and the standby's copy.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::net::SocketAddr;
use std::path::Path;

use podium_rules::Moment;
use serde::{Deserialize, Serialize};

use super::{Candidate, Leftover};
use crate::error::LinkError;
use crate::secrets::write_secret;

const FILE: &str = "link/succession.json";

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct StandbyRecord {
    pub approved: Option<Candidate>,
    /// If the host ends while this is set, the standby is likely to take over.
    pub was_in_step: bool,
    /// The standby has taken over.
    pub is_replaced: bool,
    /// Set if this host was a standby.
    pub succession: Option<Succession>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Succession {
    pub at: Moment,
    /// Where browsers look for this host.
    pub site: SocketAddr,
    pub pass_key: [u8; 32],
    /// The last entry of the audit log that came from the old host.
    pub last_audit_entry: u64,
    /// What the old host has handed over, and the jury has not dealt with.
    pub leftovers: Vec<Leftover>,
    /// The keys of the leftovers that the jury has dealt with.
    pub settled: BTreeSet<String>,
}

impl StandbyRecord {
    /// `folder` is the event's.
    pub fn load(folder: &Path) -> Result<Self, LinkError> {
        let path = folder.join(FILE);
        let reading = format!("read {}", path.display());
        match fs::read(&path) {
            Ok(json) => serde_json::from_slice(&json).map_err(LinkError::of(reading)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            Err(error) => Err(LinkError::of(reading)(error)),
        }
    }

    pub fn save(&self, folder: &Path) -> Result<(), LinkError> {
        let json = serde_json::to_string(self).map_err(LinkError::of("note the standby"))?;
        write_secret(&folder.join(FILE), &json)
    }
}

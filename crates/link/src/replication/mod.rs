//! The messages between a host and its standby, and between a replaced host and its successor.
//!
//! 1. The standby repeats a [`StandbyRequest`] with the join code, until an admin approves it and
//!    it gets a NATS account of its own.
//! 2. In that account it sends a [`StandbyHello`], and gets a link session.
//! 3. The host sends [`Item`]s: the files that the standby lacks, a snapshot of the database, and
//!    then each commit after the files that it names.

mod items;
mod leftover;
mod record;

use std::net::SocketAddr;

use podium_problem_core::BlobId;
use podium_rules::Moment;
use serde::{Deserialize, Serialize};

use crate::code::pin_of;
use crate::protocol::{Release, RunnerCredentials};

pub use self::items::{Ending, Incoming, Outgoing};
pub use self::leftover::Leftover;
pub use self::record::{StandbyRecord, Succession};

/// The subject of a [`StandbyRequest`], in the account of the join code.
pub const STANDBY: &str = "standby";
/// In the standby's account, asks how many records the host holds.
pub const COUNT: &str = "count";
/// The account in which a replaced host hands its leftovers to its successor.
pub const HOSTS: &str = "hosts";
/// The files of an event that a standby needs, beside the database and the blobs.
pub const SETTINGS_FILES: [&str; 4] = [
    "config.json",
    "certificate.pem",
    "key.pem",
    "link/identity.json",
];

/// Where a standby will be found once it has taken over.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub site: SocketAddr,
    pub broker: SocketAddr,
}

/// A machine that is the standby, or asks to be.
#[derive(Clone, Serialize, Deserialize)]
pub struct Candidate {
    pub name: String,
    pub credentials: RunnerCredentials,
    pub place: Place,
}

/// The reply is a `Result<bool, String>`, which tells whether the machine is approved.
#[derive(Serialize, Deserialize)]
pub struct StandbyRequest {
    pub join_secret: String,
    pub candidate: Candidate,
}

/// The reply is a `Result<String, String>`: a link session, or why there is none.
#[derive(Serialize, Deserialize)]
pub struct StandbyHello {
    pub release: Release,
    pub place: Place,
    /// How many records its copy holds.
    pub records: u64,
}

/// Says what a transfer's content is.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Item {
    /// The event's time, with no content.
    Clock {
        now: Moment,
        is_in_step: bool,
    },
    /// Asks which of these the receiver lacks. No content.
    Offer(Vec<BlobId>),
    Blob,
    /// A JSON list with the text of each of [`SETTINGS_FILES`] that exists.
    Settings,
    Snapshot,
    /// A JSON list of commits.
    Commits,
    /// A JSON list of [`Leftover`]s. The receiver answers with the blobs that it needs for them,
    /// and keeps the list only once it `is_final`.
    Leftovers {
        is_final: bool,
    },
}

/// Six characters that both the standby and the console show, so that an admin approves the right
/// machine.
pub fn check_code(credentials: &RunnerCredentials) -> String {
    pin_of(credentials.secret.as_bytes())[..6].to_uppercase()
}

/// The key of the passes with which browsers stay signed in when this standby takes over.
pub fn pass_key(credentials: &RunnerCredentials) -> [u8; 32] {
    blake3::derive_key("podium standby pass", credentials.secret.as_bytes())
}

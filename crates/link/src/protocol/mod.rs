//! The messages between a host and a runner. Any message may arrive twice, or out of order.
//!
//! 1. A new runner sends a [`JoinRequest`], and gets a NATS account of its own.
//! 2. In that account, the runner sends a [`Hello`] until the [`HelloReply`] is a welcome.
//! 3. In the link session that follows, the two exchange [`HostMessage`]s and [`RunnerMessage`]s.

use podium_grader_core::{Failure, MachineInfo};
use podium_problem_core::BlobId;
use podium_runner::LanguageSettings;
use podium_runner::judging::{JudgingRequest, StepRequest, StepResult};
use serde::{Deserialize, Serialize};

/// Raise this whenever a message changes, or the same job would be judged differently.
const PROTOCOL: u32 = 2;
/// The NATS user that the join code signs in as, and the only subject that this user may publish
/// to.
pub const JOIN: &str = "join";
/// The subject of a [`Hello`].
pub const HELLO: &str = "hello";
/// In a [`HostMessage::Addresses`].
pub const MAX_ADDRESSES: usize = 32;
pub const MAX_MESSAGE_BYTES: usize = 8 << 20;
pub const MAX_CHUNK_BYTES: u64 = 1 << 20;

/// Asks the host to accept credentials that the runner has generated. The reply is a
/// `Result<(), String>`. It holds no secret, because everyone with the join code can read it.
#[derive(Serialize, Deserialize)]
pub struct JoinRequest {
    pub join_secret: String,
    pub name: String,
    pub credentials: RunnerCredentials,
}

/// A runner's user name and password at the broker.
#[derive(Clone, Serialize, Deserialize)]
pub struct RunnerCredentials {
    pub id: String,
    pub secret: String,
}

/// Every release must be able to read this part of a [`Hello`], and [`HelloReply::Refused`].
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Release {
    pub protocol: u32,
    pub version: String,
}

/// Asks the host for a link session.
#[derive(Serialize, Deserialize)]
pub struct Hello {
    #[serde(flatten)]
    pub release: Release,
    /// `None` until the runner has the host's language settings.
    #[serde(rename = "offer")]
    pub capabilities: Option<Capabilities>,
}

/// What a runner can judge with the host's language settings.
#[derive(Clone, Serialize, Deserialize)]
pub struct Capabilities {
    /// From the [`HelloReply::Languages`] whose settings the runner uses.
    pub digest: String,
    pub info: MachineInfo,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum HelloReply {
    /// The runner must apply these settings, and send another [`Hello`].
    Languages {
        digest: String,
        settings: LanguageSettings,
    },
    /// A link session has begun. `name` is the name under which the host lists the runner.
    Welcome {
        session: String,
        name: String,
    },
    Refused(String),
}

/// Lease numbers increase, and a slot gets no new lease until the runner has answered its last one.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum HostMessage {
    Perform(Box<Assignment>),
    Cancel {
        lease: u64,
        slot: usize,
    },
    /// Where else to look for the host, each as `HOST:PORT`. A higher `revision` replaces a lower
    /// one of the same link session.
    Addresses {
        revision: u64,
        addresses: Vec<String>,
    },
    /// Answers a [`RunnerMessage::ChunkRequest`]. The chunk's bytes follow the JSON.
    #[serde(rename = "piece")]
    Chunk {
        request: u64,
        /// The size of the whole file, or why the host does not send the file.
        #[serde(rename = "size")]
        file_size: Result<u64, String>,
    },
    /// Asks for a chunk of the runner's copy of a file that is damaged on the host.
    #[serde(rename = "want")]
    CopyRequest {
        request: u64,
        blob: BlobId,
        offset: u64,
        length: u64,
    },
}

/// A lease, in the form in which it is sent to a runner.
#[derive(Serialize, Deserialize)]
pub struct Assignment {
    pub lease: u64,
    pub slot: usize,
    /// Holds an empty problem, since the real problem can be large.
    pub job: JudgingRequest,
    /// The id of the real problem's JSON, which the runner fetches like any other file.
    pub problem: BlobId,
    pub task: StepRequest,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RunnerMessage {
    Done {
        lease: u64,
        result: Result<StepResult, Failure>,
    },
    /// Asks for at most [`MAX_CHUNK_BYTES`] of a file, from `offset` on. Request numbers increase.
    #[serde(rename = "want")]
    ChunkRequest {
        request: u64,
        blob: BlobId,
        offset: u64,
        /// The runner wants no more bytes than this.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        length: Option<u64>,
    },
    /// Answers a [`HostMessage::CopyRequest`], as a [`HostMessage::Chunk`] answers the runner.
    #[serde(rename = "piece")]
    CopyChunk {
        request: u64,
        #[serde(rename = "size")]
        file_size: Result<u64, String>,
    },
    /// The runner is being stopped on purpose.
    Leaving,
}

impl Release {
    /// The release of this program.
    pub fn current() -> Self {
        Self {
            protocol: PROTOCOL,
            version: env!("CARGO_PKG_VERSION").to_owned(),
        }
    }
}

pub fn to_json(message: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(message).expect("no message has a map with keys other than text")
}

#[cfg(test)]
mod tests;

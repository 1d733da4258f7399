//! What a host and a runner say to each other. Every message may arrive twice, or out of order.

use podium_grader_core::{Failure, MachineInfo};
use podium_problem_core::BlobId;
use podium_runner::LanguageSettings;
use podium_runner::judging::{Job, StepResult, Task};
use serde::{Deserialize, Serialize};

/// Raised whenever a message changes, or the same job would be judged differently.
const PROTOCOL: u32 = 1;
/// The user that the join code signs in as, and the one subject that it may publish to.
pub const JOIN: &str = "join";
pub const HELLO: &str = "hello";
pub const MAX_MESSAGE_BYTES: usize = 8 << 20;
pub const PIECE_BYTES: u64 = 1 << 20;

/// Asks the host to accept credentials that the runner has made up. The answer is a
/// `Result<(), String>`, and so holds no secret.
#[derive(Serialize, Deserialize)]
pub struct Enrolment {
    pub join_secret: String,
    pub name: String,
    pub credentials: Credentials,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Credentials {
    pub id: String,
    pub secret: String,
}

/// Every release must be able to read this part of a [`Hello`], and [`Answer::Refused`].
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Edition {
    pub protocol: u32,
    pub version: String,
}

#[derive(Serialize, Deserialize)]
pub struct Hello {
    #[serde(flatten)]
    pub edition: Edition,
    /// Unset until the runner has the host's languages.
    pub offer: Option<Offer>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Offer {
    /// Of the [`Answer::Languages`] that the runner has set itself up with.
    pub digest: String,
    pub info: MachineInfo,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Languages {
        digest: String,
        settings: LanguageSettings,
    },
    Welcome {
        session: String,
        name: String,
    },
    Refused(String),
}

/// From the host. Leases are numbered upwards, and a slot gets no other until it has answered.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Order {
    Perform(Box<Assignment>),
    Cancel {
        lease: u64,
        slot: usize,
    },
    /// With its bytes attached. `size` is that of the whole file.
    Piece {
        request: u64,
        size: Result<u64, String>,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Assignment {
    pub lease: u64,
    pub slot: usize,
    /// With an empty problem. The real one travels as a file does, in JSON.
    pub job: Job,
    pub problem: BlobId,
    pub task: Task,
}

/// From a runner.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Word {
    Done {
        lease: u64,
        result: Result<StepResult, Failure>,
    },
    Want {
        request: u64,
        blob: BlobId,
        offset: u64,
    },
    Leaving,
}

impl Edition {
    pub fn here() -> Self {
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

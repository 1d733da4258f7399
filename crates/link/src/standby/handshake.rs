//! Asks the host for a link session, or for an admin's approval if the standby has none yet.

use std::time::Duration;

use async_nats::{Client, ConnectErrorKind, RequestErrorKind};
use tokio::time::sleep;

use super::folder::StandbyFolder;
use crate::channel::{self, Side};
use crate::code::JoinCode;
use crate::connect::connect;
use crate::error::LinkError;
use crate::protocol::{HELLO, JOIN, Release, to_json};
use crate::replication::{Candidate, Incoming, STANDBY, StandbyHello, StandbyRequest, check_code};

pub const SILENT: &str = "the host does not answer";
/// The broker learns of a new code a moment after the host does.
const MAX_TRIES: u32 = 8;
const RETRY_PAUSE: Duration = Duration::from_millis(300);

pub enum Wait {
    ForApproval { check: String },
    Because(String),
    Never(LinkError),
}

fn silent<E>(_: E) -> Wait {
    Wait::Because(SILENT.to_owned())
}

pub async fn start_session(
    folder: &mut StandbyFolder,
    code: &JoinCode,
    name: &str,
) -> Result<Incoming, Wait> {
    let candidate = Candidate {
        name: name.to_owned(),
        credentials: folder.saved.credentials.clone(),
        place: folder.saved.place(code.address).map_err(silent)?,
    };
    let place = candidate.place;
    let client = sign_in(code, candidate).await?;
    let records = folder.replica.count_records().await;
    let hello = StandbyHello {
        release: Release::current(),
        place,
        records: records.map_err(|error| Wait::Because(error.to_string()))?,
    };
    let mut tries = 1..MAX_TRIES;
    let reply = loop {
        match client.request(HELLO, to_json(&hello).into()).await {
            // The host subscribes in a new account a moment after the broker has learned of it.
            Err(it) if it.kind() == RequestErrorKind::NoResponders && tries.next().is_some() => {
                sleep(RETRY_PAUSE).await;
            }
            reply => break reply,
        }
    };
    let reply: Result<String, String> =
        serde_json::from_slice(&reply.map_err(silent)?.payload).map_err(silent)?;
    let session = reply.map_err(Wait::Because)?;
    let channel = channel::open(&client, &session, Side::Runner).await;
    Ok(Incoming::new(channel.map_err(silent)?, folder.path.clone()))
}

/// The join code is tried first, because the broker's client logs each refusal as an error. An
/// approved standby does not need the code to be current.
async fn sign_in(code: &JoinCode, candidate: Candidate) -> Result<Client, Wait> {
    let own = candidate.credentials.clone();
    let request = to_json(&StandbyRequest {
        join_secret: code.secret.clone(),
        candidate,
    });
    let mut is_code_valid = false;
    for _ in 0..MAX_TRIES {
        if let Some(client) = connect_as(code, JOIN, &code.secret).await? {
            is_code_valid = true;
            let reply = client.request(STANDBY, request.clone().into()).await;
            let is_approved: Result<bool, String> =
                serde_json::from_slice(&reply.map_err(silent)?.payload).map_err(silent)?;
            if !is_approved.map_err(Wait::Because)? {
                let check = check_code(&own);
                return Err(Wait::ForApproval { check });
            }
        }
        if let Some(client) = connect_as(code, &own.id, &own.secret).await? {
            return Ok(client);
        }
        sleep(RETRY_PAUSE).await;
    }
    if is_code_valid {
        return Err(silent(()));
    }
    let message = "This machine is not the host's standby, and its join code is no longer valid. \
                   Get the current code from the jury's console.";
    Err(Wait::Never(LinkError(message.to_owned())))
}

/// `None` if the broker does not know these credentials.
async fn connect_as(code: &JoinCode, user: &str, password: &str) -> Result<Option<Client>, Wait> {
    match connect(code.address, &code.pin, user, password).await {
        Ok(client) => Ok(Some(client)),
        Err(error) if error.kind() == ConnectErrorKind::AuthorizationViolation => Ok(None),
        Err(error) => Err(silent(error)),
    }
}

//! Signs in to the broker. A runner that has no valid credentials first joins with the join code.

use std::net::SocketAddr;

use async_nats::Client;
use tokio::time::sleep;

use super::search::{SearchFailure, search};
use super::{HandshakeError, RETRY_PAUSE, RunnerClient};
use crate::error::LinkError;
use crate::protocol::{JOIN, JoinRequest, RunnerCredentials, to_json};

/// The broker learns of new credentials, or a new code, a moment after the host does.
const MAX_TRIES: u32 = 8;

impl RunnerClient {
    pub(super) async fn sign_in(&self) -> Result<(SocketAddr, Client), HandshakeError> {
        let code = &self.options.code;
        let mut has_joined = false;
        for _ in 0..MAX_TRIES {
            if let Some(saved) = self.folder.credentials(code) {
                let RunnerCredentials { id, secret } = saved.credentials;
                if let Some(found) = self.connect_as(&id, &secret).await? {
                    return Ok(found);
                }
            }
            if !has_joined
                && let Some((_, join_client)) = self.connect_as(JOIN, &code.secret).await?
            {
                self.join(&join_client).await?;
                has_joined = true;
            }
            sleep(RETRY_PAUSE).await;
        }
        if has_joined {
            return Err(HandshakeError::temporary(
                "its broker has not admitted this machine",
            ));
        }
        let reason = match self.folder.credentials(code) {
            Some(_) => {
                self.folder.wipe_cache().map_err(HandshakeError::Fatal)?;
                "The jury has revoked this machine."
            }
            None => "This join code is no longer valid.",
        };
        let message = format!("{reason} Get the current code from the jury's console.");
        Err(HandshakeError::Fatal(LinkError(message)))
    }

    /// `None` if the broker does not know these credentials.
    async fn connect_as(
        &self,
        user: &str,
        password: &str,
    ) -> Result<Option<(SocketAddr, Client)>, HandshakeError> {
        let code = &self.options.code;
        let others = self.folder.addresses(code);
        match search(code, &others, user, password).await {
            Ok(found) => Ok(Some(found)),
            Err(SearchFailure::Refused) => Ok(None),
            Err(SearchFailure::WrongHost) => {
                let cause = format!("{} is not the host that made this code", code.address);
                // Another machine may have the host's address for a while. That must not stop a
                // runner that has already joined.
                Err(match self.folder.credentials(code) {
                    Some(_) => HandshakeError::Temporary(cause),
                    None => HandshakeError::Fatal(LinkError(cause + ".")),
                })
            }
            Err(SearchFailure::Unreachable(cause)) => Err(HandshakeError::Temporary(cause)),
        }
    }

    /// Asks the host to accept this runner's credentials.
    async fn join(&self, client: &Client) -> Result<(), HandshakeError> {
        let code = &self.options.code;
        let saved = self.folder.credentials(code);
        let saved = match saved.filter(|it| it.join_secret == code.secret) {
            Some(saved) => saved,
            None => self
                .folder
                .new_credentials(code)
                .map_err(HandshakeError::Fatal)?,
        };
        let request = JoinRequest {
            join_secret: saved.join_secret,
            name: self.options.name.clone(),
            credentials: saved.credentials,
        };
        let reply = client.request(JOIN, to_json(&request).into()).await;
        let reply = reply.map_err(|_| HandshakeError::temporary("it does not answer"))?;
        let result: Result<(), String> =
            serde_json::from_slice(&reply.payload).map_err(HandshakeError::temporary)?;
        result.map_err(|reason| HandshakeError::Fatal(LinkError(reason)))
    }
}

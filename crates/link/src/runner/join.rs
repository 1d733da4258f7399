//! Signs in to the broker. A runner that has no valid credentials first joins with the join code.

use std::error::Error;
use std::io;

use async_nats::{Client, ConnectError, ConnectErrorKind};
use tokio::time::sleep;

use super::{HandshakeError, RETRY_PAUSE, RunnerClient};
use crate::connect::connect;
use crate::error::LinkError;
use crate::protocol::{JOIN, JoinRequest, RunnerCredentials, to_json};

/// The broker learns of new credentials, or a new code, a moment after the host does.
const MAX_TRIES: u32 = 8;

impl RunnerClient {
    pub(super) async fn sign_in(&self) -> Result<Client, HandshakeError> {
        let code = &self.options.code;
        let mut has_joined = false;
        for _ in 0..MAX_TRIES {
            if let Some(saved) = self.folder.credentials(code) {
                let RunnerCredentials { id, secret } = saved.credentials;
                if let Some(client) = self.connect_as(&id, &secret).await? {
                    return Ok(client);
                }
            }
            if !has_joined && let Some(join_client) = self.connect_as(JOIN, &code.secret).await? {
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
            Some(_) => "The jury has revoked this machine.",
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
    ) -> Result<Option<Client>, HandshakeError> {
        let code = &self.options.code;
        match connect(code.address, &code.pin, user, password).await {
            Ok(client) => Ok(Some(client)),
            Err(error) if error.kind() == ConnectErrorKind::AuthorizationViolation => Ok(None),
            Err(error) if has_wrong_certificate(&error) => {
                let cause = format!("{} is not the host that made this code", code.address);
                // Another machine may have the host's address for a while. That must not stop a
                // runner that has already joined.
                Err(match self.folder.credentials(code) {
                    Some(_) => HandshakeError::Temporary(cause),
                    None => HandshakeError::Fatal(LinkError(cause + ".")),
                })
            }
            Err(error) => Err(HandshakeError::Temporary(format!(
                "{}: {error}",
                code.address
            ))),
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

fn has_wrong_certificate(error: &ConnectError) -> bool {
    let cause = error.source().and_then(|it| it.downcast_ref::<io::Error>());
    let cause = cause.and_then(|it| it.get_ref()?.downcast_ref::<rustls::Error>());
    matches!(cause, Some(rustls::Error::InvalidCertificate(_)))
}

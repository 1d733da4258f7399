//! Asks the host for a link session, and applies the language settings that the host requires.

use std::net::SocketAddr;
use std::sync::Arc;

use async_nats::{Client, RequestErrorKind};
use podium_grader_core::LocalSlots;
use podium_runner::LanguageSettings;
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::setup::RunnerSetup;
use super::{HandshakeError, RETRY_PAUSE, RunnerClient};
use crate::channel::{self, Receiver, Sender, Side};
use crate::error::LinkError;
use crate::protocol::{HELLO, Hello, HelloReply, Release, to_json};

/// The host subscribes in a new account a moment after the broker has learned of the account.
const MAX_HELLO_TRIES: u32 = 10;

/// A link session that has begun.
pub(super) struct Welcome {
    /// Where the host was found.
    pub address: SocketAddr,
    /// The host's name for this runner.
    pub name: String,
    pub setup: Arc<RunnerSetup>,
    pub channel: (Sender, Receiver),
}

impl RunnerClient {
    /// Starts a link session.
    pub(super) async fn handshake(&mut self) -> Result<Welcome, HandshakeError> {
        let (address, client) = self.sign_in().await?;
        loop {
            match self.send_hello(&client).await? {
                HelloReply::Welcome { session, name } => {
                    let Some(setup) = self.setup.clone() else {
                        return Err(HandshakeError::temporary("it spoke too soon"));
                    };
                    let channel = channel::open(&client, &session, Side::Runner).await;
                    return Ok(Welcome {
                        address,
                        name,
                        setup,
                        channel: channel.map_err(HandshakeError::temporary)?,
                    });
                }
                HelloReply::Refused(reason) => {
                    return Err(HandshakeError::Fatal(LinkError(reason)));
                }
                HelloReply::Languages { digest, settings } => self.set_up(digest, settings).await?,
            }
        }
    }

    async fn send_hello(&self, client: &Client) -> Result<HelloReply, HandshakeError> {
        let hello = to_json(&Hello {
            release: Release::current(),
            capabilities: self.setup.as_ref().map(|it| it.capabilities.clone()),
        });
        for _ in 0..MAX_HELLO_TRIES {
            match client.request(HELLO, hello.clone().into()).await {
                Ok(reply) => {
                    let reply = serde_json::from_slice(&reply.payload);
                    return reply.map_err(HandshakeError::temporary);
                }
                Err(error) if error.kind() == RequestErrorKind::NoResponders => {
                    sleep(RETRY_PAUSE / 2).await;
                }
                Err(_) => break,
            }
        }
        Err(HandshakeError::temporary("it does not answer"))
    }

    async fn set_up(
        &mut self,
        digest: String,
        languages: LanguageSettings,
    ) -> Result<(), HandshakeError> {
        if self.setup.take().is_some() {
            LocalSlots::wait_for_core_release().await;
        }
        let (name, slots) = (self.options.name.clone(), self.options.slots);
        let blobs = self.cache.blobs.clone();
        let setup = spawn_blocking(move || RunnerSetup::new(name, slots, blobs, languages, digest));
        let setup = setup.await.map_err(HandshakeError::temporary)?;
        self.setup = Some(Arc::new(setup.map_err(HandshakeError::Fatal)?));
        Ok(())
    }
}

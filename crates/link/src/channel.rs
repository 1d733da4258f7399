//! Carries one link session's messages in both directions, on a JetStream work queue.
//!
//! A sender repeats a message until the broker has stored it, and the broker repeats it until the
//! receiver has acknowledged it. A message is JSON, a newline, and any attached bytes. A heartbeat
//! is an empty message on the same path, so a fault anywhere on that path shows as silence.

use std::time::Duration;

use async_nats::jetstream;
use async_nats::jetstream::consumer::{AckPolicy, push};
use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::stream::{self, RetentionPolicy, StorageType};
use async_nats::{Client, Subscriber};
use futures_util::StreamExt;
use podium_grader_core::Failure;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::time::{sleep, timeout};
use tokio_util::bytes::Bytes;
use tokio_util::sync::CancellationToken;

use crate::error::LinkError;
use crate::protocol::{MAX_MESSAGE_BYTES, to_json};

const STREAM: &str = "SESSION";
const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(1);
const SILENCE_TIMEOUT: Duration = Duration::from_secs(10);
/// Only a broken connection loses a message. On a slow one, repeating a message that is still on
/// its way would delay everything behind it, so this is nearly as long as any message may take.
const REDELIVER_AFTER: Duration = Duration::from_secs(8);
/// How long a sender waits for the broker to confirm a small message.
const RESEND_AFTER: Duration = Duration::from_secs(3);
/// A larger message gets the time that it takes at this rate too.
const SLOWEST_BYTES_PER_SECOND: f64 = 32_000.0;
const RESEND_PAUSE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub enum Side {
    Host,
    Runner,
}

#[derive(Clone)]
pub struct Sender {
    jetstream: jetstream::Context,
    subject: String,
    closed: CancellationToken,
}

/// Dropping the receiver closes the channel in both directions.
pub struct Receiver {
    client: Client,
    incoming: Subscriber,
    closed: CancellationToken,
}

impl Side {
    /// The subject prefixes on which this side sends and receives.
    fn directions(self) -> (&'static str, &'static str) {
        match self {
            Self::Host => ("down", "up"),
            Self::Runner => ("up", "down"),
        }
    }
}

/// Creates a link session's stream, in place of any earlier stream in the same account.
pub async fn create(client: &Client, session: &str) -> Result<(), LinkError> {
    remove(client).await;
    let config = stream::Config {
        name: STREAM.to_owned(),
        subjects: vec![format!("up.{session}"), format!("down.{session}")],
        retention: RetentionPolicy::WorkQueue,
        storage: StorageType::Memory,
        ..stream::Config::default()
    };
    let stream = jetstream::new(client.clone()).create_stream(config).await;
    let stream = stream.map_err(LinkError::of("make a JetStream stream"))?;
    for direction in ["up", "down"] {
        let consumer = stream.create_consumer(push::Config {
            durable_name: Some(direction.to_owned()),
            filter_subject: format!("{direction}.{session}"),
            deliver_subject: format!("deliver.{direction}.{session}"),
            ack_policy: AckPolicy::Explicit,
            ack_wait: REDELIVER_AFTER,
            ..push::Config::default()
        });
        consumer
            .await
            .map_err(LinkError::of("make a JetStream consumer"))?;
    }
    Ok(())
}

/// Deletes the account's stream. The other side notices when it sends its next heartbeat.
pub async fn remove(client: &Client) {
    let _ = jetstream::new(client.clone()).delete_stream(STREAM).await;
}

/// Opens one side of a link session whose stream exists, and starts that side's heartbeats.
pub async fn open(
    client: &Client,
    session: &str,
    side: Side,
) -> Result<(Sender, Receiver), LinkError> {
    let (sending, receiving) = side.directions();
    let incoming = client.subscribe(format!("deliver.{receiving}.{session}"));
    let closed = CancellationToken::new();
    let receiver = Receiver {
        client: client.clone(),
        incoming: incoming.await.map_err(LinkError::of("subscribe"))?,
        closed: closed.clone(),
    };
    let mut jetstream = jetstream::new(client.clone());
    jetstream.set_timeout(SILENCE_TIMEOUT);
    let sender = Sender {
        jetstream,
        subject: format!("{sending}.{session}"),
        closed: closed.clone(),
    };
    let heartbeats = sender.clone();
    tokio::spawn(closed.run_until_cancelled_owned(async move {
        loop {
            heartbeats.publish(Bytes::new()).await;
            sleep(HEARTBEAT_INTERVAL).await;
        }
    }));
    Ok((sender, receiver))
}

impl Sender {
    /// Returns once the broker has stored the message, or the channel has closed. Fails only if
    /// the message is too large.
    pub async fn send(&self, message: &impl Serialize, attached: &[u8]) -> Result<(), Failure> {
        let payload = [&to_json(message), &b"\n"[..], attached].concat();
        if payload.len() > MAX_MESSAGE_BYTES {
            let reason = "its results are too large to travel between machines.";
            return Err(Failure::Unable(reason.to_owned()));
        }
        self.publish(payload.into()).await;
        Ok(())
    }

    pub fn close(&self) {
        self.closed.cancel();
    }

    async fn publish(&self, payload: Bytes) {
        let patience =
            RESEND_AFTER + Duration::from_secs_f64(payload.len() as f64 / SLOWEST_BYTES_PER_SECOND);
        let is_stored = async {
            loop {
                let sent = self
                    .jetstream
                    .publish(self.subject.clone(), payload.clone());
                match timeout(patience, async { sent.await?.await }).await {
                    Ok(Ok(_)) => return true,
                    Ok(Err(error)) if error.kind() == PublishErrorKind::StreamNotFound => {
                        return false;
                    }
                    _ => sleep(RESEND_PAUSE).await,
                }
            }
        };
        let outcome = self
            .closed
            .run_until_cancelled(timeout(SILENCE_TIMEOUT, is_stored));
        if outcome.await != Some(Ok(true)) {
            self.close();
        }
    }
}

impl Receiver {
    /// The next message and its attached bytes. `None` ends the link session: the other side has
    /// gone, has been silent for too long, or has sent a malformed message.
    pub async fn next<T: DeserializeOwned>(&mut self) -> Option<(T, Bytes)> {
        loop {
            let received = timeout(SILENCE_TIMEOUT, async {
                let received = self.incoming.next().await?;
                let reply = received.reply?;
                self.client.publish(reply, Bytes::new()).await.ok()?;
                Some(received.payload)
            });
            let payload = self.closed.run_until_cancelled(received).await?.ok()??;
            if let Some(end) = payload.iter().position(|&byte| byte == b'\n') {
                let message = serde_json::from_slice(&payload[..end]);
                let message = message.inspect_err(|error| {
                    tracing::warn!(%error, "a message from another machine is malformed");
                });
                return Some((message.ok()?, payload.slice(end + 1..)));
            }
        }
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        self.closed.cancel();
    }
}

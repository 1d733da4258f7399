//! One session's messages, both ways, on a JetStream work queue.
//!
//! A sender repeats a message until the broker has stored it, and the broker repeats it until the
//! receiver has acknowledged it. Heartbeats take the same way, so a fault anywhere along it shows
//! as silence.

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

use super::LinkError;
use super::protocol::{MAX_MESSAGE_BYTES, to_json};

const STREAM: &str = "SESSION";
const HEARTBEAT: Duration = Duration::from_secs(1);
const SILENCE: Duration = Duration::from_secs(10);
const REDELIVER_AFTER: Duration = Duration::from_secs(3);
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

/// The channel closes when this is dropped.
pub struct Receiver {
    client: Client,
    deliveries: Subscriber,
    closed: CancellationToken,
}

impl Side {
    /// What it sends, and what it receives.
    fn directions(self) -> (&'static str, &'static str) {
        match self {
            Self::Host => ("down", "up"),
            Self::Runner => ("up", "down"),
        }
    }
}

/// Makes a session's stream, in place of any earlier one in the same account.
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
        (consumer.await).map_err(LinkError::of("make a JetStream consumer"))?;
    }
    Ok(())
}

/// The other side learns of it at its next heartbeat.
pub async fn remove(client: &Client) {
    let _ = jetstream::new(client.clone()).delete_stream(STREAM).await;
}

pub async fn open(
    client: &Client,
    session: &str,
    side: Side,
) -> Result<(Sender, Receiver), LinkError> {
    let (outwards, inwards) = side.directions();
    let deliveries = client.subscribe(format!("deliver.{inwards}.{session}"));
    let closed = CancellationToken::new();
    let receiver = Receiver {
        client: client.clone(),
        deliveries: deliveries.await.map_err(LinkError::of("subscribe"))?,
        closed: closed.clone(),
    };
    let mut jetstream = jetstream::new(client.clone());
    jetstream.set_timeout(REDELIVER_AFTER);
    let sender = Sender {
        jetstream,
        subject: format!("{outwards}.{session}"),
        closed: closed.clone(),
    };
    let heart = sender.clone();
    tokio::spawn(closed.run_until_cancelled_owned(async move {
        loop {
            heart.publish(Bytes::new()).await;
            sleep(HEARTBEAT).await;
        }
    }));
    Ok((sender, receiver))
}

impl Sender {
    /// Returns once the broker has it, or the channel has closed. Fails only if it is too large.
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
        let is_stored = async {
            loop {
                let sent = self
                    .jetstream
                    .publish(self.subject.clone(), payload.clone());
                match async { sent.await?.await }.await {
                    Ok(_) => return true,
                    Err(error) if error.kind() == PublishErrorKind::StreamNotFound => return false,
                    Err(_) => sleep(RESEND_PAUSE).await,
                }
            }
        };
        let outcome = self.closed.run_until_cancelled(timeout(SILENCE, is_stored));
        if outcome.await != Some(Ok(true)) {
            self.close();
        }
    }
}

impl Receiver {
    /// A message and what is attached to it. `None` ends the session: the other side has gone,
    /// fallen silent, or sent nonsense.
    pub async fn next<T: DeserializeOwned>(&mut self) -> Option<(T, Bytes)> {
        loop {
            let delivery = timeout(SILENCE, async {
                let delivery = self.deliveries.next().await?;
                let reply = delivery.reply?;
                self.client.publish(reply, Bytes::new()).await.ok()?;
                Some(delivery.payload)
            });
            let payload = self.closed.run_until_cancelled(delivery).await?.ok()??;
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

//! Reading requests' bodies, within limits on size and time.

use std::io;
use std::time::Duration;

use axum::body::{Body, BodyDataStream, HttpBody};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytesize::ByteSize;
use futures_util::{StreamExt, stream};
use podium_store::{Code, Refusal, StoreError};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::runtime::Handle;
use tokio::time::{Instant, timeout, timeout_at};
use utoipa::ToSchema;

use crate::error::ApiError;

const HEAD_START: Duration = Duration::from_secs(30);
/// After its head start, a sender must keep up this average.
const MIN_BYTES_PER_SECOND: f64 = 8192.0;
/// Past either limit, the connection of a refused upload is closed.
const MAX_DISCARDED_BYTES: usize = 128 << 20;
const DISCARD_TIMEOUT: Duration = Duration::from_secs(30);

/// A file inside a JSON request.
#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct Upload {
    pub name: String,
    /// In base64.
    pub data: String,
}

impl Upload {
    pub fn bytes(&self) -> Result<Vec<u8>, Refusal> {
        let data: Vec<u8> = self
            .data
            .bytes()
            .filter(|it| !it.is_ascii_whitespace())
            .collect();
        let invalid =
            |_| Refusal::invalid(format!("The data of {:.100} is not base64.", self.name));
        STANDARD.decode(data).map_err(invalid)
    }
}

/// The part of a request's body that its handler has not read.
struct Unread(Option<BodyDataStream>);

impl Drop for Unread {
    /// A request can be refused before its body is read. Closing the connection then would fail
    /// the client's upload, and the client would show a network error in place of the refusal.
    /// So the rest of the body is read and discarded, within limits.
    fn drop(&mut self) {
        let (Some(mut chunks), Ok(runtime)) = (self.0.take(), Handle::try_current()) else {
            return;
        };
        runtime.spawn(timeout(DISCARD_TIMEOUT, async move {
            let mut discarded = 0;
            while discarded <= MAX_DISCARDED_BYTES
                && let Some(Ok(chunk)) = chunks.next().await
            {
                discarded += chunk.len();
            }
        }));
    }
}

/// Wraps a request's body, so that it fails if it arrives too slowly and is drained if it is dropped.
pub fn paced(body: Body) -> Body {
    if body.is_end_stream() {
        return body;
    }
    let unread = Unread(Some(body.into_data_stream()));
    let start = (unread, Instant::now() + HEAD_START);
    Body::from_stream(stream::unfold(start, async |(mut unread, deadline)| {
        let error = match timeout_at(deadline, unread.0.as_mut()?.next()).await {
            Ok(Some(Ok(chunk))) => {
                let earned = Duration::from_secs_f64(chunk.len() as f64 / MIN_BYTES_PER_SECOND);
                return Some((Ok(chunk), (unread, deadline + earned)));
            }
            Ok(Some(Err(error))) => Some(io::Error::other(error)),
            Ok(None) => None,
            Err(_) => Some(io::Error::other("it arrived too slowly")),
        };
        unread.0 = None;
        Some((Err(error?), (unread, deadline)))
    }))
}

/// Copies a body of at most `limit`. `what` begins a sentence.
pub async fn receive(
    body: Body,
    limit: ByteSize,
    what: &str,
    to: &mut (impl AsyncWrite + Unpin),
) -> Result<(), ApiError> {
    let unsaved = |cause| StoreError::io("save", "an upload".as_ref())(cause);
    let (mut chunks, mut received) = (body.into_data_stream(), 0);
    while let Some(chunk) = chunks.next().await {
        let chunk =
            chunk.map_err(|error| Refusal::invalid(format!("The upload broke off: {error}.")))?;
        received += chunk.len() as u64;
        if received > limit.as_u64() {
            return Err(
                Refusal::new(Code::TooLarge, format!("{what} can have at most {limit}.")).into(),
            );
        }
        to.write_all(&chunk).await.map_err(unsaved)?;
    }
    Ok(to.flush().await.map_err(unsaved)?)
}

/// JSON that carries up to `files` in base64. Past twice that, it is refused unread.
pub async fn json_with_files<T: DeserializeOwned>(
    body: Body,
    files: ByteSize,
    what: &str,
) -> Result<T, ApiError> {
    let mut json = Vec::new();
    let limit = files * 2_u64 + ByteSize::kib(256);
    receive(body, limit, what, &mut json)
        .await
        .map_err(|error| match error.0.code {
            Code::TooLarge => {
                Refusal::new(Code::TooLarge, format!("{what} can have at most {files}.")).into()
            }
            _ => error,
        })?;
    let invalid = |error: serde_json::Error| {
        Refusal::invalid(format!(
            "The request is not valid: {:.300}.",
            error.to_string()
        ))
    };
    Ok(serde_json::from_slice(&json).map_err(invalid)?)
}

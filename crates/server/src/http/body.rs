//! Reading requests' bodies, within limits on size and time.

use std::ffi::OsStr;
use std::io;
use std::path::PathBuf;
use std::time::Duration;

use axum::body::{Body, BodyDataStream, HttpBody};
use axum::extract::Request;
use axum::http::header;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytesize::ByteSize;
use futures_util::{FutureExt, StreamExt, stream};
use podium_contest::{Code, Reason, Refusal};
use podium_runner::SourceFile;
use podium_store::{Store, StoreError};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::runtime::Handle;
use tokio::time::{Instant, timeout, timeout_at};
use utoipa::ToSchema;

use crate::background::Background;

const GRACE_PERIOD: Duration = Duration::from_secs(30);
/// After `GRACE_PERIOD`, a sender must keep up this average rate.
const MIN_BYTES_PER_SECOND: f64 = 8192.0;
/// The connection of a refused upload is closed once discarding its body passes this size or
/// `DISCARD_TIMEOUT`.
const MAX_DISCARDED_BYTES: usize = 128 << 20;
const DISCARD_TIMEOUT: Duration = Duration::from_secs(30);

/// A file inside a JSON request.
#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct Upload {
    pub name: String,
    /// The content, in base64.
    pub data: String,
}

impl Upload {
    pub fn source_file(&self) -> Result<SourceFile, Refusal> {
        Ok(SourceFile::new(&self.name, self.bytes()?))
    }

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
struct Unread {
    chunks: Option<BodyDataStream>,
    /// The client has asked for "100 Continue", and sends nothing until the body is first read.
    is_withheld: bool,
    background: Background,
}

impl Drop for Unread {
    /// A request can be refused before its body is read. Closing the connection then would fail
    /// the client's upload, and the client would show a network error in place of the refusal.
    /// So the rest of the body is read and discarded, within limits.
    fn drop(&mut self) {
        let can_discard = !self.is_withheld && Handle::try_current().is_ok();
        let Some(mut chunks) = self.chunks.take().filter(|_| can_discard) else {
            return;
        };
        let discarding = timeout(DISCARD_TIMEOUT, async move {
            let mut discarded = 0;
            while discarded <= MAX_DISCARDED_BYTES
                && let Some(Ok(chunk)) = chunks.next().await
            {
                discarded += chunk.len();
            }
        });
        self.background.spawn(discarding.map(drop));
    }
}

/// Wraps a request's body. The result fails if the body arrives too slowly, and discards the rest
/// of the body if it is dropped.
pub fn with_min_rate(request: Request, background: Background) -> Request {
    let is_withheld = request.headers().contains_key(header::EXPECT);
    request.map(|body| match body.is_end_stream() {
        true => body,
        false => with_deadline(Unread {
            chunks: Some(body.into_data_stream()),
            is_withheld,
            background,
        }),
    })
}

fn with_deadline(unread: Unread) -> Body {
    let start = (unread, Instant::now() + GRACE_PERIOD);
    Body::from_stream(stream::unfold(start, async |(mut unread, deadline)| {
        unread.is_withheld = false;
        let error = match timeout_at(deadline, unread.chunks.as_mut()?.next()).await {
            Ok(Some(Ok(chunk))) => {
                let earned = Duration::from_secs_f64(chunk.len() as f64 / MIN_BYTES_PER_SECOND);
                return Some((Ok(chunk), (unread, deadline + earned)));
            }
            Ok(Some(Err(error))) => Some(io::Error::other(error)),
            Ok(None) => None,
            Err(_) => Some(io::Error::other("it arrived too slowly")),
        };
        unread.chunks = None;
        Some((Err(error?), (unread, deadline)))
    }))
}

/// Copies a body of at most `limit` bytes. `what` names the body in a refusal, as in "A file".
async fn receive(
    body: Body,
    limit: ByteSize,
    what: &str,
    to: &mut (impl AsyncWrite + Unpin),
) -> Result<(), Refusal> {
    let unsaved = |cause| StoreError::io("save", "an upload".as_ref())(cause);
    let (mut chunks, mut received) = (body.into_data_stream(), 0);
    while let Some(chunk) = chunks.next().await {
        let chunk = chunk.map_err(|error| {
            Refusal::invalid(format!("The upload broke off: {error}."))
                .because(Reason::BrokenUpload)
        })?;
        received += chunk.len() as u64;
        if received > limit.as_u64() {
            return Err(Refusal::new(
                Code::TooLarge,
                format!("{what} can have at most {limit}."),
            ));
        }
        to.write_all(&chunk).await.map_err(unsaved)?;
    }
    Ok(to.flush().await.map_err(unsaved)?)
}

/// Saves a body as `name` in a scratch folder of the event. Dropping the folder deletes the file.
pub async fn receive_file(
    store: &Store,
    name: &OsStr,
    body: Body,
    limit: ByteSize,
    what: &str,
) -> Result<(TempDir, PathBuf), Refusal> {
    let folder = store.scratch()?;
    let path = folder.path().join(name);
    let file = tokio::fs::File::create(&path).await;
    let mut file = file.map_err(StoreError::io("save", &path))?;
    receive(body, limit, what, &mut file).await?;
    Ok((folder, path))
}

/// Reads a body that carries files, whose total size may be up to `files`. Reading stops at about
/// twice that size.
pub async fn bytes_with_files(body: Body, files: ByteSize, what: &str) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    let limit = files * 2_u64 + ByteSize::kib(256);
    receive(body, limit, what, &mut bytes)
        .await
        .map_err(|error| match error.code {
            Code::TooLarge => {
                Refusal::new(Code::TooLarge, format!("{what} can have at most {files}."))
            }
            _ => error,
        })?;
    Ok(bytes)
}

/// Reads JSON that carries base64 files, within the limit of [`bytes_with_files`].
pub async fn json_with_files<T: DeserializeOwned>(
    body: Body,
    files: ByteSize,
    what: &str,
) -> Result<T, Refusal> {
    let json = bytes_with_files(body, files, what).await?;
    let invalid = |error: serde_json::Error| {
        Refusal::invalid(format!(
            "The request is not valid: {:.300}.",
            error.to_string()
        ))
    };
    serde_json::from_slice(&json).map_err(invalid)
}

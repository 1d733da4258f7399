//! Moves a file in chunks, in either direction. The receiver asks for one chunk at a time.

use std::io::{self, Read, Seek, SeekFrom};
use std::time::{Duration, Instant};

use podium_grader_core::Failure;
use podium_problem_core::{BlobId, BlobStore, Scrutiny};
use serde::Serialize;
use tokio::sync::mpsc;
use tokio_util::bytes::Bytes;

use crate::channel::Sender;
use crate::protocol::MAX_CHUNK_BYTES;

/// Heartbeats wait behind a chunk, so even the largest must cross a link that has suddenly become
/// slow before the other side takes the wait for silence.
const LARGEST_ASKED_BYTES: u64 = 256 << 10;
const SMALLEST_ASKED_BYTES: u64 = 16 << 10;
/// How long a chunk should take.
const CHUNK_TIME: Duration = Duration::from_millis(500);

pub struct ReceivedChunk {
    pub request: u64,
    pub file_size: Result<u64, String>,
    pub bytes: Bytes,
}

/// The receiving end of one link session's transfers.
pub struct Transfer {
    sender: Sender,
    chunks: mpsc::UnboundedReceiver<ReceivedChunk>,
    last_request: u64,
    length: u64,
}

impl Transfer {
    pub fn new(sender: Sender, chunks: mpsc::UnboundedReceiver<ReceivedChunk>) -> Self {
        Self {
            sender,
            chunks,
            last_request: 0,
            length: SMALLEST_ASKED_BYTES,
        }
    }

    /// Asks for a chunk that suits the link's speed. `message` makes the request from its number
    /// and that length.
    pub async fn request<M: Serialize>(
        &mut self,
        message: impl FnOnce(u64, u64) -> M,
    ) -> Result<ReceivedChunk, Failure> {
        self.last_request += 1;
        let (message, began) = (message(self.last_request, self.length), Instant::now());
        self.sender.send(&message, &[]).await?;
        loop {
            let chunk = self.chunks.recv().await.ok_or(Failure::Withdrawn)?;
            if chunk.request == self.last_request {
                if chunk.bytes.len() as u64 >= self.length {
                    self.length = next_length(self.length, began.elapsed());
                }
                return Ok(chunk);
            }
        }
    }
}

fn next_length(length: u64, took: Duration) -> u64 {
    let growth = CHUNK_TIME.div_duration_f64(took).min(4.0);
    ((length as f64 * growth) as u64).clamp(SMALLEST_ASKED_BYTES, LARGEST_ASKED_BYTES)
}

/// The size of the whole file, and at most `length` bytes from `offset` on.
pub fn chunk_of(
    mut file: impl Read + Seek,
    offset: u64,
    length: u64,
) -> io::Result<(u64, Vec<u8>)> {
    let size = file.seek(SeekFrom::End(0))?;
    file.seek(SeekFrom::Start(offset))?;
    let mut bytes = Vec::new();
    file.take(length.min(MAX_CHUNK_BYTES))
        .read_to_end(&mut bytes)?;
    Ok((size, bytes))
}

/// As [`chunk_of`], for a blob that is intact. The check is routine, since the receiver hashes the
/// whole file.
pub fn chunk_of_blob(
    blobs: &BlobStore,
    blob: BlobId,
    offset: u64,
    length: u64,
) -> io::Result<(u64, Vec<u8>)> {
    let checked = blobs.check(blob, Scrutiny::Routine);
    checked.map_err(io::Error::other)?;
    chunk_of(std::fs::File::open(blobs.path(blob))?, offset, length)
}

/// Reads a chunk off the async threads. Gives the `size` of the reply, and its bytes.
pub async fn read_for_reply(
    read: impl FnOnce() -> io::Result<(u64, Vec<u8>)> + Send + 'static,
) -> (Result<u64, String>, Vec<u8>) {
    let read = tokio::task::spawn_blocking(read).await;
    match read.unwrap_or_else(|error| Err(error.into())) {
        Ok((size, bytes)) => (Ok(size), bytes),
        Err(error) => (Err(error.to_string()), Vec::new()),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::next_length;

    #[test]
    fn a_chunk_takes_about_half_a_second_within_its_bounds() {
        let cases = [
            (16, 0, 64),
            (128, 1, 256),
            (64, 250, 128),
            (256, 2000, 64),
            (32, 8000, 16),
        ];
        for (kib, took_ms, next_kib) in cases {
            let next = next_length(kib << 10, Duration::from_millis(took_ms));
            assert_eq!(next, next_kib << 10, "{kib} KiB in {took_ms} ms");
        }
    }
}

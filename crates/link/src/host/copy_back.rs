//! Mends one of the host's files from a runner's copy.

use std::io::{self, Read};
use std::time::Duration;

use podium_problem_core::{BlobId, BlobStore};
use tokio::sync::mpsc;
use tokio::time::timeout;
use tokio_util::bytes::Bytes;

use crate::protocol::HostMessage;
use crate::transfer::Transfer;

/// No package holds a larger file.
const MAX_FILE_BYTES: u64 = 4 << 30;
/// The runner hashes its copy before it sends the first chunk.
const CHUNK_TIMEOUT: Duration = Duration::from_secs(60);

/// Reads chunks as they arrive, and blocks meanwhile.
struct ChunkReader {
    chunks: mpsc::Receiver<Bytes>,
    current: Bytes,
}

/// Whether the runner sent a copy that has the blob's hash, and `blobs` now holds it.
pub async fn copy_back(transfer: &mut Transfer, blob: BlobId, blobs: BlobStore) -> bool {
    let Some((size, current)) = next_chunk(transfer, blob, 0).await else {
        return false;
    };
    let mut offset = current.len() as u64;
    let (received, chunks) = mpsc::channel(1);
    let reader = ChunkReader { chunks, current };
    let mending = tokio::task::spawn_blocking(move || blobs.mend(blob, reader));
    while offset < size.min(MAX_FILE_BYTES)
        && let Some((_, bytes)) = next_chunk(transfer, blob, offset).await
    {
        offset += bytes.len() as u64;
        if bytes.is_empty() || received.send(bytes).await.is_err() {
            break;
        }
    }
    drop(received);
    matches!(mending.await, Ok(Ok(true)))
}

/// The size of the whole file, and the bytes from `offset` on.
async fn next_chunk(transfer: &mut Transfer, blob: BlobId, offset: u64) -> Option<(u64, Bytes)> {
    let asking = transfer.request(|request, length| HostMessage::CopyRequest {
        request,
        blob,
        offset,
        length,
    });
    let chunk = timeout(CHUNK_TIMEOUT, asking).await.ok()?.ok()?;
    Some((chunk.file_size.ok()?, chunk.bytes))
}

impl Read for ChunkReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.is_empty() {
            self.current = self.chunks.blocking_recv().unwrap_or_default();
        }
        let length = buffer.len().min(self.current.len());
        buffer[..length].copy_from_slice(&self.current.split_to(length));
        Ok(length)
    }
}

//! Fetches from the host the files that a step needs and the cache lacks, and sends copies back
//! when the host asks.

use std::collections::{BTreeSet, VecDeque};
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use parking_lot::Mutex;
use podium_grader_core::Failure;
use podium_problem_core::{BlobId, Problem, Test};
use podium_runner::judging::{JudgingRequest, Step};
use tokio::sync::mpsc;
use tokio_util::bytes::Bytes;

use super::cache::{FileCache, FileGuard};
use crate::channel::Sender;
use crate::protocol::RunnerMessage;
use crate::transfer::{ReceivedChunk, Transfer, chunk_of_blob, read_for_reply};

const MAX_RECENT_PROBLEMS: usize = 32;

pub struct Fetcher {
    cache: Arc<FileCache>,
    sender: Sender,
    /// Only one file is downloaded at a time, so two slots never download the same file.
    transfer: tokio::sync::Mutex<Transfer>,
    recent_problems: Mutex<VecDeque<Arc<ParsedProblem>>>,
}

struct ParsedProblem {
    id: BlobId,
    problem: Arc<Problem>,
    /// The files that any step may need: all except the tests' files.
    common_files: BTreeSet<BlobId>,
}

impl Fetcher {
    pub fn new(
        cache: Arc<FileCache>,
        sender: Sender,
        chunks: mpsc::UnboundedReceiver<ReceivedChunk>,
    ) -> Self {
        Self {
            cache,
            transfer: Transfer::new(sender.clone(), chunks).into(),
            sender,
            recent_problems: Mutex::default(),
        }
    }

    /// Puts the real problem into `job`, and brings the step's files into the cache. The files stay
    /// there until the guards are dropped.
    pub async fn fetch_for_step(
        &self,
        job: &mut JudgingRequest,
        problem: BlobId,
        step: Step,
    ) -> Result<Vec<FileGuard>, Failure> {
        let parsed = self.problem(problem).await?;
        job.problem = parsed.problem.clone();
        let tests: &[Test] = match step {
            Step::Test { index } => job.problem.tests.get(index..=index).unwrap_or_default(),
            _ if job.problem.has_controller() => &job.problem.tests,
            _ => &[],
        };
        let mut needed = parsed.common_files.clone();
        needed.extend(tests.iter().flat_map(|test| [test.input, test.answer]));
        let files = tests.iter().flat_map(|test| &test.files).chain(&job.files);
        needed.extend(files.map(|file| file.blob));
        let (mut guards, mut max_size) = (Vec::new(), self.cache.capacity.0);
        for blob in needed {
            let guard = self.acquire(blob, max_size).await?;
            max_size = max_size.saturating_sub(guard.size);
            guards.push(guard);
        }
        Ok(guards)
    }

    /// Answers the host's request for a chunk of a cached file.
    pub fn send_copy(
        &self,
        request: u64,
        blob: BlobId,
        offset: u64,
        length: u64,
    ) -> impl Future<Output = ()> + use<> {
        let (blobs, sender) = (self.cache.blobs.clone(), self.sender.clone());
        async move {
            let read = move || chunk_of_blob(&blobs, blob, offset, length);
            let (file_size, bytes) = read_for_reply(read).await;
            let chunk = RunnerMessage::CopyChunk { request, file_size };
            let _ = sender.send(&chunk, &bytes).await;
        }
    }

    async fn problem(&self, id: BlobId) -> Result<Arc<ParsedProblem>, Failure> {
        if let Some(parsed) = self.recent_problems.lock().iter().find(|it| it.id == id) {
            return Ok(parsed.clone());
        }
        let _guard = self.acquire(id, self.cache.capacity.0).await?;
        let json = self.on_disk(move |cache| cache.blobs.read(id)).await?;
        let json = json.map_err(|_| Failure::Damaged(id))?;
        let problem = serde_json::from_slice::<Problem>(&json);
        let problem = problem.map_err(|error| failure(id, &error.into()))?;
        let without_tests = Problem {
            tests: Vec::new(),
            ..problem.clone()
        };
        let parsed = Arc::new(ParsedProblem {
            id,
            problem: Arc::new(problem),
            common_files: without_tests.judging_blobs(),
        });
        let mut recent_problems = self.recent_problems.lock();
        recent_problems.push_front(parsed.clone());
        recent_problems.truncate(MAX_RECENT_PROBLEMS);
        Ok(parsed)
    }

    /// Takes a file from the cache, or else downloads it if it has at most `max_size` bytes.
    async fn acquire(&self, blob: BlobId, max_size: u64) -> Result<FileGuard, Failure> {
        if let Some(guard) = self.cache.acquire(blob) {
            return Ok(guard);
        }
        let check = move |cache: &FileCache| cache.check(blob);
        if let Some(guard) = self.on_disk(check).await? {
            return Ok(guard);
        }
        let mut transfer = self.transfer.lock().await;
        // Another slot may have downloaded the file meanwhile.
        if let Some(guard) = self.on_disk(check).await? {
            return Ok(guard);
        }
        // What the cache holds may be the start of the file, from a download that was cut off.
        let mut offset = self.cache.blobs.size(blob).map_or(0, |size| size.0);
        loop {
            let guard = self.download(&mut transfer, blob, offset, max_size).await?;
            if self
                .on_disk(move |cache| cache.finish_download(blob))
                .await?
            {
                return Ok(guard);
            } else if offset == 0 {
                return Err(Failure::Damaged(blob));
            }
            offset = 0;
        }
    }

    /// Writes the file from `offset` to its end.
    async fn download(
        &self,
        transfer: &mut Transfer,
        blob: BlobId,
        mut offset: u64,
        max_size: u64,
    ) -> Result<FileGuard, Failure> {
        let failed = |error: io::Error| failure(blob, &error);
        let (size, mut bytes) = request_chunk(transfer, blob, offset).await?;
        if size > max_size {
            return Err(Failure::Unable(format!(
                "a test does not fit in a runner's cache of {}. Raise its --cache-size.",
                self.cache.capacity
            )));
        }
        let (file, guard) = self.cache.begin_download(blob, size).map_err(failed)?;
        let file: Arc<File> = Arc::new(file);
        loop {
            let (file, length) = (file.clone(), bytes.len() as u64);
            // A write that outlives a cancelled download puts the same bytes in the same place.
            let write = move |_: &FileCache| file.write_all_at(&bytes, offset);
            self.on_disk(write).await?.map_err(failed)?;
            offset += length;
            if offset >= size || length == 0 {
                return Ok(guard);
            }
            bytes = request_chunk(transfer, blob, offset).await?.1;
        }
    }

    async fn on_disk<T: Send + 'static>(
        &self,
        work: impl FnOnce(&FileCache) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let cache = self.cache.clone();
        let done = tokio::task::spawn_blocking(move || work(&cache)).await;
        done.map_err(|error| Failure::Host(format!("a runner's cache failed: {error}")))
    }
}

/// The size of the whole file, and the bytes from `offset` on.
async fn request_chunk(
    transfer: &mut Transfer,
    blob: BlobId,
    offset: u64,
) -> Result<(u64, Bytes), Failure> {
    let asking = transfer.request(|request, length| RunnerMessage::ChunkRequest {
        request,
        blob,
        offset,
        length: Some(length),
    });
    let chunk = asking.await?;
    // The host checks its file when it hears of this, and holds the job if the file is damaged.
    let size = chunk.file_size.map_err(|cause| {
        tracing::warn!(%blob, cause, "the host could not send a file");
        Failure::Damaged(blob)
    })?;
    Ok((size, chunk.bytes))
}

fn failure(blob: BlobId, error: &io::Error) -> Failure {
    let message = format!("a runner could not get the file {blob}: {error}");
    Failure::from_io(error, message)
}

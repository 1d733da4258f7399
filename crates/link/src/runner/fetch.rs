//! Fetches from the host the files that a step needs and the cache lacks.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::sync::Arc;

use parking_lot::Mutex;
use podium_grader_core::Failure;
use podium_problem_core::{BlobId, Problem, Test};
use podium_runner::judging::{JudgingRequest, Step};
use tokio::io::AsyncWriteExt;
use tokio::sync::mpsc;
use tokio_util::bytes::Bytes;

use super::cache::{FileCache, FileGuard};
use crate::channel::Sender;
use crate::protocol::RunnerMessage;

const MAX_RECENT_PROBLEMS: usize = 32;

pub struct ReceivedChunk {
    pub request: u64,
    pub file_size: Result<u64, String>,
    pub bytes: Bytes,
}

pub struct Fetcher {
    cache: Arc<FileCache>,
    sender: Sender,
    /// Only one file is downloaded at a time, so two slots never download the same file.
    transfer: tokio::sync::Mutex<Transfer>,
    recent_problems: Mutex<VecDeque<Arc<ParsedProblem>>>,
}

struct Transfer {
    last_request: u64,
    chunks: mpsc::UnboundedReceiver<ReceivedChunk>,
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
            sender,
            transfer: tokio::sync::Mutex::new(Transfer {
                last_request: 0,
                chunks,
            }),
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

    async fn problem(&self, id: BlobId) -> Result<Arc<ParsedProblem>, Failure> {
        if let Some(parsed) = self.recent_problems.lock().iter().find(|it| it.id == id) {
            return Ok(parsed.clone());
        }
        let _guard = self.acquire(id, self.cache.capacity.0).await?;
        let json = tokio::fs::read(self.cache.blobs.path(id)).await;
        let problem = json.and_then(|json| Ok(serde_json::from_slice::<Problem>(&json)?));
        let problem = problem.map_err(|error| failure(id, &error))?;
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
        let mut transfer = self.transfer.lock().await;
        let cache = self.cache.clone();
        let find_cached = move || cache.acquire(blob).or_else(|| cache.recover(blob));
        if let Ok(Some(guard)) = tokio::task::spawn_blocking(find_cached).await {
            return Ok(guard);
        }
        let downloaded = self.download(&mut transfer, blob, max_size).await;
        downloaded.inspect_err(|_| self.cache.abandon_download())
    }

    async fn download(
        &self,
        transfer: &mut Transfer,
        blob: BlobId,
        max_size: u64,
    ) -> Result<FileGuard, Failure> {
        let failed = |error: io::Error| failure(blob, &error);
        let mut file = tokio::fs::File::from_std(self.cache.begin_download().map_err(failed)?);
        let mut hasher = blake3::Hasher::new();
        loop {
            let offset = hasher.count();
            let chunk = transfer.request_chunk(&self.sender, blob, offset).await?;
            let size = chunk
                .file_size
                .map_err(|cause| failed(io::Error::other(cause)))?;
            if size > max_size {
                return Err(Failure::Unable(format!(
                    "a test does not fit in a runner's cache of {}. Raise its --cache-size.",
                    self.cache.capacity
                )));
            }
            if offset == 0 {
                self.cache.make_room(size);
            }
            file.write_all(&chunk.bytes).await.map_err(failed)?;
            hasher.update(&chunk.bytes);
            if hasher.count() >= size || chunk.bytes.is_empty() {
                file.flush().await.map_err(failed)?;
                let finished = self.cache.finish_download(blob, hasher.finalize(), size);
                return finished.map_err(failed);
            }
        }
    }
}

impl Transfer {
    async fn request_chunk(
        &mut self,
        sender: &Sender,
        blob: BlobId,
        offset: u64,
    ) -> Result<ReceivedChunk, Failure> {
        self.last_request += 1;
        let request = self.last_request;
        let message = RunnerMessage::ChunkRequest {
            request,
            blob,
            offset,
        };
        sender.send(&message, &[]).await?;
        loop {
            let chunk = self.chunks.recv().await.ok_or(Failure::Withdrawn)?;
            if chunk.request == request {
                return Ok(chunk);
            }
        }
    }
}

fn failure(blob: BlobId, error: &io::Error) -> Failure {
    let message = format!("a runner could not get the file {blob}: {error}");
    Failure::from_io(error, message)
}

//! Brings the files that a step needs from the host, unless they are here.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::sync::{Arc, Mutex};

use podium_grader_core::{Failure, is_full_disk, lock};
use podium_problem_core::{BlobId, Problem, Test};
use podium_runner::judging::{Job, Step};
use tokio::io::AsyncWriteExt;
use tokio::sync::mpsc;
use tokio_util::bytes::Bytes;

use super::cache::{Cache, Hold};
use crate::channel::Sender;
use crate::protocol::Word;

const PROBLEMS_KEPT: usize = 32;

pub struct Piece {
    pub request: u64,
    pub size: Result<u64, String>,
    pub bytes: Bytes,
}

pub struct Supply {
    cache: Arc<Cache>,
    sender: Sender,
    /// One file travels at a time, so two slots never fetch the same one.
    transfer: tokio::sync::Mutex<Transfer>,
    problems: Mutex<VecDeque<Arc<Known>>>,
}

struct Transfer {
    last_request: u64,
    pieces: mpsc::UnboundedReceiver<Piece>,
}

struct Known {
    id: BlobId,
    problem: Arc<Problem>,
    /// What any step may need: all but the tests.
    programs: BTreeSet<BlobId>,
}

impl Supply {
    pub fn new(cache: Arc<Cache>, sender: Sender, pieces: mpsc::UnboundedReceiver<Piece>) -> Self {
        Self {
            cache,
            sender,
            transfer: tokio::sync::Mutex::new(Transfer {
                last_request: 0,
                pieces,
            }),
            problems: Mutex::default(),
        }
    }

    /// Puts the problem into the job, and holds the files of one of its steps.
    pub async fn gather(
        &self,
        job: &mut Job,
        problem: BlobId,
        step: Step,
    ) -> Result<Vec<Hold>, Failure> {
        let known = self.problem(problem).await?;
        job.problem = known.problem.clone();
        let tests: &[Test] = match step {
            Step::Test { index } => job.problem.tests.get(index..=index).unwrap_or_default(),
            _ if job.problem.has_controller() => &job.problem.tests,
            _ => &[],
        };
        let mut needed = known.programs.clone();
        needed.extend(tests.iter().flat_map(|test| [test.input, test.answer]));
        let files = tests.iter().flat_map(|test| &test.files).chain(&job.files);
        needed.extend(files.map(|file| file.blob));
        let (mut holds, mut room) = (Vec::new(), self.cache.capacity.0);
        for blob in needed {
            let hold = self.hold(blob, room).await?;
            room = room.saturating_sub(hold.size);
            holds.push(hold);
        }
        Ok(holds)
    }

    async fn problem(&self, id: BlobId) -> Result<Arc<Known>, Failure> {
        if let Some(known) = lock(&self.problems).iter().find(|it| it.id == id) {
            return Ok(known.clone());
        }
        let _hold = self.hold(id, self.cache.capacity.0).await?;
        let json = tokio::fs::read(self.cache.blobs.path(id)).await;
        let problem = json.and_then(|json| Ok(serde_json::from_slice::<Problem>(&json)?));
        let problem = problem.map_err(|error| failure(id, &error))?;
        let without_tests = Problem {
            tests: Vec::new(),
            ..problem.clone()
        };
        let known = Arc::new(Known {
            id,
            problem: Arc::new(problem),
            programs: without_tests.judging_blobs(),
        });
        let mut problems = lock(&self.problems);
        problems.push_front(known.clone());
        problems.truncate(PROBLEMS_KEPT);
        Ok(known)
    }

    /// A file of more than `room` bytes is not fetched.
    async fn hold(&self, blob: BlobId, room: u64) -> Result<Hold, Failure> {
        if let Some(hold) = self.cache.hold(blob) {
            return Ok(hold);
        }
        let mut transfer = self.transfer.lock().await;
        let cache = self.cache.clone();
        let here = move || cache.hold(blob).or_else(|| cache.recover(blob));
        if let Ok(Some(hold)) = tokio::task::spawn_blocking(here).await {
            return Ok(hold);
        }
        let fetched = self.fetch(&mut transfer, blob, room).await;
        fetched.inspect_err(|_| self.cache.abandon())
    }

    async fn fetch(
        &self,
        transfer: &mut Transfer,
        blob: BlobId,
        room: u64,
    ) -> Result<Hold, Failure> {
        let failed = |error: io::Error| failure(blob, &error);
        let mut file = tokio::fs::File::from_std(self.cache.begin().map_err(failed)?);
        let mut hasher = blake3::Hasher::new();
        loop {
            let piece = transfer.ask(&self.sender, blob, hasher.count()).await?;
            let size = (piece.size).map_err(|cause| failed(io::Error::other(cause)))?;
            if size > room {
                return Err(Failure::Unable(format!(
                    "a test does not fit in a runner's cache of {}. Raise its --cache-size.",
                    self.cache.capacity
                )));
            }
            if hasher.count() == 0 {
                self.cache.make_room(size);
            }
            file.write_all(&piece.bytes).await.map_err(failed)?;
            hasher.update(&piece.bytes);
            if hasher.count() >= size || piece.bytes.is_empty() {
                file.flush().await.map_err(failed)?;
                return (self.cache.finish(blob, hasher.finalize(), size)).map_err(failed);
            }
        }
    }
}

impl Transfer {
    async fn ask(&mut self, sender: &Sender, blob: BlobId, offset: u64) -> Result<Piece, Failure> {
        self.last_request += 1;
        let request = self.last_request;
        let want = Word::Want {
            request,
            blob,
            offset,
        };
        sender.send(&want, &[]).await?;
        loop {
            let piece = self.pieces.recv().await.ok_or(Failure::Withdrawn)?;
            if piece.request == request {
                return Ok(piece);
            }
        }
    }
}

fn failure(blob: BlobId, error: &io::Error) -> Failure {
    match is_full_disk(error) {
        true => Failure::DiskFull,
        false => Failure::Host(format!("a runner could not get the file {blob}: {error}")),
    }
}

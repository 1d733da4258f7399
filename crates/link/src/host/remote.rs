//! A runner as the grader sees it during one link session: a machine that performs leased steps.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::io::{self, Cursor};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use parking_lot::Mutex;
use podium_grader_core::{Failure, Grader, Lease, MachineInfo, Performer};
use podium_problem_core::{BlobId, BlobStore, Problem};
use podium_runner::LanguageSettings;
use podium_runner::judging::{JudgingRequest, StepResult};
use tokio::sync::{mpsc, oneshot};
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use super::copy_back::copy_back;
use crate::channel::{Receiver, Sender};
use crate::protocol::{Assignment, HostMessage, MAX_CHUNK_BYTES, RunnerMessage, to_json};
use crate::transfer::{ReceivedChunk, Transfer, chunk_of, chunk_of_blob, read_for_reply};

const MAX_RECENT_PROBLEMS: usize = 32;
/// Several times what a runner takes to replace a stuck slot.
const CANCEL_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct RemoteMachine(Arc<Shared>);

struct Shared {
    sender: Sender,
    /// The language settings that the runner uses.
    languages: Arc<LanguageSettings>,
    bytes_sent: Arc<AtomicU64>,
    leases: Mutex<LeaseTable>,
    /// The number of the last chunk request that was answered.
    last_request: AtomicU64,
    /// For copies that the host asks of the runner, and where their chunks go when they arrive.
    copies: tokio::sync::Mutex<Transfer>,
    copied_chunks: mpsc::UnboundedSender<ReceivedChunk>,
    /// Cancelled once the grader gives this machine no more work.
    detached: CancellationToken,
}

#[derive(Default)]
struct LeaseTable {
    last_number: u64,
    /// The leases that the runner has not answered yet, by number.
    open: HashMap<u64, OpenLease>,
    /// The most recently used come first. Keeping them saves encoding a problem for each step.
    recent_problems: VecDeque<Arc<EncodedProblem>>,
}

struct OpenLease {
    job: Arc<JudgingRequest>,
    encoded: Arc<EncodedProblem>,
    reply: oneshot::Sender<Result<StepResult, Failure>>,
}

/// A version of a problem, with the JSON that a runner fetches.
struct EncodedProblem {
    problem: Arc<Problem>,
    /// The hash of `json`.
    id: BlobId,
    json: Vec<u8>,
    /// The files that judging the problem can need.
    blobs: BTreeSet<BlobId>,
}

#[derive(Debug)]
pub enum SessionEnd {
    /// One side ended the link session on purpose.
    Orderly,
    /// The runner stopped answering.
    Lost,
}

impl RemoteMachine {
    pub fn new(
        sender: Sender,
        languages: Arc<LanguageSettings>,
        bytes_sent: Arc<AtomicU64>,
    ) -> Self {
        let (copied_chunks, incoming) = mpsc::unbounded_channel();
        Self(Arc::new(Shared {
            copies: Transfer::new(sender.clone(), incoming).into(),
            copied_chunks,
            last_request: AtomicU64::new(0),
            sender,
            languages,
            bytes_sent,
            leases: Mutex::default(),
            detached: CancellationToken::new(),
        }))
    }

    /// Attaches the runner to the grader, and handles its messages until the link session ends.
    /// Dropping the future also detaches the runner.
    pub async fn serve(
        &self,
        grader: &Grader,
        info: MachineInfo,
        mut receiver: Receiver,
    ) -> SessionEnd {
        // This guard is dropped after the attachment. In the other order, the grader could lease a
        // withdrawn step to this same runner again.
        let _detached = self.0.detached.drop_guard_ref();
        let _attachment = grader.attach(info, Arc::new(self.clone()));
        let listen = async {
            while let Some((message, bytes)) = receiver.next().await {
                match message {
                    RunnerMessage::Done { lease, result } => {
                        if let Some(open) = self.0.leases.lock().open.remove(&lease) {
                            let _ = open.reply.send(result);
                        }
                    }
                    RunnerMessage::ChunkRequest {
                        request,
                        blob,
                        offset,
                        length,
                    } => {
                        let blobs = grader.store().blobs().clone();
                        let length = length.unwrap_or(MAX_CHUNK_BYTES);
                        tokio::spawn(
                            self.clone()
                                .send_chunk(blobs, request, blob, offset, length),
                        );
                    }
                    RunnerMessage::CopyChunk { request, file_size } => {
                        // The lock is held while a chunk is awaited. Others must not pile up.
                        if self.0.copies.try_lock().is_err() {
                            let _ = self.0.copied_chunks.send(ReceivedChunk {
                                request,
                                file_size,
                                bytes,
                            });
                        }
                    }
                    RunnerMessage::Leaving => return SessionEnd::Orderly,
                }
            }
            SessionEnd::Lost
        };
        tokio::select! {
            end = listen => end,
            () = wait_for_other_languages(grader, &self.0.languages) => SessionEnd::Orderly,
        }
    }

    async fn send_chunk(
        self,
        blobs: BlobStore,
        request: u64,
        blob: BlobId,
        offset: u64,
        length: u64,
    ) {
        // A slow link repeats requests, and answering each would make it slower still.
        if self.0.last_request.fetch_max(request, Ordering::Relaxed) >= request {
            return;
        }
        let reader = self.clone();
        let read = move || reader.read_chunk(&blobs, blob, offset, length);
        let (file_size, bytes) = read_for_reply(read).await;
        let length = bytes.len() as u64;
        self.0.bytes_sent.fetch_add(length, Ordering::Relaxed);
        let chunk = HostMessage::Chunk { request, file_size };
        let _ = self.0.sender.send(&chunk, &bytes).await;
    }

    /// Like [`chunk_of`], but refuses any file that does not belong to one of the runner's open
    /// leases.
    fn read_chunk(
        &self,
        blobs: &BlobStore,
        blob: BlobId,
        offset: u64,
        length: u64,
    ) -> io::Result<(u64, Vec<u8>)> {
        let needs_blob = |open: &&OpenLease| {
            open.encoded.id == blob
                || open.encoded.blobs.contains(&blob)
                || open.job.files.iter().any(|file| file.blob == blob)
        };
        let leases = self.0.leases.lock();
        let lease = leases.open.values().find(needs_blob);
        let encoded = lease.map(|open| open.encoded.clone());
        drop(leases);
        match encoded {
            Some(encoded) if encoded.id == blob => {
                chunk_of(Cursor::new(&encoded.json), offset, length)
            }
            Some(_) => chunk_of_blob(blobs, blob, offset, length),
            None => Err(io::Error::other("it belongs to no job of this machine's")),
        }
    }

    async fn perform_remotely(&self, lease: Lease) -> Result<StepResult, Failure> {
        if lease.languages != self.0.languages {
            // The change of languages is about to end the link session, which withdraws the step.
            return std::future::pending().await;
        }
        let (reply, mut result) = oneshot::channel();
        let (number, problem) = self.0.leases.lock().add(&lease.job, reply);
        let perform = HostMessage::Perform(Box::new(Assignment {
            lease: number,
            slot: lease.slot,
            job: JudgingRequest {
                problem: Arc::default(),
                ..JudgingRequest::clone(&lease.job)
            },
            problem,
            task: lease.task,
        }));
        let sent = self.0.sender.send(&perform, &[]).await;
        sent.inspect_err(|_| drop(self.0.leases.lock().open.remove(&number)))?;
        if let Some(result) = lease.cancel.run_until_cancelled(&mut result).await {
            return result.unwrap_or(Err(Failure::Withdrawn));
        }
        let cancel = HostMessage::Cancel {
            lease: number,
            slot: lease.slot,
        };
        self.0.sender.send(&cancel, &[]).await?;
        if timeout(CANCEL_TIMEOUT, result).await.is_err() {
            // The runner still sends heartbeats, but is stuck. A new session frees its slots.
            self.0.sender.close();
        }
        Err(Failure::Withdrawn)
    }
}

impl Performer for RemoteMachine {
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>> {
        let remote = self.clone();
        async move {
            let performing = remote.perform_remotely(lease);
            let result = remote.0.detached.run_until_cancelled(performing);
            result.await.unwrap_or(Err(Failure::Withdrawn))
        }
        .boxed()
    }

    fn copy_back(&self, blob: BlobId, blobs: BlobStore) -> BoxFuture<'static, bool> {
        let shared = self.0.clone();
        async move {
            let mut transfer = shared.copies.lock().await;
            let copying = copy_back(&mut transfer, blob, blobs);
            shared.detached.run_until_cancelled(copying).await == Some(true)
        }
        .boxed()
    }
}

impl LeaseTable {
    /// Opens a lease. Returns its number, and the id under which the runner can fetch its problem.
    fn add(
        &mut self,
        job: &Arc<JudgingRequest>,
        reply: oneshot::Sender<Result<StepResult, Failure>>,
    ) -> (u64, BlobId) {
        let mut recent = self.recent_problems.iter();
        let position = recent.position(|it| Arc::ptr_eq(&it.problem, &job.problem));
        let encoded = position.and_then(|index| self.recent_problems.remove(index));
        let encoded = encoded.unwrap_or_else(|| {
            let json = to_json(&job.problem);
            Arc::new(EncodedProblem {
                problem: job.problem.clone(),
                id: BlobId::of(&json),
                json,
                blobs: job.problem.judging_blobs(),
            })
        });
        self.recent_problems.push_front(encoded.clone());
        self.recent_problems.truncate(MAX_RECENT_PROBLEMS);
        self.last_number += 1;
        let (job, id) = (job.clone(), encoded.id);
        self.open.insert(
            self.last_number,
            OpenLease {
                job,
                encoded,
                reply,
            },
        );
        (self.last_number, id)
    }
}

/// Waits until the grader's language settings differ from `languages`.
async fn wait_for_other_languages(grader: &Grader, languages: &LanguageSettings) {
    let mut changed = grader.watch();
    while *grader.settings().languages == *languages && changed.changed().await.is_ok() {}
}

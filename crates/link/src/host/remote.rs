//! Another machine as the grader sees it, for the length of one session.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use podium_grader_core::{Failure, Grader, Lease, MachineInfo, Performer, lock};
use podium_problem_core::{BlobId, BlobStore, Problem};
use podium_runner::LanguageSettings;
use podium_runner::judging::{Job, StepResult};
use tokio::sync::oneshot;
use tokio_util::sync::CancellationToken;

use crate::channel::{Receiver, Sender};
use crate::protocol::{Assignment, Order, PIECE_BYTES, Word, to_json};

const SHEETS_KEPT: usize = 32;

#[derive(Clone)]
pub struct Remote(Arc<Shared>);

struct Shared {
    sender: Sender,
    /// Those that the runner has set itself up with.
    languages: Arc<LanguageSettings>,
    bytes_sent: Arc<AtomicU64>,
    leases: Mutex<Leases>,
    /// Cancelled once the grader gives this machine no more work.
    detached: CancellationToken,
}

#[derive(Default)]
struct Leases {
    last: u64,
    open: HashMap<u64, Open>,
    sheets: VecDeque<Arc<Sheet>>,
}

struct Open {
    job: Arc<Job>,
    sheet: Arc<Sheet>,
    reply: oneshot::Sender<Result<StepResult, Failure>>,
}

/// A version of a problem, as it travels.
struct Sheet {
    problem: Arc<Problem>,
    id: BlobId,
    json: Vec<u8>,
    blobs: BTreeSet<BlobId>,
}

#[derive(Debug)]
pub enum Parting {
    Orderly,
    Lost,
}

impl Remote {
    pub fn new(
        sender: Sender,
        languages: Arc<LanguageSettings>,
        bytes_sent: Arc<AtomicU64>,
    ) -> Self {
        Self(Arc::new(Shared {
            sender,
            languages,
            bytes_sent,
            leases: Mutex::default(),
            detached: CancellationToken::new(),
        }))
    }

    /// The machine judges until this ends or is dropped.
    pub async fn serve(&self, grader: &Grader, info: MachineInfo, mut words: Receiver) -> Parting {
        // Dropped last, or a step that is withdrawn would come straight back here.
        let _detached = self.0.detached.drop_guard_ref();
        let _attachment = grader.attach(info, Arc::new(self.clone()));
        let listen = async {
            while let Some((word, _)) = words.next().await {
                match word {
                    Word::Done { lease, result } => {
                        if let Some(open) = lock(&self.0.leases).open.remove(&lease) {
                            let _ = open.reply.send(result);
                        }
                    }
                    Word::Want {
                        request,
                        blob,
                        offset,
                    } => {
                        let blobs = grader.store().blobs().clone();
                        tokio::spawn(self.clone().send_piece(blobs, request, blob, offset));
                    }
                    Word::Leaving => return Parting::Orderly,
                }
            }
            Parting::Lost
        };
        tokio::select! {
            parting = listen => parting,
            () = grader.languages_differ_from(&self.0.languages) => Parting::Orderly,
        }
    }

    async fn send_piece(self, blobs: BlobStore, request: u64, blob: BlobId, offset: u64) {
        let reader = self.clone();
        let read = tokio::task::spawn_blocking(move || reader.read_piece(&blobs, blob, offset));
        let (size, bytes) = match read.await.unwrap_or_else(|error| Err(error.into())) {
            Ok((size, bytes)) => (Ok(size), bytes),
            Err(error) => (Err(error.to_string()), Vec::new()),
        };
        (self.0.bytes_sent).fetch_add(bytes.len() as u64, Ordering::Relaxed);
        let piece = Order::Piece { request, size };
        let _ = self.0.sender.send(&piece, &bytes).await;
    }

    /// A runner gets only the files of the jobs that it holds.
    fn read_piece(
        &self,
        blobs: &BlobStore,
        blob: BlobId,
        offset: u64,
    ) -> io::Result<(u64, Vec<u8>)> {
        let names_it = |open: &&Open| {
            open.sheet.id == blob
                || open.sheet.blobs.contains(&blob)
                || open.job.files.iter().any(|file| file.blob == blob)
        };
        let leases = lock(&self.0.leases);
        let sheet = (leases.open.values().find(names_it)).map(|open| open.sheet.clone());
        drop(leases);
        match sheet {
            Some(sheet) if sheet.id == blob => piece_of(Cursor::new(&sheet.json), offset),
            Some(_) => piece_of(blobs.file(blob).map_err(io::Error::other)?, offset),
            None => Err(io::Error::other("it belongs to no job of this machine's")),
        }
    }

    async fn carry_out(&self, lease: Lease) -> Result<StepResult, Failure> {
        if lease.languages != self.0.languages {
            // The session is about to end.
            return std::future::pending().await;
        }
        let (reply, mut result) = oneshot::channel();
        let (number, problem) = lock(&self.0.leases).add(&lease.job, reply);
        let order = Order::Perform(Box::new(Assignment {
            lease: number,
            slot: lease.slot,
            job: Job {
                problem: Arc::default(),
                ..Job::clone(&lease.job)
            },
            problem,
            task: lease.task,
        }));
        let sent = self.0.sender.send(&order, &[]).await;
        sent.inspect_err(|_| drop(lock(&self.0.leases).open.remove(&number)))?;
        if let Some(result) = lease.cancel.run_until_cancelled(&mut result).await {
            return result.unwrap_or(Err(Failure::Withdrawn));
        }
        let cancel = Order::Cancel {
            lease: number,
            slot: lease.slot,
        };
        self.0.sender.send(&cancel, &[]).await?;
        let _ = result.await;
        Err(Failure::Withdrawn)
    }
}

impl Performer for Remote {
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>> {
        let remote = self.clone();
        async move {
            let result = (remote.0.detached).run_until_cancelled(remote.carry_out(lease));
            result.await.unwrap_or(Err(Failure::Withdrawn))
        }
        .boxed()
    }
}

impl Leases {
    /// Gives the lease's number, and the name under which its problem travels.
    fn add(
        &mut self,
        job: &Arc<Job>,
        reply: oneshot::Sender<Result<StepResult, Failure>>,
    ) -> (u64, BlobId) {
        let mut sheets = self.sheets.iter();
        let known = sheets.position(|sheet| Arc::ptr_eq(&sheet.problem, &job.problem));
        let sheet = known.and_then(|index| self.sheets.remove(index));
        let sheet = sheet.unwrap_or_else(|| {
            let json = to_json(&job.problem);
            Arc::new(Sheet {
                problem: job.problem.clone(),
                id: BlobId::of(&json),
                json,
                blobs: job.problem.judging_blobs(),
            })
        });
        self.sheets.push_front(sheet.clone());
        self.sheets.truncate(SHEETS_KEPT);
        self.last += 1;
        let (job, id) = (job.clone(), sheet.id);
        self.open.insert(self.last, Open { job, sheet, reply });
        (self.last, id)
    }
}

/// The size of the whole, and the piece.
fn piece_of(mut file: impl Read + Seek, offset: u64) -> io::Result<(u64, Vec<u8>)> {
    let size = file.seek(SeekFrom::End(0))?;
    file.seek(SeekFrom::Start(offset))?;
    let mut bytes = Vec::new();
    file.take(PIECE_BYTES).read_to_end(&mut bytes)?;
    Ok((size, bytes))
}

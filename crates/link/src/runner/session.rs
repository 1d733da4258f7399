//! The runner's side of one link session: it performs the steps that the host leases to it.

use std::sync::Arc;
use std::time::Duration;

use podium_grader_core::{Failure, Lease, Performer};
use podium_runner::judging::StepResult;
use tokio::sync::mpsc;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use super::cache::FileCache;
use super::fetch::Fetcher;
use super::setup::RunnerSetup;
use crate::channel::{Receiver, Sender};
use crate::protocol::{Assignment, HostMessage, RunnerMessage};
use crate::transfer::ReceivedChunk;

const LEAVING_TIMEOUT: Duration = Duration::from_secs(2);

struct LinkSession {
    setup: Arc<RunnerSetup>,
    cache: Arc<FileCache>,
    sender: Sender,
    fetcher: Fetcher,
}

/// Returns when the link session has ended or `stop` is cancelled, and every slot is free again.
pub async fn serve(
    setup: Arc<RunnerSetup>,
    cache: Arc<FileCache>,
    (sender, mut receiver): (Sender, Receiver),
    save_addresses: impl Fn(&[String]),
    stop: &CancellationToken,
) {
    let mut addresses_revision = 0;
    let (chunks, incoming_chunks) = mpsc::unbounded_channel();
    // Each slot's latest lease, to recognize a message that arrives twice or late.
    let mut latest = vec![(0, CancellationToken::new()); setup.slot_count()];
    let session = Arc::new(LinkSession {
        fetcher: Fetcher::new(cache.clone(), sender.clone(), incoming_chunks),
        setup,
        cache,
        sender,
    });
    let steps = TaskTracker::new();
    while let Some(Some((message, bytes))) = stop.run_until_cancelled(receiver.next()).await {
        match message {
            HostMessage::Perform(assignment) => {
                let slot = latest.get_mut(assignment.slot);
                if let Some(slot) = slot.filter(|(last, _)| *last < assignment.lease) {
                    *slot = (assignment.lease, CancellationToken::new());
                    let cancel = slot.1.clone();
                    steps.spawn(session.clone().perform_and_reply(*assignment, cancel));
                }
            }
            HostMessage::Addresses {
                revision,
                addresses,
            } => {
                if revision > addresses_revision {
                    addresses_revision = revision;
                    save_addresses(&addresses);
                }
            }
            HostMessage::Cancel { lease, slot } => match latest.get_mut(slot) {
                Some((last, cancel)) if *last == lease => cancel.cancel(),
                // The cancellation has overtaken its lease, which will be ignored when it arrives.
                Some((last, _)) if *last < lease => {
                    *last = lease;
                    let session = session.clone();
                    steps.spawn(async move { session.reply(lease, Err(Failure::Withdrawn)).await });
                }
                _ => {}
            },
            HostMessage::CopyRequest {
                request,
                blob,
                offset,
                length,
            } => {
                tokio::spawn(session.fetcher.send_copy(request, blob, offset, length));
            }
            HostMessage::Chunk { request, file_size } => {
                let _ = chunks.send(ReceivedChunk {
                    request,
                    file_size,
                    bytes,
                });
            }
        }
    }
    if stop.is_cancelled() {
        let leaving = session.sender.send(&RunnerMessage::Leaving, &[]);
        let _ = timeout(LEAVING_TIMEOUT, leaving).await;
    }
    drop(receiver);
    latest.iter().for_each(|(_, cancel)| cancel.cancel());
    steps.close();
    steps.wait().await;
}

impl LinkSession {
    async fn perform_and_reply(self: Arc<Self>, assignment: Assignment, cancel: CancellationToken) {
        let lease = assignment.lease;
        let result = self.perform(assignment, cancel).await;
        self.cache.make_room(0);
        self.reply(lease, result).await;
    }

    async fn perform(
        &self,
        assignment: Assignment,
        cancel: CancellationToken,
    ) -> Result<StepResult, Failure> {
        let (mut job, task) = (assignment.job, assignment.task);
        let fetching = self
            .fetcher
            .fetch_for_step(&mut job, assignment.problem, task.step);
        let fetched = cancel.run_until_cancelled(fetching).await;
        let _guards = fetched.unwrap_or(Err(Failure::Withdrawn))?;
        let performing = self.setup.slots.perform(Lease {
            slot: assignment.slot,
            job: Arc::new(job),
            task,
            languages: self.setup.languages.clone(),
            cancel,
        });
        performing.await
    }

    /// If the result is too large to send, the host gets that failure instead.
    async fn reply(&self, lease: u64, result: Result<StepResult, Failure>) {
        let done = |result| RunnerMessage::Done { lease, result };
        if let Err(failure) = self.sender.send(&done(result), &[]).await {
            let _ = self.sender.send(&done(Err(failure)), &[]).await;
        }
    }
}

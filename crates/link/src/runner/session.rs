//! Does what the host orders, for the length of one session.

use std::sync::Arc;
use std::time::Duration;

use podium_grader_core::{Failure, Lease, Performer};
use podium_runner::judging::StepResult;
use tokio::sync::mpsc;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use super::Bench;
use super::cache::Cache;
use super::supply::{Piece, Supply};
use crate::channel::{Receiver, Sender};
use crate::protocol::{Assignment, Order, Word};

const FAREWELL: Duration = Duration::from_secs(2);

struct Session {
    bench: Arc<Bench>,
    cache: Arc<Cache>,
    sender: Sender,
    supply: Supply,
}

/// Returns when the session has ended or `stop` is cancelled, with every slot free.
pub async fn serve(
    bench: Arc<Bench>,
    cache: Arc<Cache>,
    (sender, mut orders): (Sender, Receiver),
    stop: &CancellationToken,
) {
    let (pieces, arriving) = mpsc::unbounded_channel();
    // Each slot's last lease, by which an order that comes twice or late is known.
    let mut latest = vec![(0, CancellationToken::new()); bench.offer.info.slots];
    let session = Arc::new(Session {
        supply: Supply::new(cache.clone(), sender.clone(), arriving),
        bench,
        cache,
        sender,
    });
    let steps = TaskTracker::new();
    while let Some(Some((order, bytes))) = stop.run_until_cancelled(orders.next()).await {
        match order {
            Order::Perform(assignment) => {
                let slot = latest.get_mut(assignment.slot);
                if let Some(slot) = slot.filter(|(last, _)| *last < assignment.lease) {
                    *slot = (assignment.lease, CancellationToken::new());
                    steps.spawn(session.clone().answer(*assignment, slot.1.clone()));
                }
            }
            Order::Cancel { lease, slot } => match latest.get_mut(slot) {
                Some((last, cancel)) if *last == lease => cancel.cancel(),
                Some((last, _)) if *last < lease => {
                    *last = lease;
                    let session = session.clone();
                    steps.spawn(async move { session.tell(lease, Err(Failure::Withdrawn)).await });
                }
                _ => {}
            },
            Order::Piece { request, size } => {
                let _ = pieces.send(Piece {
                    request,
                    size,
                    bytes,
                });
            }
        }
    }
    if stop.is_cancelled() {
        let _ = timeout(FAREWELL, session.sender.send(&Word::Leaving, &[])).await;
    }
    drop(orders);
    latest.iter().for_each(|(_, cancel)| cancel.cancel());
    steps.close();
    steps.wait().await;
}

impl Session {
    async fn answer(self: Arc<Self>, assignment: Assignment, cancel: CancellationToken) {
        let lease = assignment.lease;
        let result = self.perform(assignment, cancel).await;
        self.cache.make_room(0);
        self.tell(lease, result).await;
    }

    async fn perform(
        &self,
        assignment: Assignment,
        cancel: CancellationToken,
    ) -> Result<StepResult, Failure> {
        let (mut job, task) = (assignment.job, assignment.task);
        let gathering = self.supply.gather(&mut job, assignment.problem, task.step);
        let gathered = cancel.run_until_cancelled(gathering).await;
        let _holds = gathered.unwrap_or(Err(Failure::Withdrawn))?;
        let performing = self.bench.slots.perform(Lease {
            slot: assignment.slot,
            job: Arc::new(job),
            task,
            languages: self.bench.languages.clone(),
            cancel,
        });
        performing.await
    }

    async fn tell(&self, lease: u64, result: Result<StepResult, Failure>) {
        if let Err(failure) = self.sender.send(&Word::Done { lease, result }, &[]).await {
            let result = Err(failure);
            let _ = self.sender.send(&Word::Done { lease, result }, &[]).await;
        }
    }
}

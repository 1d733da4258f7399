//! This machine's slots, each on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use podium_problem_core::BlobStore;
use podium_runner::judging::{self, StepResult};
use podium_runner::{Canceller, Slot, SlotError, probe_isolation};
use tokio::sync::oneshot;

use crate::machine::{Failure, Lease, Performer};

const CORE_RELEASE_TIME: Duration = Duration::from_millis(500);

/// A function to call on a slot's thread.
pub(crate) type SlotCall = Box<dyn FnOnce(&Slot) + Send>;

/// Performs steps in this machine's sandboxes.
pub struct LocalSlots {
    blobs: BlobStore,
    threads: Vec<(mpsc::Sender<SlotCall>, Canceller)>,
}

impl LocalSlots {
    /// Starts a thread for each slot. The threads end when the result is dropped.
    pub fn new(slots: Vec<Slot>, blobs: BlobStore) -> Self {
        let threads = slots.into_iter().map(|slot| {
            let (sender, calls) = mpsc::channel::<SlotCall>();
            let canceller = slot.canceller();
            std::thread::spawn(move || {
                for call in calls {
                    // A panic fails only this call: the caller sees its reply channel close.
                    let _ = catch_unwind(AssertUnwindSafe(|| call(&slot)));
                }
            });
            (sender, canceller)
        });
        Self {
            blobs,
            threads: threads.collect(),
        }
    }

    /// Gives slots that were just dropped the time to release their cores. Wait for this before
    /// making their replacements, or the new slots find no core to be pinned to.
    pub async fn wait_for_core_release() {
        tokio::time::sleep(CORE_RELEASE_TIME).await;
    }

    pub(crate) fn send(&self, slot: usize, call: SlotCall) {
        if let Some((thread, _)) = self.threads.get(slot) {
            let _ = thread.send(call);
        }
    }
}

impl Drop for LocalSlots {
    fn drop(&mut self) {
        for (_, canceller) in &self.threads {
            canceller.cancel();
        }
    }
}

impl Performer for LocalSlots {
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>> {
        let (reply, mut result) = oneshot::channel();
        let (blobs, cancel) = (self.blobs.clone(), lease.cancel.clone());
        let canceller = self.threads.get(lease.slot).map(|(_, it)| it.clone());
        self.send(
            lease.slot,
            Box::new(move |slot| {
                let result = judging::perform(slot, &blobs, &lease.job, &lease.task);
                let _ = reply.send(result.map_err(classify));
            }),
        );
        async move {
            if let Some(result) = cancel.run_until_cancelled(&mut result).await {
                return result.unwrap_or_else(|_| Err(Failure::Host("the slot crashed".into())));
            }
            canceller.iter().for_each(Canceller::cancel);
            let _ = result.await;
            canceller.iter().for_each(Canceller::reset);
            Err(Failure::Withdrawn)
        }
        .boxed()
    }
}

fn classify(error: SlotError) -> Failure {
    if let Some(blob) = error.damaged_blob() {
        return Failure::Damaged(blob);
    }
    let message = error.to_string();
    match error {
        SlotError::Cancelled => Failure::Withdrawn,
        SlotError::MissingLanguage { .. } => Failure::Unable(message),
        SlotError::Io { cause, .. } => Failure::from_io(&cause, message),
        SlotError::Sandbox(_) => match probe_isolation() {
            Ok(()) => Failure::Host(message),
            Err(fault) => Failure::NoIsolation(fault),
        },
        _ => Failure::Host(message),
    }
}

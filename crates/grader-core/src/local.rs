//! This machine's slots, each on a thread of its own.

use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use podium_problem_core::BlobStore;
use podium_runner::judging::{self, StepResult};
use podium_runner::{Canceller, Slot, SlotError, probe_isolation};
use tokio::sync::oneshot;

use crate::{Failure, Lease, Performer};

/// Old slots must let go of their cores before new ones can be pinned to them.
pub const RELEASE_CORES: Duration = Duration::from_millis(500);

pub(crate) type Errand = Box<dyn FnOnce(&Slot) + Send>;

pub struct LocalSlots {
    blobs: BlobStore,
    threads: Vec<(mpsc::Sender<Errand>, Canceller)>,
}

impl LocalSlots {
    /// The threads end when this is dropped.
    pub fn new(slots: Vec<Slot>, blobs: BlobStore) -> Self {
        let threads = slots.into_iter().map(|slot| {
            let (sender, errands) = mpsc::channel::<Errand>();
            let canceller = slot.canceller();
            std::thread::spawn(move || {
                for errand in errands {
                    // A panic fails the one errand, whose sender sees its reply dropped.
                    let _ = catch_unwind(AssertUnwindSafe(|| errand(&slot)));
                }
            });
            (sender, canceller)
        });
        Self {
            blobs,
            threads: threads.collect(),
        }
    }

    pub(crate) fn send(&self, slot: usize, errand: Errand) {
        if let Some((thread, _)) = self.threads.get(slot) {
            let _ = thread.send(errand);
        }
    }
}

impl Drop for LocalSlots {
    fn drop(&mut self) {
        (self.threads.iter()).for_each(|(_, canceller)| canceller.cancel());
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

pub fn is_full_disk(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded
    )
}

fn classify(error: SlotError) -> Failure {
    match error {
        SlotError::Cancelled => Failure::Withdrawn,
        SlotError::MissingLanguage { .. } => Failure::Unable(error.to_string()),
        SlotError::Io { cause, .. } if is_full_disk(&cause) => Failure::DiskFull,
        SlotError::Sandbox(_) => match probe_isolation() {
            Ok(()) => Failure::Host(error.to_string()),
            Err(fault) => Failure::NoIsolation(fault),
        },
        _ => Failure::Host(error.to_string()),
    }
}

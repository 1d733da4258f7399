//! This machine's slots, each on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak, mpsc};
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use parking_lot::Mutex;
use podium_problem_core::BlobStore;
use podium_runner::judging::StepResult;
use podium_runner::{Canceller, Prover, Runner, Slot, SlotError, probe_isolation};
use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};

use crate::machine::{Failure, Lease, Performer};

const CORE_RELEASE_TIME: Duration = Duration::from_millis(500);
/// How long a slot gets to end a cancelled step, and then again after its sandbox is killed.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(5);
const STUCK_CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// A function to call on a slot's thread.
pub(crate) type SlotCall = Box<dyn FnOnce(&Slot) + Send>;

/// Performs steps in this machine's sandboxes, in languages that the machine has proved.
pub struct LocalSlots {
    blobs: BlobStore,
    prover: Arc<Prover>,
    threads: Vec<Arc<Mutex<SlotThread>>>,
}

/// The thread ends when this value is dropped.
struct SlotThread {
    calls: mpsc::Sender<SlotCall>,
    canceller: Canceller,
    runner: Runner,
}

impl SlotThread {
    fn start(slot: Slot) -> Self {
        let (calls, incoming) = mpsc::channel::<SlotCall>();
        let (canceller, runner) = (slot.canceller(), slot.runner().clone());
        std::thread::spawn(move || {
            for call in incoming {
                // A panic fails only this call: the caller sees its reply channel close.
                let _ = catch_unwind(AssertUnwindSafe(|| call(&slot)));
            }
        });
        Self {
            calls,
            canceller,
            runner,
        }
    }
}

impl Drop for SlotThread {
    fn drop(&mut self) {
        self.canceller.cancel();
    }
}

impl LocalSlots {
    /// Starts a thread for each slot. The threads end when the result is dropped.
    pub fn new(slots: Vec<Slot>, blobs: BlobStore) -> Self {
        let threads = slots.into_iter().map(SlotThread::start);
        Self {
            blobs,
            prover: Arc::default(),
            threads: threads.map(|it| Arc::new(Mutex::new(it))).collect(),
        }
    }

    /// Gives slots that were just dropped the time to release their cores. Wait for this before
    /// making their replacements, or the new slots find no core to be pinned to.
    pub async fn wait_for_core_release() {
        sleep(CORE_RELEASE_TIME).await;
    }

    pub(crate) fn send(&self, slot: usize, call: SlotCall) {
        if let Some(thread) = self.threads.get(slot) {
            let _ = thread.lock().calls.send(call);
        }
    }
}

impl Performer for LocalSlots {
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>> {
        let crashed = || Failure::Host("the slot crashed".into());
        let Some(thread) = self.threads.get(lease.slot) else {
            return std::future::ready(Err(crashed())).boxed();
        };
        let (canceller, thread) = (thread.lock().canceller.clone(), Arc::downgrade(thread));
        let (reply, mut result) = oneshot::channel();
        let (blobs, prover) = (self.blobs.clone(), self.prover.clone());
        let cancel = lease.cancel.clone();
        self.send(
            lease.slot,
            Box::new(move |slot| {
                let result = prover.perform(slot, &blobs, &lease.job, &lease.task);
                let _ = reply.send(result.map_err(classify));
            }),
        );
        async move {
            let stuck = async {
                sleep(STUCK_CHECK_INTERVAL).await;
                while !canceller.is_stuck() {
                    sleep(STUCK_CHECK_INTERVAL).await;
                }
            };
            let failure = tokio::select! {
                biased;
                result = &mut result => return result.unwrap_or_else(|_| Err(crashed())),
                () = cancel.cancelled() => Failure::Withdrawn,
                () = stuck => Failure::Host("its sandbox was stuck, and has been replaced".into()),
            };
            free_slot(&thread, &canceller, result).await;
            Err(failure)
        }
        .boxed()
    }
}

/// Ends a slot's step by ever harder means: cancelling it, killing the sandbox, and leaving the
/// thread behind for a new one.
async fn free_slot<T>(
    thread: &Weak<Mutex<SlotThread>>,
    canceller: &Canceller,
    mut ended: oneshot::Receiver<T>,
) {
    canceller.cancel();
    if timeout(ANSWER_TIMEOUT, &mut ended).await.is_ok() {
        return canceller.reset();
    }
    tracing::warn!("a slot does not answer; killing its sandbox");
    canceller.kill_helper();
    if timeout(ANSWER_TIMEOUT, &mut ended).await.is_ok() {
        return canceller.reset();
    }
    tracing::warn!("a slot still does not answer; replacing it");
    if let Some(thread) = thread.upgrade() {
        let mut thread = thread.lock();
        *thread = SlotThread::start(thread.runner.slot());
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
        SlotError::Unfit { language, reason } => Failure::Unfit { language, reason },
        SlotError::Limited(reason) => Failure::Limited(reason),
        SlotError::Io { cause, .. } => Failure::from_io(&cause, message),
        SlotError::Sandbox(_) => match probe_isolation() {
            Ok(()) => Failure::Host(message),
            Err(fault) => Failure::NoIsolation(fault),
        },
        _ => Failure::Host(message),
    }
}

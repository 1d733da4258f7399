//! Progress of long work, and a way to cancel it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use podium_sandbox::Canceller;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Slot, SlotError};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = WorkProgress)]
pub struct Progress {
    pub doing: String,
    pub done: u64,
    pub total: u64,
}

/// Clones share one listener and one cancellation.
#[derive(Clone, Default)]
pub struct Watch(Arc<Shared>);

#[derive(Default)]
struct Shared {
    listener: Option<Box<dyn Fn(Progress) + Send + Sync>>,
    is_cancelled: AtomicBool,
    covered: Mutex<Vec<Canceller>>,
}

/// While it lives, cancelling the watch ends what runs in its slots.
pub struct Cover<'a> {
    watch: &'a Watch,
    count: usize,
}

impl Watch {
    pub fn new(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self(Arc::new(Shared {
            listener: Some(Box::new(listener)),
            ..Shared::default()
        }))
    }

    pub fn cancel(&self) {
        let covered = self.covered();
        self.0.is_cancelled.store(true, Ordering::SeqCst);
        covered.iter().for_each(Canceller::cancel);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::SeqCst)
    }

    pub fn check(&self) -> Result<(), SlotError> {
        if self.is_cancelled() {
            return Err(SlotError::Cancelled);
        }
        Ok(())
    }

    pub fn report(&self, doing: impl Into<String>, done: usize, total: usize) {
        if let Some(listener) = &self.0.listener {
            listener(Progress {
                doing: doing.into(),
                done: done as u64,
                total: total as u64,
            });
        }
    }

    /// Covers nest. The slots can be used again once theirs is dropped.
    pub fn cover(&self, slots: &[Slot]) -> Cover<'_> {
        self.covered().extend(slots.iter().map(Slot::canceller));
        Cover {
            watch: self,
            count: slots.len(),
        }
    }

    fn covered(&self) -> MutexGuard<'_, Vec<Canceller>> {
        (self.0.covered.lock()).unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Cover<'_> {
    fn drop(&mut self) {
        let mut covered = self.watch.covered();
        let first = covered.len().saturating_sub(self.count);
        for canceller in covered.drain(first..) {
            if self.watch.is_cancelled() {
                canceller.reset();
            }
        }
    }
}

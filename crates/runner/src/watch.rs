//! Progress of long work, and a way to cancel it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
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

/// Reports the progress of long work, and can cancel the work. Clones share one listener and one
/// cancellation.
#[derive(Clone, Default)]
pub struct Watch(Arc<WatchState>, Option<Progress>);

#[derive(Default)]
struct WatchState {
    listener: Option<Box<dyn Fn(Progress) + Send + Sync>>,
    is_cancelled: AtomicBool,
    cancellers: Mutex<Vec<Canceller>>,
}

/// While this guard lives, cancelling the watch stops the programs in the attached slots.
pub struct AttachedSlots<'a> {
    watch: &'a Watch,
    count: usize,
}

impl Watch {
    pub fn new(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        let state = WatchState {
            listener: Some(Box::new(listener)),
            ..WatchState::default()
        };
        Self(Arc::new(state), None)
    }

    /// A clone for one of `total` parts of the work. It reports how many parts are done.
    pub fn for_part(&self, name: &str, done: usize, total: usize) -> Self {
        let part = Progress {
            doing: name.to_owned(),
            done: done as u64,
            total: total as u64,
        };
        Self(self.0.clone(), Some(part))
    }

    pub fn cancel(&self) {
        let cancellers = self.0.cancellers.lock();
        self.0.is_cancelled.store(true, Ordering::SeqCst);
        cancellers.iter().for_each(Canceller::cancel);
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
            listener(match &self.1 {
                Some(part) => Progress {
                    doing: format!("{}: {}", part.doing, doing.into()),
                    ..*part
                },
                None => Progress {
                    doing: doing.into(),
                    done: done as u64,
                    total: total as u64,
                },
            });
        }
    }

    /// Makes [`Self::cancel`] stop the programs in these slots. Calls may nest. The slots can be
    /// used again once the guard is dropped.
    pub fn attach(&self, slots: &[Slot]) -> AttachedSlots<'_> {
        self.0
            .cancellers
            .lock()
            .extend(slots.iter().map(Slot::canceller));
        AttachedSlots {
            watch: self,
            count: slots.len(),
        }
    }
}

impl Drop for AttachedSlots<'_> {
    fn drop(&mut self) {
        let mut cancellers = self.watch.0.cancellers.lock();
        let first = cancellers.len().saturating_sub(self.count);
        for canceller in cancellers.drain(first..) {
            if self.watch.is_cancelled() {
                canceller.reset();
            }
        }
    }
}

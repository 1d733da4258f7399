//! Hashing a password takes much time and memory, so only a few are hashed at once.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use podium_contest::Refusal;
use podium_setup::passwords::Verifier;
use podium_store::blocking;
use tokio::sync::Semaphore;

const MAX_AT_ONCE: usize = 4;

pub struct Hashing {
    permits: Arc<Semaphore>,
    /// The verifiers that are not in use. Only callers of [`Self::in_turn`] keep them alive, so
    /// their memory is freed as soon as nobody waits.
    idle: Mutex<Weak<Mutex<Vec<Verifier>>>>,
}

impl Default for Hashing {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            permits: Arc::new(Semaphore::new(cores.min(MAX_AT_ONCE))),
            idle: Mutex::default(),
        }
    }
}

impl Hashing {
    pub async fn in_turn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Verifier) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let idle = {
            let mut shared = self.idle.lock();
            let idle = shared.upgrade().unwrap_or_default();
            *shared = Arc::downgrade(&idle);
            idle
        };
        let permit = self.permits.clone().acquire_owned().await;
        let working = blocking(move || {
            let mut verifier = idle.lock().pop().unwrap_or_default();
            let result = work(&mut verifier);
            idle.lock().push(verifier);
            drop(permit);
            result
        });
        working.await
    }
}

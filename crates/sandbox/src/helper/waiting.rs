//! Time spent waiting for a processor, which a busy machine must not turn into a verdict.
//!
//! All of a helper's runs add to one total, since a solution also waits while its interactor
//! waits.

use std::collections::BTreeMap;
use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use nix::unistd::Pid;

pub(super) struct Waiting {
    total_nanos: &'static AtomicU64,
    total_at_start: u64,
    counted_nanos: BTreeMap<Pid, u64>,
}

impl Waiting {
    pub fn new(total_nanos: &'static AtomicU64) -> Self {
        Self {
            total_nanos,
            total_at_start: total_nanos.load(Ordering::Relaxed),
            counted_nanos: BTreeMap::new(),
        }
    }

    pub fn count(&mut self, thread: Pid) {
        let statistics =
            fs::read_to_string(format!("/proc/{thread}/schedstat")).unwrap_or_default();
        if let Some(Ok(nanos)) = statistics.split(' ').nth(1).map(str::parse::<u64>) {
            let before = self.counted_nanos.insert(thread, nanos).unwrap_or(0);
            self.total_nanos
                .fetch_add(nanos.saturating_sub(before), Ordering::Relaxed);
        }
    }

    pub fn forget(&mut self, thread: Pid) {
        self.counted_nanos.remove(&thread);
    }

    pub fn so_far(&self) -> Duration {
        Duration::from_nanos(
            self.total_nanos
                .load(Ordering::Relaxed)
                .wrapping_sub(self.total_at_start),
        )
    }
}

//! Measures time spent waiting for a processor, so that a busy machine does not cause a wall time
//! verdict.
//!
//! All of a helper's runs add to one total, because a solution is also delayed while its interactor
//! waits for a processor.

use std::collections::BTreeMap;
use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use nix::unistd::Pid;

pub(crate) struct CpuWait {
    total_nanos: &'static AtomicU64,
    total_at_start: u64,
    counted_nanos: BTreeMap<Pid, u64>,
}

impl CpuWait {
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

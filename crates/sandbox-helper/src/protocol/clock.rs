//! Points in time that processes can compare with each other.

use std::time::Duration;

use nix::time::ClockId;
use serde::{Deserialize, Serialize};

use crate::sys;

/// A point on the machine's monotonic clock. Unlike `Instant`, it can pass between processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct MonotonicTime(Duration);

impl MonotonicTime {
    pub fn now() -> Self {
        Self(sys::read_clock(ClockId::CLOCK_MONOTONIC))
    }

    pub(crate) fn since(self, earlier: Self) -> Duration {
        self.0.saturating_sub(earlier.0)
    }
}

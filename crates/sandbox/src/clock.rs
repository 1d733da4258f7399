use std::time::Duration;

use nix::time::{ClockId, clock_gettime};
use serde::{Deserialize, Serialize};

/// A point on the machine's monotonic clock. Unlike `Instant`, it can pass between processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Moment(Duration);

impl Moment {
    pub fn now() -> Self {
        Self(read(ClockId::CLOCK_MONOTONIC))
    }

    pub(crate) fn since(self, earlier: Self) -> Duration {
        self.0.saturating_sub(earlier.0)
    }
}

fn read(clock: ClockId) -> Duration {
    clock_gettime(clock).map(Duration::from).unwrap_or_default()
}

/// How far the boot clock, which runs during a suspend, is ahead of the monotonic one, which
/// does not. Setting the date moves neither.
#[derive(Clone, Copy)]
pub(crate) struct TimeAsleep(Duration);

impl TimeAsleep {
    /// The two clocks are not read at one instant. No suspend is this short.
    const NOISE: Duration = Duration::from_millis(500);

    pub fn now() -> Self {
        Self::from_clocks(read)
    }

    fn from_clocks(read: impl Fn(ClockId) -> Duration) -> Self {
        Self(read(ClockId::CLOCK_BOOTTIME).saturating_sub(read(ClockId::CLOCK_MONOTONIC)))
    }

    pub fn grew_since(self, earlier: Self) -> bool {
        self.0.saturating_sub(earlier.0) > Self::NOISE
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use nix::time::ClockId;

    use super::TimeAsleep;

    fn at(monotonic: u64, boot: u64, date: u64) -> TimeAsleep {
        TimeAsleep::from_clocks(|clock| {
            Duration::from_secs(match clock {
                ClockId::CLOCK_MONOTONIC => monotonic,
                ClockId::CLOCK_BOOTTIME => boot,
                _ => date,
            })
        })
    }

    #[test]
    fn rule_32_a_suspend_is_noticed_and_a_new_date_is_not() {
        let start = at(100, 160, 5000);
        assert!(!at(102, 162, 5002).grew_since(start));
        assert!(at(102, 170, 5010).grew_since(start));
        assert!(!at(102, 162, 9000).grew_since(start));
        assert!(!at(102, 162, 10).grew_since(start));
    }
}

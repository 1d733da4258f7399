//! Detects that the machine was suspended during a run.

use std::time::Duration;

use nix::time::ClockId;

use crate::sys;

/// The machine's total time in suspend: the boot clock, which runs during a suspend, minus the
/// monotonic clock, which does not. Setting the date changes neither clock.
#[derive(Clone, Copy)]
pub(crate) struct SuspendedTime(Duration);

impl SuspendedTime {
    /// The two clocks are not read at the same instant, so a difference this small is ignored. A
    /// real suspend takes longer.
    const NOISE: Duration = Duration::from_millis(500);

    pub fn now() -> Self {
        Self::from_clocks(sys::read_clock)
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

    use super::SuspendedTime;

    fn at(monotonic: u64, boot: u64, date: u64) -> SuspendedTime {
        SuspendedTime::from_clocks(|clock| {
            Duration::from_secs(match clock {
                ClockId::CLOCK_MONOTONIC => monotonic,
                ClockId::CLOCK_BOOTTIME => boot,
                _ => date,
            })
        })
    }

    #[test]
    fn a_suspend_is_noticed_and_a_new_date_is_not() {
        let start = at(100, 160, 5000);
        assert!(!at(102, 162, 5002).grew_since(start));
        assert!(at(102, 170, 5010).grew_since(start));
        assert!(!at(102, 162, 9000).grew_since(start));
        assert!(!at(102, 162, 10).grew_since(start));
    }
}

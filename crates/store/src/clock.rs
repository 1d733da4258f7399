//! The event's clock. It follows the time since boot, so a step of the host's clock does not move it.

use podium_rules::{Moment, Span};
use rustix::time::{ClockId, clock_gettime};
use serde::{Deserialize, Serialize};

/// Ties the event's clock to one boot of one machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Anchor {
    boot_id: String,
    /// The event's time at that boot.
    booted: Moment,
}

/// What the host's clocks say.
pub struct Reading {
    boot_id: String,
    uptime: Span,
    wall: Moment,
}

impl Reading {
    pub fn now() -> Self {
        let boot_id = std::fs::read_to_string("/proc/sys/kernel/random/boot_id");
        Self {
            boot_id: boot_id.unwrap_or_default().trim().to_owned(),
            uptime: read(ClockId::Boottime),
            wall: Moment(read(ClockId::Realtime).0),
        }
    }
}

fn read(clock: ClockId) -> Span {
    let time = clock_gettime(clock);
    Span::seconds(time.tv_sec) + Span(time.tv_nsec / 1_000_000)
}

impl Anchor {
    pub fn now(&self) -> Moment {
        self.booted + read(ClockId::Boottime)
    }

    /// The anchor for an event that is being opened. A contest under way keeps its clock for as
    /// long as the machine stays up. Otherwise the host's clock is trusted, but never to go back
    /// before the `latest` thing that happened.
    pub fn renewed(
        &self,
        host: Reading,
        latest: Moment,
        is_under_way: impl Fn(Moment) -> bool,
    ) -> Self {
        let is_same_boot = !host.boot_id.is_empty() && host.boot_id == self.boot_id;
        if is_same_boot && is_under_way(self.booted + host.uptime) {
            return self.clone();
        }
        Self {
            boot_id: host.boot_id,
            booted: host.wall.max(latest) + (Span::ZERO - host.uptime),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Anchor, Moment, Reading, Span};

    #[test]
    fn neither_a_stepped_clock_nor_a_restart_turns_a_contest_back() {
        let anchor = Anchor {
            boot_id: "first".into(),
            booted: Moment(1000),
        };
        let cases = [
            ("first", 9000, true, 1500),
            ("first", 10, true, 1500),
            ("first", 9000, false, 9000),
            ("second", 9000, true, 9000),
            ("second", 10, true, 1400),
        ];
        for (boot_id, wall, is_under_way, expected) in cases {
            let host = Reading {
                boot_id: boot_id.into(),
                uptime: Span(500),
                wall: Moment(wall),
            };
            let renewed = anchor.renewed(host, Moment(1400), |_| is_under_way);
            assert_eq!(renewed.booted + Span(500), Moment(expected));
        }
    }
}

//! The event's clock. It follows the time since boot, so setting the host's clock does not move it.

use std::sync::Arc;

use podium_contest::{ClockAnchor, State};
use podium_rules::{Moment, Span};
use rustix::time::{ClockId, clock_gettime};
use serde::{Deserialize, Serialize};

#[derive(Clone)]
pub enum EventClock {
    Host(ClockAnchor),
    Simulated(Arc<dyn Fn() -> Moment + Send + Sync>),
}

/// One reading of the host's clocks.
struct HostTime {
    boot_id: String,
    uptime: Span,
    wall: Moment,
}

impl HostTime {
    fn now() -> Self {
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

impl EventClock {
    pub fn now(&self) -> Moment {
        match self {
            Self::Host(anchor) => anchor.booted + read(ClockId::Boottime),
            Self::Simulated(now) => now(),
        }
    }
}

/// Another machine's event time, tied to this machine's clocks.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ClockReading {
    anchor: ClockAnchor,
    /// After a reboot, only the wall clock is left to go by.
    ahead_of_wall: Span,
}

impl ClockReading {
    /// `now` is the event's time.
    pub fn of(now: Moment) -> Self {
        Self::at(now, HostTime::now())
    }

    fn at(now: Moment, host: HostTime) -> Self {
        Self {
            anchor: ClockAnchor {
                boot_id: host.boot_id,
                booted: now + (Span::ZERO - host.uptime),
            },
            ahead_of_wall: now - host.wall,
        }
    }

    /// Whether this reading is worth saving in place of an earlier one of the same boot: it was
    /// delayed less, or the wall clock has been set since.
    pub fn improves_on(&self, earlier: &Self) -> bool {
        let gain = self.anchor.booted - earlier.anchor.booted;
        let wall_step = self.ahead_of_wall - earlier.ahead_of_wall - gain;
        gain > Span(50) || (gain > Span(-50) && wall_step.0.abs() > 1000)
    }

    pub fn now(&self) -> Moment {
        EventClock::Host(self.anchor()).now()
    }

    pub(crate) fn anchor(&self) -> ClockAnchor {
        self.anchor_at(HostTime::now())
    }

    fn anchor_at(&self, host: HostTime) -> ClockAnchor {
        match host.boot_id == self.anchor.boot_id {
            true => self.anchor.clone(),
            false => Self::at(host.wall + self.ahead_of_wall, host).anchor,
        }
    }
}

/// The anchor for an event that is being opened.
pub fn anchor_for(state: &State) -> ClockAnchor {
    let is_under_way = |now| state.is_under_way(now);
    renew_anchor(
        &state.event.anchor,
        HostTime::now(),
        state.latest_moment(),
        is_under_way,
    )
}

/// While a contest is under way and the machine has not rebooted, the anchor stays. Otherwise the
/// new anchor follows the host's wall clock, but never goes back before `latest`, the time of the
/// event's latest record.
fn renew_anchor(
    anchor: &ClockAnchor,
    host: HostTime,
    latest: Moment,
    is_under_way: impl Fn(Moment) -> bool,
) -> ClockAnchor {
    let is_same_boot = !host.boot_id.is_empty() && host.boot_id == anchor.boot_id;
    if is_same_boot && is_under_way(anchor.booted + host.uptime) {
        return anchor.clone();
    }
    ClockAnchor {
        boot_id: host.boot_id,
        booted: host.wall.max(latest) + (Span::ZERO - host.uptime),
    }
}

#[cfg(test)]
mod tests {
    use super::{ClockAnchor, ClockReading, HostTime, Moment, Span, renew_anchor};

    #[test]
    fn a_standby_keeps_the_hosts_time_whatever_its_own_clock_says() {
        let time = |boot_id: &str, uptime, wall| HostTime {
            boot_id: boot_id.into(),
            uptime: Span(uptime),
            wall: Moment(wall),
        };
        let reading = ClockReading::at(Moment(9000), time("first", 500, 70));
        let set_since = reading.anchor_at(time("first", 600, 5));
        assert_eq!(set_since.booted + Span(600), Moment(9100));
        let rebooted = reading.anchor_at(time("second", 20, 370));
        assert_eq!(rebooted.booted + Span(20), Moment(9300));
    }

    #[test]
    fn neither_setting_the_host_clock_nor_a_reboot_turns_a_contest_back() {
        let anchor = ClockAnchor {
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
            let host = HostTime {
                boot_id: boot_id.into(),
                uptime: Span(500),
                wall: Moment(wall),
            };
            let renewed = renew_anchor(&anchor, host, Moment(1400), |_| is_under_way);
            assert_eq!(renewed.booted + Span(500), Moment(expected));
        }
    }
}

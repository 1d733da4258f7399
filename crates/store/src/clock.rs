//! The event's clock. It follows the time since boot, so a step of the host's clock does not move it.

use std::sync::Arc;

use podium_contest::{ClockAnchor, State};
use podium_rules::{Moment, Span};
use rustix::time::{ClockId, clock_gettime};

#[derive(Clone)]
pub enum Clock {
    Host(ClockAnchor),
    Given(Arc<dyn Fn() -> Moment + Send + Sync>),
}

/// What the host's clocks say.
struct Reading {
    boot_id: String,
    uptime: Span,
    wall: Moment,
}

impl Reading {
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

impl Clock {
    pub fn now(&self) -> Moment {
        match self {
            Self::Host(anchor) => anchor.booted + read(ClockId::Boottime),
            Self::Given(now) => now(),
        }
    }
}

/// The anchor for an event that is being opened.
pub fn anchor_for(state: &State) -> ClockAnchor {
    let is_under_way = |now| state.is_under_way(now);
    renewed(
        &state.event.anchor,
        Reading::now(),
        state.latest_moment(),
        is_under_way,
    )
}

/// A contest under way keeps its clock for as long as the machine stays up. Otherwise the host's
/// clock is trusted, but never to go back before the `latest` thing that happened.
fn renewed(
    anchor: &ClockAnchor,
    host: Reading,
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
    use super::{ClockAnchor, Moment, Reading, Span, renewed};

    #[test]
    fn neither_a_stepped_clock_nor_a_restart_turns_a_contest_back() {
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
            let host = Reading {
                boot_id: boot_id.into(),
                uptime: Span(500),
                wall: Moment(wall),
            };
            let renewed = renewed(&anchor, host, Moment(1400), |_| is_under_way);
            assert_eq!(renewed.booted + Span(500), Moment(expected));
        }
    }
}

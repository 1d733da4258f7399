//! Detects battery power, which slows a processor down, and keeps the machine from suspending.

use std::fs;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::time::Duration;

use zbus::Address;
use zbus::address::transport::{Transport, UnixSocket};
use zbus::blocking::connection::Builder;
use zbus::zvariant::OwnedFd;

use crate::error::Error;

pub fn is_on_battery() -> bool {
    is_discharging(Path::new("/sys/class/power_supply"))
}

fn is_discharging(supplies: &Path) -> bool {
    fs::read_dir(supplies)
        .into_iter()
        .flatten()
        .flatten()
        .any(|supply| {
            let is = |name: &str, value: &str| {
                fs::read_to_string(supply.path().join(name)).is_ok_and(|text| text.trim() == value)
            };
            // The scope "Device" is the battery of a mouse or the like.
            is("type", "Battery") && is("status", "Discharging") && !is("scope", "Device")
        })
}

/// Keeps the machine awake until this value is dropped.
#[derive(Debug)]
pub struct SleepInhibitor {
    _lock: OwnedFd,
}

impl SleepInhibitor {
    /// Asks logind, and blocks for its answer. The desktop shows `why` to the user.
    pub fn acquire(why: &str) -> Result<Self, Error> {
        let acquire = || {
            let bus = system_bus()?
                .method_timeout(Duration::from_secs(5))
                .build()?;
            let inhibit = |what: &str| {
                bus.call_method(
                    Some("org.freedesktop.login1"),
                    "/org/freedesktop/login1",
                    Some("org.freedesktop.login1.Manager"),
                    "Inhibit",
                    &(what, "Podium", why, "block"),
                )
            };
            // A remote session may not be allowed to block the lid switch.
            let reply =
                inhibit("sleep:idle:handle-lid-switch").or_else(|_| inhibit("sleep:idle"))?;
            reply.body().deserialize()
        };
        let lock = acquire().map_err(|error: zbus::Error| {
            Error::Host(format!(
                "could not keep this machine awake ({error}). Turn off automatic suspend for the contest."
            ))
        })?;
        Ok(Self { _lock: lock })
    }
}

/// Connects the socket here. If zbus connected it, zbus would keep a thread that wakes twice a
/// second for ever.
fn system_bus() -> zbus::Result<Builder<'static>> {
    let address = Address::system()?;
    if let Transport::Unix(socket) = address.transport()
        && let UnixSocket::File(path) = socket.path()
    {
        return Ok(Builder::async_io_unix_stream(UnixStream::connect(path)?));
    }
    Builder::address(address)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::is_discharging;

    #[test]
    fn only_the_machines_own_discharging_battery_counts() {
        for (status, scope, expected) in [
            ("Discharging", "System", true),
            ("Charging", "System", false),
            ("Discharging", "Device", false),
        ] {
            let supplies = tempfile::tempdir().unwrap();
            let battery = supplies.path().join("BAT0");
            fs::create_dir(&battery).unwrap();
            for (name, text) in [("type", "Battery"), ("status", status), ("scope", scope)] {
                fs::write(battery.join(name), format!("{text}\n")).unwrap();
            }
            assert_eq!(
                is_discharging(supplies.path()),
                expected,
                "{status} {scope}"
            );
        }
    }
}

//! The checks that run no program.

use std::io::{self, Write};
use std::net::IpAddr;
use std::path::Path;
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use nix::sys::statfs::{self, statfs};

use super::{DoctorStatus, Finding};

const MIN_FREE_SPACE: ByteSize = ByteSize::mib(200);
const ADVISED_FREE_SPACE: ByteSize = ByteSize::gib(2);
const SLOW_SAVE: Duration = Duration::from_millis(500);

pub(super) fn power() -> Finding {
    if podium_sandbox::is_on_battery() {
        Finding::warning(
            "This machine is on battery power, on which processors slow down unevenly.",
            "Plug it in for the contest.",
        )
    } else {
        Finding::ok("This machine is not on battery power.")
    }
}

/// Debian's nats-server package starts a service that listens on every address, with no password.
/// systemd keeps a link in `units` for each unit that runs.
pub(super) fn broker_service(units: &Path) -> Option<Finding> {
    let is_running = units.join("invocation:nats-server.service").is_symlink();
    is_running.then(|| {
        Finding::warning(
            "The system runs a nats-server service. Podium starts a broker of its own when it needs one.",
            "Unless you have set that service up yourself, turn it off: sudo systemctl disable --now nats-server",
        )
    })
}

pub(super) fn addresses(addresses: &[IpAddr]) -> Finding {
    let reachable = addresses.iter().filter(|address| !address.is_loopback());
    let reachable: Vec<String> = reachable.map(IpAddr::to_string).collect();
    if reachable.is_empty() {
        return Finding::warning(
            "This machine is on no network, so only its own browser can reach the contest.",
            "Connect it to the contestants' network, by cable if you can.",
        );
    }
    Finding::ok(format!("Contestants can use {}.", reachable.join(" or ")))
}

pub(super) fn disk(event_folder: Option<&Path>, cache: &Path) -> Finding {
    let folders = event_folder
        .map(|it| (it, true))
        .into_iter()
        .chain([(cache, false)]);
    let findings = folders.map(|(folder, is_event)| {
        examine_folder(folder, is_event).unwrap_or_else(|error| {
            Finding::failure(
                format!("{} cannot be written to: {error}.", folder.display()),
                "Free some space, or use a folder of your own. XDG_CACHE_HOME moves the cache.",
            )
        })
    });
    let merge = |one: Finding, other: Finding| Finding {
        detail: format!("{} {}", one.detail, other.detail).trim().to_owned(),
        ..if other.status > one.status {
            other
        } else {
            one
        }
    };
    findings.fold(
        Finding {
            status: DoctorStatus::Ok,
            detail: String::new(),
            fix: None,
        },
        merge,
    )
}

fn examine_folder(folder: &Path, is_event: bool) -> io::Result<Finding> {
    let started = Instant::now();
    let mut file = tempfile::tempfile_in(folder)?;
    file.write_all(&[0; 4096])?;
    file.sync_all()?;
    let save = started.elapsed();
    let state = statfs(folder)?;
    let free = ByteSize(state.blocks_available() * state.block_size() as u64);
    let detail = format!(
        "{} has {free} free, and saves in {} ms.",
        folder.display(),
        save.as_millis().max(1)
    );
    let kind = state.filesystem_type();
    let move_it = "Move the event to this machine's own disk.";
    Ok(if free < MIN_FREE_SPACE {
        Finding::failure(detail, format!("Free at least {ADVISED_FREE_SPACE}."))
    } else if is_event && kind == statfs::TMPFS_MAGIC {
        Finding::warning(
            detail + " It is in memory, and would be lost at a restart.",
            move_it,
        )
    } else if is_event && [statfs::NFS_SUPER_MAGIC, statfs::SMB_SUPER_MAGIC].contains(&kind) {
        Finding::warning(
            detail + " It is on a network drive, where a database is not safe.",
            move_it,
        )
    } else if free < ADVISED_FREE_SPACE {
        Finding::warning(detail, format!("Free at least {ADVISED_FREE_SPACE}."))
    } else if is_event && save > SLOW_SAVE {
        Finding::warning(detail, "Move the event to a faster disk.")
    } else {
        Finding::ok(detail)
    })
}

#[cfg(test)]
mod tests {
    use super::broker_service;

    #[test]
    fn a_running_broker_service_is_reported_with_the_way_to_stop_it() {
        let units = tempfile::tempdir().unwrap();
        assert!(broker_service(units.path()).is_none());
        let link = units.path().join("invocation:nats-server.service");
        std::os::unix::fs::symlink("0123456789abcdef", link).unwrap();
        let fix = broker_service(units.path()).unwrap().fix.unwrap();
        assert!(fix.ends_with("systemctl disable --now nats-server"));
    }
}

//! Asks systemd for a delegated cgroup v2, in which the helper limits and measures memory.
//!
//! Each helper has a scope of its own, so that the caller is never inside one:
//!
//! ```text
//! podium-slot-PID.scope/
//!     supervisor/    the helper and its inits
//!     run-N/         one program
//! ```

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use nix::unistd::geteuid;
use zbus::blocking::Connection;
use zbus::blocking::connection::Builder;
use zbus::zvariant::Value;

const CGROUPS: &str = "/sys/fs/cgroup";
const SYSTEMD_TIMEOUT: Duration = Duration::from_secs(10);

/// How a sandbox measures memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measuring {
    /// The kernel counts and limits each run's memory.
    Cgroup,
    /// Each run's processes are read every few milliseconds, and as they exit.
    Sampling {
        /// Why there is no cgroup.
        reason: String,
    },
}

/// Moves a helper into a delegated scope. Returns the scope's folder, or the reason why there is
/// none.
pub(crate) fn delegate(helper: u32) -> Result<PathBuf, String> {
    if std::env::var_os("PODIUM_MEASURE").is_some_and(|way| way == "sampling") {
        return Err("PODIUM_MEASURE asks for sampling".to_owned());
    }
    has_controllers(Path::new(CGROUPS), "this machine's cgroup v2")?;
    let unit = format!("podium-slot-{helper}.scope");
    let bus = connect(if geteuid().is_root() {
        Builder::system()
    } else {
        Builder::session()
    })?;
    // Before systemd 253, scopes have no `OOMPolicy`, and setting it is an error.
    start_scope(&bus, &unit, helper, Some("continue"))
        .or_else(|_| start_scope(&bus, &unit, helper, None))
        .map_err(|error| format!("systemd refused a delegated scope ({error})"))?;
    let scope = wait_for_move(&unit, helper)?;
    let has_swap = fs::read_to_string("/proc/swaps").is_ok_and(|list| list.lines().count() > 1);
    prepare(&scope, helper, has_swap)?;
    Ok(scope)
}

fn connect(builder: zbus::Result<Builder>) -> Result<Connection, String> {
    builder
        .and_then(|builder| builder.method_timeout(SYSTEMD_TIMEOUT).build())
        .map_err(|error| format!("systemd cannot be reached over D-Bus ({error})"))
}

fn start_scope(
    bus: &Connection,
    unit: &str,
    helper: u32,
    on_oom: Option<&str>,
) -> zbus::Result<()> {
    let mut properties = vec![
        ("Description", Value::from("A Podium judging slot")),
        ("PIDs", Value::from(vec![helper])),
        ("Delegate", Value::from(true)),
        ("CollectMode", Value::from("inactive-or-failed")),
    ];
    properties.extend(on_oom.map(|policy| ("OOMPolicy", Value::from(policy))));
    let other_units: Vec<(&str, Vec<(&str, Value)>)> = Vec::new();
    bus.call_method(
        Some("org.freedesktop.systemd1"),
        "/org/freedesktop/systemd1",
        Some("org.freedesktop.systemd1.Manager"),
        "StartTransientUnit",
        &(unit, "fail", properties, other_units),
    )?;
    Ok(())
}

/// systemd answers when it has queued the job, before the process has moved.
fn wait_for_move(unit: &str, helper: u32) -> Result<PathBuf, String> {
    let deadline = Instant::now() + SYSTEMD_TIMEOUT;
    while Instant::now() < deadline {
        let groups = fs::read_to_string(format!("/proc/{helper}/cgroup")).unwrap_or_default();
        let path = groups.lines().find_map(|line| line.strip_prefix("0::/"));
        if let Some(path) = path.filter(|path| path.ends_with(unit)) {
            return Ok(Path::new(CGROUPS).join(path));
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    Err("systemd did not start the delegated scope".to_owned())
}

fn has_controllers(cgroup: &Path, name: &str) -> Result<(), String> {
    let offered = fs::read_to_string(cgroup.join("cgroup.controllers")).unwrap_or_default();
    let is_missing = |wanted: &&str| {
        !offered
            .split_whitespace()
            .any(|controller| controller == *wanted)
    };
    match ["memory", "pids"].into_iter().find(is_missing) {
        Some(missing) => Err(format!("{name} has no {missing} controller")),
        None => Ok(()),
    }
}

fn prepare(scope: &Path, helper: u32, has_swap: bool) -> Result<(), String> {
    has_controllers(scope, "the scope that systemd delegates")?;
    // A cgroup that holds a process cannot enable controllers for its children, so the helper moves
    // to a leaf.
    let leaf = scope.join("supervisor");
    fs::create_dir_all(&leaf)
        .and_then(|()| fs::write(leaf.join("cgroup.procs"), helper.to_string()))
        .and_then(|()| fs::write(scope.join("cgroup.subtree_control"), "+memory +pids"))
        .map_err(|error| format!("the delegated scope cannot be divided ({error})"))?;
    if !leaf.join("memory.peak").exists() {
        return Err("cgroups have no memory.peak before Linux 5.19".to_owned());
    }
    if has_swap && !leaf.join("memory.swap.max").exists() {
        return Err("this kernel's cgroups cannot limit swap".to_owned());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use zbus::blocking::connection::Builder;

    use super::{connect, prepare};

    fn prepare_mock(controllers: &str, files: &[&str], has_swap: bool) -> Result<(), String> {
        let scope = tempfile::tempdir().unwrap();
        let leaf = scope.path().join("supervisor");
        fs::create_dir(&leaf).unwrap();
        fs::write(scope.path().join("cgroup.controllers"), controllers).unwrap();
        for file in files {
            fs::write(leaf.join(file), "0").unwrap();
        }
        prepare(scope.path(), 42, has_swap)?;
        assert_eq!(fs::read_to_string(leaf.join("cgroup.procs")).unwrap(), "42");
        Ok(())
    }

    #[test]
    fn a_cgroup_without_a_peak_selects_sampling() {
        assert!(
            prepare_mock("memory pids", &[], false)
                .unwrap_err()
                .contains("5.19")
        );
    }

    #[test]
    fn swap_that_cannot_be_limited_selects_sampling() {
        assert!(
            prepare_mock("memory pids", &["memory.peak"], true)
                .unwrap_err()
                .contains("swap")
        );
        assert_eq!(prepare_mock("memory pids", &["memory.peak"], false), Ok(()));
    }

    #[test]
    fn only_the_memory_and_pids_controllers_are_needed() {
        let with =
            |controllers| prepare_mock(controllers, &["memory.peak", "memory.swap.max"], true);
        assert_eq!(with("memory pids\n"), Ok(()));
        assert_eq!(with("cpuset cpu io memory pids\n"), Ok(()));
        assert!(
            with("cpu pids\n")
                .unwrap_err()
                .contains("no memory controller")
        );
        assert!(with("memory\n").unwrap_err().contains("no pids controller"));
    }

    #[test]
    fn a_missing_bus_is_given_as_the_reason_for_sampling() {
        let folder = tempfile::tempdir().unwrap();
        let address = format!("unix:path={}/bus", folder.path().display());
        let reason = connect(Builder::address(address.as_str())).unwrap_err();
        assert!(reason.contains("cannot be reached"), "{reason}");
    }
}

//! Checks this machine with real runs, and says how to fix what is wrong.

mod host;
mod runs;

use std::net::IpAddr;
use std::path::Path;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::{Command, Sandbox, SandboxLimits};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Runner;
#[allow(deprecated)]
pub use crate::deprecated::Progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum DoctorStatus {
    Ok,
    /// A contest can run, but the organizer should know.
    Warning,
    Failure,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct DoctorCheck {
    /// `isolation`, `measurement`, `language.ID`, `timing`, `power`, `disk` or `addresses`.
    pub id: String,
    pub title: String,
    pub status: DoctorStatus,
    pub detail: String,
    /// Present unless the status is ok.
    pub fix: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct DoctorReport {
    /// The worst status among the checks.
    pub status: DoctorStatus,
    pub checks: Vec<DoctorCheck>,
}

/// The check that is about to be made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DoctorProgress {
    pub done: usize,
    pub total: usize,
    pub title: String,
}

/// Why no program can be judged on this machine.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, thiserror::Error)]
#[error("programs cannot be isolated on this machine: {detail}. {remedy}")]
pub struct IsolationFault {
    pub detail: String,
    pub remedy: String,
}

/// What a check found.
struct Finding {
    status: DoctorStatus,
    detail: String,
    fix: Option<String>,
}

impl Finding {
    fn ok(detail: impl Into<String>) -> Self {
        Self {
            status: DoctorStatus::Ok,
            detail: detail.into(),
            fix: None,
        }
    }

    fn warning(detail: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            status: DoctorStatus::Warning,
            detail: detail.into(),
            fix: Some(fix.into()),
        }
    }

    fn failure(detail: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            status: DoctorStatus::Failure,
            ..Self::warning(detail, fix)
        }
    }
}

/// Checks that the sandbox works. This needs a complete run, since some hosts allow the first steps
/// and refuse a later step.
pub fn probe_isolation() -> Result<(), IsolationFault> {
    let unexplained = |detail: String| {
        IsolationFault {
        detail,
        remedy: "Close other programs and try again. Podium needs Linux 5.12 or later, and /usr/bin/true.".to_owned(),
    }
    };
    let limits = SandboxLimits::new(Duration::from_secs(10), ByteSize::mib(64));
    match Sandbox::new().run(Command::new("true", limits)) {
        Ok(report) if report.ending.is_success() => Ok(()),
        Ok(report) => Err(unexplained(format!("an empty program {}", report.ending))),
        Err(podium_sandbox::Error::Isolation { detail, remedy }) => {
            Err(IsolationFault { detail, remedy })
        }
        Err(other) => Err(unexplained(other.to_string())),
    }
}

/// Makes every check. `addresses` are those at which contestants could reach this machine.
pub fn examine(
    runner: &Runner,
    event_folder: Option<&Path>,
    addresses: &[IpAddr],
    progress: &mut dyn FnMut(DoctorProgress),
) -> DoctorReport {
    type Check<'run> = (String, &'run str, Box<dyn FnOnce() -> Finding + 'run>);
    let slot = &runner.slot();
    let isolation = probe_isolation();
    let can_run = isolation.is_ok();

    let mut planned: Vec<Check> = Vec::new();
    planned.push((
        "isolation".into(),
        "Isolation",
        Box::new(|| runs::isolation(slot, isolation, event_folder)),
    ));
    if can_run {
        planned.push((
            "measurement".into(),
            "Measuring",
            Box::new(|| runs::measurement(slot)),
        ));
        for language in runner.languages() {
            let id = format!("language.{}", language.id());
            planned.push((
                id,
                language.name(),
                Box::new(|| runs::language(slot, language)),
            ));
        }
        planned.push(("timing".into(), "Timing", Box::new(|| runs::timing(slot))));
    }
    planned.push(("power".into(), "Power", Box::new(host::power)));
    planned.push((
        "disk".into(),
        "Disk",
        Box::new(|| host::disk(event_folder, runner.caches().disk.folder())),
    ));
    planned.push((
        "addresses".into(),
        "LAN addresses",
        Box::new(|| host::addresses(addresses)),
    ));
    if let Some(finding) = host::broker_service(Path::new("/run/systemd/units")) {
        planned.push(("broker".into(), "Broker service", Box::new(|| finding)));
    }

    let total = planned.len();
    let mut checks = Vec::new();
    for (id, title, check) in planned {
        let title = title.to_owned();
        progress(DoctorProgress {
            done: checks.len(),
            total,
            title: title.clone(),
        });
        let Finding {
            status,
            detail,
            fix,
        } = check();
        checks.push(DoctorCheck {
            id,
            title,
            status,
            detail,
            fix,
        });
    }
    let status = checks
        .iter()
        .map(|check| check.status)
        .max()
        .unwrap_or(DoctorStatus::Ok);
    DoctorReport { status, checks }
}

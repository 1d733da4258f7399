//! The doctor's findings on working, missing and broken setups.

use podium_runner::doctor::{DoctorStatus, examine};
use podium_runner::{LanguageSettings, Runner, probe_isolation};

/// A `Runner` with C unchanged, a broken command for Python, and every other language missing.
fn runner() -> Runner {
    let mut settings = LanguageSettings::default();
    for language in settings.definitions().unwrap() {
        settings
            .overrides
            .entry(language.id.clone())
            .or_default()
            .run = match language.id.as_str() {
            "c" => None,
            "python3" => Some("false {folder}".into()),
            _ => Some("no-such-tool {folder}".into()),
        };
    }
    Runner::new(&settings).unwrap()
}

#[test]
fn the_doctor_tells_working_from_missing_from_broken() {
    let event = tempfile::tempdir().unwrap();
    let mut steps = Vec::new();
    let addresses = ["127.0.0.1".parse().unwrap()];
    let report = examine(
        &runner(),
        Some(&event.path().join("gone")),
        &addresses,
        &mut |step| steps.push(step),
    );
    for (id, status, detail) in [
        ("isolation", DoctorStatus::Ok, "namespaces"),
        ("measurement", DoctorStatus::Ok, "measured by"),
        ("language.c", DoctorStatus::Ok, "gcc"),
        (
            "language.cpp",
            DoctorStatus::Warning,
            "no-such-tool was not found",
        ),
        (
            "language.python3",
            DoctorStatus::Failure,
            "exited with code 1",
        ),
        ("disk", DoctorStatus::Failure, "gone cannot be written to"),
        ("addresses", DoctorStatus::Warning, "no network"),
    ] {
        let check = report.checks.iter().find(|check| check.id == id).unwrap();
        assert!(
            check.status == status && check.detail.contains(detail),
            "{check:?}"
        );
        assert_eq!(check.fix.is_some(), status != DoctorStatus::Ok);
    }
    assert_eq!(report.status, DoctorStatus::Failure);
    assert!(
        steps.len() == report.checks.len() && steps.iter().all(|step| step.total == steps.len())
    );
}

/// The test starts itself again, in a user namespace that may make no others.
#[test]
fn without_isolation_languages_remain_and_the_remedy_is_exact() {
    if std::env::var_os("PODIUM_TEST_RESTRICTED").is_none() {
        let cache = tempfile::tempdir().unwrap();
        let restricted = std::process::Command::new("unshare")
            .args(["--user", "--map-root-user", "sh", "-c"])
            .args([
                "echo 0 > /proc/sys/user/max_user_namespaces && exec \"$@\"",
                "sh",
            ])
            .arg(std::env::current_exe().unwrap())
            .arg("doctor::without_isolation")
            .env("PODIUM_TEST_RESTRICTED", "1")
            .env("XDG_CACHE_HOME", cache.path())
            .output()
            .unwrap();
        return assert!(
            String::from_utf8_lossy(&restricted.stdout).contains("1 passed"),
            "{restricted:?}"
        );
    }
    let fault = probe_isolation().unwrap_err();
    assert!(
        fault.remedy.contains("user.max_user_namespaces=15000"),
        "{fault}"
    );
    let runner = runner();
    assert!(runner.language("c").unwrap().is_installed());
    let slot = runner.slot();
    assert!(
        slot.compile(&crate::harness::build(
            "c",
            [crate::harness::sample(&slot, "c")]
        ))
        .is_err()
    );
    let report = examine(&runner, None, &[], &mut drop);
    assert_eq!(
        (report.status, &report.checks[0].fix),
        (DoctorStatus::Failure, &Some(fault.remedy))
    );
}

//! `podium doctor`.

use std::io::{self, Write};
use std::net::IpAddr;
use std::path::Path;
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};
use podium_runner::Runner;
use podium_runner::doctor::{self, DoctorReport, DoctorStatus};
use podium_setup::recovery::examine_event;

/// Exits with a failure only if a check fails. A warning is no failure.
pub fn run(
    runner: &Runner,
    folder: Option<&Path>,
    addresses: &[IpAddr],
    json: bool,
) -> anyhow::Result<ExitCode> {
    let bar =
        ProgressBar::no_length().with_style(ProgressStyle::with_template("[{pos}/{len}] {msg}")?);
    let mut report = doctor::examine(runner, folder, addresses, &mut |progress| {
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64 + 1);
        bar.set_message(progress.title);
    });
    if let Some(folder) = folder {
        bar.set_message("The event's database and files");
        examine_event(folder, &mut report);
    }
    bar.finish_and_clear();

    let mut output = io::stdout().lock();
    if json {
        writeln!(output, "{}", serde_json::to_string_pretty(&report)?)?;
    } else {
        print(&report, &mut output)?;
    }
    Ok(if report.status == DoctorStatus::Failure {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}

fn print(report: &DoctorReport, output: &mut impl Write) -> io::Result<()> {
    let width = report
        .checks
        .iter()
        .map(|check| check.title.chars().count())
        .max()
        .unwrap_or(0);
    for check in &report.checks {
        let status = match check.status {
            DoctorStatus::Ok => "ok",
            DoctorStatus::Warning => "warning",
            DoctorStatus::Failure => "FAILURE",
        };
        writeln!(
            output,
            "{status:7}  {:width$}  {}",
            check.title, check.detail
        )?;
        if let Some(fix) = &check.fix {
            writeln!(output, "{:7}  {:width$}  Fix: {fix}", "", "")?;
        }
    }
    let summary = match report.status {
        DoctorStatus::Ok => "This machine is ready to host a contest.",
        DoctorStatus::Warning => "This machine can host a contest. Read the warnings first.",
        DoctorStatus::Failure => "Mend the failures before hosting a contest.",
    };
    writeln!(output, "\n{summary}")
}

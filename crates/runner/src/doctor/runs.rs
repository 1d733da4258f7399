//! The checks that run programs in the sandbox.

use std::path::Path;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::{Command, Ending, Measuring, SandboxLimits, landlock_version};

use super::{Finding, IsolationFault};
use crate::proof::known::{self, Extent};
use crate::proof::new_salt;
use crate::slot::inherited_limits;
use crate::{Language, Slot, SlotError, default_slot_count};

const TIMED_RUNS: usize = 7;
/// The default of the ICPC's package format.
const LARGE_MEMORY_LIMIT: ByteSize = ByteSize::gib(2);
const MAX_SPREAD: f64 = 0.10;

fn limits(memory: ByteSize) -> SandboxLimits {
    SandboxLimits::new(Duration::from_secs(20), memory)
}

fn or_failure(check: impl FnOnce() -> Result<Finding, SlotError>) -> Finding {
    check().unwrap_or_else(|error| {
        Finding::failure(
            format!("The check failed: {error}."),
            "Mend what the message names, and check again.",
        )
    })
}

pub(super) fn isolation(
    slot: &Slot,
    probe: Result<(), IsolationFault>,
    event_folder: Option<&Path>,
) -> Finding {
    if let Err(IsolationFault { detail, remedy }) = probe {
        return Finding::failure(format!("No program can be judged: {detail}."), remedy);
    }
    or_failure(|| {
        let runner = slot.runner();
        for private in event_folder
            .into_iter()
            .chain([runner.caches().disk.folder()])
        {
            let private = private
                .canonicalize()
                .unwrap_or_else(|_| private.to_owned());
            let mut look = Command::new("ls", limits(ByteSize::mib(64)));
            look.arg("-A").arg(&private);
            for toolchain in runner
                .languages()
                .iter()
                .filter_map(|it| it.toolchain().as_ref().ok())
            {
                toolchain.access.apply(&mut look);
            }
            let report = slot.run(look)?;
            if report.ending.is_success() && report.stdout.metadata().is_ok_and(|it| it.len() > 0) {
                return Ok(Finding::failure(
                    format!("Programs can read {}.", private.display()),
                    "Move it out of /usr, and out of any compiler's own folder.",
                ));
            }
        }
        let landlock = landlock_version()
            .map_or("; this kernel has no Landlock".to_owned(), |it| {
                format!(" and Landlock {it}")
            });
        Ok(Finding::ok(format!(
            "Programs run in their own namespaces, under seccomp{landlock}."
        )))
    })
}

pub(super) fn measurement(slot: &Slot) -> Finding {
    or_failure(|| {
        for (mebibytes, expected) in [(8, Ending::Exited(0)), (64, Ending::MemoryLimit)] {
            let mut fill = Command::new("dd", limits(ByteSize::mib(32)));
            fill.args([
                "if=/dev/zero",
                "of=/dev/null",
                "count=1",
                &format!("bs={mebibytes}M"),
            ]);
            let ending = slot.run(fill)?.ending;
            if ending != expected {
                return Ok(Finding::failure(
                    format!(
                        "A program that takes {mebibytes} MiB under a limit of 32 MiB {ending}."
                    ),
                    "Start Podium with PODIUM_MEASURE=sampling, or judge on another machine.",
                ));
            }
        }
        if let Some(reason) = inherited_limits().shortfall(&limits(LARGE_MEMORY_LIMIT)) {
            return Ok(Finding::warning(
                format!("{reason}."),
                "Until then, this machine judges no problem whose limits are above its own.",
            ));
        }
        Ok(Finding::ok(match slot.measuring()? {
            Measuring::Cgroup => "Memory is measured by a delegated cgroup v2.".to_owned(),
            Measuring::Sampling { reason } => {
                format!("Memory is measured by sampling, since {reason}.")
            }
        }))
    })
}

pub(super) fn language(slot: &Slot, language: &Language) -> Finding {
    if let Err(reason) = language.toolchain() {
        return Finding::warning(format!("It cannot be used: {reason}."), language.remedy());
    }
    let version = language.version();
    if language.definition().sample.is_empty() {
        return Finding::warning(
            format!("{version} was found, but not tried."),
            "Give the language a sample: a program that prints the sum of two numbers.",
        );
    }
    or_failure(
        || match known::run(slot, language, Extent::Full, new_salt()) {
            Ok(()) => Ok(Finding::ok(format!(
                "{version}. Known programs compiled, and gave their results."
            ))),
            Err(SlotError::Unfit { reason, .. }) => Ok(Finding::failure(
                format!("{version}: {reason}."),
                format!(
                    "Check the language's commands in the settings. {}",
                    language.remedy()
                ),
            )),
            Err(error) => Err(error),
        },
    )
}

pub(super) fn timing(slot: &Slot) -> Finding {
    or_failure(|| {
        let mut times = Vec::new();
        for _ in 0..TIMED_RUNS {
            let mut count = Command::new("sh", limits(ByteSize::mib(64)));
            count.args(["-c", "i=0; while [ $i -lt 100000 ]; do i=$((i+1)); done"]);
            times.push(slot.run(count)?.cpu);
        }
        times.sort();
        let (fastest, slowest) = (times[0], times[TIMED_RUNS - 1]);
        let spread = (slowest - fastest).div_duration_f64(times[TIMED_RUNS / 2]);
        let detail = format!(
            "One program, run {TIMED_RUNS} times, took from {} to {} ms: a spread of {:.0}%. Judging slots: {}.",
            fastest.as_millis(),
            slowest.as_millis(),
            spread * 100.0,
            default_slot_count(),
        );
        Ok(if spread > MAX_SPREAD {
            Finding::warning(
                detail,
                "Close other programs, plug the machine in, and choose its performance mode.",
            )
        } else {
            Finding::ok(detail)
        })
    })
}

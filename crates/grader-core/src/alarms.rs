//! Alarms for the jury: what keeps jobs waiting, or makes machines judge differently.

use std::collections::{BTreeMap, BTreeSet};

use podium_problem_core::languages;
use podium_runner::IsolationFault;
use serde::Serialize;
use utoipa::ToSchema;

use crate::dispatch::{Dispatcher, Machine};
use crate::jobs::TrackedJob;
use crate::machine::{Failure, MachineInfo};

/// The jury is warned when the fastest machine is more than this many times as fast as the slowest.
const MAX_SPEED_RATIO: f64 = 1.25;

/// Something that the jury must repair or know about.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
pub struct Alarm {
    pub kind: AlarmKind,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AlarmKind {
    Isolation,
    /// A stored file is missing or changed.
    Damage,
    /// A damaged file was replaced with a copy.
    Mended,
    Disk,
    NoMachine,
    MachinesDiffer,
    BadMachine,
    Link,
    JudgeError,
    Backup,
    // Also a machine that may fall asleep: both are mended at its power supply or settings.
    Battery,
    Clock,
    /// The host failed to save something.
    FailedWrite,
}

impl Alarm {
    pub fn new(kind: AlarmKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    /// The alarm for when the host's own machine cannot isolate programs.
    pub fn without_isolation(fault: &IsolationFault) -> Self {
        let message = format!("Submissions are kept, but not judged here, because {fault}");
        Self::new(AlarmKind::Isolation, message)
    }
}

/// The grader's alarms, sorted and without duplicates.
pub fn current(dispatcher: &Dispatcher) -> Vec<Alarm> {
    let machines = dispatcher.machines.values();
    let commit_failure = dispatcher.commit_failure.iter().map(|cause| {
        let message = format!("Judging waits, because verdicts cannot be stored. {cause}");
        Alarm::new(AlarmKind::Disk, message)
    });
    let jobs = dispatcher.jobs.by_submission.values();
    let in_use = machines.clone().filter(|machine| !machine.is_drained);
    let infos = in_use.clone().map(|machine| &machine.info);
    let with_slots: Vec<&MachineInfo> = infos.filter(|info| info.slots > 0).collect();
    let alarms: BTreeSet<Alarm> = machines
        .filter_map(machine_fault)
        .chain(in_use.flat_map(bad_machine))
        .chain(commit_failure)
        .chain(jobs.filter_map(|job| missing_machine(dispatcher, job)))
        .chain(version_differences(&with_slots))
        .chain(speed_difference(&with_slots))
        .collect();
    alarms.into_iter().collect()
}

fn machine_fault(machine: &Machine) -> Option<Alarm> {
    let name = &machine.info.name;
    match &machine.fault.as_ref()?.0 {
        Failure::DiskFull => Some(Alarm::new(
            AlarmKind::Disk,
            format!("The disk of {name} is full, so it judges nothing. Free some space."),
        )),
        Failure::NoIsolation(fault) if machine.local.is_some() => {
            Some(Alarm::without_isolation(fault))
        }
        Failure::NoIsolation(fault) => Some(Alarm::new(
            AlarmKind::Isolation,
            format!("On {name}, {fault}"),
        )),
        _ => None,
    }
}

/// Draining the machine ends these alarms, since it then decides nothing.
fn bad_machine(machine: &Machine) -> Vec<Alarm> {
    let name = &machine.info.name;
    let set_aside = machine.set_aside.iter().map(|(language, reason)| {
        let language = languages::name_of(language);
        let reason = reason.lines().next().unwrap_or_default();
        format!(
            "{name} is set aside for {language}, because {reason:.300}. \
             Rejudge what it has judged, under Judging."
        )
    });
    let lower_limit = machine.lower_limit.iter();
    let lower_limit =
        lower_limit.map(|it| format!("{name} cannot judge every problem: {it:.300}."));
    let (count, cause) = &machine.failures_in_a_row;
    let failing = machine
        .is_failing()
        .then(|| format!("{name} has failed its last {count} steps, because {cause:.300}"));
    let messages = set_aside.chain(lower_limit).chain(failing);
    messages
        .map(|it| Alarm::new(AlarmKind::BadMachine, it))
        .collect()
}

fn missing_machine(dispatcher: &Dispatcher, job: &TrackedJob) -> Option<Alarm> {
    let mut machines = dispatcher.machines.iter();
    if machines.any(|(&id, it)| it.can_judge(id, job)) {
        return None;
    }
    let (problem, language) = (&job.submission.problem, &job.request.language);
    let is_drained = |it: &Machine| it.is_drained && it.has_language(language);
    let message = match job.unable_machines.values().min() {
        Some(reason) => format!("Submissions to {problem} are waiting: {reason}"),
        None if !job.away_from.is_empty() => format!(
            "A rejudge is waiting for a machine other than {} that can judge \"{language}\".",
            job.away_from.join(" or ")
        ),
        None if dispatcher.machines.values().any(is_drained) => {
            format!("Submissions in \"{language}\" are waiting for a machine that is drained.")
        }
        None => format!("Submissions are waiting for a machine that can judge \"{language}\"."),
    };
    Some(Alarm::new(AlarmKind::NoMachine, message))
}

fn version_differences(machines: &[&MachineInfo]) -> Vec<Alarm> {
    // For each language and each of its versions, one machine that has that version.
    let mut languages: BTreeMap<&str, BTreeMap<&str, &str>> = BTreeMap::new();
    for machine in machines {
        for (language, version) in &machine.languages {
            let versions = languages.entry(language).or_default();
            versions.insert(version, &machine.name);
        }
    }
    let differing = languages.iter().filter(|(_, versions)| versions.len() > 1);
    let alarms = differing.map(|(language, versions)| {
        let versions: Vec<String> = versions
            .iter()
            .map(|(version, machine)| format!("{version} on {machine}"))
            .collect();
        let versions = versions.join("; ");
        let message = format!("The machines have different versions of {language}: {versions}.");
        Alarm::new(AlarmKind::MachinesDiffer, message)
    });
    alarms.collect()
}

fn speed_difference(machines: &[&MachineInfo]) -> Option<Alarm> {
    let mut speeds: Vec<_> = machines
        .iter()
        .filter_map(|machine| Some((machine.speed?, &machine.name)))
        .collect();
    speeds.sort_by(|a, b| a.0.total_cmp(&b.0));
    let [(min_speed, slowest), .., (max_speed, fastest)] = speeds[..] else {
        return None;
    };
    (max_speed > min_speed * MAX_SPEED_RATIO).then(|| {
        let ratio = max_speed / min_speed;
        let message = format!(
            "{fastest} is {ratio:.1} times as fast as {slowest}, \
             so a time limit is not the same on both."
        );
        Alarm::new(AlarmKind::MachinesDiffer, message)
    })
}

//! What keeps jobs waiting, or makes machines judge differently.

use std::collections::{BTreeMap, BTreeSet};

use podium_runner::IsolationFault;
use serde::Serialize;
use utoipa::ToSchema;

use crate::Failure;
use crate::dispatch::{Dispatch, Machine};
use crate::jobs::Entry;

/// The jury is warned when the fastest machine is this much faster than the slowest.
const SPEED_SPREAD: f64 = 1.25;

/// Something that the jury must mend or know.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
pub struct Alarm {
    pub kind: AlarmKind,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AlarmKind {
    Isolation,
    Disk,
    NoMachine,
    MachinesDiffer,
    Link,
    JudgeError,
    Backup,
    Battery,
    Clock,
}

impl Alarm {
    pub fn new(kind: AlarmKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    /// For this machine.
    pub fn without_isolation(fault: &IsolationFault) -> Self {
        let message = format!("Submissions are kept, but not judged here, because {fault}");
        Self::new(AlarmKind::Isolation, message)
    }
}

impl Dispatch {
    pub fn alarms(&self) -> Vec<Alarm> {
        let commit = self.commit_failure.iter().map(|cause| {
            Alarm::new(
                AlarmKind::Disk,
                format!("Judging waits, because verdicts cannot be stored. {cause}"),
            )
        });
        let alarms: BTreeSet<Alarm> = (self.machines.values().filter_map(fault_of))
            .chain(commit)
            .chain(
                self.jobs
                    .entries
                    .values()
                    .filter_map(|it| self.stranded(it)),
            )
            .chain(self.differences())
            .collect();
        alarms.into_iter().collect()
    }

    fn stranded(&self, entry: &Entry) -> Option<Alarm> {
        let mut machines = self.machines.iter();
        if machines.any(|(&id, it)| !it.slots.is_empty() && it.can_judge(id, entry)) {
            return None;
        }
        let language = &entry.job.language;
        let message = match entry.refusals.values().min() {
            Some(reason) => format!(
                "Submissions to {} are waiting: {reason}",
                entry.submission.problem
            ),
            None => format!("Submissions are waiting for a machine that can judge \"{language}\"."),
        };
        Some(Alarm::new(AlarmKind::NoMachine, message))
    }

    fn differences(&self) -> Vec<Alarm> {
        let infos = || {
            self.machines
                .values()
                .map(|it| &it.info)
                .filter(|it| it.slots > 0)
        };
        let mut versions: BTreeMap<&str, BTreeMap<&str, &str>> = BTreeMap::new();
        for info in infos() {
            for (language, version) in &info.languages {
                versions
                    .entry(language)
                    .or_default()
                    .insert(version, &info.name);
            }
        }
        let differing = versions.iter().filter(|(_, found)| found.len() > 1);
        let mut messages: Vec<String> = differing
            .map(|(language, found)| {
                let found: Vec<String> = found
                    .iter()
                    .map(|(it, on)| format!("{it} on {on}"))
                    .collect();
                format!(
                    "The machines have different versions of {language}: {}.",
                    found.join("; ")
                )
            })
            .collect();
        let mut speeds: Vec<_> = infos()
            .filter_map(|it| Some((it.speed?, &it.name)))
            .collect();
        speeds.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let [(least, slowest), .., (most, fastest)] = speeds[..]
            && most > least * SPEED_SPREAD
        {
            let ratio = most / least;
            messages.push(format!(
                "{fastest} is {ratio:.1} times as fast as {slowest}, \
                 so a time limit is not the same on both."
            ));
        }
        let alarms = messages.into_iter();
        alarms
            .map(|it| Alarm::new(AlarmKind::MachinesDiffer, it))
            .collect()
    }
}

fn fault_of(machine: &Machine) -> Option<Alarm> {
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

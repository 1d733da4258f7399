//! Collects everything that the jury must fix or know about.

use std::sync::Arc;
use std::time::SystemTime;

use bytesize::ByteSize;
use podium_contest::Eligibility;
use podium_grader_core::{Alarm, AlarmKind, Grader};
use podium_link::Link;
use podium_rules::{Moment, Span};
use podium_store::Store;

use super::{Health, Mending};

const CLOCK_TOLERANCE: Span = Span::minutes(2);

#[derive(Clone)]
pub struct Alarms {
    pub store: Store,
    pub grader: Grader,
    pub link: Link,
    pub health: Health,
    pub mending: Arc<Mending>,
}

impl Alarms {
    pub fn current(&self) -> Vec<Alarm> {
        let health = self.health.status();
        let mut alarms = [
            self.grader.alarms(),
            self.link.alarms(),
            self.mending.alarms(),
        ]
        .concat();
        if let Some(fault) = &health.isolation {
            // Without isolation no compiler can be run, so every language seems to be missing.
            alarms.retain(|alarm| alarm.kind != AlarmKind::NoMachine);
            alarms.push(Alarm::without_isolation(fault));
        }
        let battery = "This machine runs on its battery, which can slow programs down. Plug it in.";
        let sleep = "Podium cannot keep this machine awake. Turn off automatic suspend in the \
                     system's power settings, and leave the lid open.";
        let disk = |free| {
            format!(
                "Only {} of the host's disk is free. Submissions are refused once it is full.",
                ByteSize(free)
            )
        };
        let backup = |cause| format!("The last backup failed. {cause}");
        let failed =
            |(_, cause)| format!("A change could not be saved, and was refused. {cause:.300}");
        let unwritable = |cause| {
            format!(
                "The event's folder has been moved, or takes no files. Submissions are refused. {cause}"
            )
        };
        let others = [
            (AlarmKind::FailedWrite, health.failed_write.map(failed)),
            (AlarmKind::Disk, health.unwritable.map(unwritable)),
            (AlarmKind::Backup, health.backup.fuller),
            (
                AlarmKind::Battery,
                health.is_on_battery.then(|| battery.to_owned()),
            ),
            (
                AlarmKind::Battery,
                health.may_sleep.then(|| sleep.to_owned()),
            ),
            (AlarmKind::Disk, health.free_bytes.map(disk)),
            (AlarmKind::Backup, health.backup.failure.map(backup)),
            (AlarmKind::JudgeError, self.judge_errors()),
            (AlarmKind::Clock, self.clock_drift()),
        ];
        alarms.extend(
            others
                .into_iter()
                .filter_map(|(kind, it)| Some(Alarm::new(kind, it?))),
        );
        alarms.sort();
        alarms.dedup();
        alarms
    }

    fn judge_errors(&self) -> Option<String> {
        let state = self.store.read();
        let mut flagged = state
            .judgements
            .values()
            .filter(|it| it.flag.is_some())
            .filter_map(|judgement| {
                let submission = state.submissions.get(&judgement.submission)?;
                let contest = state.contests.get(&submission.contest)?;
                let is_relevant = submission.judgement == Some(judgement.number)
                    && contest.problem(&submission.problem).is_some()
                    && contest.finalized.is_none()
                    && state.eligibility(contest, submission) != Eligibility::Ignored;
                is_relevant.then_some((submission, judgement.flag.as_ref()?))
            });
        let (first, flag) = flagged.next()?;
        let others = match flagged.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        Some(format!(
            "Look into submission {} to {}{others}: {flag:.300}",
            first.number, first.problem
        ))
    }

    fn clock_drift(&self) -> Option<String> {
        let host = Moment(Span::from(SystemTime::UNIX_EPOCH.elapsed().ok()?).0);
        let drift = Span((host - self.store.now()).0.abs());
        (drift > CLOCK_TOLERANCE).then(|| {
            let minutes = drift.whole_minutes();
            format!("This machine's clock differs from the event's by {minutes} minutes. Contests keep to the event's.")
        })
    }
}

//! What the jury must mend or know.

use std::time::{Duration, SystemTime};

use bytesize::ByteSize;
use podium_grader_core::{Alarm, AlarmKind};
use podium_rules::{Moment, Span};
use podium_runner::{free_bytes, is_on_battery, probe_isolation};
use podium_store::Standing;

use crate::app::App;

const INTERVAL: Duration = Duration::from_secs(30);
const LITTLE_SPACE: ByteSize = ByteSize::mib(200);
const CLOCK_TOLERANCE: Span = Span::minutes(2);

/// Isolation is tried at the start, and then only for as long as it fails.
pub async fn look(app: &App) {
    examine(app, true).await;
}

pub async fn keep_looking(app: App) {
    loop {
        tokio::time::sleep(INTERVAL).await;
        examine(&app, app.upkeep.findings().isolation.is_some()).await;
    }
}

async fn examine(app: &App, tries_isolation: bool) {
    let app = app.clone();
    let examining = tokio::task::spawn_blocking(move || {
        let isolation = tries_isolation.then(probe_isolation).and_then(Result::err);
        let free = free_bytes(app.store.folder());
        let is_on_battery = is_on_battery();
        app.upkeep.findings.send_modify(|findings| {
            findings.isolation = isolation;
            findings.is_on_battery = is_on_battery;
            findings.free_bytes = free.filter(|&free| free < LITTLE_SPACE.as_u64());
        });
    });
    let _ = examining.await;
}

impl App {
    pub fn alarms(&self) -> Vec<Alarm> {
        let findings = self.upkeep.findings();
        let mut alarms = [self.grader.alarms(), self.link.alarms()].concat();
        if let Some(fault) = &findings.isolation {
            // Without isolation no compiler can be tried, so all of them seem to be missing.
            alarms.retain(|alarm| alarm.kind != AlarmKind::NoMachine);
            alarms.push(Alarm::without_isolation(fault));
        }
        let battery = "This machine runs on its battery, which can slow programs down. Plug it in.";
        let disk = |free| {
            format!(
                "Only {} of the host's disk is free. Submissions are refused once it is full.",
                ByteSize(free)
            )
        };
        let backup = |cause| format!("The last backup failed. {cause}");
        let others = [
            (
                AlarmKind::Battery,
                findings.is_on_battery.then(|| battery.to_owned()),
            ),
            (AlarmKind::Disk, findings.free_bytes.map(disk)),
            (AlarmKind::Backup, findings.backup.failure.map(backup)),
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
                let matters = submission.judgement == Some(judgement.number)
                    && contest.problem(&submission.problem).is_some()
                    && contest.finalized.is_none()
                    && state.standing(contest, submission) != Standing::Ignored;
                matters.then_some((submission, judgement.flag.as_ref()?))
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

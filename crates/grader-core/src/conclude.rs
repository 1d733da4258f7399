//! Hands a job's report to the store.

use std::sync::Arc;
use std::time::Duration;

use podium_rules::Moment;
use podium_rules::board::Outcome;
use podium_runner::judging::Report;
use podium_store::{Job, NewJudgement, PackedReport, StoreError};

use crate::jobs::{Entry, Stage};
use crate::{Grader, kept};

const RETRY_PAUSE: Duration = Duration::from_secs(1);

impl Grader {
    pub(crate) fn conclude_if_decided(&self, entry: &mut Entry) {
        if let Stage::Judging(judging) = &entry.stage
            && let Some(report) = judging.report()
        {
            self.conclude(entry, report);
        }
    }

    /// Keeps the report until the store has it.
    pub(crate) fn conclude(&self, entry: &mut Entry, report: Report) {
        entry.stage = Stage::Committing;
        entry.cancel.cancel();
        let (record, job, grader) = (entry.record.clone(), entry.job.clone(), self.clone());
        let runners: Vec<String> = entry.machine_names.iter().cloned().collect();
        let started = entry.started.unwrap_or(record.queued);
        self.metrics().observe(
            started - record.queued,
            self.store().now() - started,
            report.verdict,
        );
        self.spawn(async move {
            if grader.settings().keeps_files {
                let (store, record, report) =
                    (grader.store().clone(), record.clone(), report.clone());
                let keep = move || kept::keep(&store, &record, &job, &report);
                let _ = tokio::task::spawn_blocking(keep).await;
            }
            let mut has_failed = false;
            while let Err(error) = grader.commit(&record, &report, &runners, started).await {
                if matches!(error, StoreError::Closed) {
                    return;
                }
                has_failed = true;
                grader.change(|dispatch| dispatch.commit_failure = Some(error.to_string()));
                tokio::time::sleep(RETRY_PAUSE).await;
            }
            if has_failed {
                grader.change(|dispatch| dispatch.commit_failure = None);
            }
        });
    }

    async fn commit(
        &self,
        job: &Arc<Job>,
        report: &Report,
        runners: &[String],
        started: Moment,
    ) -> Result<(), StoreError> {
        let judgement = NewJudgement {
            outcome: Outcome {
                verdict: report.verdict,
                score: report.score,
                max_score: report.max_score,
                subtasks: report.subtasks.clone(),
            },
            time_ms: report.time_ms,
            memory_kib: report.memory_kib,
            runners: runners.to_vec(),
            started,
            flag: report.flags.first().cloned(),
            report: PackedReport::new(report)?,
        };
        let job = job.clone();
        (self.store())
            .write("grader", move |it| it.finish_job(&job, judgement))
            .await
    }
}

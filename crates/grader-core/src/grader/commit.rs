//! Stores a finished job's report as a judgement.

use std::sync::Arc;
use std::time::Duration;

use podium_contest::Job;
use podium_rules::Moment;
use podium_rules::board::Outcome;
use podium_runner::judging::Report;
use podium_store::{NewJudgement, PackedReport, StoreError};

use super::Grader;
use crate::debug_files;
use crate::jobs::{JobStage, TrackedJob};

const RETRY_PAUSE: Duration = Duration::from_secs(1);

impl Grader {
    pub(super) fn finish_if_decided(&self, job: &mut TrackedJob) {
        if let JobStage::Judging(judging) = &job.stage
            && let Some(report) = judging.report()
        {
            self.finish(job, report);
        }
    }

    /// Cancels the job's other steps, and tries to store the report until the store accepts it.
    pub(super) fn finish(&self, job: &mut TrackedJob, report: Report) {
        job.stage = JobStage::Committing;
        job.cancel.cancel();
        let (row, request, grader) = (job.row.clone(), job.request.clone(), self.clone());
        let runners: Vec<String> = job.machine_names.iter().cloned().collect();
        let started = job.started.unwrap_or(row.queued);
        let (waited, took) = (started - row.queued, self.store().now() - started);
        self.0.metrics.count_judgement(waited, took, report.verdict);
        self.spawn(async move {
            if grader.settings().keeps_files {
                let (store, row, report) = (grader.store().clone(), row.clone(), report.clone());
                let save = move || debug_files::save(&store, &row, &request, &report);
                let _ = tokio::task::spawn_blocking(save).await;
            }
            let mut has_failed = false;
            while let Err(error) = grader.commit(&row, &report, &runners, started).await {
                if matches!(error, StoreError::Closed) {
                    return;
                }
                has_failed = true;
                grader.update(|dispatcher| dispatcher.commit_failure = Some(error.to_string()));
                tokio::time::sleep(RETRY_PAUSE).await;
            }
            if has_failed {
                grader.update(|dispatcher| dispatcher.commit_failure = None);
            }
        });
    }

    async fn commit(
        &self,
        row: &Arc<Job>,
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
            is_borderline: report.is_borderline,
            report: PackedReport::new(report)?,
        };
        let row = row.clone();
        self.store()
            .write("grader", move |it| it.finish_job(&row, judgement))
            .await
    }
}

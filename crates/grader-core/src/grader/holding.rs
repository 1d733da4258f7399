//! Holds a job while a file that it needs is damaged, and lets it go on once the file is back.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::sync::Arc;
use std::time::Duration;

use podium_contest::{Job, Judgement};
use podium_problem_core::{BlobId, Scrutiny};
use podium_rules::Moment;

use super::Grader;
use crate::jobs::TrackedJob;
use crate::machine::Failure;

const POLL_INTERVAL: Duration = Duration::from_millis(500);
/// How often a job may meet a damaged file that is intact on the host. More than that shows a
/// machine whose disk cannot keep a file.
const MAX_FALSE_HOLDS: u32 = 5;
/// A file in the event's folder, with the moment at which damage was last found.
const DAMAGE_FOUND: &str = "damage-found";

impl Grader {
    /// How many jobs wait for each damaged file.
    pub fn held_jobs(&self) -> BTreeMap<BlobId, usize> {
        let mut counts = BTreeMap::new();
        let dispatcher = self.dispatcher();
        let jobs = dispatcher.jobs.by_submission.values();
        for blob in jobs.filter_map(|job| job.held_for) {
            *counts.entry(blob).or_default() += 1;
        }
        counts
    }

    /// Replaces a damaged file with the copy of any machine that has an intact one. Returns that
    /// machine's name.
    pub async fn mend_from_machines(&self, blob: BlobId) -> Option<String> {
        let machines: Vec<_> = {
            let dispatcher = self.dispatcher();
            let machines = dispatcher.machines.values();
            machines
                .map(|it| (it.info.name.clone(), it.performer.clone()))
                .collect()
        };
        for (name, performer) in machines {
            let blobs = self.store().blobs().clone();
            if performer.copy_back(blob, blobs).await {
                return Some(name);
            }
        }
        None
    }

    /// Keeps rejudges from reusing any result so far. A file may have decayed some time before that
    /// was noticed. Blocks while it writes a small file.
    pub fn distrust_earlier_results(&self) {
        let path = self.store().folder().join(DAMAGE_FOUND);
        if let Err(error) = fs::write(path, self.store().now().0.to_string()) {
            tracing::warn!(%error, "could not note that damage was found");
        }
    }

    /// Whether no damage has been found since the judgement was begun.
    pub(super) async fn is_trusted(&self, judgement: &Judgement) -> bool {
        match tokio::fs::read_to_string(self.store().folder().join(DAMAGE_FOUND)).await {
            Ok(found) => found.parse().is_ok_and(|it| Moment(it) < judgement.started),
            Err(error) => error.kind() == ErrorKind::NotFound,
        }
    }

    /// Holds the job if the failure is a damaged file. Returns what the job's tries must count.
    pub(super) fn hold_if_damaged(&self, job: &mut TrackedJob, failure: Failure) -> Failure {
        let Failure::Damaged(blob) = failure else {
            return failure;
        };
        let is_needed = job.request.files.iter().any(|file| file.blob == blob)
            || job.request.problem.judging_blobs().contains(&blob);
        let is_damaged_here = self.store().blobs().damaged().contains(&blob);
        if !is_needed || (job.false_holds >= MAX_FALSE_HOLDS && !is_damaged_here) {
            return Failure::Host(format!("its copy of the file {blob} keeps being damaged"));
        }
        if job.held_for.is_none() {
            job.held_for = Some(blob);
            let waiting = self.clone().release_when_intact(job.row.clone(), blob);
            let ended = job.cancel.clone();
            self.spawn(async move {
                ended.run_until_cancelled(waiting).await;
            });
        }
        Failure::Withdrawn
    }

    async fn release_when_intact(self, row: Arc<Job>, blob: BlobId) {
        let grader = self.clone();
        let _ = tokio::task::spawn_blocking(move || grader.distrust_earlier_results()).await;
        // If the host's file is intact, the damage was in a runner's copy, which is fetched again.
        let was_intact = self.has_intact(blob, Scrutiny::Thorough).await;
        while !was_intact && !self.has_intact(blob, Scrutiny::Routine).await {
            tokio::time::sleep(POLL_INTERVAL).await;
        }
        self.update(|dispatcher| {
            if let Some(job) = dispatcher.jobs.current(&row) {
                job.held_for = None;
                job.false_holds += u32::from(was_intact);
            }
        });
    }

    async fn has_intact(&self, blob: BlobId, scrutiny: Scrutiny) -> bool {
        let blobs = self.store().blobs().clone();
        let checking = tokio::task::spawn_blocking(move || blobs.check(blob, scrutiny).is_ok());
        checking.await.unwrap_or(false)
    }
}

//! Carries out what [`Dispatch`] decides, and deals with how it ends.

use std::sync::Arc;
use std::time::{Duration, Instant};

use podium_rules::Moment;
use podium_rules::board::Outcome;
use podium_runner::judging::{Judging, Report, Step, StepResult, Task};
use podium_store::{Job, NewJudgement, PackedReport, StoreError};
use tokio::sync::oneshot;

use crate::dispatch::{Dispatch, Place, Work};
use crate::jobs::{Entry, Stage, longest_need};
use crate::{Failure, Grader, Lease, kept};

const TRIES: u32 = 3;
/// How long a machine rests after a failure, and how long a failed commit waits.
const REST: Duration = Duration::from_secs(1);

impl Grader {
    /// Gives work to every free slot for which there is some.
    pub(crate) fn fill(&self, dispatch: &mut Dispatch) {
        while let Some((place, work)) = dispatch.next(self.store().now()) {
            match work {
                Work::Open(number) => self.open(dispatch, place, number),
                Work::Step(number, task) => self.lease(dispatch, place, number, task),
                Work::Errand(slots, errand) => {
                    let (done, ended) = oneshot::channel::<()>();
                    slots.send(
                        place.slot,
                        Box::new(move |slot| (errand(slot), drop(done)).0),
                    );
                    let grader = self.clone();
                    self.spawn(async move {
                        let _ = ended.await;
                        grader.change(|dispatch| dispatch.free(place));
                    });
                    Some(())
                }
            };
        }
    }

    fn open(&self, dispatch: &mut Dispatch, place: Place, number: u64) -> Option<()> {
        let entry = dispatch.jobs.entries.get_mut(&number)?;
        entry.started = Some(self.store().now());
        let (record, job, grader) = (entry.record.clone(), entry.job.clone(), self.clone());
        self.spawn(async move {
            let earlier = grader.earlier_report(&record).await;
            let runner = grader.runner();
            let digest = runner.language(&job.language).map_or("", |it| it.digest());
            let judging = Judging::new(job, digest, earlier.as_ref());
            grader.change(|dispatch| {
                dispatch.free(place);
                if let Some(entry) = dispatch.jobs.current(&record) {
                    entry.stage = Stage::Judging(Box::new(judging));
                    grader.conclude_if_decided(entry);
                }
            });
            grader.signal(record.submission);
        });
        Some(())
    }

    /// The latest report of the submission, if the job may reuse its tests' results.
    async fn earlier_report(&self, job: &Job) -> Option<Report> {
        let latest = {
            let state = self.store().read();
            let mut judgements = state.judgements_of(job.submission);
            judgements
                .rfind(|it| !job.is_full && it.overridden.is_none())?
                .number
        };
        self.store().report(latest).await.ok()?
    }

    fn lease(&self, dispatch: &mut Dispatch, place: Place, number: u64, task: Task) -> Option<()> {
        let entry = dispatch.jobs.entries.get_mut(&number)?;
        let machine = dispatch.machines.get(&place.machine)?;
        entry.machine_names.insert(machine.info.name.clone());
        let settings = self.settings();
        let factor = self
            .runner()
            .language(&entry.job.language)
            .map_or(1.0, |it| it.time_factor());
        let deadline = settings.deadline.max(longest_need(&entry.job, factor));
        let left = deadline.saturating_sub(entry.spent);
        let cancel = machine.slots[place.slot].as_ref()?.cancel.clone();
        let step = task.step;
        let mut performing = machine.performer.perform(Lease {
            slot: place.slot,
            job_number: entry.record.number,
            job: entry.job.clone(),
            task,
            languages: settings.languages.clone(),
            cancel: cancel.clone(),
        });
        let (record, detached, grader) =
            (entry.record.clone(), machine.cancel.clone(), self.clone());
        self.spawn(async move {
            let began = Instant::now();
            let result = tokio::select! {
                result = &mut performing => result,
                () = detached.cancelled() => {
                    cancel.cancel();
                    performing.await
                }
                () = tokio::time::sleep(left) => {
                    cancel.cancel();
                    let _ = performing.await;
                    let seconds = deadline.as_secs();
                    Err(Failure::Host(format!("the job passed its deadline of {seconds} s")))
                }
            };
            grader.change(|it| grader.end_lease(it, place, &record, step, result, began.elapsed()));
        });
        Some(())
    }

    fn end_lease(
        &self,
        dispatch: &mut Dispatch,
        place: Place,
        job: &Job,
        step: Step,
        result: Result<StepResult, Failure>,
        took: Duration,
    ) {
        dispatch.free(place);
        dispatch.jobs.queues.charge(job.submission, took);
        if let Err(failure @ (Failure::DiskFull | Failure::NoIsolation(_) | Failure::Host(_))) =
            &result
        {
            tracing::warn!(
                submission = job.submission,
                ?step,
                ?failure,
                "a step failed"
            );
            self.metrics().failed_steps.inc();
            self.rest(dispatch, place.machine, failure.clone());
        }
        let Some(entry) = dispatch.jobs.current(job) else {
            return;
        };
        let Stage::Judging(judging) = &mut entry.stage else {
            return;
        };
        entry.spent += took;
        match result {
            Ok(result) => {
                let had_samples = judging.samples().is_some();
                judging.record(step, result);
                if step == Step::Prepare || had_samples != judging.samples().is_some() {
                    self.signal(job.submission);
                }
                let holders = dispatch
                    .machines
                    .values()
                    .flat_map(|it| it.slots.iter().flatten());
                for holder in holders.filter(|it| it.submission == Some(job.submission)) {
                    if holder
                        .task
                        .as_ref()
                        .is_some_and(|task| !judging.wants(task.step))
                    {
                        holder.cancel.cancel();
                    }
                }
                self.conclude_if_decided(entry);
            }
            Err(failure) => {
                judging.give_back(step);
                self.count_failure(entry, place, failure);
            }
        }
    }

    fn count_failure(&self, entry: &mut Entry, place: Place, failure: Failure) {
        entry.machines.remove(&place.machine);
        match failure {
            Failure::Unable(reason) => drop(entry.refusals.insert(place.machine, reason)),
            Failure::Host(cause) => {
                entry.failures += 1;
                entry.spent = Duration::ZERO;
                if entry.failures == TRIES {
                    let cause = format!("Judging failed {TRIES} times, last because {cause}");
                    self.conclude(entry, Report::failure(&entry.job, cause));
                }
            }
            Failure::Withdrawn | Failure::DiskFull | Failure::NoIsolation(_) => {}
        }
    }

    /// A machine that has failed is given a moment, so that one mishap does not use up every try.
    fn rest(&self, dispatch: &mut Dispatch, id: u64, failure: Failure) {
        let Some(machine) = dispatch
            .machines
            .get_mut(&id)
            .filter(|it| it.resting.is_none())
        else {
            return;
        };
        let is_brief = matches!(failure, Failure::Host(_));
        machine.resting = Some(failure);
        let grader = self.clone();
        self.spawn(async move {
            tokio::time::sleep(if is_brief { REST / 4 } else { REST * 3 }).await;
            grader.change(|dispatch| {
                if let Some(machine) = dispatch.machines.get_mut(&id) {
                    machine.resting = None;
                }
            });
        });
    }

    fn conclude_if_decided(&self, entry: &mut Entry) {
        if let Stage::Judging(judging) = &entry.stage
            && let Some(report) = judging.report()
        {
            self.conclude(entry, report);
        }
    }

    /// Keeps the report until the store has it.
    fn conclude(&self, entry: &mut Entry, report: Report) {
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
                kept::keep(grader.store(), &record, &job, &report);
            }
            let mut has_failed = false;
            while let Err(error) = grader.commit(&record, &report, &runners, started).await {
                if matches!(error, StoreError::Closed) {
                    return;
                }
                has_failed = true;
                grader.change(|dispatch| dispatch.commit_failure = Some(error.to_string()));
                tokio::time::sleep(REST).await;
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

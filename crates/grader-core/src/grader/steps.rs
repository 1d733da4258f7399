//! Starts the work that the [`Dispatcher`] chooses, and handles each step's result or failure.

use std::sync::Arc;
use std::time::{Duration, Instant};

use podium_contest::Job;
use podium_runner::judging::{Judging, Report, Step, StepRequest, StepResult};
use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};

use super::Grader;
use crate::dispatch::{Dispatcher, NextWork, SlotId};
use crate::jobs::{JobStage, TrackedJob, max_judging_time};
use crate::local::{LocalSlots, SlotCall};
use crate::machine::{Failure, Lease};

const MAX_TRIES: u32 = 3;
/// The backoff after a fault that may be temporary, so that one short outage does not use up all of
/// a job's tries.
const SHORT_BACKOFF: Duration = Duration::from_millis(250);
/// The backoff after a fault that someone must repair.
const LONG_BACKOFF: Duration = Duration::from_secs(2);
/// Longer than a backoff, so that the fault's alarm stays up from one try to the next.
const FAULT_LIFETIME: Duration = Duration::from_secs(10);

/// What the grader remembers of a [`Lease`] until the step ends.
struct LeasedStep {
    slot: SlotId,
    row: Arc<Job>,
    step: Step,
    /// The job's `failed_tries` when the step began. Steps of the same try that all fail cost only
    /// one try.
    failed_tries: u32,
    began: Instant,
}

impl Grader {
    /// Gives work to free slots until either runs out.
    pub(super) fn fill_slots(&self, dispatcher: &mut Dispatcher) {
        while let Some((slot, work)) = dispatcher.next(self.store().now()) {
            match work {
                NextWork::Start(number) => {
                    self.start_job(dispatcher, slot, number);
                }
                NextWork::Step(number, task) => {
                    self.start_step(dispatcher, slot, number, task);
                }
                NextWork::Call(local, call) => self.start_call(&local, slot, call),
            }
        }
    }

    fn start_call(&self, local: &LocalSlots, slot: SlotId, call: SlotCall) {
        // Dropping the sender marks the end, so the slot is also freed if the call panics.
        let (running, ended) = oneshot::channel::<()>();
        let call: SlotCall = Box::new(move |slot| {
            call(slot);
            drop(running);
        });
        local.send(slot.index, call);
        let grader = self.clone();
        self.spawn(async move {
            let _ = ended.await;
            grader.update(|dispatcher| dispatcher.free(slot));
        });
    }

    /// Sets the job's deadline, and takes over the earlier test results that are still valid.
    fn start_job(&self, dispatcher: &mut Dispatcher, slot: SlotId, number: u64) -> Option<()> {
        let job = dispatcher.jobs.by_submission.get_mut(&number)?;
        job.started = Some(self.store().now());
        let (row, request, grader) = (job.row.clone(), job.request.clone(), self.clone());
        self.spawn(async move {
            let (earlier, judged_by) = grader.earlier_report(&row).await.unzip();
            let runner = grader.runner();
            let language = runner.language(&request.language);
            let max_time = max_judging_time(&request, language.map_or(1.0, |it| it.time_factor()));
            let digest = language.map_or("", |it| it.digest());
            let judging = Judging::new(request, digest, earlier.as_ref());
            grader.update(|dispatcher| {
                dispatcher.free(slot);
                if let Some(job) = dispatcher.jobs.current(&row) {
                    job.deadline = grader.settings().deadline.max(max_time);
                    let reused_from = judged_by.filter(|_| judging.tests_done() > 0);
                    job.machine_names.extend(reused_from.into_iter().flatten());
                    job.stage = JobStage::Judging(Box::new(judging));
                    grader.finish_if_decided(job);
                }
            });
            grader.announce_progress(row.submission);
        });
        Some(())
    }

    /// The submission's latest report and the names of the machines that made it. `None` if there
    /// is no report, or if the job must run every test again.
    async fn earlier_report(&self, row: &Job) -> Option<(Report, Vec<String>)> {
        let latest = {
            let state = self.store().read();
            let mut judgements = state.judgements_of(row.submission);
            let latest = judgements.rfind(|it| !row.is_full && it.overridden.is_none());
            latest?.clone()
        };
        self.is_trusted(&latest).await.then_some(())?;
        let report = self.store().report(latest.number).await.ok()??;
        Some((report, latest.runners.clone()))
    }

    fn start_step(
        &self,
        dispatcher: &mut Dispatcher,
        slot: SlotId,
        number: u64,
        task: StepRequest,
    ) -> Option<()> {
        let job = dispatcher.jobs.by_submission.get(&number)?;
        let machine = dispatcher.machines.get(&slot.machine)?;
        let (deadline, time_left) = (job.deadline, job.deadline.saturating_sub(job.spent));
        let cancel = machine.slots[slot.index].as_ref()?.cancel.clone();
        let leased = LeasedStep {
            slot,
            row: job.row.clone(),
            step: task.step,
            failed_tries: job.failed_tries,
            began: Instant::now(),
        };
        let mut performing = machine.performer.perform(Lease {
            slot: slot.index,
            job: job.request.clone(),
            task,
            languages: self.settings().languages.clone(),
            cancel: cancel.clone(),
        });
        let (detached, grader) = (machine.cancel.clone(), self.clone());
        self.spawn(async move {
            let ended = detached.run_until_cancelled(timeout(time_left, &mut performing));
            let failure = match ended.await {
                Some(Ok(result)) => {
                    return grader.update(|dispatcher| {
                        dispatcher.free(slot);
                        grader.end_step(dispatcher, &leased, result);
                    });
                }
                Some(Err(_)) => {
                    let seconds = deadline.as_secs();
                    Failure::Host(format!("the job passed its deadline of {seconds} s"))
                }
                None => Failure::Withdrawn,
            };
            // The job does not wait for the slot, since a slot that is stuck may never answer.
            cancel.cancel();
            grader.update(|dispatcher| {
                dispatcher.abandon_step(slot);
                grader.end_step(dispatcher, &leased, Err(failure));
            });
            let _ = performing.await;
            grader.update(|dispatcher| dispatcher.free(slot));
        });
        Some(())
    }

    /// Records a step's result, or makes a failed step available to be leased again.
    fn end_step(
        &self,
        dispatcher: &mut Dispatcher,
        leased: &LeasedStep,
        result: Result<StepResult, Failure>,
    ) -> Option<()> {
        let (submission, step, took) = (leased.row.submission, leased.step, leased.began.elapsed());
        dispatcher.jobs.queues.charge(submission, took);
        let machine_name = self.update_health(dispatcher, leased, result.as_ref().err());
        let job = dispatcher.jobs.current(&leased.row)?;
        let JobStage::Judging(judging) = &mut job.stage else {
            return None;
        };
        let result = match result {
            Ok(result) => result,
            Err(failure) => {
                judging.give_back(step);
                if judging.wants(step) {
                    self.count_failure(job, leased, failure, machine_name);
                }
                return None;
            }
        };
        job.spent += took;
        job.machine_names.extend(machine_name);
        let had_samples = judging.samples().is_some();
        judging.record(step, result);
        if step == Step::Prepare || had_samples != judging.samples().is_some() {
            self.announce_progress(submission);
        }
        // This result may have made the job's other running steps unnecessary.
        let machines = dispatcher.machines.values();
        let busy_slots = machines.flat_map(|machine| machine.slots.iter().flatten());
        for busy in busy_slots.filter(|busy| busy.submission == Some(submission)) {
            if busy.step.is_some_and(|step| !judging.wants(step)) {
                busy.cancel.cancel();
            }
        }
        self.finish_if_decided(job);
        Some(())
    }

    /// Notes the failure on the job. A job that has used its last try ends as a judging error.
    fn count_failure(
        &self,
        job: &mut TrackedJob,
        leased: &LeasedStep,
        failure: Failure,
        machine_name: Option<String>,
    ) {
        let machine = leased.slot.machine;
        job.machines.remove(&machine);
        match self.hold_if_damaged(job, failure) {
            Failure::Unable(reason) => {
                job.unable_machines.insert(machine, reason);
            }
            Failure::Host(cause) if job.failed_tries == leased.failed_tries => {
                job.failed_tries += 1;
                job.failed_on.insert(machine);
                job.spent = Duration::ZERO;
                if job.failed_tries == MAX_TRIES {
                    job.machine_names.extend(machine_name);
                    let cause = format!("Judging failed {MAX_TRIES} times, last because {cause}");
                    self.finish(job, Report::failure(&job.request, cause));
                }
            }
            _ => {}
        }
    }

    /// Clears the machine's fault after a success, or starts a backoff after a fault. Returns the
    /// machine's name, or `None` if the machine has been detached.
    fn update_health(
        &self,
        dispatcher: &mut Dispatcher,
        leased: &LeasedStep,
        failure: Option<&Failure>,
    ) -> Option<String> {
        let id = leased.slot.machine;
        let machine = dispatcher.machines.get_mut(&id)?;
        let name = machine.info.name.clone();
        match failure {
            None => machine.fault = None,
            Some(Failure::Withdrawn | Failure::Unable(_) | Failure::Damaged(_)) => {}
            Some(failure) => {
                let (submission, step) = (leased.row.submission, leased.step);
                tracing::warn!(submission, ?step, machine = name, ?failure, "a step failed");
                self.0.metrics.failed_steps.inc();
                machine.is_backing_off = true;
                machine.fault = Some((failure.clone(), Instant::now()));
                let backoff = match failure {
                    Failure::Host(_) => SHORT_BACKOFF,
                    _ => LONG_BACKOFF,
                };
                self.spawn(self.clone().recover_after(backoff, id));
            }
        }
        Some(name)
    }

    /// Ends a machine's backoff. Later clears its fault, unless the machine has failed again.
    async fn recover_after(self, backoff: Duration, id: u64) {
        sleep(backoff).await;
        self.update(|dispatcher| {
            if let Some(machine) = dispatcher.machines.get_mut(&id) {
                machine.is_backing_off = false;
            }
        });
        sleep(FAULT_LIFETIME).await;
        self.update(|dispatcher| {
            let fault = &mut dispatcher.machines.get_mut(&id)?.fault;
            fault.take_if(|(_, since)| since.elapsed() >= FAULT_LIFETIME)
        });
    }
}

//! Starts the work that the [`Dispatcher`] chooses, and handles each step's result or failure.

use std::sync::Arc;
use std::time::{Duration, Instant};

use podium_contest::Job;
use podium_problem_core::languages;
use podium_runner::judging::{Judging, Report, Step, StepRequest, StepResult};
use tokio::sync::oneshot;
use tokio::time::timeout;

use super::Grader;
use crate::dispatch::{Dispatcher, NextWork, SlotId};
use crate::jobs::{JobStage, TrackedJob, max_judging_time};
use crate::local::{LocalSlots, SlotCall};
use crate::machine::{Failure, Lease};

const MAX_TRIES: u32 = 3;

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
        dispatcher.prune_errands();
        while let Some((slot, work)) = dispatcher.next(self.store().now()) {
            match work {
                NextWork::Start(number) => {
                    self.start_job(dispatcher, slot, number);
                }
                NextWork::Step(number, task) => {
                    self.start_step(dispatcher, slot, number, task);
                }
                NextWork::Call(local, call) => self.start_call(&local, slot, call),
                NextWork::Errand(errand) => {
                    self.start_errand(dispatcher, slot, errand);
                }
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
        let is_doubted = |name: &String| {
            let dispatcher = self.dispatcher();
            dispatcher
                .histories
                .get(name)
                .is_some_and(|it| it.is_doubted)
        };
        if latest.runners.iter().any(is_doubted) {
            return None;
        }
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
        let id = leased.slot.machine;
        let machine_name =
            self.update_health(dispatcher, id, Some(submission), result.as_ref().err());
        let is_failing = dispatcher
            .machines
            .get(&id)
            .is_some_and(|it| it.is_failing());
        let job = dispatcher.jobs.current(&leased.row)?;
        let JobStage::Judging(judging) = &mut job.stage else {
            return None;
        };
        let mut result = match result {
            Ok(result) => result,
            Err(failure) => {
                judging.give_back(step);
                if judging.wants(step) {
                    // Several broken machines must not use up a job's tries between them.
                    let mut others = dispatcher.machines.iter().filter(|it| *it.0 != id);
                    let is_excused = is_failing && others.any(|(&id, it)| it.is_untried(id, job));
                    self.count_failure(job, leased, failure, machine_name, is_excused);
                }
                return None;
            }
        };
        job.spent += took;
        sign(&mut result, machine_name.as_deref().unwrap_or_default());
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
        is_excused: bool,
    ) {
        let machine = leased.slot.machine;
        job.machines.remove(&machine);
        match self.hold_if_damaged(job, failure) {
            Failure::Unable(reason) => {
                job.unable_machines.insert(machine, reason);
            }
            Failure::Limited(reason) => {
                job.unable_machines.insert(machine, format!("{reason}."));
            }
            // The language may be that of the problem's checker, and not the job's own.
            Failure::Unfit { language, .. } => {
                let language = languages::name_of(&language);
                job.unable_machines.insert(
                    machine,
                    format!("{language} has failed its check on the machines that have it."),
                );
            }
            Failure::Host(_) if is_excused => {
                job.failed_on.insert(machine);
                job.spent = Duration::ZERO;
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
}

/// Names the machine in each test that this step has run.
fn sign(result: &mut StepResult, machine: &str) {
    match result {
        StepResult::Prepared { .. } => {}
        StepResult::Tested(test) => test.machine = machine.to_owned(),
        StepResult::Decided(report) => {
            let unsigned = report.tests.iter_mut().filter(|it| it.machine.is_empty());
            for test in unsigned.filter(|it| it.verdict.is_some()) {
                test.machine = machine.to_owned();
            }
        }
    }
}

//! Carries out what [`Dispatch`] decides, and deals with how it ends.

use std::sync::Arc;
use std::time::{Duration, Instant};

use podium_runner::judging::{Judging, Report, Step, StepResult, Task};
use podium_store::Job;
use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};

use crate::dispatch::{Dispatch, Place, Work};
use crate::jobs::{Entry, Stage, longest_need};
use crate::{Failure, Grader, Lease};

const TRIES: u32 = 3;
/// A machine that has failed is given a moment, so that one mishap does not use up every try.
const SHORT_REST: Duration = Duration::from_millis(250);
/// After a fault that someone must mend.
const LONG_REST: Duration = Duration::from_secs(2);
/// Longer than a rest, so that the alarm stays up from one try to the next.
const FAULT_SHOWN: Duration = Duration::from_secs(10);

/// A step that has been lent.
struct Loan {
    place: Place,
    job: Arc<Job>,
    step: Step,
    /// The job's, when it was lent. Steps that fail together cost one try.
    failures: u32,
    began: Instant,
}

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
            let (earlier, judged_by) = grader.earlier_report(&record).await.unzip();
            let runner = grader.runner();
            let language = runner.language(&job.language);
            let need = longest_need(&job, language.map_or(1.0, |it| it.time_factor()));
            let digest = language.map_or("", |it| it.digest());
            let judging = Judging::new(job, digest, earlier.as_ref());
            grader.change(|dispatch| {
                dispatch.free(place);
                if let Some(entry) = dispatch.jobs.current(&record) {
                    entry.deadline = grader.settings().deadline.max(need);
                    let reused = judged_by.filter(|_| judging.tests_done() > 0);
                    entry.machine_names.extend(reused.into_iter().flatten());
                    entry.stage = Stage::Judging(Box::new(judging));
                    grader.conclude_if_decided(entry);
                }
            });
            grader.signal(record.submission);
        });
        Some(())
    }

    /// The latest report of the submission and the machines that made it, if the job may reuse
    /// its tests' results.
    async fn earlier_report(&self, job: &Job) -> Option<(Report, Vec<String>)> {
        let latest = {
            let state = self.store().read();
            let mut judgements = state.judgements_of(job.submission);
            (judgements.rfind(|it| !job.is_full && it.overridden.is_none()))?.clone()
        };
        let report = self.store().report(latest.number).await.ok()??;
        Some((report, latest.runners.clone()))
    }

    fn lease(&self, dispatch: &mut Dispatch, place: Place, number: u64, task: Task) -> Option<()> {
        let entry = dispatch.jobs.entries.get(&number)?;
        let machine = dispatch.machines.get(&place.machine)?;
        let (deadline, left) = (entry.deadline, entry.deadline.saturating_sub(entry.spent));
        let cancel = machine.slots[place.slot].as_ref()?.cancel.clone();
        let loan = Loan {
            place,
            job: entry.record.clone(),
            step: task.step,
            failures: entry.failures,
            began: Instant::now(),
        };
        let mut performing = machine.performer.perform(Lease {
            slot: place.slot,
            job: entry.job.clone(),
            task,
            languages: self.settings().languages.clone(),
            cancel: cancel.clone(),
        });
        let (detached, grader) = (machine.cancel.clone(), self.clone());
        self.spawn(async move {
            let ended = detached.run_until_cancelled(timeout(left, &mut performing));
            let failure = match ended.await {
                Some(Ok(result)) => {
                    return grader.change(|dispatch| {
                        dispatch.free(place);
                        grader.settle(dispatch, &loan, result);
                    });
                }
                Some(Err(_)) => {
                    let seconds = deadline.as_secs();
                    Failure::Host(format!("the job passed its deadline of {seconds} s"))
                }
                None => Failure::Withdrawn,
            };
            // The job goes on at once, since a slot that is stuck may never answer.
            cancel.cancel();
            grader.change(|dispatch| {
                dispatch.disown(place);
                grader.settle(dispatch, &loan, Err(failure));
            });
            let _ = performing.await;
            grader.change(|dispatch| dispatch.free(place));
        });
        Some(())
    }

    fn settle(
        &self,
        dispatch: &mut Dispatch,
        loan: &Loan,
        result: Result<StepResult, Failure>,
    ) -> Option<()> {
        let (submission, step, took) = (loan.job.submission, loan.step, loan.began.elapsed());
        dispatch.jobs.queues.charge(submission, took);
        let name = self.note_on_machine(dispatch, loan, result.as_ref().err());
        let entry = dispatch.jobs.current(&loan.job)?;
        let Stage::Judging(judging) = &mut entry.stage else {
            return None;
        };
        let result = match result {
            Ok(result) => result,
            Err(failure) => {
                judging.give_back(step);
                if judging.wants(step) {
                    self.count_failure(entry, loan, failure, name);
                }
                return None;
            }
        };
        entry.spent += took;
        entry.machine_names.extend(name);
        let had_samples = judging.samples().is_some();
        judging.record(step, result);
        if step == Step::Prepare || had_samples != judging.samples().is_some() {
            self.signal(submission);
        }
        let holders = (dispatch.machines.values()).flat_map(|it| it.slots.iter().flatten());
        for holder in holders.filter(|it| it.submission == Some(submission)) {
            if (holder.task.iter()).any(|task| !judging.wants(task.step)) {
                holder.cancel.cancel();
            }
        }
        self.conclude_if_decided(entry);
        Some(())
    }

    fn count_failure(&self, entry: &mut Entry, loan: &Loan, failure: Failure, on: Option<String>) {
        let machine = loan.place.machine;
        entry.machines.remove(&machine);
        match failure {
            Failure::Unable(reason) => drop(entry.refusals.insert(machine, reason)),
            Failure::Host(cause) if entry.failures == loan.failures => {
                entry.failures += 1;
                entry.failed_on.insert(machine);
                entry.spent = Duration::ZERO;
                if entry.failures == TRIES {
                    entry.machine_names.extend(on);
                    let cause = format!("Judging failed {TRIES} times, last because {cause}");
                    self.conclude(entry, Report::failure(&entry.job, cause));
                }
            }
            _ => {}
        }
    }

    /// Lets a machine that has failed rest. Gives its name, unless it has gone.
    fn note_on_machine(
        &self,
        dispatch: &mut Dispatch,
        loan: &Loan,
        failure: Option<&Failure>,
    ) -> Option<String> {
        let id = loan.place.machine;
        let machine = dispatch.machines.get_mut(&id)?;
        let name = machine.info.name.clone();
        match failure {
            None => machine.fault = None,
            Some(Failure::Withdrawn | Failure::Unable(_)) => {}
            Some(failure) => {
                let (submission, step) = (loan.job.submission, loan.step);
                tracing::warn!(submission, ?step, machine = name, ?failure, "a step failed");
                self.metrics().failed_steps.inc();
                machine.is_resting = true;
                machine.fault = Some((failure.clone(), Instant::now()));
                let is_brief = matches!(failure, Failure::Host(_));
                let rest = if is_brief { SHORT_REST } else { LONG_REST };
                self.spawn(self.clone().wake(id, rest));
            }
        }
        Some(name)
    }

    async fn wake(self, id: u64, rest: Duration) {
        sleep(rest).await;
        self.change(|it| (it.machines.get_mut(&id)).map(|it| it.is_resting = false));
        sleep(FAULT_SHOWN).await;
        self.change(|dispatch| {
            let fault = &mut dispatch.machines.get_mut(&id)?.fault;
            fault.take_if(|(_, since)| since.elapsed() >= FAULT_SHOWN)
        });
    }
}

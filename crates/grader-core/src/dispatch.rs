//! Decides which slot does what next. Nothing here waits or spawns a task.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;
use std::time::Instant;

use podium_contest::Event;
use podium_problem_core::OUTPUT_LANGUAGE;
use podium_rules::Moment;
use podium_rules::queue::slow_slots;
use podium_runner::judging::{JudgingRequest, Step, StepRequest, StepResult};
use tokio::sync::oneshot;
use tokio_util::sync::CancellationToken;

use crate::history::MachineHistory;
use crate::jobs::{JobStage, JobTable, TrackedJob};
use crate::local::{LocalSlots, SlotCall};
use crate::machine::{Failure, MachineInfo, Performer};

/// A machine that has failed this many steps in a row counts as failing.
const FAILING_AFTER: u32 = 2;

/// A machine that is attached to the grader.
pub struct Machine {
    pub info: MachineInfo,
    pub performer: Arc<dyn Performer>,
    /// Set only for the grader's own machine. No other machine can run a [`SlotCall`].
    pub local: Option<Arc<LocalSlots>>,
    /// `None` for a free slot.
    pub slots: Vec<Option<BusySlot>>,
    /// A step has just failed on the machine, so it gets no work for a moment.
    pub is_backing_off: bool,
    /// The last failure and its time. A step that succeeds clears it, and so does a while without
    /// another failure.
    pub fault: Option<(Failure, Instant)>,
    /// The steps that have failed with [`Failure::Host`] since the last success, and the last cause.
    pub failures_in_a_row: (u32, String),
    /// The languages whose proofs the machine has failed, each with the reason.
    pub set_aside: BTreeMap<String, String>,
    /// Why the machine could not grant a problem's limits.
    pub lower_limit: Option<String>,
    /// The jury has taken the machine out of use.
    pub is_drained: bool,
    /// Cancels all of the machine's leases.
    pub cancel: CancellationToken,
}

/// What a slot is doing.
pub struct BusySlot {
    /// `None` for a [`SlotCall`] or an [`Errand`], and for a step that has passed its deadline.
    pub submission: Option<u64>,
    /// `None` for a [`SlotCall`], and while a job is starting.
    pub step: Option<Step>,
    pub is_slow: bool,
    pub since: Moment,
    pub cancel: CancellationToken,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SlotId {
    pub machine: u64,
    /// Among the machine's slots.
    pub index: usize,
}

/// A step that belongs to no job: part of a team's trial, or a proof.
pub struct Errand {
    pub request: Arc<JudgingRequest>,
    pub task: StepRequest,
    /// For a proof, the id of the machine to prove. For a trial, of one that has compiled it.
    pub machine: Option<u64>,
    /// The ids of the machines that have failed the trial.
    pub excluded: BTreeSet<u64>,
    pub cancel: CancellationToken,
    /// Gets the machine's id with the result. It is dropped if no machine can take the errand.
    pub reply: oneshot::Sender<(u64, Result<StepResult, Failure>)>,
}

/// What the dispatcher has chosen for a slot. The numbers are those of submissions.
pub enum NextWork {
    /// Get a queued job ready for its first step.
    Start(u64),
    Step(u64, StepRequest),
    Call(Arc<LocalSlots>, SlotCall),
    Errand(Errand),
}

#[derive(Default)]
pub struct Dispatcher {
    pub jobs: JobTable,
    /// By machine id.
    pub machines: BTreeMap<u64, Machine>,
    pub last_machine_id: u64,
    /// By machine name.
    pub histories: HashMap<String, MachineHistory>,
    /// The store's record, which says what is drained and what the absent runners can judge.
    pub event: Arc<Event>,
    pub errands: VecDeque<Errand>,
    /// Calls that wait for a slot that no job needs.
    pub waiting_calls: VecDeque<SlotCall>,
    /// Jobs that have started go on, and no other job starts.
    pub is_stopping: bool,
    /// Why the store cannot take judgements at the moment.
    pub commit_failure: Option<String>,
    last_filled: SlotId,
}

impl Machine {
    /// Whether the machine has slots, and no fault that someone must repair.
    fn is_healthy(&self) -> bool {
        !self.slots.is_empty() && matches!(self.fault, None | Some((Failure::Host(_), _)))
    }

    pub fn is_failing(&self) -> bool {
        self.failures_in_a_row.0 >= FAILING_AFTER
    }

    pub fn is_available(&self) -> bool {
        !self.is_backing_off && !self.is_drained
    }

    pub fn has_language(&self, language: &str) -> bool {
        !self.slots.is_empty()
            && (language == OUTPUT_LANGUAGE || self.info.languages.contains_key(language))
    }

    pub fn takes_language(&self, language: &str) -> bool {
        self.has_language(language) && !self.is_drained && !self.set_aside.contains_key(language)
    }

    /// `id` is this machine's id.
    pub fn can_judge(&self, id: u64, job: &TrackedJob) -> bool {
        self.takes_language(&job.request.language)
            && !job.unable_machines.contains_key(&id)
            && !job.away_from.contains(&self.info.name)
    }

    /// Whether the job could go to this machine, after it has failed on another.
    pub fn is_untried(&self, id: u64, job: &TrackedJob) -> bool {
        self.is_healthy() && self.can_judge(id, job) && !job.failed_on.contains(&id)
    }

    fn can_run(&self, id: u64, errand: &Errand) -> bool {
        let language = &errand.request.language;
        match errand.task.is_proof {
            true => errand.machine == Some(id) && self.has_language(language),
            false => self.takes_language(language) && !errand.excluded.contains(&id),
        }
    }
}

impl Dispatcher {
    /// Chooses work for one free slot, and marks the slot as busy. Proofs come first, then steps
    /// that are certainly needed, then trials and calls, and last the steps that are worth only an
    /// idle slot.
    pub fn next(&mut self, now: Moment) -> Option<(SlotId, NextWork)> {
        let free = self.free_slots();
        let (slot, work) = free
            .iter()
            .find_map(|&slot| Some((slot, self.errand_for(slot, true)?)))
            .or_else(|| {
                free.iter()
                    .find_map(|&slot| Some((slot, self.job_work_for(slot, false)?)))
            })
            .or_else(|| {
                free.iter()
                    .find_map(|&slot| Some((slot, self.errand_for(slot, false)?)))
            })
            .or_else(|| {
                free.iter()
                    .find_map(|&slot| Some((slot, self.call_for(slot)?)))
            })
            .or_else(|| {
                free.iter()
                    .find_map(|&slot| Some((slot, self.job_work_for(slot, true)?)))
            })?;
        let (submission, step) = match &work {
            NextWork::Start(submission) => (Some(*submission), None),
            NextWork::Step(submission, task) => (Some(*submission), Some(task.step)),
            NextWork::Call(..) | NextWork::Errand(_) => (None, None),
        };
        let ticket = submission.and_then(|it| self.jobs.queues.ticket(it));
        let job = submission.and_then(|it| self.jobs.by_submission.get(&it));
        self.machines.get_mut(&slot.machine)?.slots[slot.index] = Some(BusySlot {
            submission,
            step,
            is_slow: ticket.is_some_and(|ticket| ticket.queue.slow),
            since: now,
            cancel: job.map(|it| it.cancel.child_token()).unwrap_or_default(),
        });
        self.last_filled = slot;
        Some((slot, work))
    }

    /// Takes from the event's record which machines are drained.
    pub fn follow(&mut self, event: Arc<Event>) {
        for machine in self.machines.values_mut() {
            let record = event.machines.get(&machine.info.name);
            machine.is_drained = record.is_some_and(|it| it.is_drained);
        }
        self.event = event;
    }

    /// Drops the errands that nobody waits for, or that no machine can take.
    pub fn prune_errands(&mut self) {
        self.errands.retain(|errand| {
            let mut machines = self.machines.iter();
            !errand.reply.is_closed() && machines.any(|(&id, it)| it.can_run(id, errand))
        });
    }

    pub fn free(&mut self, slot: SlotId) {
        if let Some(machine) = self.machines.get_mut(&slot.machine) {
            machine.slots[slot.index] = None;
        }
    }

    /// Leaves the slot busy, but stops counting it as working on its job.
    pub fn abandon_step(&mut self, slot: SlotId) {
        let machine = self.machines.get_mut(&slot.machine);
        if let Some(busy) = machine.and_then(|it| it.slots[slot.index].as_mut()) {
            busy.submission = None;
        }
    }

    pub fn busy_slots(&self) -> impl Iterator<Item = &BusySlot> {
        let machines = self.machines.values();
        machines.flat_map(|machine| machine.slots.iter().flatten())
    }

    /// In round-robin order: the list starts after the slot that was filled last.
    fn free_slots(&self) -> Vec<SlotId> {
        let available = self.machines.iter().filter(|(_, it)| !it.is_backing_off);
        let mut free: Vec<SlotId> = available
            .flat_map(|(&machine, it)| {
                let free = (0..it.slots.len()).filter(|&index| it.slots[index].is_none());
                free.map(move |index| SlotId { machine, index })
            })
            .collect();
        let passed = free.partition_point(|slot| *slot <= self.last_filled);
        free.rotate_left(passed);
        free
    }

    /// The work that the slot can do for the first job in queue order that has any.
    ///
    /// `is_idle` says that the slot has nothing else to do. Only then may it run a test that might
    /// not be needed, or join a job that another machine has started, which costs a second compile.
    fn job_work_for(&mut self, slot: SlotId, is_idle: bool) -> Option<NextWork> {
        if self.jobs.is_paused || self.commit_failure.is_some() {
            return None;
        }
        let available = self.machines.values().filter(|it| it.is_available());
        let slot_count: usize = available.map(|machine| machine.slots.len()).sum();
        let with_slow = self.busy_slots().filter(|it| it.is_slow).count() < slow_slots(slot_count);
        let (machines, is_stopping) = (&self.machines, self.is_stopping);
        let machine = machines.get(&slot.machine)?;
        let JobTable {
            by_submission,
            queues,
            ..
        } = &mut self.jobs;
        queues.offers(with_slow).find_map(|number| {
            let job = by_submission.get_mut(&number)?;
            let is_available = |id: &u64| {
                let machine = machines.get(id);
                machine.is_some_and(|it| it.is_available() && it.can_judge(*id, job))
            };
            let is_elsewhere =
                !job.machines.contains(&slot.machine) && job.machines.iter().any(is_available);
            // One broken machine must not use up a job's tries while another could take the job.
            let is_untried = |(&id, it): (&u64, &Machine)| it.is_untried(id, job);
            if job.is_problem_paused
                || job.held_for.is_some()
                || (job.failed_on.contains(&slot.machine) && machines.iter().any(is_untried))
                || !machine.can_judge(slot.machine, job)
                || (is_elsewhere && !is_idle)
            {
                return None;
            }
            let work = match &mut job.stage {
                JobStage::Queued if !is_stopping => {
                    job.stage = JobStage::Starting;
                    NextWork::Start(number)
                }
                JobStage::Judging(judging) => NextWork::Step(number, judging.next_step(is_idle)?),
                _ => return None,
            };
            job.machines.insert(slot.machine);
            Some(work)
        })
    }

    /// A trial stays on the machine that has compiled it, while that machine has a free slot.
    fn errand_for(&mut self, slot: SlotId, is_proof: bool) -> Option<NextWork> {
        let machine = self.machines.get(&slot.machine)?;
        let position = self.errands.iter().position(|errand| {
            let is_ready = |id: u64| {
                self.machines.get(&id).is_some_and(|it| {
                    it.is_available()
                        && it.can_run(id, errand)
                        && it.slots.iter().any(Option::is_none)
                })
            };
            let other = errand.machine.filter(|id| *id != slot.machine);
            errand.task.is_proof == is_proof
                && machine.can_run(slot.machine, errand)
                && !other.is_some_and(is_ready)
        })?;
        self.errands.remove(position).map(NextWork::Errand)
    }

    fn call_for(&mut self, slot: SlotId) -> Option<NextWork> {
        let local = self.machines.get(&slot.machine)?.local.clone()?;
        Some(NextWork::Call(local, self.waiting_calls.pop_front()?))
    }
}

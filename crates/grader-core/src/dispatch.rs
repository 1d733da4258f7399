//! Decides which slot does what next. Nothing here waits or spawns a task.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Instant;

use podium_problem_core::OUTPUT_LANGUAGE;
use podium_rules::Moment;
use podium_rules::queue::slow_slots;
use podium_runner::judging::{Step, StepRequest};
use tokio_util::sync::CancellationToken;

use crate::jobs::{JobStage, JobTable, TrackedJob};
use crate::local::{LocalSlots, SlotCall};
use crate::machine::{Failure, MachineInfo, Performer};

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
    /// Cancels all of the machine's leases.
    pub cancel: CancellationToken,
}

/// What a slot is doing.
pub struct BusySlot {
    /// `None` for a [`SlotCall`], and for a step that has passed its deadline.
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

/// What the dispatcher has chosen for a slot. The numbers are those of submissions.
pub enum NextWork {
    /// Get a queued job ready for its first step.
    Start(u64),
    Step(u64, StepRequest),
    Call(Arc<LocalSlots>, SlotCall),
}

#[derive(Default)]
pub struct Dispatcher {
    pub jobs: JobTable,
    /// By machine id.
    pub machines: BTreeMap<u64, Machine>,
    pub last_machine_id: u64,
    /// Calls that wait for a slot that no job needs, such as teams' trials.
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

    /// `id` is this machine's id.
    pub fn can_judge(&self, id: u64, job: &TrackedJob) -> bool {
        let language = &job.request.language;
        (language == OUTPUT_LANGUAGE || self.info.languages.contains_key(language))
            && !job.unable_machines.contains_key(&id)
    }
}

impl Dispatcher {
    /// Chooses work for one free slot, and marks the slot as busy. Steps that are certainly needed
    /// come first, then waiting calls, and last the steps that are worth only an idle slot.
    pub fn next(&mut self, now: Moment) -> Option<(SlotId, NextWork)> {
        let free = self.free_slots();
        let (slot, work) = free
            .iter()
            .find_map(|&slot| Some((slot, self.job_work_for(slot, false)?)))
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
            NextWork::Call(..) => (None, None),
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
        let available = self.machines.values().filter(|it| !it.is_backing_off);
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
            let is_available = |id| machines.get(id).is_some_and(|it| !it.is_backing_off);
            let is_elsewhere =
                !job.machines.contains(&slot.machine) && job.machines.iter().any(is_available);
            // One broken machine must not use up a job's tries while another could take the job.
            let is_untried = |(&id, it): (&u64, &Machine)| {
                it.is_healthy() && it.can_judge(id, job) && !job.failed_on.contains(&id)
            };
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

    fn call_for(&mut self, slot: SlotId) -> Option<NextWork> {
        let local = self.machines.get(&slot.machine)?.local.clone()?;
        Some(NextWork::Call(local, self.waiting_calls.pop_front()?))
    }
}

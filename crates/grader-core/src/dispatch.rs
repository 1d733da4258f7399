//! Decides which slot does what. Nothing here waits or spawns.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Instant;

use podium_problem_core::OUTPUT_LANGUAGE;
use podium_rules::Moment;
use podium_rules::queue::slow_slots;
use podium_runner::judging::Task;
use tokio_util::sync::CancellationToken;

use crate::jobs::{Entry, Jobs, Stage};
use crate::local::Errand;
use crate::{Failure, LocalSlots, MachineInfo, Performer};

pub struct Machine {
    pub info: MachineInfo,
    pub performer: Arc<dyn Performer>,
    /// Set for this machine, which alone runs errands.
    pub local: Option<Arc<LocalSlots>>,
    pub slots: Vec<Option<Holder>>,
    /// It has just failed, and is given no work for now.
    pub is_resting: bool,
    /// Its last failure, until it does a step or has been left alone for a while.
    pub fault: Option<(Failure, Instant)>,
    /// Ends all of its leases.
    pub cancel: CancellationToken,
}

/// What occupies a slot.
pub struct Holder {
    /// Unset for an errand, and for a step that has passed its deadline.
    pub submission: Option<u64>,
    pub task: Option<Task>,
    pub is_slow: bool,
    pub since: Moment,
    pub cancel: CancellationToken,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub machine: u64,
    pub slot: usize,
}

pub enum Work {
    /// Prepares a queued job for its first step.
    Open(u64),
    Step(u64, Task),
    Errand(Arc<LocalSlots>, Errand),
}

#[derive(Default)]
pub struct Dispatch {
    pub jobs: Jobs,
    pub machines: BTreeMap<u64, Machine>,
    pub last_machine: u64,
    /// Contestants' trials. They take a slot that no job needs.
    pub errands: VecDeque<Errand>,
    /// Jobs that have begun are finished, and no others begin.
    pub is_stopping: bool,
    /// Why judgements cannot be stored for now.
    pub commit_failure: Option<String>,
    last_taken: Place,
}

impl Machine {
    /// It has slots, and nothing that would keep them from judging for long.
    fn is_sound(&self) -> bool {
        !self.slots.is_empty() && matches!(self.fault, None | Some((Failure::Host(_), _)))
    }

    pub fn can_judge(&self, id: u64, entry: &Entry) -> bool {
        let language = &entry.job.language;
        (language == OUTPUT_LANGUAGE || self.info.languages.contains_key(language))
            && !entry.refusals.contains_key(&id)
    }
}

impl Dispatch {
    /// Fills one free slot. Work that is certainly needed comes before any that only may be.
    pub fn next(&mut self, now: Moment) -> Option<(Place, Work)> {
        let free = self.free_slots();
        let (place, work) = (free.iter())
            .find_map(|&place| Some((place, self.work_for(place, false)?)))
            .or_else(|| {
                free.iter()
                    .find_map(|&place| Some((place, self.errand_for(place)?)))
            })
            .or_else(|| {
                free.iter()
                    .find_map(|&place| Some((place, self.work_for(place, true)?)))
            })?;
        let (submission, task) = match &work {
            Work::Open(submission) => (Some(*submission), None),
            Work::Step(submission, task) => (Some(*submission), Some(task.clone())),
            Work::Errand(..) => (None, None),
        };
        let ticket = submission.and_then(|it| self.jobs.queues.ticket(it));
        let entry = submission.and_then(|it| self.jobs.entries.get(&it));
        self.machines.get_mut(&place.machine)?.slots[place.slot] = Some(Holder {
            submission,
            task,
            is_slow: ticket.is_some_and(|ticket| ticket.queue.slow),
            since: now,
            cancel: entry.map(|it| it.cancel.child_token()).unwrap_or_default(),
        });
        self.last_taken = place;
        Some((place, work))
    }

    pub fn free(&mut self, place: Place) {
        if let Some(machine) = self.machines.get_mut(&place.machine) {
            machine.slots[place.slot] = None;
        }
    }

    /// The slot stays taken, but no longer for its job.
    pub fn disown(&mut self, place: Place) {
        let machine = self.machines.get_mut(&place.machine);
        if let Some(holder) = machine.and_then(|it| it.slots[place.slot].as_mut()) {
            holder.submission = None;
        }
    }

    pub fn holders(&self) -> impl Iterator<Item = &Holder> {
        (self.machines.values()).flat_map(|machine| machine.slots.iter().flatten())
    }

    /// In turn, from the one after the last that was taken.
    fn free_slots(&self) -> Vec<Place> {
        let awake = self.machines.iter().filter(|(_, it)| !it.is_resting);
        let mut free: Vec<Place> = awake
            .flat_map(|(&machine, it)| {
                let free = (0..it.slots.len()).filter(|&slot| it.slots[slot].is_none());
                free.map(move |slot| Place { machine, slot })
            })
            .collect();
        let passed = free.partition_point(|place| *place <= self.last_taken);
        free.rotate_left(passed);
        free
    }

    /// A machine joins a job that others have begun only when it has nothing else to do, since it
    /// must compile it again.
    fn work_for(&mut self, place: Place, is_idle: bool) -> Option<Work> {
        if self.jobs.is_paused || self.commit_failure.is_some() {
            return None;
        }
        let awake = self.machines.values().filter(|it| !it.is_resting);
        let slots: usize = awake.map(|machine| machine.slots.len()).sum();
        let with_slow = self.holders().filter(|it| it.is_slow).count() < slow_slots(slots);
        let (machines, is_stopping) = (&self.machines, self.is_stopping);
        let machine = machines.get(&place.machine)?;
        let Jobs {
            entries, queues, ..
        } = &mut self.jobs;
        queues.offers(with_slow).find_map(|number| {
            let entry = entries.get_mut(&number)?;
            let is_awake = |id| machines.get(id).is_some_and(|it| !it.is_resting);
            let is_elsewhere =
                !entry.machines.contains(&place.machine) && entry.machines.iter().any(is_awake);
            // One broken machine must not use up a job's tries while another could take it.
            let is_untried = |(&id, it): (&u64, &Machine)| {
                it.is_sound() && it.can_judge(id, entry) && !entry.failed_on.contains(&id)
            };
            if entry.is_held
                || (entry.failed_on.contains(&place.machine) && machines.iter().any(is_untried))
                || !machine.can_judge(place.machine, entry)
                || (is_elsewhere && !is_idle)
            {
                return None;
            }
            let work = match &mut entry.stage {
                Stage::Queued if !is_stopping => {
                    entry.stage = Stage::Opening;
                    Work::Open(number)
                }
                Stage::Judging(judging) => Work::Step(number, judging.next_task(is_idle)?),
                _ => return None,
            };
            entry.machines.insert(place.machine);
            Some(work)
        })
    }

    fn errand_for(&mut self, place: Place) -> Option<Work> {
        let local = self.machines.get(&place.machine)?.local.clone()?;
        Some(Work::Errand(local, self.errands.pop_front()?))
    }
}

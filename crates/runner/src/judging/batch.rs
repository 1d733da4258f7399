//! Judges a list of jobs on this machine, with no queue.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use podium_problem_core::BlobStore;

use super::{Job, Judging, Report, Step, StepResult, Task, Timed, perform};
use crate::{Slot, SlotError, Watch};

struct Batch<'a> {
    slots: &'a [Slot],
    blobs: &'a BlobStore,
    watch: &'a Watch,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// With their places among the jobs.
    open: Vec<(usize, Judging)>,
    reports: Vec<Option<Report>>,
    /// For each job, the longest that one of its tests took on the clock.
    longest: Vec<Duration>,
    /// For each slot.
    running: Vec<Option<(usize, Step)>>,
    failure: Option<SlotError>,
}

/// The reports are in the order of the jobs. Slots that have nothing else to do share a job.
pub fn judge_all(
    slots: &[Slot],
    blobs: &BlobStore,
    jobs: Vec<Job>,
    watch: &Watch,
) -> Result<Vec<Report>, SlotError> {
    let jobs = jobs.into_iter().map(|job| (job, None)).collect();
    let judged = judge_timed(slots, blobs, jobs, watch)?;
    Ok(judged.into_iter().map(|it| it.report).collect())
}

/// As [`judge_all`]. Each job keeps the results of an earlier report that still hold.
pub(crate) fn judge_timed(
    slots: &[Slot],
    blobs: &BlobStore,
    jobs: Vec<(Job, Option<&Report>)>,
    watch: &Watch,
) -> Result<Vec<Timed>, SlotError> {
    let Some(first) = slots.first() else {
        return Err(SlotError::io(
            "judge",
            std::io::Error::other("there is no slot"),
        ));
    };
    let _cover = watch.cover(slots);
    watch.report("Judging", 0, jobs.len());
    let start = |(job, earlier): (Job, Option<&Report>)| {
        let language = first.runner().language(&job.language);
        Judging::new(
            Arc::new(job),
            language.map_or("", |it| it.digest()),
            earlier,
        )
    };
    let judgings: Vec<Judging> = jobs.into_iter().map(start).collect();
    let reports: Vec<Option<Report>> = judgings.iter().map(Judging::report).collect();
    let open = judgings.into_iter().enumerate();
    let state = State {
        open: open
            .filter(|(place, _)| reports[*place].is_none())
            .collect(),
        longest: vec![Duration::ZERO; reports.len()],
        reports,
        running: vec![None; slots.len()],
        failure: None,
    };
    let batch = &Batch {
        slots,
        blobs,
        watch,
        state: Mutex::new(state),
        changed: Condvar::new(),
    };
    std::thread::scope(|scope| {
        for slot in 0..slots.len() {
            scope.spawn(move || batch.work(slot));
        }
    });
    let mut state = batch.state();
    watch.check()?;
    if let Some(failure) = state.failure.take() {
        return Err(failure);
    }
    let reports = std::mem::take(&mut state.reports).into_iter().flatten();
    let timed = reports.zip(&state.longest);
    Ok(timed
        .map(|(report, &longest_test)| Timed {
            report,
            longest_test,
        })
        .collect())
}

impl Batch<'_> {
    fn work(&self, slot: usize) {
        let mut state = self.state();
        while !state.open.is_empty() && state.failure.is_none() && !self.watch.is_cancelled() {
            let Some((place, job, task)) = state.next(false).or_else(|| state.next(true)) else {
                state = self
                    .changed
                    .wait(state)
                    .unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            state.running[slot] = Some((place, task.step));
            drop(state);
            let began = Instant::now();
            let result = perform(&self.slots[slot], self.blobs, &job, &task);
            let elapsed = began.elapsed();
            state = self.state();
            if matches!(task.step, Step::Test { .. }) {
                state.longest[place] = state.longest[place].max(elapsed);
            }
            // Its entry is taken by whoever cancels it.
            if state.running[slot].take().is_none() {
                self.slots[slot].canceller().reset();
            } else {
                self.record(&mut state, place, task.step, result);
            }
            self.changed.notify_all();
        }
        self.changed.notify_all();
    }

    fn record(
        &self,
        state: &mut State,
        place: usize,
        step: Step,
        result: Result<StepResult, SlotError>,
    ) {
        let Some(position) = state.open.iter().position(|(open, _)| *open == place) else {
            return;
        };
        let judging = &mut state.open[position].1;
        match result {
            Ok(result) => judging.record(step, result),
            Err(error) => state.failure = state.failure.take().or(Some(error)),
        }
        for (slot, running) in self.slots.iter().zip(&mut state.running) {
            let is_needless = |(other, step): &mut (usize, Step)| {
                state.failure.is_some() || (*other == place && !judging.wants(*step))
            };
            if running.take_if(is_needless).is_some() {
                slot.canceller().cancel();
            }
        }
        if let Some(report) = judging.report() {
            state.reports[place] = Some(report);
            state.open.remove(position);
            let total = state.reports.len();
            self.watch
                .report("Judging", total - state.open.len(), total);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn next(&mut self, may_speculate: bool) -> Option<(usize, Arc<Job>, Task)> {
        self.open.iter_mut().find_map(|(place, judging)| {
            let task = judging.next_task(may_speculate)?;
            Some((*place, Arc::clone(judging.job()), task))
        })
    }
}

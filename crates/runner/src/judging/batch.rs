//! Judges a list of requests on this machine, with no queue.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};
use podium_problem_core::BlobStore;

use super::{Judging, JudgingRequest, Report, Step, StepRequest, StepResult, TimedReport, perform};
use crate::{Slot, SlotError, Watch};

struct BatchJudge<'a> {
    slots: &'a [Slot],
    blobs: &'a BlobStore,
    watch: &'a Watch,
    state: Mutex<BatchState>,
    changed: Condvar,
}

struct BatchState {
    /// Each with the index of its request.
    unfinished: Vec<(usize, Judging)>,
    reports: Vec<Option<Report>>,
    /// For each request, the longest wall-clock time that one of its tests took.
    longest: Vec<Duration>,
    /// For each slot, the index of the request and the step that the slot is running.
    running: Vec<Option<(usize, Step)>>,
    failure: Option<SlotError>,
}

/// The reports are in the order of the requests. Idle slots help with the tests of other requests.
pub fn judge_all(
    slots: &[Slot],
    blobs: &BlobStore,
    requests: Vec<JudgingRequest>,
    watch: &Watch,
) -> Result<Vec<Report>, SlotError> {
    let requests = requests
        .into_iter()
        .map(|request| (request, None))
        .collect();
    let judged = judge_timed(slots, blobs, requests, watch)?;
    Ok(judged.into_iter().map(|it| it.report).collect())
}

/// As [`judge_all`]. A request that comes with an earlier report reuses the results that are still
/// valid.
pub(crate) fn judge_timed(
    slots: &[Slot],
    blobs: &BlobStore,
    requests: Vec<(JudgingRequest, Option<&Report>)>,
    watch: &Watch,
) -> Result<Vec<TimedReport>, SlotError> {
    let Some(first) = slots.first() else {
        return Err(SlotError::io(
            "judge",
            std::io::Error::other("there is no slot"),
        ));
    };
    let _attached = watch.attach(slots);
    watch.report("Judging", 0, requests.len());
    let start = |(request, earlier): (JudgingRequest, Option<&Report>)| {
        let language = first.runner().language(&request.language);
        Judging::new(
            Arc::new(request),
            language.map_or("", |it| it.digest()),
            earlier,
        )
    };
    let judgings: Vec<Judging> = requests.into_iter().map(start).collect();
    let reports: Vec<Option<Report>> = judgings.iter().map(Judging::report).collect();
    let unfinished = judgings.into_iter().enumerate();
    let state = BatchState {
        unfinished: unfinished
            .filter(|(index, _)| reports[*index].is_none())
            .collect(),
        longest: vec![Duration::ZERO; reports.len()],
        reports,
        running: vec![None; slots.len()],
        failure: None,
    };
    let batch = &BatchJudge {
        slots,
        blobs,
        watch,
        state: Mutex::new(state),
        changed: Condvar::new(),
    };
    std::thread::scope(|scope| {
        for slot in 0..slots.len() {
            scope.spawn(move || batch.run_slot(slot));
        }
    });
    let mut state = batch.state.lock();
    watch.check()?;
    if let Some(failure) = state.failure.take() {
        return Err(failure);
    }
    let reports = std::mem::take(&mut state.reports).into_iter().flatten();
    let timed = reports.zip(&state.longest);
    Ok(timed
        .map(|(report, &longest_test)| TimedReport {
            report,
            longest_test,
        })
        .collect())
}

impl BatchJudge<'_> {
    fn run_slot(&self, slot: usize) {
        let mut state = self.state.lock();
        while !state.unfinished.is_empty() && state.failure.is_none() && !self.watch.is_cancelled()
        {
            let Some((index, request, step_request)) =
                state.next(false).or_else(|| state.next(true))
            else {
                self.changed.wait(&mut state);
                continue;
            };
            state.running[slot] = Some((index, step_request.step));
            drop(state);
            let began = Instant::now();
            let result = perform(&self.slots[slot], self.blobs, &request, &step_request);
            let elapsed = began.elapsed();
            state = self.state.lock();
            if matches!(step_request.step, Step::Test { .. }) {
                state.longest[index] = state.longest[index].max(elapsed);
            }
            // `record` clears a slot's place in `running` when it cancels the slot's step.
            if state.running[slot].take().is_none() {
                self.slots[slot].canceller().reset();
            } else {
                self.record(&mut state, index, step_request.step, result);
            }
            self.changed.notify_all();
        }
        self.changed.notify_all();
    }

    fn record(
        &self,
        state: &mut BatchState,
        index: usize,
        step: Step,
        result: Result<StepResult, SlotError>,
    ) {
        let Some(position) = state
            .unfinished
            .iter()
            .position(|(other, _)| *other == index)
        else {
            return;
        };
        let judging = &mut state.unfinished[position].1;
        match result {
            Ok(result) => judging.record(step, result),
            Err(error) => state.failure = state.failure.take().or(Some(error)),
        }
        for (slot, running) in self.slots.iter().zip(&mut state.running) {
            let is_unwanted = |(other, step): &mut (usize, Step)| {
                state.failure.is_some() || (*other == index && !judging.wants(*step))
            };
            if running.take_if(is_unwanted).is_some() {
                slot.canceller().cancel();
            }
        }
        if let Some(report) = judging.report() {
            state.reports[index] = Some(report);
            state.unfinished.remove(position);
            let total = state.reports.len();
            self.watch
                .report("Judging", total - state.unfinished.len(), total);
        }
    }
}

impl BatchState {
    fn next(&mut self, may_speculate: bool) -> Option<(usize, Arc<JudgingRequest>, StepRequest)> {
        self.unfinished.iter_mut().find_map(|(index, judging)| {
            let step_request = judging.next_step(may_speculate)?;
            Some((*index, Arc::clone(judging.request()), step_request))
        })
    }
}

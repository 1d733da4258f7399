//! Work that is no job, and that any machine can do: teams' trials, and proofs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use podium_runner::judging::{Judging, JudgingRequest, Report, Step, StepRequest, StepResult};
use tokio::sync::oneshot;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use super::Grader;
use crate::dispatch::{Dispatcher, Errand, SlotId};
use crate::jobs::max_judging_time;
use crate::machine::{Failure, Lease};

const MAX_TRIAL_FAILURES: u32 = 3;

/// Why a trial has no report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrialError {
    /// No machine that is in use can run the trial.
    NoMachine,
    /// Machines failed on the trial, or the grader is stopping.
    Interrupted,
    /// A file that the trial needs is damaged.
    Damaged,
}

/// What a trial has learned of the machines.
#[derive(Default)]
struct TrialRoute {
    compiled_on: Option<u64>,
    excluded: BTreeSet<u64>,
    failures: u32,
    has_met_damage: bool,
}

impl Grader {
    /// Judges a request on slots that no job needs, and stores nothing. With `input`, runs the
    /// program on that input instead. Dropping the future cancels the trial.
    pub async fn run_trial(
        &self,
        request: JudgingRequest,
        input: Option<String>,
    ) -> Result<Report, TrialError> {
        let (request, mut route) = (Arc::new(request), TrialRoute::default());
        if input.is_some() {
            let task = StepRequest {
                input,
                ..Step::Prepare.into()
            };
            return match self.run_trial_step(&request, task, &mut route).await? {
                StepResult::Decided(report) => Ok(*report),
                _ => Err(TrialError::Interrupted),
            };
        }
        let mut judging = Judging::new(request.clone(), "", None);
        while let Some(task) = judging.next_step(true) {
            let step = task.step;
            judging.record(step, self.run_trial_step(&request, task, &mut route).await?);
        }
        judging.report().ok_or(TrialError::Interrupted)
    }

    /// Makes the machine of this name prove each of its languages anew. Returns why each language
    /// failed, or `None` for one that passed. `None` if no such machine with a slot is attached.
    pub async fn prove(&self, name: &str) -> Option<BTreeMap<String, Option<String>>> {
        let (id, languages) = {
            let dispatcher = self.dispatcher();
            let mut machines = dispatcher.machines.iter();
            let (&id, machine) =
                machines.find(|(_, it)| it.info.name == name && it.info.slots > 0)?;
            (id, machine.info.languages.clone())
        };
        let mut faults = BTreeMap::new();
        // One at a time, so that the machine's other slots go on judging.
        for language in languages.into_keys() {
            let fault = self.prove_language(id, &language).await;
            faults.insert(language, fault);
        }
        Some(faults)
    }

    /// Why the proof failed, or `None` if it passed.
    pub(super) async fn prove_language(&self, id: u64, language: &str) -> Option<String> {
        let request = Arc::new(JudgingRequest {
            problem: Arc::default(),
            language: language.to_owned(),
            files: Vec::new(),
            entry: None,
            runs_all_tests: false,
        });
        let task = StepRequest {
            is_proof: true,
            ..Step::Prepare.into()
        };
        let answer = self.run_errand(request, task, Some(id), BTreeSet::new());
        match answer.await {
            Some((_, Ok(_))) => None,
            Some((_, Err(Failure::Unfit { reason, .. } | Failure::Host(reason)))) => Some(reason),
            _ => Some("the machine could not run the proof".to_owned()),
        }
    }

    async fn run_trial_step(
        &self,
        request: &Arc<JudgingRequest>,
        task: StepRequest,
        route: &mut TrialRoute,
    ) -> Result<StepResult, TrialError> {
        while route.failures < MAX_TRIAL_FAILURES {
            let excluded = route.excluded.clone();
            let answer =
                self.run_errand(request.clone(), task.clone(), route.compiled_on, excluded);
            match answer.await {
                Some((machine, Ok(result))) => {
                    route.compiled_on = Some(machine);
                    return Ok(result);
                }
                Some((machine, Err(failure))) => {
                    let is_lasting = matches!(
                        failure,
                        Failure::Unable(_) | Failure::Unfit { .. } | Failure::Limited(_)
                    );
                    route.failures += u32::from(!is_lasting);
                    route.has_met_damage |= matches!(failure, Failure::Damaged(_));
                    route.excluded.insert(machine);
                }
                None if route.failures == 0 && !self.0.stopped.is_cancelled() => {
                    return Err(TrialError::NoMachine);
                }
                None => break,
            }
        }
        Err(match route.has_met_damage {
            true => TrialError::Damaged,
            false => TrialError::Interrupted,
        })
    }

    /// The id of the machine that took the errand, and its result. `None` if no machine can take it.
    async fn run_errand(
        &self,
        request: Arc<JudgingRequest>,
        task: StepRequest,
        machine: Option<u64>,
        excluded: BTreeSet<u64>,
    ) -> Option<(u64, Result<StepResult, Failure>)> {
        let (reply, answer) = oneshot::channel();
        let cancel = CancellationToken::new();
        let _cancels = cancel.clone().drop_guard();
        let errand = Errand {
            request,
            task,
            machine,
            excluded,
            cancel,
            reply,
        };
        self.update(|dispatcher| dispatcher.errands.push_back(errand));
        self.0.stopped.run_until_cancelled(answer).await?.ok()
    }

    pub(super) fn start_errand(
        &self,
        dispatcher: &Dispatcher,
        slot: SlotId,
        errand: Errand,
    ) -> Option<()> {
        let (machine, settings) = (dispatcher.machines.get(&slot.machine)?, self.settings());
        let Errand {
            request,
            task,
            cancel,
            reply,
            ..
        } = errand;
        let deadline = settings.deadline.max(max_judging_time(&request, 1.0));
        let proved = task.is_proof.then(|| request.language.clone());
        let mut performing = machine.performer.perform(Lease {
            slot: slot.index,
            job: request,
            task,
            languages: settings.languages.clone(),
            cancel: cancel.clone(),
        });
        let (detached, grader) = (machine.cancel.clone(), self.clone());
        self.spawn(async move {
            let ended = detached.run_until_cancelled(timeout(deadline, &mut performing));
            let result = match ended.await {
                Some(Ok(result)) => result,
                unanswered => {
                    cancel.cancel();
                    let _ = performing.await;
                    let late = |_| Failure::Host("a step passed its deadline".to_owned());
                    Err(unanswered.map_or(Failure::Withdrawn, late))
                }
            };
            grader.update(|dispatcher| {
                dispatcher.free(slot);
                grader.update_health(dispatcher, slot.machine, None, result.as_ref().err());
                if let Some(language) = proved.filter(|_| result.is_ok()) {
                    Self::readmit(dispatcher, slot.machine, &language);
                }
            });
            let _ = reply.send((slot.machine, result));
        });
        Some(())
    }
}

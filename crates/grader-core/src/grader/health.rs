//! What a step's failure means for its machine: a backoff, or being set aside until a proof passes.

use std::time::{Duration, Instant};

use tokio::time::sleep;

use super::Grader;
use crate::dispatch::Dispatcher;
use crate::machine::Failure;

/// The backoff after a fault that may be temporary, so that one short outage does not use up all of
/// a job's tries.
const SHORT_BACKOFF: Duration = Duration::from_millis(250);
/// The backoff after a fault that someone must repair.
const LONG_BACKOFF: Duration = Duration::from_secs(2);
/// Longer than a backoff, so that the fault's alarm stays up from one try to the next.
const FAULT_LIFETIME: Duration = Duration::from_secs(10);
/// The pause before each new proof of a language that is set aside doubles, within these bounds.
const MIN_PROOF_PAUSE: Duration = Duration::from_secs(5);
const MAX_PROOF_PAUSE: Duration = Duration::from_secs(120);

impl Grader {
    /// Notes how a step has ended on the machine with this id. Returns the machine's name, or `None`
    /// if the machine has been detached.
    pub(super) fn update_health(
        &self,
        dispatcher: &mut Dispatcher,
        id: u64,
        submission: Option<u64>,
        failure: Option<&Failure>,
    ) -> Option<String> {
        let machine = dispatcher.machines.get_mut(&id)?;
        let name = machine.info.name.clone();
        let Some(failure) = failure else {
            (machine.fault, machine.failures_in_a_row) = Default::default();
            return Some(name);
        };
        match failure {
            Failure::Withdrawn | Failure::Unable(_) | Failure::Damaged(_) => return Some(name),
            Failure::Limited(reason) => machine.lower_limit = Some(reason.clone()),
            Failure::Unfit { language, reason } => {
                if machine
                    .set_aside
                    .insert(language.clone(), reason.clone())
                    .is_some()
                {
                    return Some(name);
                }
                self.spawn(self.clone().prove_until_fit(id, language.clone()));
            }
            _ => {
                if let Failure::Host(cause) = failure {
                    machine.failures_in_a_row = (machine.failures_in_a_row.0 + 1, cause.clone());
                }
                machine.is_backing_off = true;
                machine.fault = Some((failure.clone(), Instant::now()));
                let backoff = match failure {
                    Failure::Host(_) if !machine.is_failing() => SHORT_BACKOFF,
                    _ => LONG_BACKOFF,
                };
                self.spawn(self.clone().recover_after(backoff, id));
            }
        }
        tracing::warn!(submission, machine = name, ?failure, "a step failed");
        self.0.metrics.failed_steps.inc();
        let history = dispatcher.histories.entry(name.clone()).or_default();
        history.add(self.store().now(), submission, failure);
        Some(name)
    }

    /// Puts a machine back in use for a language whose proof it has passed.
    pub(super) fn readmit(dispatcher: &mut Dispatcher, id: u64, language: &str) {
        let machine = dispatcher.machines.get_mut(&id);
        if machine.is_some_and(|it| it.set_aside.remove(language).is_some()) {
            for job in dispatcher.jobs.by_submission.values_mut() {
                job.unable_machines.remove(&id);
            }
        }
    }

    async fn prove_until_fit(self, id: u64, language: String) {
        let is_set_aside = || {
            let dispatcher = self.dispatcher();
            let machine = dispatcher.machines.get(&id);
            machine.is_some_and(|it| it.set_aside.contains_key(&language))
        };
        let mut pause = MIN_PROOF_PAUSE;
        loop {
            sleep(pause).await;
            if !is_set_aside() || self.prove_language(id, &language).await.is_none() {
                return;
            }
            pause = MAX_PROOF_PAUSE.min(pause * 2);
        }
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

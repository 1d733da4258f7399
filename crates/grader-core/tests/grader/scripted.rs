//! A machine that hands each leased step to the test, which decides how the step ends.

use std::sync::Arc;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use podium_grader_core::{Attachment, Failure, Lease, MachineInfo, Performer};
use podium_rules::Verdict;
use podium_runner::judging::{Step, StepResult, TestReport};
use tokio::sync::{mpsc, oneshot};

use crate::event::{TestEvent, within_timeout};

/// Dropping the machine detaches it.
pub struct ScriptedMachine {
    _attachment: Attachment,
    steps: mpsc::UnboundedReceiver<OpenStep>,
}

/// Keeps its slot busy until the test ends it, even if its lease has been cancelled.
pub struct OpenStep {
    lease: Lease,
    reply: oneshot::Sender<Result<StepResult, Failure>>,
}

struct Forwarder(mpsc::UnboundedSender<OpenStep>);

impl Performer for Forwarder {
    fn perform(&self, lease: Lease) -> BoxFuture<'static, Result<StepResult, Failure>> {
        let (reply, result) = oneshot::channel();
        let _ = self.0.send(OpenStep { lease, reply });
        async { result.await.unwrap_or(Err(Failure::Withdrawn)) }.boxed()
    }
}

/// A machine that has only C.
pub fn machine_info(name: &str, slots: usize) -> MachineInfo {
    MachineInfo {
        name: name.into(),
        slots,
        cores: slots,
        memory_bytes: 1 << 30,
        languages: [("c".into(), "gcc 12".into())].into(),
        speed: None,
    }
}

impl ScriptedMachine {
    pub fn attach(event: &TestEvent, name: &str, slots: usize) -> Self {
        Self::attach_with(event, machine_info(name, slots))
    }

    pub fn attach_with(event: &TestEvent, info: MachineInfo) -> Self {
        let (sender, steps) = mpsc::unbounded_channel();
        Self {
            _attachment: event.grader.attach(info, Arc::new(Forwarder(sender))),
            steps,
        }
    }

    pub async fn next(&mut self) -> OpenStep {
        within_timeout("a step", self.steps.recv()).await.unwrap()
    }

    /// The next step, which must have this [`OpenStep::label`].
    pub async fn expect(&mut self, label: &str) -> OpenStep {
        let step = self.next().await;
        assert_eq!(step.label(), label);
        step
    }

    /// Passes the next steps, which must have these labels.
    pub async fn pass(&mut self, labels: &[&str]) {
        for label in labels {
            self.expect(label).await.pass();
        }
    }

    /// Passes all four steps of a job, which must be the next steps.
    pub async fn pass_job(&mut self, name: &str) {
        for step in ["compile", "test 0", "test 1", "test 2"] {
            self.expect(&format!("{name} {step}")).await.pass();
        }
    }

    pub fn has_new_step(&self) -> bool {
        !self.steps.is_empty()
    }
}

impl OpenStep {
    /// The submission's name and the step, such as `first compile` or `first test 2`.
    pub fn label(&self) -> String {
        let name = self.lease.job.files[0].name.trim_end_matches(".c");
        match self.lease.task.step {
            Step::Prepare => format!("{name} compile"),
            Step::Test { index } => format!("{name} test {index}"),
            Step::Score => format!("{name} score"),
        }
    }

    pub fn pass(self) {
        match self.lease.task.step {
            Step::Prepare => self.end(Ok(StepResult::Prepared {
                compile_log: String::new(),
            })),
            _ => self.end_test(Verdict::Accepted),
        }
    }

    pub fn end_test(self, verdict: Verdict) {
        self.end(Ok(StepResult::Tested(Box::new(TestReport {
            verdict: Some(verdict),
            ..TestReport::default()
        }))));
    }

    pub fn fail(self, failure: Failure) {
        self.end(Err(failure));
    }

    pub async fn wait_until_cancelled(&self) {
        within_timeout("a cancellation", self.lease.cancel.cancelled()).await;
    }

    fn end(self, result: Result<StepResult, Failure>) {
        // A grader that has stopped does not listen.
        let _ = self.reply.send(result);
    }
}

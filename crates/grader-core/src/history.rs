//! What has gone wrong on a machine since the host started. It outlasts the machine's reconnections.

use std::collections::VecDeque;

use podium_rules::Moment;
use serde::Serialize;
use utoipa::ToSchema;

use crate::machine::Failure;

const MAX_FAILURES: usize = 20;

#[derive(Default)]
pub struct MachineHistory {
    pub failed_steps: u64,
    /// Newest first.
    pub failures: VecDeque<MachineFailure>,
    /// The machine has failed a proof, so no rejudge reuses its results.
    pub is_doubted: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct MachineFailure {
    pub at: Moment,
    /// The submission's number. Null for a trial or a proof.
    pub submission: Option<u64>,
    pub cause: String,
}

impl MachineHistory {
    pub fn add(&mut self, at: Moment, submission: Option<u64>, failure: &Failure) {
        let cause = match failure {
            Failure::DiskFull => "its disk is full".to_owned(),
            Failure::NoIsolation(fault) => fault.to_string(),
            Failure::Unfit { language, reason } => format!("in {language}, {reason}"),
            Failure::Unable(cause) | Failure::Limited(cause) | Failure::Host(cause) => {
                cause.clone()
            }
            _ => return,
        };
        self.failed_steps += 1;
        self.is_doubted |= matches!(failure, Failure::Unfit { .. });
        self.failures.push_front(MachineFailure {
            at,
            submission,
            cause: format!("{cause:.1000}"),
        });
        self.failures.truncate(MAX_FAILURES);
    }
}

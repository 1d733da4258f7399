//! Lets a result stand only if every stored file and compiled program behind it was intact.
//!
//! The files are checked after the work, so that damage during a run is caught too. That costs one
//! `stat` for each file that has been hashed before.

use std::io::ErrorKind;

use parking_lot::Mutex;
use podium_problem_core::{BlobError, BlobId, BlobStore, Scrutiny};

use super::JudgingRequest;
use super::context::StepContext;
use super::error::internal_error;
use crate::{Slot, SlotError};

const MAX_RUNS: u32 = 5;

/// Does `work`, and repeats it if a file changed meanwhile: a compiled program is then compiled
/// again. A damaged blob is an error. Unless the result `is_success`, the files are checked
/// thoroughly.
pub(super) fn with_intact_files<T>(
    slot: &Slot,
    blobs: &BlobStore,
    request: &JudgingRequest,
    work: impl Fn(&StepContext<'_>) -> Result<T, SlotError>,
    is_success: impl Fn(&T) -> bool,
) -> Result<T, SlotError> {
    let mut runs = 0;
    loop {
        runs += 1;
        let (blobs, programs) = (blobs.noting_uses(), Mutex::default());
        let result = work(&StepContext::new(slot, &blobs, request, &programs));
        let scrutiny = match &result {
            Err(SlotError::Cancelled) => return result,
            Ok(result) if is_success(result) => Scrutiny::Routine,
            _ => Scrutiny::Thorough,
        };
        let mut is_intact = blobs.confirm_uses(scrutiny)?;
        for program in programs.into_inner() {
            is_intact &= program.is_intact(scrutiny);
        }
        // The cache was cleared while a program was being stored in it.
        let has_lost_folder = matches!(&result, Err(SlotError::Io { cause, .. })
            if cause.kind() == ErrorKind::NotFound);
        if is_intact && (!has_lost_folder || runs == MAX_RUNS) {
            return result;
        } else if runs == MAX_RUNS {
            return Err(internal_error(format!(
                "stored or compiled files changed during each of {MAX_RUNS} runs"
            )));
        }
        tracing::warn!("a stored or compiled file changed during a run, which is repeated");
    }
}

impl SlotError {
    /// The blob, if the error is that a blob is missing, unreadable or changed.
    pub fn damaged_blob(&self) -> Option<BlobId> {
        let Self::Io { cause, .. } = self else {
            return None;
        };
        cause.get_ref()?.downcast_ref::<BlobError>()?.damaged()
    }
}

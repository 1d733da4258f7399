//! The ways in which a step can fail through no fault of the team's.

use std::io;

use crate::SlotError;

/// Why a step gave no verdict on the submission.
pub(super) enum StepError {
    Host(SlotError),
    /// One of the jury's programs failed. The text is a sentence, and the verdict becomes VE.
    Jury(String),
}

pub(super) fn unreadable(cause: io::Error) -> SlotError {
    SlotError::io("read a test's files", cause)
}

pub(super) fn internal_error(cause: impl Into<String>) -> SlotError {
    SlotError::io("judge", io::Error::other(cause.into()))
}

impl<E: Into<SlotError>> From<E> for StepError {
    fn from(error: E) -> Self {
        Self::Host(error.into())
    }
}

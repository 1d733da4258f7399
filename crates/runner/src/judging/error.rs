//! The ways in which a step can fail through no fault of the team's.

use std::io;

use crate::SlotError;

/// Why a step has no verdict about the team's work.
pub(super) enum StepError {
    Host(SlotError),
    /// One of the jury's programs is at fault, as a sentence. It becomes VE.
    Jury(String),
}

pub(super) fn unreadable(cause: io::Error) -> SlotError {
    SlotError::io("read a test's files", cause)
}

pub(super) fn misuse(cause: impl Into<String>) -> SlotError {
    SlotError::io("judge", io::Error::other(cause.into()))
}

impl<E: Into<SlotError>> From<E> for StepError {
    fn from(error: E) -> Self {
        Self::Host(error.into())
    }
}

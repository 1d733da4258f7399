//! The crate's error, which is a message for the organizer.

use std::fmt::Display;

/// Says what failed, and what to do about it where that is known.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct LinkError(pub(crate) String);

impl LinkError {
    /// For `map_err`. `doing` completes the sentence "Could not ...".
    pub(crate) fn of<E: Display>(doing: impl Display) -> impl FnOnce(E) -> Self {
        move |cause| Self(format!("Could not {doing}: {cause}."))
    }
}

//! The error of a step that failed, in a form that can be sent to another process.

use std::fmt::Display;
use std::io;

use serde::{Deserialize, Serialize};

/// A failed step. It holds only text and a number, so that the helper can send it to the caller.
#[derive(Debug, Serialize, Deserialize)]
pub struct HelperError {
    pub message: String,
    pub errno: Option<i32>,
}

impl HelperError {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            errno: None,
        }
    }
}

/// Adds to an I/O error the name of the step that failed.
pub trait HelperContext<T> {
    /// `step` completes the sentence "could not ...".
    fn step(self, step: impl Display) -> Result<T, HelperError>;
}

impl<T, E: Into<io::Error>> HelperContext<T> for Result<T, E> {
    fn step(self, step: impl Display) -> Result<T, HelperError> {
        self.map_err(|error| {
            let error = error.into();
            HelperError {
                message: format!("could not {step}: {error}"),
                errno: error.raw_os_error(),
            }
        })
    }
}

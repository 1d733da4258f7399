//! Statements and generated tests, with the real converters and compilers in the real sandbox.
#![allow(clippy::unwrap_used)]

mod generators;
mod statements;

use podium_runner::{LanguageSettings, Runner, Slot};

fn slot() -> Slot {
    Runner::new(&LanguageSettings::default()).unwrap().slot()
}

//! Prepares an event. The commands, the routes and the desktop share these steps.
//!
//! [`event`] creates an event and its contests, [`problems`] imports and edits problems,
//! [`roster`] reads many teams from a file and [`teams`] handles one, [`accounts`] are the
//! jury's, and [`Config`] is `config.json`. A step takes the store, and fails with a `Refusal`.

pub mod accounts;
mod config;
pub mod event;
pub mod ids;
pub mod passwords;
pub mod problems;
pub mod roster;
pub mod teams;

pub use config::Config;

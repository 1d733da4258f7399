//! Prepares an event. The command line, the routes and the desktop share this code.
//!
//! [`event`] creates an event and its contests, [`template`] one like an earlier event,
//! [`problems`] imports and edits problems, [`collect`] grades gathered folders,
//! [`roster`]
//! reads many teams from a file, [`teams`] edits or registers one team, [`accounts`] adds jury
//! accounts, [`recovery`] finds backups and examines a damaged event, and [`Config`] is
//! `config.json`. Each operation takes the store, and fails with a
//! `Refusal`.

pub mod accounts;
mod addresses;
pub mod collect;
mod config;
pub mod contest_edit;
pub mod event;
pub mod ids;
pub mod passwords;
pub mod problems;
pub mod rankings;
pub mod recovery;
pub mod roster;
pub mod sittings;
pub mod teams;
pub mod template;

pub use config::Config;

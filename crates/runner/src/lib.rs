//! Compiles, runs and checks submissions. It knows nothing of contests or the database.
//!
//! The modules are layers, and each uses only those listed before it:
//!
//! - `cache`: compiled files on disk.
//! - `language`: the organizer's language settings, and the toolchains on this machine.
//! - `program`: a [`Build`], the [`CompiledProgram`] that it gives, and their caches in memory.
//! - `slot`: a [`Slot`] owns a sandbox. All slots share one [`Runner`].
//! - `compile`: runs compilers on a slot.
//! - [`judging`]: from a submission to a report, with [`compare`] where there is no checker.
//! - `proof`: a [`Prover`] tries a language with known programs before it judges in it.
//! - [`build`], [`import`] and [`verify`]: from a package to a problem whose solutions are checked.
//!
//! [`doctor`] checks the machine, and a [`Watch`] follows or cancels long work.

pub mod build;
mod cache;
pub mod compare;
mod compile;
mod deprecated;
pub mod doctor;
pub mod import;
pub mod judging;
mod language;
mod program;
mod proof;
mod slot;
pub mod verify;
mod watch;

pub use cache::free_bytes;
#[allow(deprecated)]
pub use deprecated::Program;
pub use doctor::{IsolationFault, probe_isolation};
pub use language::{
    InvalidLanguage, Language, LanguageInfo, LanguageOverride, LanguageSettings, SourceFile,
};
pub use podium_problem_core::languages::{LanguageDefinition, Platform, Speedup};
pub use podium_sandbox::{Canceller, SleepInhibitor, is_on_battery};
pub use program::{Build, CompileLimits, Compiled, CompiledProgram, SCRIPTS};
pub use proof::Prover;
pub use slot::{Runner, Slot, SlotError, default_slot_count, should_rerun};
pub use watch::{Progress, Watch};

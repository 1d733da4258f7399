//! Compiles, runs and checks submissions.

pub mod build;
pub mod compare;
mod compile;
mod disk;
pub mod doctor;
pub mod import;
pub mod judging;
mod language;
mod slot;
pub mod verify;
mod watch;

pub use compile::{Build, CompileLimits, Compiled, Program, SCRIPTS, SourceFile};
pub use disk::free_bytes;
pub use doctor::{IsolationFault, probe_isolation};
pub use language::{
    InvalidLanguage, Language, LanguageDefinition, LanguageInfo, LanguageOverride,
    LanguageSettings, Platform, Speedup,
};
pub use podium_sandbox::{Canceller, SleepInhibitor, is_on_battery};
pub use slot::{Runner, Slot, SlotError, default_slot_count, should_rerun};
pub use watch::{Progress, Watch};

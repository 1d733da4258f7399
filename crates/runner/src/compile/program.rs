use std::sync::Arc;

use bytesize::ByteSize;
use podium_sandbox::{Command, Limits, PROGRAM_FOLDER};

use super::cache::Entry;
use crate::language::template::{self, Values};
use crate::language::{LanguageDefinition, Toolchain};

/// A compiled program. It is cheap to clone, and any slot can run it.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) entry: Arc<Entry>,
    pub(super) language: Arc<LanguageDefinition>,
    pub(super) toolchain: Arc<Toolchain>,
    pub(super) digest: String,
}

impl Program {
    /// A command that runs the program under a problem's limits, scaled by its language's factors.
    pub fn command(&self, limits: Limits) -> Command {
        let language = &self.language;
        let memory = ByteSize((limits.memory.0 as f64 * language.memory_factor) as u64);
        let allowance = match language.runtime_memory_mib {
            0 => ByteSize(0),
            own => template::headroom(memory) + ByteSize::mib(own.into()),
        };
        let limits = Limits {
            cpu: language.scale_time(limits.cpu),
            wall: language.scale_time(limits.wall),
            memory: ByteSize(memory.0.saturating_add(allowance.0)),
            ..limits
        };
        let values = Values {
            entry: &self.entry.manifest.entry,
            home: &self.toolchain.home,
            memory,
            ..Values::default()
        };
        let mut command = super::command(
            &values.expand(&self.toolchain.run),
            limits,
            language,
            &self.toolchain,
            &values,
        );
        command
            .show(&self.entry.files, PROGRAM_FOLDER)
            .hold(self.entry.clone());
        for message in &language.out_of_memory {
            command.out_of_memory_message(message);
        }
        command
    }

    pub(crate) fn is_in_place(&self) -> bool {
        self.entry.is_in_place()
    }

    /// The compiler's warnings.
    pub fn log(&self) -> &str {
        &self.entry.manifest.log
    }

    /// Two programs with one digest have the same sources, toolchain, commands and factors.
    pub fn digest(&self) -> &str {
        &self.digest
    }
}

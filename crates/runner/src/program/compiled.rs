//! A compiled program, and the command that runs it.

use std::sync::Arc;

use bytesize::ByteSize;
use podium_problem_core::Scrutiny;
use podium_problem_core::languages::LanguageDefinition;
use podium_sandbox::{Command, PROGRAM_FOLDER, SandboxLimits};

use super::memory_error;
use crate::cache::CacheEntry;
use crate::language::Toolchain;
use crate::language::template::{self, Placeholders};

#[derive(Clone, Debug)]
pub enum Compiled {
    Program(CompiledProgram),
    /// The sources do not compile. The log is at most 64 KiB, and one more line.
    Rejected {
        log: String,
    },
}

/// A compiled program. It is cheap to clone, and any slot can run it.
#[derive(Clone, Debug)]
pub struct CompiledProgram {
    pub(crate) entry: Arc<CacheEntry>,
    pub(crate) language: Arc<LanguageDefinition>,
    pub(crate) toolchain: Arc<Toolchain>,
    pub(crate) digest: String,
    /// The part of the memory limit, from 0 to 1, that is kept out of the runtime's heap.
    pub(crate) heap_cut: f64,
}

impl CompiledProgram {
    /// A command that runs the program under a problem's limits, scaled by its language's factors.
    pub fn command(&self, limits: SandboxLimits) -> Command {
        self.command_with(&[], limits)
    }

    /// As [`Self::command`], with `options` for the interpreter or virtual machine.
    pub(crate) fn command_with(&self, options: &[String], limits: SandboxLimits) -> Command {
        let language = &self.language;
        let memory = ByteSize((limits.memory.0 as f64 * language.memory_factor) as u64);
        let allowance = match language.runtime_memory_mib {
            0 => ByteSize(0),
            own => template::headroom(memory) + ByteSize::mib(own.into()),
        };
        let limits = SandboxLimits {
            cpu: language.scale_time(limits.cpu),
            wall: language.scale_time(limits.wall),
            memory: ByteSize(memory.0.saturating_add(allowance.0)),
            ..limits
        };
        let values = Placeholders {
            entry: &self.entry.manifest.entry_point,
            home: &self.toolchain.home,
            memory,
            heap_cut: self.heap_cut,
            ..Placeholders::default()
        };
        let mut command_line = values.expand(&self.toolchain.run);
        if command_line.len() > 1 {
            command_line.splice(1..1, options.iter().cloned());
        }
        let mut command = self
            .toolchain
            .command(&command_line, limits, language, &values);
        command
            .show(&self.entry.files, PROGRAM_FOLDER)
            .hold(self.entry.clone());
        for message in &language.out_of_memory {
            command.out_of_memory_message(message);
        }
        let language = Arc::clone(language);
        command.out_of_memory_if(move |exit| {
            let mut errors = language.memory_errors.iter();
            errors.any(|error| memory_error::is_reported(error, exit, memory))
        });
        command
    }

    /// Whether the program's files are as they were compiled. If not, the next compile of the same
    /// sources replaces them.
    pub(crate) fn is_intact(&self, scrutiny: Scrutiny) -> bool {
        self.entry.is_intact(scrutiny)
    }

    /// The compiler's warnings.
    pub fn log(&self) -> &str {
        &self.entry.manifest.log
    }

    /// Programs with equal digests have the same sources, toolchain, commands and factors.
    pub fn digest(&self) -> &str {
        &self.digest
    }
}

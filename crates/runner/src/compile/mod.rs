//! From source files to a program, in the sandbox, at most once for the same input.

mod cache;
mod job;
mod jvm;
mod program;
mod recent;
mod sources;
mod speedup;

use std::path::Path;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox::{Command, Limits};

use crate::language::template::Values;
use crate::language::{LanguageDefinition, Toolchain};
use crate::{Slot, SlotError};
pub(crate) use cache::Cache;
use job::Job;
pub use program::Program;
pub(crate) use recent::Recent;
pub(crate) use sources::checked as checked_names;
pub(crate) use speedup::Preparations;

/// As a [`Build`]'s language: a program that brings its own `build` and `run` scripts, or is a
/// script or a binary already.
pub const SCRIPTS: &str = "scripts";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// A relative path.
    pub name: String,
    pub content: Vec<u8>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            content: content.into(),
        }
    }

    pub(crate) fn extension(&self) -> &str {
        Path::new(&self.name)
            .extension()
            .and_then(|it| it.to_str())
            .unwrap_or_default()
    }

    fn stem(&self) -> &str {
        Path::new(&self.name)
            .file_stem()
            .and_then(|it| it.to_str())
            .unwrap_or_default()
    }
}

/// What to compile. Files with the language's extensions are compiled together; the others lie
/// beside them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Build {
    pub language: String,
    pub files: Vec<SourceFile>,
    /// The main file or class, where there is a choice.
    pub entry: Option<String>,
    /// More arguments for the compiler.
    pub arguments: Vec<String>,
    pub limits: CompileLimits,
}

impl Build {
    pub fn new(language: impl Into<String>, files: Vec<SourceFile>) -> Self {
        Self {
            language: language.into(),
            files,
            entry: None,
            arguments: Vec::new(),
            limits: CompileLimits::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CompileLimits {
    pub cpu: Duration,
    pub memory: ByteSize,
    /// The size of the compiled program.
    pub program: ByteSize,
}

impl Default for CompileLimits {
    fn default() -> Self {
        Self {
            cpu: Duration::from_secs(30),
            memory: ByteSize::gib(2),
            program: ByteSize::mib(64),
        }
    }
}

impl CompileLimits {
    /// For checkers, validators and generators.
    pub fn jury() -> Self {
        Self {
            cpu: Duration::from_secs(120),
            memory: ByteSize::gib(4),
            program: ByteSize::mib(256),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Compiled {
    Program(Program),
    /// The sources are at fault. The log is at most 64 KiB and a line.
    Rejected {
        log: String,
    },
}

pub(crate) fn compile(slot: &Slot, build: &Build) -> Result<Compiled, SlotError> {
    let job = match Job::new(slot, build)? {
        Ok(job) => job,
        Err(log) => return Ok(Compiled::Rejected { log }),
    };
    let (cache, recent, key) = (slot.runner().cache(), slot.runner().recent(), job.key());
    let entry = loop {
        if slot.canceller().is_cancelled() {
            return Err(SlotError::Cancelled);
        }
        if let Some(entry) = recent
            .get(&key)
            .or_else(|| Some(recent.add(&key, cache.get(&key)?)))
        {
            break entry;
        }
        let Some(_claim) = cache.try_claim(&key)? else {
            std::thread::sleep(Duration::from_millis(10));
            continue;
        };
        // Another slot may have finished between the look and the claim.
        match cache
            .get(&key)
            .map_or_else(|| job.compile(&key), |entry| Ok(Ok(entry)))?
        {
            Ok(entry) => break recent.add(&key, entry),
            Err(log) => return Ok(Compiled::Rejected { log }),
        }
    };
    let language = &job.language;
    let behaviour = (
        &job.toolchain.run,
        language.time_factor,
        language.memory_factor,
        language.runtime_memory_mib,
    );
    Ok(Compiled::Program(Program {
        digest: blake3::hash(format!("{key} {behaviour:?}").as_bytes()).to_string(),
        entry,
        language: job.language,
        toolchain: job.toolchain,
    }))
}

/// The build of a language's sample, which adds two numbers.
pub(crate) fn sample(language: &LanguageDefinition) -> Build {
    let file = SourceFile::new(
        format!("sum.{}", language.extensions[0]),
        language.sample.as_str(),
    );
    Build::new(&language.id, vec![file])
}

pub(crate) fn warm_up(slot: &Slot, id: &str) -> Result<(), SlotError> {
    let build = sample(slot.runner().known_language(id)?.definition());
    if let Ok(job) = Job::new(slot, &build)? {
        speedup::shortcut(&job)?;
    }
    Ok(())
}

/// Compiles without looking in the cache, and gives the log if that fails.
pub(crate) fn try_compiler(slot: &Slot, build: &Build) -> Result<Result<(), String>, SlotError> {
    match Job::new(slot, build)? {
        Ok(job) => Ok(job.run_compiler()?.map(drop)),
        Err(log) => Ok(Err(log)),
    }
}

/// A command in a language's surroundings.
fn command(
    words: &[String],
    limits: Limits,
    language: &LanguageDefinition,
    toolchain: &Toolchain,
    values: &Values,
) -> Command {
    let mut command = Command::new(words.first().map_or("", String::as_str), limits);
    command.args(words.iter().skip(1));
    toolchain.view.apply(&mut command);
    for (name, value) in &language.environment {
        command.env(name, values.fill(value));
    }
    command
}

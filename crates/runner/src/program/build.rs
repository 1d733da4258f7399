//! What a compiler is asked to build, and under which limits.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::languages::LanguageDefinition;
use podium_problem_core::{Commands, Problem, SCRIPTS_LANGUAGE};

use crate::language::SourceFile;

/// The language of a [`Build`] that brings its own `build` and `run` scripts, or is already a
/// script or a binary.
pub const SCRIPTS: &str = SCRIPTS_LANGUAGE;

/// What to compile. Files with the language's extensions are compiled together. The other files are
/// placed beside them.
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

    /// The build of a language's sample, which adds two numbers.
    pub(crate) fn sample(language: &LanguageDefinition) -> Self {
        let file = SourceFile::new(
            format!("sum.{}", language.extensions[0]),
            language.sample.as_str(),
        );
        Self::new(&language.id, vec![file])
    }
}

/// Like a [`Build`], but its files are named by their blobs and have not been read.
#[derive(Debug, PartialEq)]
pub(crate) struct StoredBuild {
    pub source: podium_problem_core::Program,
    /// In place of the language's own commands.
    pub commands: Option<Commands>,
    pub limits: CompileLimits,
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
            cpu: Duration::from_secs(60),
            memory: ByteSize::gib(4),
            program: ByteSize::mib(64),
        }
    }
}

impl CompileLimits {
    /// For a submission. A table with initial values is stored in the program's file, so the file
    /// may be larger by the most memory that any test allows.
    pub(crate) fn submission(problem: &Problem) -> Self {
        let of_tests = problem.tests.iter().flat_map(|test| &test.limits);
        let overrides = of_tests.chain(&problem.limits.overrides);
        let memory = overrides
            .filter_map(|limit| limit.memory)
            .fold(problem.limits.memory, ByteSize::max);
        let usual = Self::default();
        Self {
            cpu: problem.limits.compile_time.unwrap_or(usual.cpu),
            memory: problem.limits.compile_memory.unwrap_or(usual.memory),
            program: ByteSize(usual.program.0.saturating_add(memory.0)),
        }
    }

    /// For checkers, validators and generators.
    pub fn jury() -> Self {
        Self {
            cpu: Duration::from_secs(120),
            memory: ByteSize::gib(4),
            program: ByteSize::mib(256),
        }
    }
}

//! From stored sources to programs. Every test asks again, so the last ones are remembered.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use podium_problem_core::{BlobStore, Commands, NamedFile};
use podium_sandbox::PROGRAM_FOLDER;

use super::work::{Halt, Work, misuse};
use crate::{
    Build, CompileLimits, Compiled, Language, Program, Runner, SCRIPTS, Slot, SlotError, SourceFile,
};

const REMEMBERED: usize = 32;

/// The programs last used. Finding one here reads and hashes no source.
#[derive(Debug, Default)]
pub(crate) struct Programs(Mutex<VecDeque<(Recipe, Program)>>);

#[derive(Debug, PartialEq)]
struct Recipe {
    source: podium_problem_core::Program,
    commands: Option<Commands>,
    limits: CompileLimits,
}

/// Compiles one of the jury's programs, in the language that its files suggest if it names none.
pub fn compile_program(
    slot: &Slot,
    blobs: &BlobStore,
    program: &podium_problem_core::Program,
) -> Result<Compiled, SlotError> {
    let recipe = Recipe {
        source: program.clone(),
        commands: None,
        limits: CompileLimits::jury(),
    };
    compile(slot, blobs, recipe)
}

impl Work<'_> {
    /// With the problem's extras for its language.
    pub(super) fn compile_submission(&self) -> Result<Compiled, SlotError> {
        let mut recipe = Recipe {
            source: podium_problem_core::Program {
                language: Some(self.job.language.clone()),
                files: self.job.files.clone(),
                entry: self.job.entry.clone(),
                compiler_arguments: Vec::new(),
            },
            commands: None,
            limits: CompileLimits::default(),
        };
        recipe.limits.cpu = self
            .problem
            .limits
            .compile_time
            .unwrap_or(recipe.limits.cpu);
        if let Some(extras) = self.problem.prepare.extras_for(&self.job.language) {
            let source = &mut recipe.source;
            if let ([only], Some(name)) = (&mut source.files[..], &extras.rename_to) {
                only.name.clone_from(name);
            }
            (source.files).retain(|file| extras.files.iter().all(|extra| extra.name != file.name));
            source.files.extend_from_slice(&extras.files);
            source.entry = extras.entry.clone().or(source.entry.take());
            source
                .compiler_arguments
                .clone_from(&extras.compiler_arguments);
            recipe.commands.clone_from(&extras.commands);
        }
        compile(self.slot, self.blobs, recipe)
    }

    /// The submission, which has compiled before, here or on another machine.
    pub(super) fn submission(&self) -> Result<Program, SlotError> {
        match self.compile_submission()? {
            Compiled::Program(program) => Ok(program),
            Compiled::Rejected { log } => Err(misuse(format!(
                "the submission compiled before, but not this time: {log}"
            ))),
        }
    }

    pub(super) fn jury_program(
        &self,
        role: &str,
        program: &podium_problem_core::Program,
    ) -> Result<Program, Halt> {
        match compile_program(self.slot, self.blobs, program)? {
            Compiled::Program(program) => Ok(program),
            Compiled::Rejected { log } => {
                Err(Halt::Jury(format!("The {role} does not compile.\n{log}")))
            }
        }
    }
}

fn compile(slot: &Slot, blobs: &BlobStore, recipe: Recipe) -> Result<Compiled, SlotError> {
    let programs = slot.runner().programs();
    if let Some(program) = programs.get(&recipe) {
        return Ok(Compiled::Program(program));
    }
    let mut build = Build::new(SCRIPTS, sources(blobs, &recipe.source.files)?);
    build.limits = recipe.limits;
    build
        .arguments
        .clone_from(&recipe.source.compiler_arguments);
    if let Some(commands) = &recipe.commands {
        let compile = commands.compile.as_deref().unwrap_or_default();
        for (name, folder, line) in [
            ("build", "$PWD", compile),
            ("run", PROGRAM_FOLDER, &commands.run),
        ] {
            build.files.retain(|file| file.name != name);
            let script = format!("#!/bin/sh\nexport PROGRAM=\"{folder}\"\n{line}\n");
            build.files.push(SourceFile::new(name, script));
        }
    } else {
        build.entry.clone_from(&recipe.source.entry);
        let is_script = |file: &SourceFile| matches!(&*file.name, "build" | "run");
        if let Some(language) = &recipe.source.language {
            build.language.clone_from(language);
        } else if !build.files.iter().any(is_script)
            && let Some(language) = language_of(slot.runner(), &build.files)
        {
            language.id().clone_into(&mut build.language);
        }
    }
    let compiled = slot.compile(&build)?;
    if let Compiled::Program(program) = &compiled {
        programs.add(recipe, program.clone());
    }
    Ok(compiled)
}

pub(super) fn sources(
    blobs: &BlobStore,
    files: &[NamedFile],
) -> Result<Vec<SourceFile>, SlotError> {
    let read = |file: &NamedFile| Ok(SourceFile::new(&file.name, blobs.read(file.blob)?));
    files.iter().map(read).collect()
}

/// By extension alone: the text of a language that Podium lacks can look like one that it has.
pub(super) fn language_of<'a>(runner: &'a Runner, files: &[SourceFile]) -> Option<&'a Language> {
    runner.guess_language(files).filter(|language| {
        let mut extensions = files
            .iter()
            .filter_map(|file| Path::new(&file.name).extension());
        extensions.any(|extension| {
            language
                .extensions()
                .iter()
                .any(|own| extension.eq_ignore_ascii_case(own))
        })
    })
}

impl Programs {
    fn get(&self, recipe: &Recipe) -> Option<Program> {
        let mut entries = self.entries();
        let index = entries.iter().position(|(known, _)| known == recipe)?;
        let entry = entries
            .remove(index)
            .filter(|(_, program)| program.is_in_place())?;
        let program = entry.1.clone();
        entries.push_front(entry);
        Some(program)
    }

    fn add(&self, recipe: Recipe, program: Program) {
        let mut entries = self.entries();
        entries.push_front((recipe, program));
        entries.truncate(REMEMBERED);
    }

    fn entries(&self) -> MutexGuard<'_, VecDeque<(Recipe, Program)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

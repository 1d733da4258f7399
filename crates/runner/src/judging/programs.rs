//! Compiles the submission and the jury's programs from their stored sources.

use std::path::Path;
use std::sync::Arc;

use podium_problem_core::{BlobStore, Extras, NamedFile, Program, Scrutiny};
use podium_sandbox::PROGRAM_FOLDER;

use super::context::StepContext;
use super::error::{StepError, internal_error};
use super::layout::Layout;
use crate::program::StoredBuild;
use crate::{
    Build, CompileLimits, Compiled, CompiledProgram, Language, Runner, SCRIPTS, Slot, SlotError,
    SourceFile,
};

/// Compiles one of the jury's programs. If the program names no language, its files' extensions
/// decide.
pub fn compile_program(
    slot: &Slot,
    blobs: &BlobStore,
    program: &Program,
) -> Result<Compiled, SlotError> {
    match compile(slot, blobs, jury_build(program))? {
        Compiled::Program(cached) if !cached.is_intact(Scrutiny::Routine) => {
            compile(slot, blobs, jury_build(program))
        }
        compiled => Ok(compiled),
    }
}

fn jury_build(program: &Program) -> StoredBuild {
    StoredBuild {
        source: program.clone(),
        commands: None,
        limits: CompileLimits::jury(),
    }
}

impl StepContext<'_> {
    /// Compiles the submission with the problem's extras for its language.
    pub(super) fn compile_submission(&self) -> Result<Compiled, SlotError> {
        let layout = self.layout()?;
        if let Some(source) = self.source_behind_driver(&layout)? {
            let (own, entry) = (layout.own.clone(), Some(source));
            if let rejected @ Compiled::Rejected { .. } =
                self.compile_layout(Layout { own, entry })?
            {
                return Ok(rejected);
            }
        }
        self.compile_layout(layout)
    }

    /// An interpreter checks the syntax of the entry point alone. Where that is the problem's
    /// driver, this is the team's one source, which needs a check of its own.
    fn source_behind_driver(&self, layout: &Layout) -> Result<Option<String>, SlotError> {
        let language = self.slot.runner().known_language(&self.request.language)?;
        let extras = self.problem.prepare.extras_for(&self.request.language);
        let has_driver = extras.is_some_and(|extras| {
            let mut added = extras.files.iter().map(|file| Some(&file.name));
            extras.commands.is_none() && added.any(|name| name == layout.entry.as_ref())
        });
        let is_needed = has_driver && language.definition().keep == "*";
        // The source may be there under several names.
        let is_lone = |first: &&NamedFile| layout.own.iter().all(|it| it.blob == first.blob);
        let source = layout.own.first().filter(|_| is_needed).filter(is_lone);
        Ok(source.map(|file| file.name.clone()))
    }

    /// The submission's files under the names that they are compiled and run with.
    pub(super) fn layout(&self) -> Result<Layout, SlotError> {
        let (request, none) = (self.request, Extras::default());
        let language = self.slot.runner().known_language(&request.language)?;
        let extras = self.problem.prepare.extras_for(&request.language);
        Layout::new(
            self.blobs,
            language.definition(),
            extras.unwrap_or(&none),
            request.sources(),
            request.entry.clone(),
        )
    }

    fn compile_layout(&self, layout: Layout) -> Result<Compiled, SlotError> {
        let mut stored = StoredBuild {
            source: Program {
                language: Some(self.request.language.clone()),
                files: layout.own,
                entry: layout.entry,
                compiler_arguments: Vec::new(),
            },
            commands: None,
            limits: CompileLimits::submission(self.problem),
        };
        if let Some(extras) = self.problem.prepare.extras_for(&self.request.language) {
            let source = &mut stored.source;
            source.files.extend_from_slice(&extras.files);
            source
                .compiler_arguments
                .clone_from(&extras.compiler_arguments);
            stored.commands.clone_from(&extras.commands);
        }
        self.compile(stored)
    }

    fn compile(&self, stored: StoredBuild) -> Result<Compiled, SlotError> {
        let compiled = compile(self.slot, self.blobs, stored)?;
        let mut used = self.programs.lock();
        if let Compiled::Program(program) = &compiled
            && !used.iter().any(|it| Arc::ptr_eq(&it.entry, &program.entry))
        {
            used.push(program.clone());
        }
        Ok(compiled)
    }

    /// The compiled submission. Its first step has already compiled it, here or on another machine.
    pub(super) fn submission(&self, layout: Layout) -> Result<CompiledProgram, SlotError> {
        match self.compile_layout(layout)? {
            Compiled::Program(program) => Ok(CompiledProgram {
                heap_cut: self.heap_cut,
                ..program
            }),
            Compiled::Rejected { log } => Err(internal_error(format!(
                "the submission compiled before, but not this time: {log}"
            ))),
        }
    }

    pub(super) fn jury_program(
        &self,
        role: &str,
        program: &Program,
    ) -> Result<CompiledProgram, StepError> {
        match self.compile(jury_build(program))? {
            Compiled::Program(program) => Ok(program),
            Compiled::Rejected { log } => Err(StepError::Jury(format!(
                "The {role} does not compile.\n{log}"
            ))),
        }
    }
}

/// The program may be a cached one that has been damaged since its last check.
fn compile(slot: &Slot, blobs: &BlobStore, stored: StoredBuild) -> Result<Compiled, SlotError> {
    let programs = &slot.runner().caches().programs;
    if let Some(program) = programs.get(&stored, |it| !it.entry.is_spoiled()) {
        return Ok(Compiled::Program(program));
    }
    let mut build = Build::new(SCRIPTS, sources(blobs, &stored.source.files)?);
    build.limits = stored.limits;
    build
        .arguments
        .clone_from(&stored.source.compiler_arguments);
    if let Some(commands) = &stored.commands {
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
        build.entry.clone_from(&stored.source.entry);
        let is_script = |file: &SourceFile| matches!(&*file.name, "build" | "run");
        if let Some(language) = &stored.source.language {
            build.language.clone_from(language);
        } else if !build.files.iter().any(is_script)
            && let Some(language) = language_of(slot.runner(), &build.files)
        {
            language.id().clone_into(&mut build.language);
        }
    }
    let compiled = slot.compile(&build)?;
    if let Compiled::Program(program) = &compiled {
        programs.add(stored, program.clone());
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

/// Guesses by extension alone: the text of a language that Podium lacks can match another
/// language's signature.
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

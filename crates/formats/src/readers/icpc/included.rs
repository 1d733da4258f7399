//! The files under `include/`, which are added to every submission in a language.

use std::collections::BTreeSet;

use podium_problem_core::languages::{self, Dependencies, Platform};
use podium_problem_core::{ANY_LANGUAGE, Extras, NamedFile, Problem};

use super::IcpcReader;
use super::metadata::language_id;
use crate::error::ReadError;
use crate::package::{file_name_of, split_extension};
use crate::source_files::{is_header, language_of};

/// A program has at most 240 files, and the submission needs some of those.
const MAX_FILES: usize = 200;

impl IcpcReader<'_> {
    pub(super) fn read_included_files(&self, problem: &mut Problem) -> Result<(), ReadError> {
        for folder in self.list("include").iter().filter(|entry| entry.is_dir) {
            let language = match &*folder.name {
                "default" => ANY_LANGUAGE,
                code => language_id(code),
            };
            // The folder `cppgmp` counts for C++ only where there is no folder `cpp`.
            if language != folder.name && problem.prepare.extras.contains_key(language) {
                continue;
            }
            let files = self.included_files(&folder.path)?;
            let extras = Extras {
                entry: entry_point(&files, language),
                run_files: files.clone(),
                files,
                ..Extras::default()
            };
            problem.prepare.extras.insert(language.to_owned(), extras);
        }
        Ok(())
    }

    /// Sources are converted to Linux's line ends. Data files keep their bytes.
    fn included_files(&self, folder: &str) -> Result<Vec<NamedFile>, ReadError> {
        let mut files = self.loader.raw_files(folder)?;
        if files.len() > MAX_FILES {
            let fault = format!("it holds more than {MAX_FILES} files; join or remove some");
            return Err(ReadError::invalid(folder, fault));
        }
        for file in &mut files {
            if language_of(&file.name).is_some() || is_header(&file.name) {
                file.blob = self.loader.data(&format!("{folder}/{}", file.name))?;
            }
        }
        self.with_constants(files)
    }

    /// The format does not say what a driver calls the submission's module. The runner finds that
    /// in the driver's imports, unless it is also a standard module's name, such as `queue`. So
    /// where the jury's solutions all have one name that the driver uses, every submission gets it.
    pub(super) fn name_submissions(&self, problem: &mut Problem) -> Result<(), ReadError> {
        for (language, extras) in &mut problem.prepare.extras {
            let imports = languages::by_id(language).and_then(|it| it.dependencies);
            let driver = extras
                .files
                .iter()
                .find(|it| Some(&it.name) == extras.entry.as_ref());
            let Some(driver) = driver.filter(|_| imports == Some(Dependencies::Imports)) else {
                continue;
            };
            let accepted = problem.solutions.iter().filter(|it| it.label == "accepted");
            let names = accepted.filter_map(|solution| match &solution.program.files[..] {
                [only] if language_of(&only.name) == Some(language) => Some(&only.name),
                _ => None,
            });
            let names = BTreeSet::from_iter(names);
            let Some(name) = names.first().filter(|_| names.len() == 1) else {
                continue;
            };
            let source = self.loader.blobs.read(driver.blob)?;
            if crate::loader::imported_modules(&source).any(|it| it == split_extension(name).0) {
                extras.rename_to = Some((*name).clone());
            }
        }
        Ok(())
    }
}

/// Only an included source that is called `main` or `__main__` is a driver.
fn entry_point(files: &[NamedFile], language: &str) -> Option<String> {
    let stem = |file: &NamedFile| split_extension(file_name_of(&file.name)).0.to_owned();
    let starts_from_class =
        languages::by_id(language).is_some_and(|it| it.platform != Platform::Native);
    let sources = files.iter().filter(|file| {
        language_of(&file.name) == Some(language) && (starts_from_class || !file.name.contains('/'))
    });
    let named = |name: &str| {
        sources
            .clone()
            .find(|it| stem(it).eq_ignore_ascii_case(name))
    };
    let driver = named("__main__").or_else(|| named("main"))?;
    Some(match language {
        // The format states this default entry point for Kotlin.
        "kotlin" => "MainKt".to_owned(),
        _ if starts_from_class => stem(driver),
        _ => driver.name.clone(),
    })
}

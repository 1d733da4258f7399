//! What CMS adds when it compiles and runs a submission: macros, graders and their headers.

use podium_problem_core::{Extras, NamedFile, Problem, Program};

use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{DirEntry, split_extension};
use crate::source_files::{built_in_languages, is_header, language_of, uses_includes};

/// By language, the compiler's argument that defines `EVAL`.
const EVAL_MACROS: [(&str, &str); 3] = [("c", "-DEVAL"), ("cpp", "-DEVAL"), ("pascal", "-dEVAL")];
const JAVA_PROPERTY: &str = "-Deval=true";
/// The languages in which a source finds another by its name, and nothing else compiles that file.
const HAVE_MODULES: [&str; 4] = ["java", "pascal", "python3", "rust"];

/// Lets a submission tell that it is being judged, as it can in CMS.
pub(super) fn define_eval(problem: &mut Problem) {
    let extras = &mut problem.prepare.extras;
    for (language, argument) in EVAL_MACROS {
        let own = extras.entry(language.to_owned()).or_default();
        own.compiler_arguments.push(argument.to_owned());
    }
    let java = extras.entry("java".to_owned()).or_default();
    java.runtime_options.push(JAVA_PROPERTY.to_owned());
}

/// A checker or a manager as `cmsMake` compiles it.
pub(super) fn with_eval(mut program: Program) -> Program {
    let mut macros = EVAL_MACROS.into_iter();
    let own = macros.find(|(language, _)| program.language.as_deref() == Some(language));
    program
        .compiler_arguments
        .extend(own.map(|(_, argument)| argument.to_owned()));
    program
}

/// The folder in which a task keeps its graders, which here are CMS's source files that are compiled
/// with each submission.
pub(super) struct GraderFolder<'a> {
    pub path: &'a str,
    /// The stems that a grader may have. An earlier one wins.
    pub stems: &'a [&'a str],
    /// Whether its other sources are the jury's solutions, and not the graders' libraries.
    pub has_solutions: bool,
}

impl GraderFolder<'_> {
    /// Adds the graders, and allows only their languages. A submission's file is renamed after
    /// `task`. Returns whether there is a grader.
    pub fn add_graders(
        &self,
        loader: &PackageLoader<'_>,
        task: &str,
        problem: &mut Problem,
    ) -> Result<bool, ReadError> {
        let files = loader.package.list(self.path);
        for language in built_in_languages() {
            let named = |stem: &&str| {
                files.iter().find(|file| {
                    language_of(&file.name) == Some(language)
                        && split_extension(&file.name).0 == *stem
                })
            };
            let Some(grader) = self.stems.iter().find_map(named) else {
                continue;
            };
            let rename_to = format!("{task}.{}", split_extension(&grader.name).1);
            let mut sources = self.libraries(loader, language, &rename_to)?;
            let own = match uses_includes(language) && !self.has_solutions {
                true => loader.program(&grader.path, &[])?.files,
                false => vec![loader.source(&grader.path)?],
            };
            for file in own {
                match sources.iter_mut().find(|it| it.name == file.name) {
                    Some(library) => *library = file,
                    None => sources.push(file),
                }
            }
            let extras = Extras {
                files: sources,
                entry: Some(grader.name.clone()),
                rename_to: Some(rename_to),
                ..Extras::default()
            };
            problem.prepare.extras.insert(language.to_owned(), extras);
            problem.prepare.languages.push(language.to_owned());
        }
        Ok(!problem.prepare.languages.is_empty())
    }

    /// For a task without graders: lets submissions use the folder's headers and Pascal units.
    pub fn add_headers(
        &self,
        loader: &PackageLoader<'_>,
        problem: &mut Problem,
    ) -> Result<(), ReadError> {
        for language in built_in_languages() {
            for file in loader.package.list(self.path) {
                if is_header_for(language, &file) {
                    let extras = problem.prepare.extras.entry(language.to_owned());
                    extras.or_default().files.push(loader.source(&file.path)?);
                }
            }
        }
        Ok(())
    }

    /// The files that a grader or a submission in `language` may use. None may take the place of
    /// the submission, which is called `submission`.
    fn libraries(
        &self,
        loader: &PackageLoader<'_>,
        language: &str,
        submission: &str,
    ) -> Result<Vec<NamedFile>, ReadError> {
        let is_module = |file: &DirEntry| {
            let stem = split_extension(&file.name).0;
            !self.has_solutions
                && HAVE_MODULES.contains(&language)
                && language_of(&file.name) == Some(language)
                && !["grader", "stub", "manager"].contains(&stem)
        };
        let files = loader.package.list(self.path).into_iter();
        files
            .filter(|it| it.name != submission && (is_header_for(language, it) || is_module(it)))
            .map(|file| loader.source(&file.path))
            .collect()
    }
}

fn is_header_for(language: &str, file: &DirEntry) -> bool {
    match language {
        "pascal" => file.name.ends_with("lib.pas"),
        _ => uses_includes(language) && is_header(&file.name) && file.name != "testlib.h",
    }
}

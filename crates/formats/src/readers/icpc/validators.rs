//! The programs that take part in judging.

use podium_problem_core::{Checker, Convention, Interactor, Program, Protocol, RunMode};

use super::data::DataFolder;
use super::{IcpcReader, METADATA};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::package::folder_of;
use crate::source_files::{is_header, language_of, uses_includes};

const VALIDATOR_FOLDER: &str = "output_validator";
const VALIDATORS_FOLDER: &str = "output_validators";

impl IcpcReader<'_> {
    pub(super) fn read_validators(&self, draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let paths = if self.package.is_dir(VALIDATOR_FOLDER) {
            vec![VALIDATOR_FOLDER.to_owned()]
        } else {
            self.programs_in(VALIDATORS_FOLDER)
        };
        if !self.problem_type.has_validator {
            if !paths.is_empty() {
                draft.warnings.push(format!(
                    "The package has an output validator, but {METADATA} does not say validation: custom, so outputs are compared with the answers."
                ));
            }
            return Ok(());
        }
        let programs = paths.iter().map(|path| self.jury_program(path));
        let mut programs = programs.collect::<Result<Vec<_>, _>>()?;
        let must_score = self.problem_type.validator_must_score;
        match (programs.len(), self.problem_type.is_interactive) {
            (0, _) => {
                let fault = format!(
                    "it asks for a custom output validator, and the package has none; add it in {VALIDATORS_FOLDER}/ or {VALIDATOR_FOLDER}/"
                );
                return Err(ReadError::invalid(METADATA, fault));
            }
            (1, true) => {
                let interactor = Interactor::new(programs.remove(0), Protocol::Icpc);
                draft.problem.run.mode = RunMode::Interactive(Interactor {
                    must_score,
                    ..interactor
                });
            }
            (_, true) => {
                return Err(ReadError::invalid(
                    VALIDATORS_FOLDER,
                    "an interactive problem has one validator; remove the others",
                ));
            }
            (_, false) => {
                let convention = if must_score {
                    Convention::IcpcScored
                } else {
                    Convention::Icpc
                };
                let checkers = programs
                    .into_iter()
                    .map(|program| Checker::new(program, convention));
                draft.problem.evaluate.checkers = checkers.collect();
            }
        }
        Ok(())
    }

    /// A static validator gives points or a verdict inside a group, which the model's source check
    /// cannot do.
    pub(super) fn refuse_static_validation(data: &DataFolder) -> Result<(), ReadError> {
        if data.has_any_key(&["static_validation_score"]) {
            return Err(ReadError::Unsupported(
                "static validation (static_validation_score)".to_owned(),
            ));
        }
        Ok(())
    }

    /// The one program in `folder`, which the setting `wanted_by` asks for.
    pub(super) fn only_program(&self, folder: &str, wanted_by: &str) -> Result<Program, ReadError> {
        match &self.programs_in(folder)[..] {
            [path] => self.jury_program(path),
            _ => Err(ReadError::invalid(
                folder,
                format!("{wanted_by} needs one program here; add it, or remove the others"),
            )),
        }
    }

    /// The folders, sources and scripts in `folder`, without notes and headers.
    fn programs_in(&self, folder: &str) -> Vec<String> {
        let entries = self.list(folder).into_iter();
        let programs = entries
            .filter(|it| it.is_dir || language_of(&it.name).is_some() || it.name.ends_with(".sh"));
        programs.map(|entry| entry.path).collect()
    }

    fn jury_program(&self, path: &str) -> Result<Program, ReadError> {
        if let [only] = &self.list(path)[..]
            && only.is_dir
        {
            return self.jury_program(&only.path);
        }
        let mut files = self.sources(path)?;
        if self.package.is_file(path) && language_of(path).is_some_and(uses_includes) {
            // A program that is a single file also gets the headers beside it.
            let beside = self.list(folder_of(path)).into_iter();
            for header in beside.filter(|entry| is_header(&entry.name)) {
                files.extend(self.sources(&header.path)?);
            }
        }
        let has_scripts = files
            .iter()
            .any(|file| matches!(&*file.name, "build" | "run"));
        let mut program = Program::new(files);
        if !has_scripts {
            program.language = self.unsupported_language(&program)?;
        }
        self.loader.require_compilable(path, program)
    }
}

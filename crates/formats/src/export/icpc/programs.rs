//! The validators, the legacy grader and the files that are compiled with submissions.

use podium_problem_core::{
    ANY_LANGUAGE, Convention, NamedFile, Problem, Program, Protocol, RunMode, languages,
};
use serde_json::{Value, json};

use super::IcpcWriter;
use crate::export::ExportError;
use crate::export::layout::portable_name;
use crate::source_files::{language_of, uses_includes};

/// problemtools takes each entry of `output_validator` for a program.
const FOLDER: &str = "output_validator/validator";
/// Calls a checker or an interactor of another convention, and answers as the format asks.
const ADAPTER: &str = include_str!("text/adapter.py");
const INPUT_VALIDATOR: &str = include_str!("text/any_input.py");

pub(super) enum Validator {
    Default,
    /// A program that speaks the format's own convention.
    Own {
        arguments: Vec<String>,
    },
    Adapted,
}

/// The format's code for a language.
pub(super) fn language_code(id: &str) -> &str {
    let base = languages::by_id(id).and_then(|it| it.variant_of.as_deref());
    base.unwrap_or(id)
}

pub(super) fn is_written_as_interactive(problem: &Problem) -> bool {
    matches!(&problem.run.mode, RunMode::Interactive(it) if matches!(it.protocol, Protocol::Icpc | Protocol::Testlib))
}

/// Whether a language's grader depends on names that the format does not give to submissions.
pub(super) fn has_unusable_grader(problem: &Problem, language: &str) -> bool {
    let is_main = |entry: &String| entry.to_lowercase().starts_with("main");
    let extras = problem.prepare.extras_for(language);
    !uses_includes(language)
        && extras.is_some_and(|it| it.rename_to.is_some() || !it.entry.iter().all(is_main))
}

impl IcpcWriter<'_> {
    pub(super) fn add_files(&mut self, folder: &str, files: &[NamedFile]) {
        for file in files {
            self.add_blob(&format!("{folder}/{}", file.name), file.blob);
        }
    }

    pub(super) fn add_validator(&mut self) -> Result<Validator, ExportError> {
        let problem = self.problem;
        self.add_text("input_validators/any_input.py", INPUT_VALIDATOR);
        if let Some(grader) = &problem.grader {
            self.add_files("graders/grader", &grader.files);
        }
        let checkers = &problem.evaluate.checkers;
        if checkers.len() > 1 {
            self.gap("The format has one checker, so other systems will run only the first.");
        }
        let mut parts = Vec::new();
        if let RunMode::Interactive(interactor) = &problem.run.mode {
            match interactor.protocol {
                Protocol::Icpc => {
                    return Ok(self.add_own(&interactor.program, &interactor.arguments));
                }
                Protocol::Testlib => {
                    parts.push((
                        "interactor",
                        &interactor.program,
                        Convention::Testlib,
                        &interactor.arguments,
                    ));
                }
                _ => {
                    self.gap("The format has no place for its interactor's protocol, so other systems cannot judge it.");
                    return Ok(Validator::Default);
                }
            }
        }
        if let Some(checker) = checkers.first() {
            if parts.is_empty()
                && matches!(
                    checker.convention,
                    Convention::Icpc | Convention::IcpcScored
                )
            {
                return Ok(self.add_own(&checker.program, &checker.arguments));
            }
            parts.push((
                "checker",
                &checker.program,
                checker.convention,
                &checker.arguments,
            ));
        }
        let (mut build, mut settings) = (
            "#!/bin/sh\nset -e\ncd \"$(dirname \"$0\")\"\n".to_owned(),
            json!({}),
        );
        for (role, program, convention, arguments) in &parts {
            let is_known = !matches!(
                convention,
                Convention::Icpc
                    | Convention::IcpcScored
                    | Convention::TiojJson
                    | Convention::Lemon
            );
            let Some((compile, command)) = commands(role, program).filter(|_| is_known) else {
                self.gap(format!("Its {role} cannot be adapted to the format, so other systems will judge differently."));
                return Ok(Validator::Default);
            };
            build += &compile;
            settings[*role] =
                json!({"command": command, "convention": convention, "arguments": arguments});
        }
        if parts.is_empty() {
            return Ok(Validator::Default);
        }
        for (role, program, ..) in parts {
            self.add_files(&format!("{FOLDER}/{role}"), &program.files);
        }
        self.add_text(&format!("{FOLDER}/build"), build);
        self.add_text(&format!("{FOLDER}/run"), ADAPTER);
        self.add_text(
            &format!("{FOLDER}/adapter.json"),
            serde_json::to_string_pretty(&settings)? + "\n",
        );
        Ok(Validator::Adapted)
    }

    fn add_own(&mut self, program: &Program, arguments: &[String]) -> Validator {
        self.add_files(FOLDER, &program.files);
        let arguments = arguments.to_vec();
        Validator::Own { arguments }
    }

    pub(super) fn add_included_files(&mut self) {
        // A libinteractive problem's glue is of no use without its interactor.
        let all = self
            .problem
            .prepare
            .extras
            .iter()
            .filter(|_| !self.problem.is_libinteractive());
        for (language, extras) in Vec::from_iter(all) {
            let code = if language == ANY_LANGUAGE {
                "default"
            } else {
                language_code(language)
            };
            let only_run = extras
                .run_files
                .iter()
                .filter(|it| !extras.files.contains(it));
            let files = Vec::from_iter(extras.files.iter().chain(only_run).cloned());
            if code == language || !self.problem.prepare.extras.contains_key(code) {
                self.add_files(&format!("include/{code}"), &files);
            }
            if has_unusable_grader(self.problem, language) {
                self.gap(format!(
                    "The format cannot start a {language} submission from this grader."
                ));
            }
            // Few solutions look at the macro that CMS defines.
            let mut flags = extras
                .compiler_arguments
                .iter()
                .chain(&extras.runtime_options);
            let has_flags = flags.any(|it| !it.to_uppercase().contains("EVAL"));
            if has_flags || extras.commands.is_some() || !extras.run_arguments.is_empty() {
                self.gap("The format has no place for a problem's own compiler flags or commands.");
            }
        }
    }
}

/// The line of the build script, and the command that runs the program from the validator's folder.
/// `None` for a language that an adapter cannot count on finding.
fn commands(role: &str, program: &Program) -> Option<(String, Value)> {
    let sources = program
        .files
        .iter()
        .filter(|it| language_of(&it.name).is_some());
    let path = |name: &str| {
        format!(
            "{role}/{}",
            Vec::from_iter(name.split('/').map(portable_name)).join("/")
        )
    };
    let paths = Vec::from_iter(sources.map(|it| path(&it.name)));
    let language = program
        .language
        .as_deref()
        .or_else(|| language_of(paths.first()?))?;
    let quoted = program
        .compiler_arguments
        .iter()
        .map(|it| format!(" '{}'", it.replace('\'', r"'\''")));
    let rest = format!(
        "-O2 -I{role} -o {role}/program {}{}",
        paths.join(" "),
        String::from_iter(quoted)
    );
    let built = json!([format!("./{role}/program")]);
    Some(match language_code(language) {
        "c" => (format!("gcc -std=gnu17 {rest} -lm\n"), built),
        "cpp" => (format!("g++ -std=gnu++20 {rest}\n"), built),
        "python3" => {
            let main = program
                .entry
                .as_deref()
                .map(path)
                .or(paths.first().cloned())?;
            (String::new(), json!(["python3", format!("./{main}")]))
        }
        _ => return None,
    })
}

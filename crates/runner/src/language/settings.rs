//! An organizer's changes to the built-in languages, and the checks on those changes.

use std::collections::{BTreeMap, BTreeSet};

use podium_problem_core::SCRIPTS_LANGUAGE;
use podium_problem_core::languages::{self, LanguageDefinition};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::template;

const MAX_ADDITIONS: usize = 64;
const MAX_DEFINITION_BYTES: usize = 32 * 1024;

/// An organizer's changes to the built-in languages.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LanguageSettings {
    /// By language id.
    pub overrides: BTreeMap<String, LanguageOverride>,
    pub additions: Vec<LanguageDefinition>,
}

/// Changes to one language. A field without a value keeps the language's own value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LanguageOverride {
    pub name: Option<String>,
    pub compile: Option<String>,
    pub run: Option<String>,
    pub version: Option<String>,
    pub time_factor: Option<f64>,
    pub memory_factor: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("language \"{id}\": {fault}")]
pub struct InvalidLanguage {
    pub id: String,
    pub fault: String,
}

impl LanguageSettings {
    pub fn validate(&self) -> Result<(), InvalidLanguage> {
        self.definitions().map(drop)
    }

    /// Every language, with these settings applied.
    pub fn definitions(&self) -> Result<Vec<LanguageDefinition>, InvalidLanguage> {
        let invalid = |id: &str, fault: String| InvalidLanguage {
            id: id.chars().take(64).collect(),
            fault,
        };
        if let Some(extra) = self.additions.get(MAX_ADDITIONS) {
            return Err(invalid(
                &extra.id,
                format!("at most {MAX_ADDITIONS} languages can be added"),
            ));
        }
        let mut all = languages::built_in().to_vec();
        all.retain(|own| !self.additions.iter().any(|added| replaces(added, own)));
        all.extend(self.additions.iter().cloned());
        for (id, changes) in &self.overrides {
            let definition = all.iter_mut().find(|it| it.id == *id);
            changes.apply(
                definition
                    .ok_or_else(|| invalid(id, "there is no such language to change".into()))?,
            );
        }
        let mut ids = BTreeSet::from([SCRIPTS_LANGUAGE]);
        for definition in &all {
            if !ids.insert(&definition.id) {
                return Err(invalid(
                    &definition.id,
                    "this id is taken; choose another".into(),
                ));
            }
            check(definition).map_err(|fault| invalid(&definition.id, fault))?;
        }
        // Only added patterns are compiled here, to keep the start fast. A test checks the built-in
        // patterns.
        for added in &self.additions {
            for pattern in added.patterns() {
                regex::bytes::Regex::new(pattern)
                    .map_err(|error| invalid(&added.id, error.to_string()))?;
            }
        }
        Ok(all)
    }
}

impl LanguageOverride {
    fn apply(&self, definition: &mut LanguageDefinition) {
        let tool = |command: &str| command.split_whitespace().next().map(str::to_owned);
        // A version command that named the old compiler would describe the wrong one.
        if let Some(new) = self.compile.as_deref().and_then(tool)
            && let Some(old) = tool(&definition.compile)
        {
            definition.version = definition.version.replacen(&old, &new, 1);
        }
        for (field, change) in [
            (&mut definition.name, &self.name),
            (&mut definition.compile, &self.compile),
            (&mut definition.run, &self.run),
            (&mut definition.version, &self.version),
        ] {
            if let Some(text) = change {
                field.clone_from(text);
            }
        }
        definition.time_factor = self.time_factor.unwrap_or(definition.time_factor);
        definition.memory_factor = self.memory_factor.unwrap_or(definition.memory_factor);
    }
}

fn replaces(added: &LanguageDefinition, own: &LanguageDefinition) -> bool {
    let shares_extension = added
        .extensions
        .iter()
        .any(|it| own.extensions.contains(it));
    own.is_replaceable && (added.id == own.id || (shares_extension && own.variant_of.is_none()))
}

/// The error says what to correct in the definition.
fn check(language: &LanguageDefinition) -> Result<(), String> {
    let is_word = |text: &str| {
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-+".contains(&byte);
        (1..=32).contains(&text.len()) && text.bytes().all(is_allowed)
    };
    let is_factor = |factor: f64| (0.1..=100.0).contains(&factor);
    let json = serde_json::to_string(language).unwrap_or_default();
    let rules = [
        (
            json.len() <= MAX_DEFINITION_BYTES,
            "its definition must be under 32 KiB",
        ),
        (
            !json.contains("\\u0000"),
            "its definition must not hold a NUL character",
        ),
        (
            is_word(&language.id),
            "an id is 1 to 32 letters, digits, _, - or +",
        ),
        (
            (1..=64).contains(&language.name.trim().chars().count()),
            "give it a name of at most 64 characters",
        ),
        (
            !language.extensions.is_empty() && language.extensions.iter().all(|it| is_word(it)),
            "list its file extensions, without the dot",
        ),
        (
            !language.run.trim().is_empty(),
            "give the command that runs a program",
        ),
        (
            is_factor(language.time_factor),
            "the time factor must be from 0.1 to 100",
        ),
        (
            is_factor(language.memory_factor),
            "the memory factor must be from 0.1 to 100",
        ),
        (
            language.compile.trim().is_empty()
                || ["{files}", "{entry}"]
                    .iter()
                    .any(|it| language.compile.contains(it)),
            "the compile command must name its sources, as {files} or {entry}",
        ),
        (
            language.run.contains("{folder}"),
            "the run command must name the program, which is in {folder}",
        ),
        (
            language.shows.iter().all(|path| path.starts_with('/')),
            "each path to show must start with /",
        ),
        (
            !language.lone_file_name.contains('/')
                && !language
                    .dialects
                    .iter()
                    .any(|it| it.lone_file_name.contains('/')),
            "the lone file's name must not hold a /",
        ),
        (
            !language.out_of_memory.iter().any(String::is_empty)
                && !language
                    .memory_errors
                    .iter()
                    .any(|it| it.pattern.is_empty()),
            "an out-of-memory message must not be empty",
        ),
    ];
    if let Some((_, fault)) = rules.iter().find(|(holds, _)| !holds) {
        return Err((*fault).to_owned());
    }
    for (what, command) in [
        ("compile", &language.compile),
        ("run", &language.run),
        ("version", &language.version),
    ] {
        template::check(command).map_err(|fault| format!("the {what} command {fault}"))?;
    }
    Ok(())
}

//! A language as data, and the organizer's changes to it.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::template;
use crate::SCRIPTS;

const MOST_ADDITIONS: usize = 64;
const LONGEST_DEFINITION: usize = 32 * 1024;

/// How to compile and run one language. `docs/languages.md` describes each field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LanguageDefinition {
    pub id: String,
    pub name: String,
    /// Without the dot. The first is the usual one.
    pub extensions: Vec<String>,
    /// Empty for a language with nothing to compile or check.
    pub compile: String,
    pub run: String,
    /// A command that prints the toolchain's version.
    pub version: String,
    pub time_factor: f64,
    pub memory_factor: f64,
    /// What a managed runtime may use for itself, beyond the problem's limit.
    pub runtime_memory_mib: u32,
    pub environment: BTreeMap<String, String>,
    /// What a program says on standard error when it runs out of memory.
    pub out_of_memory: Vec<String>,
    /// Which files make up the compiled program: a name, or `*` and an ending. Empty means
    /// `program` if the run command names it, and otherwise all.
    pub keep: String,
    /// More files and folders that the toolchain needs. A name may end in `*`.
    pub shows: Vec<String>,
    pub platform: Platform,
    /// Whether the compiler refuses text that is not UTF-8, so that it must be converted.
    pub utf8_sources: bool,
    /// What to call the file of a one-file submission, where its own name could get in the way.
    pub lone_file_name: String,
    /// A regular expression that finds the main file among several.
    pub entry_pattern: String,
    /// A regular expression that recognizes the language's text.
    pub signature: String,
    pub speedups: Vec<Speedup>,
    /// For the doctor: a program that prints the sum of the two numbers on a line.
    pub sample: String,
    pub install_hint: String,
}

impl Default for LanguageDefinition {
    fn default() -> Self {
        Self {
            id: String::new(),
            name: String::new(),
            extensions: Vec::new(),
            compile: String::new(),
            run: String::new(),
            version: String::new(),
            time_factor: 1.0,
            memory_factor: 1.0,
            runtime_memory_mib: 0,
            environment: BTreeMap::new(),
            out_of_memory: Vec::new(),
            keep: String::new(),
            shows: Vec::new(),
            platform: Platform::Native,
            utf8_sources: false,
            lone_file_name: String::new(),
            entry_pattern: String::new(),
            signature: String::new(),
            speedups: Vec::new(),
            sample: String::new(),
            install_hint: String::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = LanguagePlatform)]
pub enum Platform {
    /// The entry is a file.
    Native,
    /// The entry is the class that has a `main` method.
    Jvm,
    /// As `Jvm`, and each file is named after its public class.
    Java,
}

/// A way to compile faster, with the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = LanguageSpeedup)]
pub enum Speedup {
    PrecompiledHeader,
    FastLinker,
    ClassArchive,
    GoCache,
}

/// An organizer's changes to the built-in languages.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LanguageSettings {
    /// By language id.
    pub overrides: BTreeMap<String, LanguageOverride>,
    pub additions: Vec<LanguageDefinition>,
}

/// What is absent stays as it is built in.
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
        if let Some(extra) = self.additions.get(MOST_ADDITIONS) {
            return Err(invalid(
                &extra.id,
                format!("at most {MOST_ADDITIONS} languages can be added"),
            ));
        }
        let mut all = built_in();
        all.extend(self.additions.iter().cloned());
        for (id, changes) in &self.overrides {
            let definition = all.iter_mut().find(|it| it.id == *id);
            changes.apply(
                definition
                    .ok_or_else(|| invalid(id, "there is no such language to change".into()))?,
            );
        }
        let mut ids = BTreeSet::from([SCRIPTS]);
        for definition in &all {
            if !ids.insert(&definition.id) {
                return Err(invalid(
                    &definition.id,
                    "this id is taken; choose another".into(),
                ));
            }
            definition
                .check()
                .map_err(|fault| invalid(&definition.id, fault))?;
        }
        // Compiling the built-in patterns would slow every start; a test checks them.
        for added in &self.additions {
            for pattern in [&added.signature, &added.entry_pattern] {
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

impl LanguageDefinition {
    pub(crate) fn scale_time(&self, limit: Duration) -> Duration {
        Duration::try_from_secs_f64(limit.as_secs_f64() * self.time_factor).unwrap_or(Duration::MAX)
    }

    fn check(&self) -> Result<(), String> {
        let is_word = |text: &str| {
            let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-+".contains(&byte);
            (1..=32).contains(&text.len()) && text.bytes().all(is_allowed)
        };
        let is_factor = |factor: f64| (0.1..=100.0).contains(&factor);
        let json = serde_json::to_string(self).unwrap_or_default();
        let rules = [
            (
                json.len() <= LONGEST_DEFINITION,
                "its definition must be under 32 KiB",
            ),
            (
                !json.contains("\\u0000"),
                "its definition must not hold a NUL character",
            ),
            (
                is_word(&self.id),
                "an id is 1 to 32 letters, digits, _, - or +",
            ),
            (
                (1..=64).contains(&self.name.trim().chars().count()),
                "give it a name of at most 64 characters",
            ),
            (
                !self.extensions.is_empty() && self.extensions.iter().all(|it| is_word(it)),
                "list its file extensions, without the dot",
            ),
            (
                !self.run.trim().is_empty(),
                "give the command that runs a program",
            ),
            (
                is_factor(self.time_factor),
                "the time factor must be from 0.1 to 100",
            ),
            (
                is_factor(self.memory_factor),
                "the memory factor must be from 0.1 to 100",
            ),
            (
                self.compile.trim().is_empty()
                    || ["{files}", "{entry}"]
                        .iter()
                        .any(|it| self.compile.contains(it)),
                "the compile command must name its sources, as {files} or {entry}",
            ),
            (
                self.run.contains("{folder}"),
                "the run command must name the program, which is in {folder}",
            ),
            (
                self.shows.iter().all(|path| path.starts_with('/')),
                "each path to show must start with /",
            ),
            (
                !self.lone_file_name.contains('/'),
                "the lone file's name must not hold a /",
            ),
            (
                !self.out_of_memory.iter().any(String::is_empty),
                "an out-of-memory message must not be empty",
            ),
        ];
        if let Some((_, fault)) = rules.iter().find(|(holds, _)| !holds) {
            return Err((*fault).to_owned());
        }
        for (what, command) in [
            ("compile", &self.compile),
            ("run", &self.run),
            ("version", &self.version),
        ] {
            template::check(command).map_err(|fault| format!("the {what} command {fault}"))?;
        }
        Ok(())
    }

    /// Whether a file that is there after compiling is part of the program.
    pub(crate) fn keeps(&self, name: &str) -> bool {
        match self.keep.strip_prefix('*') {
            Some(ending) => name.ends_with(ending),
            None => self.required_file().is_none_or(|required| name == required),
        }
    }

    /// The one file that compiling must leave, for a language that has such a file.
    pub(crate) fn required_file(&self) -> Option<&str> {
        match self.keep.as_str() {
            "" => self
                .run
                .split_whitespace()
                .any(|it| it == "{folder}/program")
                .then_some("program"),
            name => Some(name).filter(|name| !name.starts_with('*')),
        }
    }
}

fn built_in() -> Vec<LanguageDefinition> {
    #[derive(Deserialize)]
    struct Table {
        language: Vec<LanguageDefinition>,
    }
    macro_rules! samples {
        ($($extension:literal)*) => { [$(($extension, include_str!(concat!("samples/sum.", $extension)))),*] };
    }
    let samples = BTreeMap::from(samples!("c" "cpp" "java" "py" "rs" "js" "kt" "go" "pas"));
    let mut table: Table =
        toml::from_str(include_str!("languages.toml")).expect("the built-in languages are valid");
    for language in &mut table.language {
        language.sample = samples[language.extensions[0].as_str()].to_owned();
    }
    table.language
}

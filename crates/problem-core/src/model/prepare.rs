//! What happens to a submission before its first test: allowed languages, checks and added files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{NamedFile, Program};
use crate::languages;

/// The key of the extras for languages that have none of their own.
pub const ANY_LANGUAGE: &str = "*";

/// What happens to a submission before its first test.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = PrepareStage)]
pub struct Prepare {
    /// The ids of the allowed languages. Empty allows all.
    pub languages: Vec<String>,
    /// A program that may reject a submission's source with a message.
    pub source_check: Option<Program>,
    /// By language id, or under [`ANY_LANGUAGE`].
    pub extras: BTreeMap<String, Extras>,
}

/// What the problem adds to a submission in one language.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = LanguageExtras)]
pub struct Extras {
    /// Compiled with the submission, and replacing its files of the same name.
    pub files: Vec<NamedFile>,
    pub compiler_arguments: Vec<String>,
    /// The entry point (main file or class), when it is one of `files`.
    pub entry: Option<String>,
    /// The name that a submission of one file is given.
    pub rename_to: Option<String>,
    /// Placed in the working folder of each run.
    pub run_files: Vec<NamedFile>,
    pub run_arguments: Vec<String>,
    /// For the interpreter or virtual machine, where `run_arguments` are for the program.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub runtime_options: Vec<String>,
    /// Replaces the language's own commands.
    pub commands: Option<Commands>,
}

/// Command lines for `sh`. Both can name the folder of the sources as `$PROGRAM`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = LanguageCommands)]
pub struct Commands {
    pub compile: Option<String>,
    pub run: String,
}

impl Prepare {
    pub fn extras_for(&self, language: &str) -> Option<&Extras> {
        let mut keys = languages::ids_in_problems(language).chain([ANY_LANGUAGE]);
        keys.find_map(|key| self.extras.get(key))
    }
}

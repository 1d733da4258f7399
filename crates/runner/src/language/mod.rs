//! Languages: their definitions, and the toolchains found for them on this machine.

mod digest;
mod guess;
mod locate;
mod settings;
mod source_file;
pub(crate) mod template;
mod toolchain;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use podium_problem_core::languages::LanguageDefinition;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::cache::CompileCache;
pub(crate) use guess::guess;
pub(crate) use locate::Tool;
pub use settings::{InvalidLanguage, LanguageOverride, LanguageSettings};
pub use source_file::SourceFile;
pub(crate) use toolchain::{HostAccess, Toolchain};

/// A language that Podium knows, whether or not this machine has it.
///
/// The toolchain is searched for when it is first needed. The first search on a machine also runs
/// the toolchain, to get its version.
#[derive(Debug)]
pub struct Language {
    definition: Arc<LanguageDefinition>,
    toolchain: OnceLock<Result<Arc<Toolchain>, String>>,
    digest: OnceLock<String>,
    cache: Arc<CompileCache>,
}

/// What contestants and organizers are told about a language.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct LanguageInfo {
    pub id: String,
    pub name: String,
    pub extensions: Vec<String>,
    pub installed: bool,
    /// Empty unless the language is installed.
    pub version: String,
    /// The command as it is run, with its placeholders not yet filled. It can be edited and saved
    /// as an override.
    pub compile_command: String,
    pub run_command: String,
    pub time_factor: f64,
    pub memory_factor: f64,
    pub install_hint: String,
}

impl Language {
    pub(crate) fn new(definition: LanguageDefinition, cache: Arc<CompileCache>) -> Self {
        Self {
            definition: Arc::new(definition),
            toolchain: OnceLock::new(),
            digest: OnceLock::new(),
            cache,
        }
    }

    pub fn id(&self) -> &str {
        &self.definition.id
    }

    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// Without the dot. The first extension is the usual one.
    pub fn extensions(&self) -> &[String] {
        &self.definition.extensions
    }

    pub(crate) fn scale_time(&self, limit: Duration) -> Duration {
        self.definition.scale_time(limit)
    }

    pub fn time_factor(&self) -> f64 {
        self.definition.time_factor
    }

    pub fn memory_factor(&self) -> f64 {
        self.definition.memory_factor
    }

    pub fn is_installed(&self) -> bool {
        self.toolchain().is_ok()
    }

    /// Empty unless the language is installed.
    pub fn version(&self) -> &str {
        self.toolchain()
            .as_ref()
            .map_or("", |toolchain| &toolchain.version)
    }

    /// Changes with the commands, the factors or the toolchain.
    pub fn digest(&self) -> &str {
        self.digest
            .get_or_init(|| digest::of(&self.definition, self.toolchain()))
    }

    pub fn info(&self) -> LanguageInfo {
        let definition = &self.definition;
        let toolchain = self.toolchain().as_ref().ok();
        // Of a choice such as `pypy3|python3`, only the tool in use is shown.
        let show = |command: &str, resolved: Option<&Vec<String>>| {
            let (tool, rest) = command.split_once(' ').unwrap_or((command, ""));
            match resolved
                .and_then(|words| words.first())
                .filter(|_| tool.contains('|'))
            {
                Some(path) => format!("{} {rest}", shlex::try_quote(path).unwrap_or_default()),
                None => command.to_owned(),
            }
        };
        LanguageInfo {
            id: definition.id.clone(),
            name: definition.name.clone(),
            extensions: definition.extensions.clone(),
            installed: toolchain.is_some(),
            version: self.version().to_owned(),
            compile_command: show(&definition.compile, toolchain.map(|it| &it.compile)),
            run_command: show(&definition.run, toolchain.map(|it| &it.run)),
            time_factor: definition.time_factor,
            memory_factor: definition.memory_factor,
            install_hint: definition.install_hint.clone(),
        }
    }

    /// The language's row, with the organizer's overrides applied.
    pub fn definition(&self) -> &Arc<LanguageDefinition> {
        &self.definition
    }

    pub(crate) fn has_been_searched_for(&self) -> bool {
        self.toolchain.get().is_some()
    }

    /// The error says what is missing.
    pub(crate) fn toolchain(&self) -> &Result<Arc<Toolchain>, String> {
        self.toolchain
            .get_or_init(|| Toolchain::find(&self.definition, &self.cache).map(Arc::new))
    }

    pub(crate) fn remedy(&self) -> String {
        match self.definition.install_hint.as_str() {
            "" => "Install it, or correct its commands, and start Podium again.".to_owned(),
            hint => format!("Install it ({hint}), and start Podium again."),
        }
    }
}

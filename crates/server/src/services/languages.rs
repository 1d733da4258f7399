//! Which languages teams may use, given the compilers on all machines.

use std::collections::BTreeMap;
use std::sync::Arc;

use podium_contest::{Code, ContestSettings, Refusal, State};
use podium_grader_core::Grader;
use podium_link::Link;
use podium_runner::{LanguageDefinition, LanguageInfo, Runner, SourceFile};
use serde::Serialize;
use utoipa::ToSchema;

use crate::maintenance::Health;

#[derive(Serialize, ToSchema)]
pub struct LanguageView {
    /// Teams may use the language, unless a contest or a problem says otherwise.
    is_offered: bool,
    /// A regular expression that sources in this language are likely to match.
    signature: String,
    /// Other languages' sources can match `signature` too, so try this language last.
    loose_signature: bool,
    /// The name of the editor's syntax mode. Empty means plain text.
    highlighting: String,
    /// The id of the language of which this is another implementation, as CPython is of Python.
    variant_of: Option<String>,
    #[serde(flatten)]
    info: LanguageInfo,
}

#[derive(Clone)]
pub struct Languages {
    pub grader: Grader,
    pub link: Link,
    pub health: Health,
}

/// What the Contest API needs to know of languages.
pub trait LanguageTable: Send + Sync {
    fn offered(&self) -> Vec<String>;
    fn definition(&self, id: &str) -> Option<Arc<LanguageDefinition>>;
}

impl LanguageTable for Languages {
    fn offered(&self) -> Vec<String> {
        Self::offered(self)
    }

    fn definition(&self, id: &str) -> Option<Arc<LanguageDefinition>> {
        Self::definition(self, id)
    }
}

/// For an export, which offers a language whether or not this machine has it.
impl LanguageTable for Runner {
    fn offered(&self) -> Vec<String> {
        self.languages()
            .iter()
            .map(|it| it.id().to_owned())
            .collect()
    }

    fn definition(&self, id: &str) -> Option<Arc<LanguageDefinition>> {
        Some(self.language(id)?.definition().clone())
    }
}

impl Languages {
    /// The ids of the languages in which teams may submit, before a contest's own restrictions.
    /// While no machine can report its compilers, every language is offered and submissions wait.
    pub fn offered(&self) -> Vec<String> {
        let (runner, installed) = (self.grader.runner(), self.versions());
        let offers_all = installed.is_empty() || self.health.lacks_isolation();
        let known = runner.languages().iter().map(|it| it.id().to_owned());
        known
            .filter(|id| offers_all || installed.contains_key(id))
            .collect()
    }

    /// The version of each language that some machine has. A runner that is away still counts, so
    /// that a team keeps its time of arrival.
    fn versions(&self) -> BTreeMap<String, String> {
        let mut versions = match self.link.is_enabled() {
            true => self.grader.languages_of_runners(),
            false => BTreeMap::new(),
        };
        versions.extend(self.grader.languages());
        versions
    }

    /// A language's definition, with the organizer's overrides applied.
    pub fn definition(&self, id: &str) -> Option<Arc<LanguageDefinition>> {
        LanguageTable::definition(&self.grader.runner(), id)
    }

    /// The given language, or else a guess from the files. A language that is not offered is
    /// refused. Where the contest takes only a variant of the guessed language, that is the guess.
    pub fn choose(
        &self,
        given: Option<String>,
        files: &[SourceFile],
        contest: &ContestSettings,
    ) -> Result<String, Refusal> {
        let refusal = |message: String| Refusal::new(Code::LanguageNotAllowed, message);
        let (runner, offered) = (self.grader.runner(), self.offered());
        let guessed = || {
            let guess = runner.guess_language(files)?.id();
            let variants = runner
                .languages()
                .iter()
                .filter(|it| it.definition().variant_of.as_deref() == Some(guess));
            let mut ids = std::iter::once(guess).chain(variants.map(|it| it.id()));
            let taken = ids.find(|id| contest.allows(id) && offered.iter().any(|it| it == id));
            Some(taken.unwrap_or(guess).to_owned())
        };
        let language = given.or_else(guessed).ok_or_else(|| {
            refusal("The language cannot be told from the file. Choose one.".into())
        })?;
        if !offered.contains(&language) {
            return Err(refusal(format!(
                "The language \"{language:.64}\" is not offered. Use one of: {}.",
                offered.join(", ")
            )));
        }
        Ok(language)
    }

    /// Judges get every language. Other callers get only the offered languages.
    pub fn list(&self, is_judge: bool) -> Result<Vec<LanguageView>, Refusal> {
        let (runner, versions) = (self.grader.runner(), self.versions());
        let offered = self.offered();
        let definitions = self.grader.settings().languages.definitions();
        let views = definitions
            .map_err(Refusal::internal)?
            .into_iter()
            .filter_map(|definition| {
                let mut info = runner.language(&definition.id)?.info();
                if !info.installed {
                    info.version = versions.get(&info.id).cloned().unwrap_or_default();
                }
                Some(LanguageView {
                    is_offered: offered.contains(&info.id),
                    signature: definition.signature,
                    loose_signature: definition.loose_signature,
                    highlighting: definition.highlighting,
                    variant_of: definition.variant_of,
                    info,
                })
            });
        Ok(views.filter(|it| it.is_offered || is_judge).collect())
    }

    /// Fills the compile caches of the languages that some contest allows.
    pub fn warm_up(&self, state: &State) {
        let is_allowed = |id: &String| state.contests.values().any(|it| it.settings.allows(id));
        let languages = self.grader.languages().into_keys().filter(is_allowed);
        self.grader.runner().warm_up(languages.collect());
    }
}

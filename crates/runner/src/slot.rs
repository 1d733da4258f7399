//! A runner, which is shared, and its slots, each of which judges one thing at a time.

use std::io;
use std::path::Path;
use std::sync::Arc;

use directories::BaseDirs;
use podium_sandbox::{Canceller, Command, Core, Measuring, Report, Running, Sandbox};

use crate::compile::{self, Build, Cache, Compiled, Preparations, Recent, SourceFile};
use crate::judging::Programs;
use crate::language::{self, InvalidLanguage, Language, LanguageSettings};

const MOST_RUNS: u32 = 3;

/// The host could not compile or run something. A program that fails is never this.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SlotError {
    #[error("the work was cancelled")]
    Cancelled,
    #[error(transparent)]
    Sandbox(podium_sandbox::Error),
    #[error(transparent)]
    InvalidLanguage(#[from] InvalidLanguage),
    #[error("there is no language \"{id}\"; use one of {known}")]
    UnknownLanguage { id: String, known: String },
    #[error("{name} cannot be used on this machine: {reason}. {remedy}")]
    MissingLanguage {
        name: String,
        reason: String,
        remedy: String,
    },
    #[error("could not {doing}: {cause}")]
    Io { doing: String, cause: io::Error },
}

impl SlotError {
    /// `doing` completes "could not ...".
    pub fn io(doing: impl Into<String>, cause: io::Error) -> Self {
        Self::Io {
            doing: doing.into(),
            cause,
        }
    }
}

impl From<podium_sandbox::Error> for SlotError {
    fn from(error: podium_sandbox::Error) -> Self {
        match error {
            podium_sandbox::Error::Cancelled => Self::Cancelled,
            podium_sandbox::Error::Write { path, cause } => {
                Self::io(format!("write {}", path.display()), cause)
            }
            other => Self::Sandbox(other),
        }
    }
}

/// What all slots share: the languages and the compile cache. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Runner(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    languages: Vec<Language>,
    cache: Arc<Cache>,
    preparations: Preparations,
    recent: Recent,
    programs: Programs,
}

impl Runner {
    /// A runner whose cache is under the user's cache folder.
    pub fn new(settings: &LanguageSettings) -> Result<Self, SlotError> {
        let folders = BaseDirs::new().ok_or_else(|| {
            SlotError::io(
                "find a cache folder",
                io::Error::other("set HOME or XDG_CACHE_HOME"),
            )
        })?;
        Self::with_cache(settings, &folders.cache_dir().join("podium/compiled"))
    }

    pub fn with_cache(settings: &LanguageSettings, folder: &Path) -> Result<Self, SlotError> {
        let definitions = settings.definitions()?;
        let cache = Arc::new(Cache::open(folder)?);
        let languages = definitions
            .into_iter()
            .map(|it| Language::new(it, Arc::clone(&cache)));
        Ok(Self(Arc::new(Shared {
            languages: languages.collect(),
            cache,
            preparations: Preparations::default(),
            recent: Recent::default(),
            programs: Programs::default(),
        })))
    }

    /// A slot, pinned to a core if one is free. Its helper starts on first use.
    pub fn slot(&self) -> Slot {
        self.slot_on(Core::claim())
    }

    /// By default, [`default_slot_count`] of them. Those beyond the free cores are not pinned.
    pub fn slots(&self, count: Option<usize>) -> Vec<Slot> {
        (0..count.unwrap_or_else(default_slot_count))
            .map(|_| self.slot())
            .collect()
    }

    /// Every language, installed or not. The first call looks for all their toolchains, which
    /// takes a few seconds the first time on a machine.
    pub fn languages(&self) -> &[Language] {
        std::thread::scope(|scope| {
            for language in self.0.languages.iter().filter(|it| !it.has_been_sought()) {
                scope.spawn(|| language.is_installed());
            }
        });
        &self.0.languages
    }

    pub fn language(&self, id: &str) -> Option<&Language> {
        self.0.languages.iter().find(|language| language.id() == id)
    }

    /// By the files' extensions, or else by their text. The language may not be installed.
    pub fn guess_language(&self, files: &[SourceFile]) -> Option<&Language> {
        language::guess(&self.0.languages, files)
    }

    /// Starts building the precompiled headers and the like for these languages, on a thread of
    /// its own. Without this, the first compile to need one builds it.
    pub fn warm_up(&self, language_ids: Vec<String>) {
        let slot = self.slot_on(None);
        std::thread::spawn(move || {
            for id in language_ids {
                if let Err(error) = compile::warm_up(&slot, &id) {
                    tracing::debug!(%error, id, "could not warm up a language");
                }
            }
        });
    }

    pub fn known_language(&self, id: &str) -> Result<&Language, SlotError> {
        self.language(id).ok_or_else(|| SlotError::UnknownLanguage {
            id: id.to_owned(),
            known: self
                .0
                .languages
                .iter()
                .map(Language::id)
                .collect::<Vec<_>>()
                .join(", "),
        })
    }

    pub(crate) fn cache(&self) -> &Cache {
        &self.0.cache
    }

    pub(crate) fn preparations(&self) -> &Preparations {
        &self.0.preparations
    }

    pub(crate) fn recent(&self) -> &Recent {
        &self.0.recent
    }

    pub(crate) fn programs(&self) -> &Programs {
        &self.0.programs
    }

    fn slot_on(&self, core: Option<Core>) -> Slot {
        Slot {
            runner: self.clone(),
            sandbox: core.map_or_else(Sandbox::new, Sandbox::pinned),
        }
    }
}

/// One for each physical core of the fastest kind, less one on four cores or more.
pub fn default_slot_count() -> usize {
    podium_sandbox::judging_cores().len().max(1)
}

/// A place to compile and run programs, with a warm sandbox of its own.
pub struct Slot {
    runner: Runner,
    sandbox: Sandbox,
}

impl Slot {
    pub fn runner(&self) -> &Runner {
        &self.runner
    }

    pub fn run(&self, command: Command) -> Result<Report, SlotError> {
        Ok(self.sandbox.run(command)?)
    }

    /// Any number of programs can run at once, each with its own limits and isolation.
    pub fn spawn(&self, command: Command) -> Result<Running, SlotError> {
        Ok(self.sandbox.spawn(command)?)
    }

    /// Compiles, unless the same sources have been compiled the same way before.
    pub fn compile(&self, build: &Build) -> Result<Compiled, SlotError> {
        compile::compile(self, build)
    }

    pub fn canceller(&self) -> Canceller {
        self.sandbox.canceller()
    }

    pub fn measuring(&self) -> Result<Measuring, SlotError> {
        Ok(self.sandbox.measuring()?)
    }
}

/// Whether to run a program again, and keep that result instead: it was just over its time limit,
/// was starved of CPU, or spanned a suspend.
pub fn should_rerun(report: &Report, runs_so_far: u32) -> bool {
    runs_so_far < MOST_RUNS && report.is_doubtful()
}

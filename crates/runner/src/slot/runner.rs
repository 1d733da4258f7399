//! What the slots of one process share: the languages and the caches.

use std::io;
use std::path::Path;
use std::sync::Arc;

use directories::BaseDirs;
use podium_sandbox::Core;

use super::idle::IdleTime;
use super::{Slot, SlotError, default_slot_count};
use crate::cache::CompileCache;
use crate::language::{self, Language, LanguageSettings, SourceFile};
use crate::program::Caches;

/// What all slots share: the languages and the compile cache. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Runner(Arc<RunnerState>);

#[derive(Debug)]
struct RunnerState {
    languages: Vec<Language>,
    caches: Caches,
    idle_time: IdleTime,
}

impl Runner {
    /// A `Runner` whose cache is under the user's cache folder.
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
        let cache = Arc::new(CompileCache::open(folder)?);
        let languages = definitions
            .into_iter()
            .map(|it| Language::new(it, Arc::clone(&cache)));
        Ok(Self(Arc::new(RunnerState {
            languages: languages.collect(),
            caches: Caches::new(cache),
            idle_time: IdleTime::default(),
        })))
    }

    /// A slot, pinned to a core if a core is free. The sandbox's helper process starts on first
    /// use.
    pub fn slot(&self) -> Slot {
        Slot::new(self, Core::claim())
    }

    /// `count` slots, or by default [`default_slot_count`]. Slots beyond the free cores are not
    /// pinned.
    pub fn slots(&self, count: Option<usize>) -> Vec<Slot> {
        (0..count.unwrap_or_else(default_slot_count))
            .map(|_| self.slot())
            .collect()
    }

    /// Every language, installed or not. The first call looks for all their toolchains, which
    /// takes a few seconds the first time on a machine.
    pub fn languages(&self) -> &[Language] {
        std::thread::scope(|scope| {
            for language in self
                .0
                .languages
                .iter()
                .filter(|it| !it.has_been_searched_for())
            {
                scope.spawn(|| language.is_installed());
            }
        });
        &self.0.languages
    }

    pub fn language(&self, id: &str) -> Option<&Language> {
        self.0.languages.iter().find(|language| language.id() == id)
    }

    /// Guesses from the files' extensions, or else from their text. The language may not be
    /// installed.
    pub fn guess_language(&self, files: &[SourceFile]) -> Option<&Language> {
        language::guess(&self.0.languages, files)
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

    pub(crate) fn caches(&self) -> &Caches {
        &self.0.caches
    }

    pub(crate) fn idle_time(&self) -> &IdleTime {
        &self.0.idle_time
    }
}

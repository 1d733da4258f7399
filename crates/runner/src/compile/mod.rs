//! Compiles source files in the sandbox, at most once for the same input.

mod compilation;
mod jvm;
mod log;
mod sources;
mod speedup;

use std::sync::Arc;
use std::time::Duration;

use podium_problem_core::Scrutiny;

use crate::cache::CacheEntry;
use crate::program::{Build, Compiled, CompiledProgram};
use crate::slot::{Runner, Slot, SlotError};
use compilation::{Compilation, OrRejected};
pub(crate) use jvm::main_class_in;
pub(crate) use sources::{MAIN_STEMS, MAX_FILES, checked_names, dialect_of, main_file};

impl Slot {
    /// Compiles, unless the same sources have been compiled the same way before.
    pub fn compile(&self, build: &Build) -> Result<Compiled, SlotError> {
        let compilation = match Compilation::new(self, build)? {
            Ok(compilation) => compilation,
            Err(log) => return Ok(Compiled::Rejected { log }),
        };
        let key = compilation.key();
        let entry = match find_or_compile(&compilation, &key)? {
            Ok(entry) => entry,
            Err(log) => return Ok(Compiled::Rejected { log }),
        };
        let language = &compilation.language;
        let behaviour = (
            &compilation.toolchain.run,
            language.time_factor,
            language.memory_factor,
            language.runtime_memory_mib,
        );
        Ok(Compiled::Program(CompiledProgram {
            digest: blake3::hash(format!("{key} {behaviour:?}").as_bytes()).to_string(),
            entry,
            language: compilation.language,
            toolchain: compilation.toolchain,
            heap_cut: 0.0,
        }))
    }
}

impl Runner {
    /// Starts preparing the speedups of these languages, such as a precompiled header, on a
    /// separate thread. Otherwise the first compile that needs a speedup prepares it.
    ///
    /// From then on, idle time goes to precompiling the headers that sources have asked for.
    pub fn warm_up(&self, language_ids: Vec<String>) {
        let slot = Slot::new(self, None);
        std::thread::spawn(move || {
            for id in language_ids {
                if let Err(error) = warm_up(&slot, &id) {
                    tracing::debug!(%error, id, "could not warm up a language");
                }
            }
        });
        self.idle_time().allow();
    }
}

/// Waits while another slot or process holds the lock on `key`.
fn find_or_compile(compilation: &Compilation, key: &str) -> OrRejected<Arc<CacheEntry>> {
    let (caches, key) = (compilation.slot.runner().caches(), key.to_owned());
    let entry = loop {
        if compilation.slot.canceller().is_cancelled() {
            return Err(SlotError::Cancelled);
        }
        let recent = caches.entries.get(&key, |entry| !entry.is_spoiled());
        if let Some(entry) = recent.filter(|entry| entry.is_intact(Scrutiny::Routine)) {
            return Ok(Ok(entry));
        }
        if let Some(entry) = caches.disk.get(&key) {
            break entry;
        }
        let Some(_claim) = caches.disk.try_claim(&key)? else {
            std::thread::sleep(Duration::from_millis(10));
            continue;
        };
        // Another slot may have stored the entry between the lookup and the claim.
        if let Some(entry) = caches.disk.get(&key) {
            break entry;
        }
        match compilation.compile(&key)? {
            Ok(entry) => break entry,
            Err(log) => return Ok(Err(log)),
        }
    };
    let entry = Arc::new(entry);
    caches.entries.add(key, Arc::clone(&entry));
    Ok(Ok(entry))
}

fn warm_up(slot: &Slot, id: &str) -> Result<(), SlotError> {
    let build = Build::sample(slot.runner().known_language(id)?.definition());
    if let Ok(compilation) = Compilation::new(slot, &build)? {
        speedup::faster_command(&compilation)?;
        speedup::prepare_basic_headers(&compilation)?;
    }
    Ok(())
}

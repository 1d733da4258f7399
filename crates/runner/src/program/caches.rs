//! The caches that all the slots of a `Runner` share.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::{CompiledProgram, StoredBuild};
use crate::cache::{CacheEntry, CompileCache, Recent};
use crate::language::Toolchain;

/// By their key in the disk cache. `None` records a failure, so that it is not repeated.
type SpeedupFiles = HashMap<String, Option<Arc<CacheEntry>>>;

#[derive(Debug)]
pub(crate) struct Caches {
    pub disk: Arc<CompileCache>,
    /// Entries of `disk` that need not be opened and hashed again, by key.
    pub entries: Recent<String, Arc<CacheEntry>>,
    /// Every test asks for its programs again. A hit here reads and hashes no source.
    pub programs: Recent<StoredBuild, CompiledProgram>,
    pub speedups: Mutex<SpeedupFiles>,
}

impl Caches {
    pub fn new(disk: Arc<CompileCache>) -> Self {
        Self {
            disk,
            entries: Recent::default(),
            programs: Recent::default(),
            speedups: Mutex::default(),
        }
    }

    /// Part of the key of all that this compiler builds. Empty until the first [`Self::disown`].
    pub fn generation(&self, toolchain: &Toolchain) -> String {
        let note = self.disk.read_note(&generation_key(toolchain));
        note.unwrap_or_default()
    }

    /// Keeps all that this compiler has built so far from being used again.
    pub fn disown(&self, toolchain: &Toolchain, generation: u64) {
        self.disk
            .write_note(&generation_key(toolchain), &generation.to_string());
        self.programs.clear();
    }
}

fn generation_key(toolchain: &Toolchain) -> String {
    format!("generation {} {:?}", toolchain.stamp, toolchain.compile)
}

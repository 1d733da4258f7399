//! The caches that all the slots of a `Runner` share.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use podium_problem_core::languages::Speedup;

use super::{CompiledProgram, StoredBuild};
use crate::cache::{CacheEntry, CompileCache, Recent};

/// By speedup and language id. `None` records a failure, so that it is not repeated.
type SpeedupFiles = HashMap<(Speedup, String), Option<Arc<CacheEntry>>>;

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
}

//! The entry points of submissions whose teams named none. A system that judges the same files
//! needs one as soon as the submission exists, so it comes from the sources and not from judging.

use std::collections::HashMap;

use parking_lot::Mutex;
use podium_contest::Submission;
use podium_problem_core::BlobStore;
use podium_rules::SubmissionId;
use podium_runner::judging::own_entry_point;
use podium_runner::{LanguageDefinition, Platform};

/// Remembers what it has found, since a feed builds every submission at each update.
pub struct EntryPoints {
    blobs: BlobStore,
    found: Mutex<HashMap<SubmissionId, Option<String>>>,
}

impl EntryPoints {
    pub fn new(blobs: &BlobStore) -> Self {
        Self {
            blobs: blobs.clone(),
            found: Mutex::default(),
        }
    }

    /// This function may read the submission's files.
    pub fn of(&self, it: &Submission, language: Option<&LanguageDefinition>) -> Option<String> {
        let Some(language) = language else {
            return it.entry.clone();
        };
        if !language.has_entry_point {
            return None;
        }
        let names_file = |entry: &&str| it.files.iter().any(|file| file.name == *entry);
        let named = it.entry.as_deref();
        // On the JVM an entry point is a class, so a named file is only a hint.
        if named.is_some_and(|it| language.platform == Platform::Native || !names_file(&it)) {
            return it.entry.clone();
        }
        if let Some(found) = self.found.lock().get(&it.id) {
            return found.clone();
        }
        // A file that cannot be read may yet be mended, so that failure is not remembered.
        let found = own_entry_point(&self.blobs, language, &it.named_files(), named).ok()?;
        self.found.lock().insert(it.id.clone(), found.clone());
        found
    }
}

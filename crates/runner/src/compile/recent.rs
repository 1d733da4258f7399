use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use super::cache::Entry;

const CAPACITY: usize = 32;

/// The entries last used by this process, which need not be opened and checked again.
#[derive(Debug, Default)]
pub(crate) struct Recent(Mutex<VecDeque<(String, Arc<Entry>)>>);

impl Recent {
    pub(super) fn get(&self, key: &str) -> Option<Arc<Entry>> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let index = entries.iter().position(|(known, _)| known == key)?;
        let found = entries
            .remove(index)
            .filter(|(_, entry)| entry.is_in_place())?;
        let entry = Arc::clone(&found.1);
        entries.push_front(found);
        Some(entry)
    }

    pub(super) fn add(&self, key: &str, entry: Entry) -> Arc<Entry> {
        let entry = Arc::new(entry);
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.push_front((key.to_owned(), Arc::clone(&entry)));
        entries.truncate(CAPACITY);
        entry
    }
}

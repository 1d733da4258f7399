//! A small list in memory of the values that were used last.

use std::collections::VecDeque;

use parking_lot::Mutex;

const CAPACITY: usize = 32;

/// The most recently used value comes first, and the last is dropped to make room.
#[derive(Debug)]
pub(crate) struct Recent<Key, Value>(Mutex<VecDeque<(Key, Value)>>);

impl<Key, Value> Default for Recent<Key, Value> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: PartialEq, Value: Clone> Recent<Key, Value> {
    /// A value that fails `is_valid` is forgotten.
    pub fn get(&self, key: &Key, is_valid: impl FnOnce(&Value) -> bool) -> Option<Value> {
        let mut pairs = self.0.lock();
        let index = pairs.iter().position(|(known, _)| known == key)?;
        let (key, value) = pairs.remove(index).filter(|(_, value)| is_valid(value))?;
        pairs.push_front((key, value.clone()));
        Some(value)
    }

    pub fn clear(&self) {
        self.0.lock().clear();
    }

    pub fn add(&self, key: Key, value: Value) {
        let mut pairs = self.0.lock();
        pairs.push_front((key, value));
        pairs.truncate(CAPACITY);
    }
}

//! What one account's feed has sent, so that a client can resume it even after a restart.
//!
//! Each change of an object gets the next position. The file holds only digests, and the objects
//! come from the current projection, so a feed never resends data that has since been hidden. A
//! token is a position and that position's random `mark`. So a token from another account's feed,
//! or from a part of the file that a crash lost, is refused.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::mem;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::contest_api::ObjectKind;

/// Identifies an object. The id is unset for the contest object and the state object.
type Key = (ObjectKind, Option<Arc<str>>);

/// A line of the file.
#[derive(Serialize, Deserialize)]
struct JournalLine {
    key: Key,
    /// Unset for a deletion.
    digest: Option<u64>,
    /// If set, a new client gets the object at the position where it first appeared, and so before
    /// the objects that refer to it.
    keeps_place: bool,
    mark: u32,
    /// Set for a state that ends the updates: a digest of when the results became final.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ending: Option<u64>,
}

struct ObjectState {
    place: usize,
    changed: usize,
    digest: Option<u64>,
    json: Option<Arc<str>>,
}

#[derive(Clone, Debug)]
pub struct Notification {
    pub kind: ObjectKind,
    pub id: Option<Arc<str>>,
    /// Unset for a deletion.
    pub json: Option<Arc<str>>,
    pub position: usize,
    pub token: String,
    /// The object has not changed since `position`.
    pub is_unchanged: bool,
}

#[derive(Default)]
pub struct Journal {
    /// Unset once a write has failed. The feed continues, but tokens from then on are not valid
    /// after a restart.
    file: Option<File>,
    marks: Vec<u32>,
    objects: HashMap<Key, ObjectState>,
    /// The `ending` of the last state.
    ending: Option<u64>,
    /// The positions of the states that have told of this ending.
    ends: HashSet<usize>,
}

impl Journal {
    pub fn open(path: &Path) -> Self {
        let mut journal = Self::default();
        if let Err(error) = journal.load(path) {
            tracing::warn!(%error, "an event feed will not be resumable after a restart");
        }
        journal
    }

    fn load(&mut self, path: &Path) -> io::Result<()> {
        path.parent().map(fs::create_dir_all).transpose()?;
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)?;
        let (mut text, mut valid_bytes) = (Vec::new(), 0);
        file.read_to_end(&mut text)?;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            match serde_json::from_slice(line) {
                Ok(record) if line.ends_with(b"\n") => self.apply(record, None),
                _ => break,
            }
            valid_bytes += line.len() as u64;
        }
        file.set_len(valid_bytes)?;
        self.file = Some(file);
        Ok(())
    }

    fn apply(&mut self, record: JournalLine, json: Option<Arc<str>>) {
        self.marks.push(record.mark);
        let changed = self.head();
        if record.key.0 == ObjectKind::State {
            if mem::replace(&mut self.ending, record.ending) != record.ending {
                self.ends.clear();
            }
            self.ends.extend(record.ending.and(Some(changed)));
        }
        let old = self.objects.get(&record.key);
        let old = old.filter(|old| record.keeps_place && old.digest.is_some());
        let entry = ObjectState {
            place: old.map_or(changed, |old| old.place),
            changed,
            digest: record.digest,
            json,
        };
        self.objects.insert(record.key, entry);
    }

    /// The latest position. Positions count from 1.
    pub fn head(&self) -> usize {
        self.marks.len()
    }

    /// Records how `objects` differ from what has been sent. `objects` must be complete: a missing
    /// object is recorded as deleted.
    pub fn update(&mut self, objects: impl Iterator<Item = (ObjectKind, Value)>) {
        let (mut lines, mut present, mut last) = (Vec::new(), HashSet::new(), None);
        for (kind, object) in objects {
            let id = object["id"].as_str().filter(|_| kind.is_collection());
            let (key, json): (Key, Arc<str>) =
                ((kind, id.map(Arc::from)), object.to_string().into());
            present.insert(key.clone());
            if kind == ObjectKind::State && !object["end_of_updates"].is_null() {
                last = Some((key, json, digest(&object["finalized"].to_string())));
            } else if !self.matches_last_sent(&key, &json) {
                self.record(
                    key,
                    Some(json),
                    kind != ObjectKind::Awards,
                    None,
                    &mut lines,
                );
            }
        }
        let gone = self.objects.iter();
        let gone = gone.filter(|(key, entry)| entry.digest.is_some() && !present.contains(key));
        let mut gone: Vec<Key> = gone.map(|(key, _)| key.clone()).collect();
        gone.sort();
        for key in gone.into_iter().rev() {
            self.record(key, None, false, None, &mut lines);
        }
        if let Some((key, json, ending)) = last
            && !(self.matches_last_sent(&key, &json) && lines.is_empty())
        {
            self.record(key, Some(json), false, Some(ending), &mut lines);
        }
        if let Some(Err(error)) = self.file.as_mut().map(|file| file.write_all(&lines)) {
            tracing::warn!(%error, "an event feed will not be resumable after a restart");
            self.file = None;
        }
    }

    /// Whether the object is unchanged since it was last sent. After a restart, a matching digest
    /// also restores the object's JSON.
    fn matches_last_sent(&mut self, key: &Key, json: &Arc<str>) -> bool {
        let Some(entry) = self.objects.get_mut(key) else {
            return false;
        };
        if entry.json.is_none() && entry.digest == Some(digest(json)) {
            entry.json = Some(json.clone());
        }
        entry.json.as_ref() == Some(json)
    }

    fn record(
        &mut self,
        key: Key,
        json: Option<Arc<str>>,
        keeps_place: bool,
        ending: Option<u64>,
        lines: &mut Vec<u8>,
    ) {
        let record = JournalLine {
            key,
            digest: json.as_deref().map(digest),
            keeps_place,
            mark: rand::random(),
            ending,
        };
        lines.extend(serde_json::to_vec(&record).unwrap_or_default());
        lines.push(b'\n');
        self.apply(record, json);
    }

    fn token(&self, position: usize) -> String {
        format!("{position}-{:08x}", self.marks[position - 1])
    }

    pub fn position_of(&self, token: &str) -> Option<usize> {
        let position = token.split_once('-')?.0.parse().ok()?;
        ((1..=self.head()).contains(&position) && self.token(position) == token).then_some(position)
    }

    /// Whether a client that has read up to `position` was told that the updates have ended, and
    /// the results have stayed final since. Nothing may be sent to it.
    pub fn has_ended_at(&self, position: usize) -> bool {
        self.ends.contains(&position)
    }

    /// The notifications for a client that has read up to `position`. A new client gets no
    /// deletions.
    pub fn since(&self, position: Option<usize>) -> Vec<Notification> {
        let read = position.unwrap_or(0);
        let is_lacking = |entry: &ObjectState| {
            entry.changed > read && (position.is_some() || entry.json.is_some())
        };
        let lacking = self.objects.iter().filter(|(_, entry)| is_lacking(entry));
        let unsent = lacking.map(|((kind, id), entry)| {
            let position = if entry.place > read {
                entry.place
            } else {
                entry.changed
            };
            Notification {
                kind: *kind,
                id: id.clone(),
                json: entry.json.clone(),
                position,
                token: self.token(position),
                is_unchanged: position == entry.changed,
            }
        });
        let mut unsent: Vec<Notification> = unsent.collect();
        unsent.sort_by_key(|it| it.position);
        unsent
    }

    /// The token of a client that has received every notification.
    pub fn last_token(&self) -> String {
        self.token(self.head())
    }
}

fn digest(json: &str) -> u64 {
    let [a, b, c, d, e, f, g, h, ..] = *blake3::hash(json.as_bytes()).as_bytes();
    u64::from_le_bytes([a, b, c, d, e, f, g, h])
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::fs;

    use proptest::collection::{btree_map, vec};
    use proptest::test_runner::{Config, RngSeed};
    use proptest::{prop_assert_eq, proptest};
    use serde_json::{Value, json};

    use super::{Journal, ObjectKind};

    fn teams(projection: &BTreeMap<u8, u8>) -> impl Iterator<Item = (ObjectKind, Value)> {
        projection.iter().map(|(id, name)| {
            (
                ObjectKind::Teams,
                json!({"id": id.to_string(), "name": name}),
            )
        })
    }

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_client_that_breaks_off_anywhere_ends_up_to_date_across_restarts(
            rounds in vec((btree_map(0..6_u8, 0..3_u8, 0..6), 0..5_usize), 1..8),
        ) {
            let folder = tempfile::tempdir().unwrap();
            let (mut known, mut token) = (BTreeMap::new(), None::<String>);
            let last = (rounds[rounds.len() - 1].0.clone(), usize::MAX);
            for (projection, lines_read) in rounds.iter().chain([&last]) {
                let mut journal = Journal::open(&folder.path().join("feed"));
                journal.update(teams(projection));
                let position = token.as_ref().map(|it| journal.position_of(it).unwrap());
                for unsent in journal.since(position).into_iter().take(*lines_read) {
                    match unsent.json {
                        Some(json) => known.insert(unsent.id, json.to_string()),
                        None => known.remove(&unsent.id),
                    };
                    token = Some(unsent.token);
                }
            }
            let expected: Vec<String> = teams(&last.0).map(|it| it.1.to_string()).collect();
            prop_assert_eq!(known.into_values().collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn a_token_from_a_lost_end_of_the_file_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let (path, projection) = (folder.path().join("feed"), BTreeMap::from([(1, 1), (2, 2)]));
        let mut journal = Journal::open(&path);
        journal.update(teams(&projection));
        let sent = journal.since(None);
        let text = fs::read(&path).unwrap();
        fs::write(&path, &text[..text.len() - 5]).unwrap();
        let mut journal = Journal::open(&path);
        journal.update(teams(&projection));
        assert_eq!(journal.position_of(&sent[0].token), Some(1));
        assert_eq!(journal.position_of(&sent[1].token), None);
        assert_eq!(Journal::open(&path).last_token(), journal.last_token());
    }
}

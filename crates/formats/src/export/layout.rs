//! Names each file of an export after its place in the model, so that any system can unpack it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use bytesize::ByteSize;
use podium_problem_core::{BlobId, BlobStore, Markup};
use serde_json::{Map, Value};

use super::ExportError;
use super::manifest::{MANIFEST, Reference};
use crate::package::is_litter;

/// A larger file is written once, however many tests share it.
const MAX_REPEATED: ByteSize = ByteSize::kib(64);
const MAX_PARTS: usize = 8;
const MAX_PART_BYTES: usize = 100;
/// Fields that say nothing about the files below them.
const SILENT_FIELDS: [&str; 8] = [
    "assets", "evaluate", "files", "prepare", "program", "run", "source", "blob",
];

pub(super) struct Layout<'a> {
    blobs: &'a BlobStore,
    named: BTreeSet<BlobId>,
    pub files: Vec<(String, BlobId)>,
    first_paths: BTreeMap<BlobId, String>,
    /// In lower case, since Windows and macOS ignore case.
    taken_files: HashSet<String>,
    taken_folders: HashSet<String>,
}

impl<'a> Layout<'a> {
    pub fn new(blobs: &'a BlobStore, named: BTreeSet<BlobId>) -> Self {
        Self {
            blobs,
            named,
            files: Vec::new(),
            first_paths: BTreeMap::new(),
            taken_files: HashSet::from([MANIFEST.to_owned()]),
            taken_folders: HashSet::new(),
        }
    }

    /// Replaces each blob id below `value` with a reference to a file.
    pub fn place(&mut self, value: &mut Value, trail: &[String]) -> Result<(), ExportError> {
        match value {
            Value::String(text) => {
                if let Some(blob) = text.parse().ok().filter(|id| self.named.contains(id)) {
                    *value = serde_json::to_value(Reference {
                        path: self.path_for(blob, trail)?,
                        blake3: Some(blob),
                    })?;
                }
            }
            Value::Array(items) => {
                for (index, item) in items.iter_mut().enumerate() {
                    let label = (item["name"].as_str()).or(item["language"].as_str());
                    let label = label.map_or_else(|| (index + 1).to_string(), str::to_owned);
                    self.place(item, &[trail, &[label]].concat())?;
                }
            }
            Value::Object(fields) => {
                let markup = markup_of(fields);
                for (key, field) in fields {
                    self.place(field, &trail_of_field(trail, key, markup))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn path_for(&mut self, blob: BlobId, trail: &[String]) -> Result<String, ExportError> {
        if let Some(first) = self.first_paths.get(&blob)
            && self.blobs.size(blob)? > MAX_REPEATED
        {
            return Ok(first.clone());
        }
        let parts = trail.iter().flat_map(|label| label.split('/'));
        let mut parts: Vec<String> = parts.map(portable).collect();
        let name = parts.pop().unwrap_or_default();
        parts.truncate(MAX_PARTS);
        let mut folder = String::new();
        for part in parts {
            folder += &part;
            while self.taken_files.contains(&folder.to_lowercase()) {
                folder.push('_');
            }
            self.taken_folders.insert(folder.to_lowercase());
            folder.push('/');
        }
        let mut path = format!("{folder}{name}");
        let mut number = self.files.len();
        while self.taken_folders.contains(&path.to_lowercase())
            || !self.taken_files.insert(path.to_lowercase())
        {
            number += 1;
            path = format!("{folder}{number}-{name}");
        }
        self.first_paths.entry(blob).or_insert(path.clone());
        self.files.push((path.clone(), blob));
        Ok(path)
    }
}

fn markup_of(fields: &Map<String, Value>) -> Option<Markup> {
    serde_json::from_value(fields.get("markup")?.clone()).ok()
}

fn trail_of_field(trail: &[String], key: &str, markup: Option<Markup>) -> Vec<String> {
    let mut trail = trail.to_vec();
    match (key, markup, trail.last_mut()) {
        ("input", _, Some(last)) => *last += ".in",
        ("answer" | "output", _, Some(last)) => *last += ".ans",
        ("interaction", _, Some(last)) => *last += ".interaction",
        ("blob", Some(markup), _) => trail.push(format!("statement.{}", markup.extension())),
        ("pdf", ..) => trail.push("statement.pdf".to_owned()),
        ("mode", ..) => trail.push("interactor".to_owned()),
        _ if SILENT_FIELDS.contains(&key) => {}
        _ => trail.push(key.to_owned()),
    }
    trail
}

/// A name that Linux, macOS and Windows all accept, and that no unpacker takes for litter.
fn portable(name: &str) -> String {
    const DEVICES: [&str; 6] = ["aux", "com", "con", "lpt", "nul", "prn"];
    let end = &name[name.ceil_char_boundary(name.len().saturating_sub(MAX_PART_BYTES))..];
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-+".contains(letter);
    let mut name = end.replace(|letter| !is_plain(letter), "_");
    let stem = name.split('.').next().unwrap_or_default().to_lowercase();
    let is_device = DEVICES.contains(&stem.trim_end_matches(|c: char| c.is_ascii_digit()));
    if stem.is_empty() || is_device || is_litter(&name) {
        name.insert(0, '_');
    }
    if name.ends_with('.') {
        name.push('_');
    }
    name
}

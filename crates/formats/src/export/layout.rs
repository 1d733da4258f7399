//! Chooses the path of each exported file from the file's position in the model. The paths are
//! valid on Linux, macOS and Windows.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use bytesize::ByteSize;
use podium_problem_core::{BlobId, BlobStore, Markup};
use serde_json::{Map, Value};

use super::ExportError;
use super::manifest::{FileReference, MANIFEST};
use crate::package::is_system_file;

/// A larger file is written once, however many tests share it.
const MAX_REPEATED_SIZE: ByteSize = ByteSize::kib(64);
const MAX_PARTS: usize = 8;
const MAX_PART_BYTES: usize = 100;
/// Fields whose names would add nothing useful to a path.
const UNNAMED_FIELDS: [&str; 8] = [
    "assets", "evaluate", "files", "prepare", "program", "run", "source", "blob",
];

pub(super) struct ExportLayout<'a> {
    blobs: &'a BlobStore,
    problem_blobs: BTreeSet<BlobId>,
    pub files: Vec<(String, BlobId)>,
    first_paths: BTreeMap<BlobId, String>,
    /// Files that are written anyway.
    given_paths: BTreeMap<BlobId, String>,
    /// The paths in use, in lower case, since Windows and macOS ignore case.
    taken_files: HashSet<String>,
    taken_folders: HashSet<String>,
}

impl<'a> ExportLayout<'a> {
    pub fn new(blobs: &'a BlobStore, problem_blobs: BTreeSet<BlobId>) -> Self {
        Self {
            blobs,
            problem_blobs,
            files: Vec::new(),
            first_paths: BTreeMap::new(),
            given_paths: BTreeMap::new(),
            taken_files: HashSet::from([MANIFEST.to_owned()]),
            taken_folders: HashSet::new(),
        }
    }

    /// Refers to these files, given by path, in place of writing their blobs again.
    pub fn beside(mut self, files: &BTreeMap<String, BlobId>) -> Self {
        let by_blob = files.iter().map(|(path, blob)| (*blob, path.clone()));
        self.given_paths = by_blob.collect();
        self
    }

    /// Replaces each blob id below `value` with a reference to a file. `labels` are the parts of
    /// the path that lead to `value`.
    pub fn place(&mut self, value: &mut Value, labels: &[String]) -> Result<(), ExportError> {
        match value {
            Value::String(text) => {
                if let Some(blob) = text
                    .parse()
                    .ok()
                    .filter(|id| self.problem_blobs.contains(id))
                {
                    *value = serde_json::to_value(FileReference {
                        path: self.path_for(blob, labels)?,
                        blake3: Some(blob),
                    })?;
                }
            }
            Value::Array(items) => {
                for (index, item) in items.iter_mut().enumerate() {
                    let label = item["name"].as_str().or(item["language"].as_str());
                    let label = label.map_or_else(|| (index + 1).to_string(), str::to_owned);
                    self.place(item, &[labels, &[label]].concat())?;
                }
            }
            Value::Object(fields) => {
                let markup = markup_of(fields);
                for (key, field) in fields {
                    self.place(field, &labels_for_field(labels, key, markup))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn path_for(&mut self, blob: BlobId, labels: &[String]) -> Result<String, ExportError> {
        if let Some(given) = self.given_paths.get(&blob) {
            return Ok(given.clone());
        }
        if let Some(first) = self.first_paths.get(&blob)
            && self.blobs.size(blob)? > MAX_REPEATED_SIZE
        {
            return Ok(first.clone());
        }
        let parts = labels.iter().flat_map(|label| label.split('/'));
        let mut parts: Vec<String> = parts.map(portable_name).collect();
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

fn labels_for_field(labels: &[String], key: &str, markup: Option<Markup>) -> Vec<String> {
    let mut labels = labels.to_vec();
    match (key, markup, labels.last_mut()) {
        ("input", _, Some(last)) => *last += ".in",
        ("answer" | "output", _, Some(last)) => *last += ".ans",
        ("input_download", _, Some(last)) => *last += ".in.download",
        ("output_download", _, Some(last)) => *last += ".ans.download",
        ("interaction", _, Some(last)) => *last += ".interaction",
        ("blob", Some(markup), _) => labels.push(format!("statement.{}", markup.extension())),
        ("pdf", ..) => labels.push("statement.pdf".to_owned()),
        ("mode", ..) => labels.push("interactor".to_owned()),
        _ if UNNAMED_FIELDS.contains(&key) => {}
        _ => labels.push(key.to_owned()),
    }
    labels
}

/// A name that Linux, macOS and Windows all accept, and that import does not ignore as a system
/// file.
pub fn portable_name(name: &str) -> String {
    const DEVICES: [&str; 6] = ["aux", "com", "con", "lpt", "nul", "prn"];
    let end = &name[name.ceil_char_boundary(name.len().saturating_sub(MAX_PART_BYTES))..];
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-".contains(letter);
    let mut name = end.replace(|letter| !is_plain(letter), "_");
    let stem = name.split('.').next().unwrap_or_default().to_lowercase();
    let is_device = DEVICES.contains(&stem.trim_end_matches(|c: char| c.is_ascii_digit()));
    if stem.is_empty() || stem.starts_with('-') || is_device || is_system_file(&name) {
        name.insert(0, '_');
    }
    if name.ends_with('.') {
        name.push('_');
    }
    name
}

//! The files of one cache entry, as they were when they were hashed.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use podium_problem_core::{Inspection, Scrutiny};

/// By path within the entry's folder, in a fixed order.
#[derive(Debug, Default)]
pub(super) struct Contents(Vec<(PathBuf, Inspection)>);

impl Contents {
    /// Hashes every file under `folder`. `is_new` says that they have just been written.
    pub fn read(folder: &Path, is_new: bool) -> io::Result<Self> {
        let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
        while let Some(inner) = folders.pop() {
            for listed in fs::read_dir(folder.join(&inner))? {
                let listed = listed?;
                let name = inner.join(listed.file_name());
                if listed.file_type()?.is_dir() {
                    folders.push(name);
                    continue;
                } else if is_new {
                    Inspection::settle(&File::open(listed.path())?);
                }
                files.push((name, Inspection::of(&listed.path())?));
            }
        }
        files.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Self(files))
    }

    /// A hash of `label`, and of the files' names, contents and permission to run.
    pub fn hash(&self, label: &str) -> String {
        let mut hasher = blake3::Hasher::new();
        hasher.update(label.as_bytes());
        for (name, file) in &self.0 {
            let line = format!("\n{name:?} {} {}", file.hash, file.is_executable());
            hasher.update(line.as_bytes());
        }
        hasher.finalize().to_string()
    }

    pub fn file_count(&self) -> usize {
        self.0.len()
    }

    pub fn bytes(&self) -> u64 {
        self.0.iter().map(|(_, file)| file.bytes()).sum()
    }

    /// Whether no file under `folder` has been touched, removed or changed since it was hashed.
    pub fn are_unchanged(&mut self, folder: &Path, scrutiny: Scrutiny) -> bool {
        self.0.iter_mut().all(|(name, known)| {
            let path = folder.join(name);
            if fs::metadata(&path).is_ok_and(|metadata| known.holds(&metadata, scrutiny)) {
                return true;
            }
            let is_same = |now: &Inspection| now.hash == known.hash && now.has_same_stamp(known);
            let now = Inspection::of(&path).ok().filter(is_same);
            now.map(|now| *known = now).is_some()
        })
    }
}

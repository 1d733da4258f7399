//! Several files in one input. A line `--> NAME` starts a file.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Component, Path};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub struct Bundle<'a>(pub BTreeMap<&'a str, Vec<u8>>);

impl<'a> Bundle<'a> {
    pub fn read(input: &'a [u8]) -> Self {
        let mut files: BTreeMap<&str, Vec<u8>> = BTreeMap::new();
        let mut current = None;
        for line in input.split_inclusive(|byte| *byte == b'\n') {
            match (name_in(line), current) {
                (Some(name), _) => {
                    files.entry(name).or_default();
                    current = Some(name);
                }
                (None, Some(name)) => files.entry(name).or_default().extend(line),
                (None, None) => {}
            }
        }
        Self(files)
    }

    /// Empty if there is no such file.
    pub fn take(&mut self, name: &str) -> Vec<u8> {
        self.0.remove(name).unwrap_or_default()
    }

    pub fn write_to(&self, folder: &Path) -> io::Result<()> {
        for (name, content) in &self.0 {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, content)?;
        }
        Ok(())
    }

    pub fn zipped(&self) -> io::Result<Vec<u8>> {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in &self.0 {
            zip.start_file(name, options)?;
            zip.write_all(content)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}

/// A name that could lead out of the folder starts no file.
fn name_in(line: &[u8]) -> Option<&str> {
    let name = str::from_utf8(line.strip_prefix(b"--> ")?).ok()?.trim();
    let mut parts = Path::new(name).components();
    let stays_inside = parts.all(|part| matches!(part, Component::Normal(_)));
    (stays_inside && !name.is_empty()).then_some(name)
}

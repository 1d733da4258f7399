//! The constants of `problem.yaml`, which programs, settings and statements name as `{{name}}`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use podium_problem_core::NamedFile;
use regex::bytes::{Captures, Regex};

use super::IcpcReader;
use crate::error::ReadError;
use crate::pattern::byte_pattern;
use crate::settings::{SettingsFile, yaml};

const MAX_VALUE_BYTES: usize = 200;
/// Constants are not filled into a larger file, which is taken to be data.
const MAX_TEMPLATE_BYTES: u64 = 1 << 20;

/// The values, keyed both by `name` and by `name.variant`.
pub(super) struct Constants(BTreeMap<String, String>);

impl Constants {
    pub(super) fn of(metadata: &SettingsFile) -> Result<Self, ReadError> {
        let mut values = BTreeMap::new();
        for (name, constant) in metadata.get("constants").entries()? {
            let variants = if constant.is_map() {
                constant.entries()?
            } else {
                vec![("value", constant)]
            };
            for (variant, setting) in variants {
                let value = setting.verbatim()?.unwrap_or_default();
                if value.len() > MAX_VALUE_BYTES {
                    return Err(setting.invalid(&format!("at most {MAX_VALUE_BYTES} bytes")));
                }
                if variant == "value" {
                    values.insert(name.to_owned(), value.clone());
                }
                values.insert(format!("{name}.{variant}"), value);
            }
        }
        Ok(Self(values))
    }

    /// Replaces each `{{name}}` with its value. Unknown names stay as they are, since `{{1}}` is
    /// valid C++.
    pub fn fill(&self, text: &[u8]) -> Vec<u8> {
        static NAMED: LazyLock<Regex> =
            LazyLock::new(|| byte_pattern(r"(?-u)\{\{([\w.]+)\}\}|\\constant\{([\w.]+)\}"));
        let value = |found: &Captures<'_>| {
            let name = found
                .get(1)
                .or(found.get(2))
                .map(|name| String::from_utf8_lossy(name.as_bytes()));
            let value = name.and_then(|name| self.0.get(&*name));
            value.map_or(&found[0], |value| value.as_bytes()).to_vec()
        };
        if self.is_empty() || text.len() as u64 > MAX_TEMPLATE_BYTES {
            return text.to_vec();
        }
        NAMED.replace_all(text, value).into_owned()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn fill_text(&self, text: &str) -> String {
        String::from_utf8_lossy(&self.fill(text.as_bytes())).into_owned()
    }
}

impl IcpcReader<'_> {
    /// The file or folder at `path`, with the constants filled in.
    pub(super) fn sources(&self, path: &str) -> Result<Vec<NamedFile>, ReadError> {
        self.with_constants(self.loader.sources(path)?)
    }

    pub(super) fn with_constants(
        &self,
        mut files: Vec<NamedFile>,
    ) -> Result<Vec<NamedFile>, ReadError> {
        let blobs = self.loader.blobs;
        for file in files.iter_mut().filter(|_| !self.constants.is_empty()) {
            if blobs.size(file.blob)?.0 <= MAX_TEMPLATE_BYTES {
                file.blob = blobs.put_bytes(&self.constants.fill(&blobs.read(file.blob)?))?;
            }
        }
        Ok(files)
    }

    /// A YAML file with the constants filled in. A missing file gives empty settings.
    pub(super) fn settings(&self, path: &str) -> Result<SettingsFile, ReadError> {
        if !self.package.is_file(path) {
            return SettingsFile::read(self.package, path);
        }
        let text = self.constants.fill_text(&self.package.text(path)?);
        SettingsFile::new(path, yaml::parse(path, &text)?)
    }
}

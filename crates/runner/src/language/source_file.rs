//! One file of a program's source.

use std::path::Path;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// A relative path.
    pub name: String,
    pub content: Vec<u8>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            content: content.into(),
        }
    }

    pub(crate) fn extension(&self) -> &str {
        Path::new(&self.name)
            .extension()
            .and_then(|it| it.to_str())
            .unwrap_or_default()
    }

    pub(crate) fn stem(&self) -> &str {
        Path::new(&self.name)
            .file_stem()
            .and_then(|it| it.to_str())
            .unwrap_or_default()
    }
}

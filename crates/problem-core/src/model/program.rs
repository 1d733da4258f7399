//! The jury's programs, as named files in the blob store.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::BlobId;

/// The language of a submission to an output-only problem.
pub const OUTPUT_LANGUAGE: &str = "output";
/// The language of a program that brings `build` and `run` scripts, or is a script itself.
pub const SCRIPTS_LANGUAGE: &str = "scripts";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct NamedFile {
    /// Relative, with `/` between folders.
    pub name: String,
    pub blob: BlobId,
}

/// The source files of a jury program.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = JuryProgram)]
pub struct Program {
    /// A language id. Without an id, the language is guessed from the files.
    pub language: Option<String>,
    pub files: Vec<NamedFile>,
    /// The entry point: the main file or class.
    pub entry: Option<String>,
    pub compiler_arguments: Vec<String>,
}

impl NamedFile {
    pub fn new(name: impl Into<String>, blob: BlobId) -> Self {
        Self {
            name: name.into(),
            blob,
        }
    }
}

impl Program {
    pub fn new(files: Vec<NamedFile>) -> Self {
        Self {
            files,
            ..Self::default()
        }
    }
}

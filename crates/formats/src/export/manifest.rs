//! `podium.json`, which an export writes and the reader of Podium's format reads.

use podium_problem_core::{BlobId, Markup, Statement, StatementSource};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(crate) const MANIFEST: &str = "podium.json";
pub(crate) const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub podium_package: u32,
    /// A [`podium_problem_core::Problem`], with a [`Reference`] in place of each blob id.
    pub problem: Value,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Reference {
    #[serde(rename = "$file")]
    pub path: String,
    /// Tells a file that is as it was exported from one that somebody has saved since.
    #[serde(default)]
    pub blake3: Option<BlobId>,
}

/// Leaves the statement's source, to be rendered and sanitized on import.
pub(crate) fn unrender(statement: &mut Statement) {
    let as_source = statement.html.take().map(|blob| StatementSource {
        markup: Markup::Html,
        blob,
    });
    statement.source = statement.source.or(as_source);
    if statement.source.is_none() {
        statement.assets.clear();
    }
}

//! `podium.json`, which an export writes and the reader of Podium's format reads.

use podium_problem_core::{BlobId, Markup, Statement, StatementSource};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(crate) const MANIFEST: &str = "podium.json";
pub(crate) const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct ExportManifest {
    pub podium_package: u32,
    /// A [`podium_problem_core::Problem`], with a [`FileReference`] in place of each blob id.
    pub problem: Value,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FileReference {
    #[serde(rename = "$file")]
    pub path: String,
    /// The file's hash at export. Shows whether somebody has edited the file since.
    #[serde(default)]
    pub blake3: Option<BlobId>,
}

/// Drops a statement's rendered HTML and keeps its source, which import renders and sanitizes. HTML
/// that has no source becomes the source.
pub(crate) fn drop_rendered_html(statement: &mut Statement) {
    let as_source = statement.html.take().map(|blob| StatementSource {
        markup: Markup::Html,
        blob,
    });
    statement.source = statement.source.or(as_source);
    if statement.source.is_none() {
        statement.assets.clear();
    }
}

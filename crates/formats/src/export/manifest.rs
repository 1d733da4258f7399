//! `podium.json`, which an export writes and the reader of Podium's format reads.

use std::collections::{BTreeMap, BTreeSet};

use podium_problem_core::{BlobId, Markup, Problem, Statement, StatementSource};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(crate) const MANIFEST: &str = "podium.json";
pub(crate) const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct ExportManifest {
    pub podium_package: u32,
    /// A [`podium_problem_core::Problem`], with a [`FileReference`] in place of each blob id.
    pub problem: Value,
    /// The hash of each file that describes the same problem in the ICPC format.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub icpc_files: BTreeMap<String, BlobId>,
}

impl ExportManifest {
    /// A manifest that still has blob ids in place of file references, and those ids.
    pub fn of(problem: &Problem) -> serde_json::Result<(Self, BTreeSet<BlobId>)> {
        let mut problem = problem.clone();
        // Import never trusts rendered HTML, so only the statements' sources are exported.
        problem.statements.iter_mut().for_each(drop_rendered_html);
        let manifest = Self {
            podium_package: VERSION,
            problem: serde_json::to_value(&problem)?,
            icpc_files: BTreeMap::new(),
        };
        Ok((manifest, problem.blobs()))
    }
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

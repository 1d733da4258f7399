//! Files that a judge uploads. Edits refer to them by their blob ids.

use std::fs::File;
use std::path::Path;

use podium_contest::Refusal;
use podium_formats::text::Normalizer;
use podium_problem_core::{BlobId, BlobStore};

/// Stores the file durably. With `is_text`, it is normalized as an import normalizes tests.
pub fn put(blobs: &BlobStore, path: &Path, is_text: bool) -> Result<BlobId, Refusal> {
    let file = File::open(path).map_err(Refusal::internal)?;
    let id = match is_text {
        true => blobs.put(Normalizer::new(file))?,
        false => blobs.put(file)?,
    };
    blobs.make_durable([id])?;
    Ok(id)
}

/// Returns `id`, or refuses if no such file is stored.
pub fn check_exists(blobs: &BlobStore, id: BlobId) -> Result<BlobId, Refusal> {
    blobs
        .contains(id)
        .then_some(id)
        .ok_or_else(|| Refusal::not_found("file", id))
}

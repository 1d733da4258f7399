//! Writes Podium's own package format: the problem model in `podium.json`, and the problem's files
//! under readable names. [`icpc`] lays a problem out for other systems too.

pub mod icpc;
mod layout;
pub(crate) mod manifest;

use std::io::{self, Seek, Write};

use layout::ExportLayout;
pub use layout::portable_name;
use manifest::{ExportManifest, MANIFEST};
use podium_problem_core::{BlobError, BlobStore, Problem};
use zip::ZipWriter;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;

/// A larger file needs the zip format's 64-bit sizes, with room for data that deflate enlarges.
const MAX_32_BIT_FILE_BYTES: u64 = 3 << 30;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    #[error(transparent)]
    Blob(#[from] BlobError),
    #[error("cannot write the package: {0}")]
    Write(#[from] io::Error),
    #[error("cannot write the package: {0}")]
    Zip(#[from] ZipError),
    #[error("cannot describe the problem: {0}")]
    Json(#[from] serde_json::Error),
}

/// Writes a zip that imports again as the same problem, in constant memory per file.
pub fn write(
    problem: &Problem,
    blobs: &BlobStore,
    to: impl Write + Seek,
) -> Result<(), ExportError> {
    let (mut manifest, problem_blobs) = ExportManifest::of(problem)?;
    let mut layout = ExportLayout::new(blobs, problem_blobs);
    layout.place(&mut manifest.problem, &[])?;

    let mut zip = ZipWriter::new(to);
    let options = SimpleFileOptions::default().compression_level(Some(3));
    zip.start_file(MANIFEST, options)?;
    zip.write_all(&serde_json::to_vec_pretty(&manifest)?)?;
    for (path, blob) in layout.files {
        let is_large = blobs.size(blob)?.as_u64() > MAX_32_BIT_FILE_BYTES;
        zip.start_file(path, options.large_file(is_large))?;
        io::copy(&mut blobs.file(blob)?, &mut zip)?;
    }
    Ok(zip.finish()?.flush()?)
}

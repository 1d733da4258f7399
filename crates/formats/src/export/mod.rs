//! Writes Podium's own package format: the problem model in `podium.json`, and the problem's files
//! under readable names.

mod layout;
pub(crate) mod manifest;

use std::io::{self, Seek, Write};

use layout::ExportLayout;
use manifest::{ExportManifest, MANIFEST, VERSION};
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
    let mut problem = problem.clone();
    // Import never trusts rendered HTML, so only the statements' sources are exported.
    problem
        .statements
        .iter_mut()
        .for_each(manifest::drop_rendered_html);
    let mut manifest = ExportManifest {
        podium_package: VERSION,
        problem: serde_json::to_value(&problem)?,
    };
    let mut layout = ExportLayout::new(blobs, problem.blobs());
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

//! Podium's own packages, as [`crate::export`] writes them.

use podium_problem_core::{BlobId, Problem};
use serde_json::Value;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::export::manifest::{
    ExportManifest, FileReference, MANIFEST, VERSION, drop_rendered_html,
};
use crate::loader::PackageLoader;
use crate::package::Package;

pub(super) fn recognizes(package: &Package) -> bool {
    package.is_file(MANIFEST)
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let damaged = |error| ReadError::invalid(MANIFEST, format!("{error}; export it again"));
    let text = loader.package.text(MANIFEST)?;
    let mut manifest: ExportManifest = serde_json::from_str(&text).map_err(damaged)?;
    if manifest.podium_package > VERSION {
        let fault = "a newer Podium wrote this package; update Podium";
        return Err(ReadError::invalid(MANIFEST, fault));
    }
    check_icpc_files(loader, &manifest)?;
    let mut stored = Vec::new();
    resolve(loader, &mut manifest.problem, &mut stored)?;
    let mut problem: Problem = serde_json::from_value(manifest.problem).map_err(damaged)?;
    stored.push(loader.blobs.put_bytes(&[])?);
    stored.sort();
    // A blob id without a file in the package could name another problem's file, or a team's
    // submission.
    if let Some(id) = problem
        .blobs()
        .iter()
        .find(|id| stored.binary_search(id).is_err())
    {
        let fault = format!("the file {id} is not in the package; export it again");
        return Err(ReadError::invalid(MANIFEST, fault));
    }
    problem.statements.iter_mut().for_each(drop_rendered_html);
    let is_plain = |color: &String| color.chars().all(|c| c.is_ascii_alphanumeric() || c == '#');
    problem.color = problem.color.filter(is_plain);
    Ok(ProblemDraft {
        problem,
        format: "Podium".to_owned(),
        ..ProblemDraft::default()
    })
}

/// An edit of the files for other systems would have no effect here, so it is refused.
fn check_icpc_files(
    loader: &PackageLoader<'_>,
    manifest: &ExportManifest,
) -> Result<(), ReadError> {
    for (path, hash) in &manifest.icpc_files {
        // Copying a folder can lose its hidden files, and change its line ends.
        let is_same = match loader.package.is_file(path) {
            true => loader.raw(path)? == *hash || loader.data(path)? == *hash,
            false => path.starts_with('.'),
        };
        if !is_same {
            let fault = format!(
                "it was changed or removed after Podium exported the problem; remove {MANIFEST} and \
                 the folder podium, to import the other files as an ICPC package"
            );
            return Err(ReadError::invalid(path, fault));
        }
    }
    Ok(())
}

fn resolve(
    loader: &PackageLoader<'_>,
    value: &mut Value,
    stored: &mut Vec<BlobId>,
) -> Result<(), ReadError> {
    match value {
        Value::Object(fields) if fields.contains_key("$file") => {
            let reference = serde_json::from_value(value.take());
            let reference = reference.map_err(|error| ReadError::invalid(MANIFEST, error))?;
            let blob = store(loader, &reference)?;
            stored.push(blob);
            *value = Value::String(blob.to_string());
            Ok(())
        }
        Value::Object(fields) => fields
            .values_mut()
            .try_for_each(|it| resolve(loader, it, stored)),
        Value::Array(items) => items
            .iter_mut()
            .try_for_each(|it| resolve(loader, it, stored)),
        _ => Ok(()),
    }
}

fn store(
    loader: &PackageLoader<'_>,
    FileReference { path, blake3 }: &FileReference,
) -> Result<BlobId, ReadError> {
    let raw = loader.raw(path)?;
    let is_test = path.ends_with(".in") || path.ends_with(".ans");
    if is_test && *blake3 != Some(raw) {
        return loader.data(path);
    }
    Ok(raw)
}

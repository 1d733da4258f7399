//! Saves a job's sources and results under `debug/` in the event's folder.

use std::path::Path;
use std::{fs, io};

use podium_contest::Job;
use podium_runner::judging::{JudgingRequest, Report};
use podium_store::Store;

/// A failure is only logged, since the judgement does not depend on these files.
pub fn save(store: &Store, job: &Job, request: &JudgingRequest, report: &Report) {
    let name = format!("debug/submission-{}-{}", job.submission, job.queued.0);
    if let Err(error) = write(store, &store.folder().join(name), request, report) {
        tracing::warn!(%error, submission = job.submission, "could not keep a job's files");
    }
}

fn write(
    store: &Store,
    folder: &Path,
    request: &JudgingRequest,
    report: &Report,
) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("job.json"), serde_json::to_vec_pretty(request)?)?;
    fs::write(
        folder.join("report.json"),
        serde_json::to_vec_pretty(report)?,
    )?;
    fs::write(folder.join("compile.log"), &report.compile_log)?;
    for file in &request.files {
        let path = folder.join("source").join(&file.name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(
            path,
            store.blobs().read(file.blob).map_err(io::Error::other)?,
        )?;
    }
    Ok(())
}

//! A job's files, kept for debugging.

use std::path::Path;
use std::{fs, io};

use podium_runner::judging::{self, Report};
use podium_store::{Job, Store};

pub fn keep(store: &Store, record: &Job, job: &judging::Job, report: &Report) {
    let name = format!("debug/submission-{}-{}", record.submission, record.queued.0);
    if let Err(error) = write(store, &store.folder().join(name), job, report) {
        tracing::warn!(%error, submission = record.submission, "could not keep a job's files");
    }
}

fn write(store: &Store, folder: &Path, job: &judging::Job, report: &Report) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("job.json"), serde_json::to_vec_pretty(job)?)?;
    fs::write(
        folder.join("report.json"),
        serde_json::to_vec_pretty(report)?,
    )?;
    fs::write(folder.join("compile.log"), &report.compile_log)?;
    for file in &job.files {
        let path = folder.join("source").join(&file.name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(
            path,
            store.blobs().read(file.blob).map_err(io::Error::other)?,
        )?;
    }
    Ok(())
}

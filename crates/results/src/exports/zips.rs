//! Zips of one submission's files, of all sources, and of the whole event.

use std::fs::File;
use std::path::Path;

use podium_contest::{Refusal, Submission};
use podium_store::{Store, StoreError};
use walkdir::WalkDir;

use super::submissions::ExportedSubmissions;
use super::tables;
use crate::archive::{Archive, Content};

const MAX_FOLDER_CHARS: usize = 60;
const DAMAGED_NOTE: &[u8] = b"This file was damaged on the host, and has been left out.\n";

/// A folder name that every operating system accepts.
pub fn folder_name(text: &str) -> String {
    let plain = |c: char| {
        if c.is_alphanumeric() || c == '-' {
            c
        } else {
            '_'
        }
    };
    text.chars().take(MAX_FOLDER_CHARS).map(plain).collect()
}

/// Each submission is a folder, `TEAM/PROBLEM/NUMBER-VERDICT`, with the bytes that were sent. A
/// note stands in for a damaged file.
pub fn sources(store: &Store, listing: &ExportedSubmissions) -> Result<Content, Refusal> {
    let mut archive = Archive::new(store);
    archive.add_bytes("submissions.csv", &tables::submissions(listing).csv()?)?;
    for listed in &listing.items {
        let submission = &listed.submission;
        let verdict = listed
            .judgement
            .as_ref()
            .map_or("unjudged", |it| it.outcome.verdict.code());
        let [team, problem] =
            [submission.team.as_str(), submission.problem.as_str()].map(folder_name);
        let folder = format!("{team}/{problem}/{}-{verdict}", submission.number);
        for file in &submission.files {
            let name = format!("{folder}/{}", file.name);
            match store.blobs().file(file.blob) {
                Err(error) if error.damaged().is_some() => {
                    archive.add_bytes(&format!("{name}.DAMAGED.txt"), DAMAGED_NOTE)?;
                }
                content => archive.add_file(&name, content?)?,
            }
        }
    }
    archive.finish()
}

/// The files of one submission, as they were sent.
pub fn submission_files(store: &Store, submission: &Submission) -> Result<Content, Refusal> {
    let mut archive = Archive::new(store);
    for file in &submission.files {
        archive.add_file(&file.name, store.blobs().file(file.blob)?)?;
    }
    archive.finish()
}

/// Packs a backup without the files that mark it, so that it unpacks as an event and needs no restoring.
pub fn event(store: &Store, backup: &Path, name: &str) -> Result<Content, Refusal> {
    let mut archive = Archive::new(store);
    for entry in WalkDir::new(backup).sort_by_file_name() {
        let entry = entry.map_err(Refusal::internal)?;
        let path = entry.path();
        let inner = path.strip_prefix(backup).map_err(Refusal::internal)?;
        let marks = [podium_store::BACKUP_NOTE, podium_store::BACKUP_MANIFEST].map(Path::new);
        if entry.file_type().is_file() && !marks.contains(&inner) {
            let file = File::open(path).map_err(StoreError::io("read", path))?;
            archive.add_file(&format!("{name}/{}", inner.display()), file)?;
        }
    }
    archive.finish()
}

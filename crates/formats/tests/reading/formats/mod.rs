//! The readers. Packages that need programs run are in the runner's tests.

mod cms;
mod export;
mod icpc;
mod icpc_scoring;
mod languages;
mod omegaup;
mod plain;
mod polygon;
mod saving;
mod sio2;

use podium_formats::loader::PackageLoader;
use podium_formats::package::Package;
use podium_formats::readers::{self, ProblemDraft, ReadError};
use podium_problem_core::{BlobId, BlobStore, NamedFile};

use crate::archives::{self, Entries};

fn open(path: &std::path::Path, blobs: &BlobStore) -> Result<ProblemDraft, ReadError> {
    let package = Package::open(path)?;
    let draft = readers::read(&PackageLoader::new(&package, blobs))?;
    draft.problem.validate()?;
    Ok(draft)
}

/// The package `base`, with `changes` over it. The content `-` removes a file.
fn try_read(base: &Entries, changes: &Entries) -> Result<ProblemDraft, ReadError> {
    let is_kept = |(path, _): &&(&str, &str)| changes.iter().all(|(other, _)| other != path);
    let entries = base.iter().filter(is_kept).chain(changes).copied();
    let entries = Vec::from_iter(entries.filter(|(_, content)| *content != "-"));
    let folder = tempfile::tempdir().unwrap();
    let blobs = BlobStore::open(folder.path().join("blobs")).unwrap();
    open(&archives::folder(folder.path(), &entries), &blobs)
}

#[track_caller]
fn read(base: &Entries, changes: &Entries) -> ProblemDraft {
    try_read(base, changes).unwrap()
}

#[track_caller]
fn assert_refused(base: &Entries, changes: &Entries, words: &str) {
    let error = match try_read(base, changes) {
        Ok(_) => panic!("{changes:?} was accepted"),
        Err(error) => error.to_string(),
    };
    assert!(error.contains(words), "{words:?} is not in {error:?}");
}

#[track_caller]
fn assert_warned(draft: &ProblemDraft, words: &str) {
    let warnings = &draft.warnings;
    assert!(warnings.iter().any(|it| it.contains(words)), "{warnings:?}");
}

fn blob(content: &str) -> BlobId {
    BlobId::of(content.as_bytes())
}

fn test_names(draft: &ProblemDraft) -> Vec<&str> {
    draft.problem.tests.iter().map(|it| &*it.name).collect()
}

fn file_names(files: &[NamedFile]) -> Vec<&str> {
    files.iter().map(|file| &*file.name).collect()
}

/// Each as `name=points[tests]`.
fn groups(draft: &ProblemDraft) -> Vec<String> {
    let groups = draft.problem.scoring.groups.iter();
    (groups.map(|it| format!("{}={}{:?}", it.name, it.points, it.tests()))).collect()
}

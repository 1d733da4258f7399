//! Helpers for the readers' tests. Packages whose programs must be run are tested in the runner.

mod cms;
mod cms_types;
mod encodings;
mod export;
mod icpc;
mod icpc_files;
mod icpc_scoring;
mod languages;
mod lemon;
mod libinteractive;
mod omegaup;
mod plain;
mod polygon;
mod sio2;
mod testplan;
mod unused;
mod yaml;

use podium_formats::loader::PackageLoader;
use podium_formats::package::Package;
use podium_formats::readers::{self, ProblemDraft, ReadError};
use podium_problem_core::{BlobId, BlobStore, NamedFile};

use crate::archives::{self, FileList};

fn open(path: &std::path::Path, blobs: &BlobStore) -> Result<ProblemDraft, ReadError> {
    let package = Package::open(path)?;
    let draft = readers::read(&PackageLoader::new(&package, blobs))?;
    draft.problem.validate()?;
    Ok(draft)
}

/// Reads the package `base` with `changes` applied. The content `-` removes a file.
fn try_read(base: &FileList, changes: &FileList) -> Result<ProblemDraft, ReadError> {
    let is_kept = |(path, _): &&(&str, &str)| changes.iter().all(|(other, _)| other != path);
    let files = base.iter().filter(is_kept).chain(changes).copied();
    let files = Vec::from_iter(files.filter(|(_, content)| *content != "-"));
    let folder = tempfile::tempdir().unwrap();
    let blobs = BlobStore::open(folder.path().join("blobs")).unwrap();
    open(&archives::folder(folder.path(), &files), &blobs)
}

#[track_caller]
fn read(base: &FileList, changes: &FileList) -> ProblemDraft {
    try_read(base, changes).unwrap()
}

#[track_caller]
fn assert_refused(base: &FileList, changes: &FileList, words: &str) {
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

/// Each group as `name=points[tests]`.
fn groups(draft: &ProblemDraft) -> Vec<String> {
    let groups = draft.problem.scoring.groups.iter();
    groups
        .map(|it| format!("{}={}{:?}", it.name, it.points, it.tests()))
        .collect()
}

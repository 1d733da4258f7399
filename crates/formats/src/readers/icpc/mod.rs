//! ICPC packages, as Kattis, DOMjudge and BAPCtools make them: legacy, 2023-07 draft and 2025-09.
//!
//! The draft's layout changed many times, so every reader here goes by the files and keys that it
//! finds, and by the version only where the same key means two things.

mod constants;
mod data;
mod flags;
mod glob;
mod graders;
mod groups;
mod labels;
mod metadata;
mod solutions;
mod statements;
mod validators;

use constants::Constants;
use metadata::{Kind, Version};

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{DirEntry, Package};
use crate::settings::Settings;

const METADATA: &str = "problem.yaml";
const DOMJUDGE_METADATA: &str = "domjudge-problem.ini";

/// What every part of the reading needs.
struct Reading<'a> {
    loader: &'a PackageLoader<'a>,
    package: &'a Package,
    metadata: Settings,
    version: Version,
    kind: Kind,
    constants: Constants,
}

pub(super) fn recognizes(package: &Package) -> bool {
    package.is_file(METADATA) || package.is_file(DOMJUDGE_METADATA) || package.is_dir("data/secret")
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let metadata = Settings::read(loader.package, METADATA)?;
    let version = Version::of(&metadata)?;
    let reading = Reading {
        loader,
        package: loader.package,
        version,
        kind: Kind::of(&metadata, loader.package)?,
        constants: Constants::of(&metadata)?,
        metadata,
    };
    let mut draft = ProblemDraft::named(version.name(), "");
    reading.read_metadata(&mut draft)?;
    reading.read_statements(&mut draft)?;
    reading.read_validators(&mut draft)?;
    reading.read_included_code(&mut draft)?;
    let data = reading.read_data(&mut draft)?;
    Reading::refuse_static_validation(&data)?;
    if reading.kind.is_scoring {
        reading.read_scoring(&mut draft, &data)?;
    }
    reading.read_solutions(&mut draft, &data)?;
    Ok(draft)
}

impl Reading<'_> {
    /// What lies in a folder, without the names that the format says to pass over.
    fn list(&self, folder: &str) -> Vec<DirEntry> {
        let mut entries = self.package.list(folder);
        entries.retain(|entry| is_counted(&entry.name));
        entries
    }
}

fn is_counted(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-+".contains(&byte);
    !name.starts_with(['.', '-']) && name.bytes().all(is_allowed)
}

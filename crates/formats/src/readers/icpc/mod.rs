//! ICPC packages, as Kattis, DOMjudge and BAPCtools make them: legacy, 2023-07 draft and 2025-09.
//!
//! The 2023-07 draft's layout changed many times, so this reader follows the files and keys that it
//! finds. The version decides only where one key has two meanings.

mod constants;
mod data;
mod flags;
mod glob;
mod graders;
mod groups;
mod included;
mod labels;
mod metadata;
mod solutions;
mod statements;
mod validators;

use constants::Constants;
use metadata::{FormatVersion, ProblemType};

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{DirEntry, Package};
use crate::settings::SettingsFile;
use crate::unused::Layout;

const METADATA: &str = "problem.yaml";
const DOMJUDGE_METADATA: &str = "domjudge-problem.ini";

/// The package and its metadata, which every step of reading needs.
struct IcpcReader<'a> {
    loader: &'a PackageLoader<'a>,
    package: &'a Package,
    metadata: SettingsFile,
    version: FormatVersion,
    problem_type: ProblemType,
    constants: Constants,
}

pub(super) const LAYOUT: Layout = Layout {
    authoring: "data/invalid_input data/invalid_output data/invalid_answer data/valid_output \
        data/invalid_inputs data/bad data/fuzz data/testing_tool_test \
        generators input_validators input_format_validators answer_validators \
        input_visualizer output_visualizer visualizers solution problem_slide problem_slides \
        submissions",
    notes: "desc hint interaction statement download",
    judging: "data output_validator output_validators include graders",
};

pub(super) fn recognizes(package: &Package) -> bool {
    package.is_file(METADATA) || package.is_file(DOMJUDGE_METADATA) || package.is_dir("data/secret")
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let metadata = SettingsFile::read(loader.package, METADATA)?;
    let version = FormatVersion::of(&metadata)?;
    let reader = IcpcReader {
        loader,
        package: loader.package,
        version,
        problem_type: ProblemType::of(&metadata, loader.package)?,
        constants: Constants::of(&metadata)?,
        metadata,
    };
    let mut draft = ProblemDraft::named(version.name(), "");
    reader.read_metadata(&mut draft)?;
    reader.read_statements(&mut draft)?;
    reader.read_validators(&mut draft)?;
    reader.read_included_files(&mut draft.problem)?;
    let (data, missing) = reader.read_data(&mut draft)?;
    IcpcReader::refuse_static_validation(&data)?;
    if reader.problem_type.is_scoring {
        reader.read_scoring(&mut draft, &data)?;
    }
    reader.read_solutions(&mut draft, &data)?;
    reader.name_submissions(&mut draft.problem)?;
    loader.make_answers(&mut draft, &missing, None)?;
    Ok(draft)
}

impl IcpcReader<'_> {
    /// The files and folders in `folder`, without those whose names the format says to ignore.
    fn list(&self, folder: &str) -> Vec<DirEntry> {
        let mut entries = self.package.list(folder);
        entries.retain(|entry| is_allowed_name(&entry.name));
        entries
    }
}

fn is_allowed_name(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-+".contains(&byte);
    !name.starts_with(['.', '-']) && name.bytes().all(is_allowed)
}
